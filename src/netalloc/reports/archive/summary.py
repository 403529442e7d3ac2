"""Summarise what an archive tells its reader: which parameters were changed, and what came out."""

import json
from collections.abc import Collection, Sequence
from pathlib import Path
from typing import NamedTuple

from netalloc.claims.table import Row, is_too_small, read_rows, tally
from netalloc.config import catalogue
from netalloc.config.loading import load_config
from netalloc.config.scenarios import (
    SCENARIOS,
    changes_from_shipped,
    differences,
    scenario_config,
    scenarios_of,
)
from netalloc.config.schema import Config
from netalloc.config.values import as_assignments, flat, without_nulls
from netalloc.reports.archive.edits import Edits, sort_edits
from netalloc.storage import open_result
from netalloc.util.workflow_files import REFERENCE
from netalloc.workflow.jobs.csv import table_paths
from netalloc.workflow.jobs.picture import remark_of, size_warning
from netalloc.workflow.plan.batches import DATA
from netalloc.workflow.plan.plan import CLAIMS_TABLE


class FigureSummary(NamedTuple):
    """What an archive's front page and RO-Crate say of one figure, with the paths of its files."""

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


class VerdictSummary(NamedTuple):
    """The verdicts of one build, and how they differ from those that netalloc ships."""

    table: Path
    rows: list[Row]
    tally: str
    usual: dict[str, str]  # the shipped verdict of each claim that has another one here
    has_unjudged: bool  # some claims need a larger build; `usual` leaves those out


class BuildSummary(NamedTuple):
    """The edits, figures and verdicts of the project itself, or of one of its scenarios."""

    scenario: str  # its name, or empty
    edits: Edits
    figures: list[FigureSummary]
    verdicts: VerdictSummary | None
    is_part: bool = False  # whether `archive.figures` has chosen its figures


def summarise_builds(config: Config, results: Sequence[Path], packed: Collection[str]) -> list[BuildSummary]:
    """Return a summary of the project's own results, followed by one of each scenario's.

    `packed` holds the names of the files in the archive.
    """
    scenarios = []
    for name in scenarios_of(results):
        figures, verdicts = _summarise_folder(SCENARIOS / name, results, packed)
        own = scenario_config(config, name)
        edits = sort_edits(
            differences(own, config), own, config, {each.name for each in figures}, "in place of"
        )
        scenarios.append(BuildSummary(name, edits, figures, verdicts))

    figures, verdicts = _summarise_folder(Path(), results, packed)
    # A scenario's figures follow the project's edits too.
    names = {file.stem for file in results if file.match(f"{DATA}/*.nc")}
    edits = sort_edits(changes_from_shipped(config), config, load_config([]), names, "usually")
    return [BuildSummary("", edits, figures, verdicts, bool(config.archive.figures)), *scenarios]


def _summarise_folder(
    folder: Path, results: Sequence[Path], packed: Collection[str]
) -> tuple[list[FigureSummary], VerdictSummary | None]:
    """Return summaries of the figures, and of any verdicts, in the project's or a scenario's folder.

    The paper's figures come first, and data without a picture last.
    """
    figures = [
        _summarise_figure(file, folder, results, packed) for file in results if file.parent == folder / DATA
    ]
    figures.sort(key=lambda figure: (not figure.pictures, not figure.is_in_paper, figure.name))
    table = folder / CLAIMS_TABLE
    verdicts = _summarise_verdicts(table) if table in results else None
    return figures, verdicts


def _summarise_figure(
    file: Path, folder: Path, results: Sequence[Path], packed: Collection[str]
) -> FigureSummary:
    """Return the title, caption, parameters, pictures and tables that belong to one file of figure data."""
    data = open_result(file)
    entry = catalogue.entry(data.attrs["figure"], file.stem)
    stem = folder / "figures" / entry.stem
    pictures = {path.suffix[1:]: path for path in results if path.with_suffix("") == stem}
    values = json.loads(data.attrs["parameters"]) | {"seed": json.loads(data.attrs["seed"])}
    return FigureSummary(
        entry.name,
        f"Figure {entry.number}" if entry.number else entry.name,
        entry.figure.in_paper,
        entry.caption_of(data),
        remark_of(data),
        size_warning(entry, data),
        as_assignments(without_nulls(flat(values))),
        file,
        pictures,
        [path for path in table_paths(file, data) if str(path) in packed],
    )


def _summarise_verdicts(table: Path) -> VerdictSummary:
    """Read a table of verdicts, tally them, and note which differ from the shipped reference."""
    rows = read_rows(table.read_text(encoding="utf-8"))
    shipped = read_rows((REFERENCE / CLAIMS_TABLE).read_text(encoding="utf-8"))
    here = {row["id"]: row["verdict"] for row in rows if not is_too_small(row)}
    usual = {
        row["id"]: row["verdict"]
        for row in shipped
        if row["id"] in here and here[row["id"]] != row["verdict"]
    }
    return VerdictSummary(table, rows, tally(rows), usual, has_unjudged=len(here) < len(rows))
