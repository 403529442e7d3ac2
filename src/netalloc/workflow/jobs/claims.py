"""Judge every claim from the figures' data, and write the table and its page."""

import csv
import math
from importlib import import_module
from pathlib import Path

from netalloc.claims.table import COLUMNS, PREFACE, Row, format_measured, tally
from netalloc.claims.verdicts import ERROR, SIMULATION, Claim, Finding, Results
from netalloc.config.catalogue import figure_number
from netalloc.storage import read_result
from netalloc.workflow.plan import stamps
from netalloc.workflow.store.labels import Label
from netalloc.workflow.store.records import Sources, writing


def all_claims() -> list[tuple[str, Claim]]:
    """Return every claim of the paper's figures, each as a pair of the figure's name and the claim."""
    return [
        (entry.name, claim)
        for entry in stamps.figures_with_claims()
        for claim in import_module(entry.module("claims")).claims
    ]


def claims(table: str, page: str, *sources: str) -> None:
    """Judge every claim of the paper from the figure data, and write the verdicts as CSV and as Markdown.

    The rule `claims` runs this. `table` is the CSV file to write, `page` is the Markdown file, and `sources`
    are the files of figure data to read. If a check crashes, the job writes both files and then fails.
    """
    read = Sources()
    data = {path.stem: read_result(path, read.read(path)) for path in map(Path, sources)}
    rows = judge_claims(Results(data))
    judged_data = {name: dataset.attrs["recipe"] for name, dataset in data.items()}
    crashed = [row["id"] for row in rows if row["verdict"] == ERROR]
    stamp = stamps.CRASHED if crashed else stamps.claims_stamp(judged_data.values())
    with (
        writing(read.record(table, stamp)) as scratch,
        scratch.open("w", newline="", encoding="utf-8") as file,
    ):
        writer = csv.DictWriter(file, COLUMNS, lineterminator="\n")
        writer.writeheader()
        writer.writerows(rows)
    label = Label(page, settings=judged_data)
    with writing(read.record(page, stamp, settings=judged_data)) as scratch:
        scratch.write_text(f"{_claims_page(rows)}\n<!-- {stamp} {label.text} -->\n", encoding="utf-8")
    if crashed:
        raise RuntimeError(f"these checks crashed: {', '.join(crashed)}. The other verdicts are in {page}.")


def judge_claims(results: Results) -> list[Row]:
    """Judge every claim of the paper against the figure data, and return a table row for each."""
    return [_verdict_row(figure, claim, claim.judge(results)) for figure, claim in all_claims()]


def _verdict_row(figure: str, claim: Claim, finding: Finding) -> Row:
    """Return the row of claims.csv for one claim and the finding of its check."""
    cells = (
        claim.id,
        figure,
        claim.statement,
        claim.expected,
        _format_number(finding.measured, 6),
        _format_number(finding.uncertainty, 2),
        finding.verdict,
        claim.kind,
        claim.source,
        claim.criterion,
        finding.note,
    )
    return dict(zip(COLUMNS, cells, strict=True))


def _format_number(value: float, digits: int) -> str:
    """Format a number to `digits` significant digits, or as an empty cell if it is NaN."""
    return "" if math.isnan(value) else f"{value + 0.0:.{digits}g}"  # adding 0.0 turns −0 into 0


def _claims_page(rows: list[Row]) -> str:
    """Return the Markdown of claims.md: a tally of the verdicts, then a table with a row for each claim."""
    header = "| Fig. | where | statement | quantity: expected | measured | criterion | verdict |"
    lines = ["# The paper's claims", "", tally(rows), "", PREFACE, header, "|---|---|---|---|---|---|---|"]
    for row in rows:
        verdict = f"**{row['verdict']}**"
        if row["kind"] != SIMULATION:
            verdict += f" ({row['kind']})"
        if row["note"]:
            verdict += f": {row['note']}"
        number = str(figure_number(row["figure"]) or row["figure"])
        cells = (
            number,
            row["source"],
            row["claim"],
            row["expected"],
            format_measured(row),
            row["criterion"],
            verdict,
        )
        lines.append("| " + " | ".join(cell.replace("|", "\\|") for cell in cells) + " |")
    return "\n".join(lines) + "\n"
