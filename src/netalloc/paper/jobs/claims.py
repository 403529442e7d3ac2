"""Judge every claim from the figures' data, and write the table and its page."""

import csv
import math
from collections import Counter
from importlib import import_module
from pathlib import Path

from netalloc.atomic import atomic
from netalloc.paper import stamps
from netalloc.paper.verdicts import IDENTITY, SIMULATION, VERDICTS, Claim, Finding, Results
from netalloc.storage import open_result

Row = tuple[str, Claim, Finding]  # the first is the figure
PREFACE = """\
Each row gives the least favourable point, with its standard error. A test of n points allows z standard
errors, with z from Student's t at 0.001/n, and the error of a difference is the sum of the errors; both
hold however the points are correlated. An identity is a theorem, a formula against itself, a shift of shared
random numbers or a built example: it checks the code, and is no evidence for the paper.
"""


def all_claims() -> list[tuple[str, Claim]]:
    return [(e.name, claim) for e in stamps.claimants() for claim in import_module(e.module("claims")).claims]


def claims(table: str, page: str, *files: str) -> None:
    data = {Path(file).stem: open_result(file) for file in files}
    rows = [(figure, claim, claim.judge(Results(data))) for figure, claim in all_claims()]
    with atomic(table) as scratch, scratch.open("w", newline="", encoding="utf-8") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(["id", "figure", "claim", "expected", "measured", "uncertainty", "verdict", "kind"])
        for figure, claim, found in rows:
            numbers = _number(found.measured, 6), _number(found.uncertainty, 2)
            writer.writerow(
                [claim.id, figure, claim.statement, claim.expected, *numbers, found.verdict, claim.kind]
            )
    stamp = stamps.claims_stamp((each.attrs["recipe"] for each in data.values()), Path(table))
    with atomic(page) as scratch:
        scratch.write_text(f"{_page(rows)}\n<!-- {stamp} -->\n", encoding="utf-8")


def _number(value: float, digits: int) -> str:
    return "" if math.isnan(value) else f"{value + 0.0:.{digits}g}"


def _tally(rows: list[Row], kind: str, noun: str) -> str:
    counts = Counter(found.verdict for _, claim, found in rows if claim.kind == kind)
    return (
        f"Of {counts.total()} {noun}: " + ", ".join(f"{counts[v]} {v}" for v in VERDICTS if counts[v]) + "."
    )


def _page(rows: list[Row]) -> str:
    tallies = _tally(rows, SIMULATION, "claims tested by simulation"), _tally(rows, IDENTITY, "identities")
    lines = ["# The paper's claims", "", " ".join(tallies), "", PREFACE]
    lines += [
        "| Fig. | the paper says | quantity: expected | measured | criterion | verdict |",
        "|---" * 6 + "|",
    ]
    for figure, claim, found in rows:
        measured = _number(found.measured, 3) + (
            f" ± {found.uncertainty:.1g}" if found.uncertainty > 0 else ""
        )
        verdict = f"**{found.verdict}**" + (" (identity)" if claim.kind == IDENTITY else "")
        verdict += f": {found.note}" if found.note else ""
        number = figure.removeprefix("fig").lstrip("0")
        cells = number, claim.statement, claim.expected, measured, claim.criterion, verdict
        lines.append("| " + " | ".join(cell.replace("|", "\\|") for cell in cells) + " |")
    return "\n".join(lines) + "\n"
