"""What an archive tells a person: who made it, what was changed, and what came out."""

import json
from collections.abc import Collection, Sequence
from pathlib import Path
from typing import NamedTuple

from netalloc.claims.table import Row, read_rows, tally
from netalloc.config import catalogue
from netalloc.config.edits import edits
from netalloc.config.scenarios import SCENARIOS, differences, laid_over, scenarios_of
from netalloc.config.schema import Config
from netalloc.config.values import flat, stated, without_nulls
from netalloc.storage import open_result
from netalloc.util.workflow_files import REFERENCE
from netalloc.workflow.jobs.csv import table_paths
from netalloc.workflow.jobs.picture import remark_of, warning_of
from netalloc.workflow.plan.batches import DATA
from netalloc.workflow.plan.plan import CLAIMS_TABLE


class Figure(NamedTuple):
    name: str
    title: str
    is_in_paper: bool
    caption: str
    remark: str
    warning: str
    parameters: list[str]
    data: Path
    pictures: dict[str, Path]  # by format; none for data that only the verdicts use
    tables: list[Path]


class Verdicts(NamedTuple):
    table: Path
    rows: list[Row]
    tally: str
    usual: dict[str, str]  # the verdict at the shipped values, of each claim that has another here


class Build(NamedTuple):
    """The project's own results, or a scenario's."""

    scenario: str  # its name, or empty
    edits: list[str]
    figures: list[Figure]
    verdicts: Verdicts | None


def builds(config: Config, results: Sequence[Path], packed: Collection[str]) -> list[Build]:
    """The project's comes first."""
    found = [Build("", edits(config), *_results_in(Path(), results, packed))]
    for name in scenarios_of(results):
        changes = differences(laid_over(config, name), config)
        found.append(Build(name, stated(changes), *_results_in(SCENARIOS / name, results, packed)))
    return found


def _results_in(
    folder: Path, results: Sequence[Path], packed: Collection[str]
) -> tuple[list[Figure], Verdicts | None]:
    figures = [_figure(file, folder, results, packed) for file in results if file.parent == folder / DATA]
    figures.sort(key=lambda each: (not each.pictures, not each.is_in_paper, each.name))
    return figures, _verdicts(folder / CLAIMS_TABLE) if folder / CLAIMS_TABLE in results else None


def _figure(file: Path, folder: Path, results: Sequence[Path], packed: Collection[str]) -> Figure:
    data = open_result(file)
    entry = catalogue.entry(data.attrs["figure"], file.stem)
    stem = folder / "figures" / entry.stem
    pictures = {each.suffix[1:]: each for each in results if each.with_suffix("") == stem}
    values = json.loads(data.attrs["parameters"]) | {"seed": json.loads(data.attrs["seed"])}
    return Figure(
        entry.name,
        f"Figure {entry.number}" if entry.number else entry.name,
        entry.figure.in_paper,
        entry.caption_of(data),
        remark_of(data),
        warning_of(entry, data),
        stated(without_nulls(flat(values))),
        file,
        pictures,
        [path for path in table_paths(file, data) if str(path) in packed],
    )


def _verdicts(table: Path) -> Verdicts:
    rows, shipped = (
        read_rows(file.read_text(encoding="utf-8")) for file in (table, REFERENCE / CLAIMS_TABLE)
    )
    here = {row["id"]: row["verdict"] for row in rows}
    usual = {
        row["id"]: row["verdict"] for row in shipped if here.get(row["id"], row["verdict"]) != row["verdict"]
    }
    return Verdicts(table, rows, tally(rows), usual)
