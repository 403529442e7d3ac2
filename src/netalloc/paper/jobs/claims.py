"""Judge every claim from the figures' data, and write the table and its page."""

import csv
import math
from collections import Counter
from pathlib import Path

from netalloc.paper.claims import bandwidth, connectivity, plateau, roles, slopes
from netalloc.paper.claims.framework import VERDICTS, Claim, Finding, Results
from netalloc.storage import atomic, open_result

CLAIMS = [*bandwidth.claims, *roles.claims, *connectivity.claims, *plateau.claims, *slopes.claims]
PREFACE = """\
Each row gives the least favourable point, with its standard error. A test of n points allows z standard
errors, with z from Student's t at 0.001/n, and the error of a difference is the sum of the errors; both
hold however the points are correlated.
"""


def claims(table: str, page: str, *files: str) -> None:
    results = Results({Path(file).stem: open_result(file) for file in files})
    rows = [(claim, claim.judge(results)) for claim in CLAIMS]
    with atomic(table) as scratch, scratch.open("w", newline="", encoding="utf-8") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(["id", "figure", "claim", "expected", "measured", "uncertainty", "verdict"])
        for claim, found in rows:
            numbers = _number(found.measured, 6), _number(found.uncertainty, 2)
            writer.writerow(
                [claim.id, f"fig{claim.figure:02}", claim.statement, claim.expected, *numbers, found.verdict]
            )
    with atomic(page) as scratch:
        scratch.write_text(_page(rows), encoding="utf-8")
    print(_tally(rows))


def _number(value: float, digits: int) -> str:
    return "" if math.isnan(value) else f"{value + 0.0:.{digits}g}"


def _tally(rows: list[tuple[Claim, Finding]]) -> str:
    counts = Counter(found.verdict for _, found in rows)
    return f"Of {len(rows)} claims: " + ", ".join(f"{counts[v]} {v}" for v in VERDICTS if counts[v]) + "."


def _page(rows: list[tuple[Claim, Finding]]) -> str:
    lines = ["# The paper's claims", "", _tally(rows), "", PREFACE]
    lines += [
        "| Fig. | the paper says | quantity: expected | measured | criterion | verdict |",
        "|---" * 6 + "|",
    ]
    for claim, found in rows:
        measured = _number(found.measured, 3) + (
            f" ± {found.uncertainty:.1g}" if found.uncertainty > 0 else ""
        )
        verdict = f"**{found.verdict}**" + (f": {found.note}" if found.note else "")
        cells = str(claim.figure), claim.statement, claim.expected, measured, claim.criterion, verdict
        lines.append("| " + " | ".join(cell.replace("|", "\\|") for cell in cells) + " |")
    return "\n".join(lines) + "\n"
