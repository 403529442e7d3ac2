"""Judge every claim from the figures' data, and write the table and its page."""

import csv
import math
from importlib import import_module
from pathlib import Path

from netalloc.claims.table import COLUMNS, PREFACE, Row, shown, tally
from netalloc.claims.verdicts import ERROR, SIMULATION, Claim, Finding, Results
from netalloc.config.catalogue import figure_number
from netalloc.storage import open_result
from netalloc.util.atomic import atomic
from netalloc.workflow.plan import stamps
from netalloc.workflow.store.csv_files import content_digest
from netalloc.workflow.store.labels import Label


def all_claims() -> list[tuple[str, Claim]]:
    return [(e.name, claim) for e in stamps.claimants() for claim in import_module(e.module("claims")).claims]


def claims(table: str, page: str, *sources: str) -> None:
    data = {Path(file).stem: open_result(file) for file in sources}
    rows = judged(Results(data))
    with atomic(table) as scratch, scratch.open("w", newline="", encoding="utf-8") as file:
        writer = csv.DictWriter(file, COLUMNS, lineterminator="\n")
        writer.writeheader()
        writer.writerows(rows)
    judged_data = {name: each.attrs["recipe"] for name, each in data.items()}
    crashed = [row["id"] for row in rows if row["verdict"] == ERROR]
    stamp = stamps.CRASHED if crashed else stamps.claims_stamp(judged_data.values(), Path(table))
    label = Label(page, settings=judged_data, table=content_digest(Path(table).read_bytes()))
    with atomic(page) as scratch:
        scratch.write_text(f"{_page(rows)}\n<!-- {stamp} {label.text} -->\n", encoding="utf-8")
    if crashed:
        raise RuntimeError(f"these checks crashed: {', '.join(crashed)}. The other verdicts are in {page}.")


def judged(results: Results) -> list[Row]:
    return [_row(figure, claim, claim.judge(results)) for figure, claim in all_claims()]


def _row(figure: str, claim: Claim, found: Finding) -> Row:
    numbers = _number(found.measured, 6), _number(found.uncertainty, 2)
    cells = claim.id, figure, claim.statement, claim.expected, *numbers, found.verdict, claim.kind
    return dict(zip(COLUMNS, (*cells, claim.source, claim.criterion, found.note), strict=True))


def _number(value: float, digits: int) -> str:
    return "" if math.isnan(value) else f"{value + 0.0:.{digits}g}"


def _page(rows: list[Row]) -> str:
    lines = ["# The paper's claims", "", tally(rows), "", PREFACE]
    lines += [
        "| Fig. | where | statement | quantity: expected | measured | criterion | verdict |",
        "|---" * 7 + "|",
    ]
    for row in rows:
        verdict = f"**{row['verdict']}**" + ("" if row["kind"] == SIMULATION else f" ({row['kind']})")
        verdict += f": {row['note']}" if row["note"] else ""
        number = str(figure_number(row["figure"]) or row["figure"])
        cells = number, row["source"], row["claim"], row["expected"], shown(row), row["criterion"], verdict
        lines.append("| " + " | ".join(cell.replace("|", "\\|") for cell in cells) + " |")
    return "\n".join(lines) + "\n"
