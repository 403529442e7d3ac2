"""What is on the disk: for each file, whether it is ours, and whether it is current, stale or left over.

Whatever lists, deletes, packs or shows files asks this. A file is ours only if its name and its content both
say so: its label gives the path that it has, or it has a path of the plan and carries a stamp. Any other is
the user's.
"""

import os
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from enum import StrEnum
from pathlib import Path

from netalloc.config.scenarios import SCENARIOS, scenario_of
from netalloc.config.schema import ConfigError
from netalloc.workflow.plan.batches import BATCH_NAME, DATA, GRAPHS, RUNS, STAMP_OPENING, Batch
from netalloc.workflow.plan.plan import ARTICLE, CLAIMS_PAGE, CLAIMS_TABLE, Plan
from netalloc.workflow.plan.plans import Plans
from netalloc.workflow.store import csv_files, file_checks
from netalloc.workflow.store.reasons import changed_settings
from netalloc.workflow.store.stored_batches import batch_files_in_use, batches_in_use

LOGS, REPORT = Path("logs"), Path("report.html")
# In the project's folder, and in each scenario's.
_RESULTS = (
    *(f"{DATA}/*.nc", "figures/*.pdf", "figures/*.png", "figures/*.svg", "figures/*.txt"),
    *(f"{csv_files.TABLES}/*.csv", str(CLAIMS_TABLE), str(CLAIMS_PAGE), str(ARTICLE)),
)
_BATCH_FOLDER = re.compile(r".*_[0-9a-f]{16}")
_SCRATCH = re.compile(r"\.(.+)\.[0-9a-f]{8}\.partial")  # as `atomic` names them


class State(StrEnum):
    """How a file on the disk relates to what the config asks for."""

    CURRENT = "current"
    STALE = "stale"  # other settings or other code made it, and a build would make it again
    LEFT_OVER = "left over"  # the config no longer asks for it
    MISSING = "missing"
    FOREIGN = "not netalloc's"


def _is_batch(path: Path) -> bool:
    """Return whether this path lies in a folder of runs or graphs."""
    return path.parent.parent in (RUNS, GRAPHS)


def _results_in(folder: Path) -> list[Path]:
    """Return the files in a project's or a scenario's folder that are named like data, pictures or tables."""
    found = (path for pattern in _RESULTS for path in sorted(folder.glob(pattern)))
    return [path for path in found if not path.name.startswith(".")]


def label_bearer(path: Path) -> Path:
    """Return the file that holds this output's stamp and label: itself, unless it is a CSV file."""
    if path.suffix != ".csv":
        return path
    return csv_files.record_of(path) if path.parent.name == csv_files.TABLES.name else path.with_suffix(".md")


class Inventory:
    """Tells which files in the working directory are ours, and which of them are current.

    It remembers nothing, so each answer is true of the moment.
    """

    def __init__(self, plans: Plans) -> None:
        self.plans = plans

    # One file.

    def state(self, path: Path) -> State:
        """Return the state of a result: current, stale, left over, missing or not ours."""
        if not os.path.lexists(path):
            return State.MISSING
        plan = self.plans.plan_that_writes(path)
        if plan and plan.is_current(path):
            return State.CURRENT
        if not self.owns(path):
            return State.STALE if plan and self.may_replace(path) else State.FOREIGN
        return State.STALE if plan and not self._scenario_has_dropped(plan, path) else State.LEFT_OVER

    def owns(self, path: Path) -> bool:
        """Return whether netalloc wrote this file, judging by its path and by the stamp or label in it."""
        if _is_batch(path):
            return _is_our_batch(path)
        bearer = label_bearer(path)
        label = file_checks.label_of(bearer)
        if path.parent.name == csv_files.TABLES.name:
            is_intact = csv_files.is_our_table(path)
            return is_intact and (not label or label.path == str(path) or self._is_planned(path))
        if label and bearer != path and not csv_files.matches_checksum(path, label):
            return False  # verdicts that the user has edited
        if label and label.path == str(bearer) and not path.is_symlink():
            return True
        return self._is_planned(path) and path.is_file() and file_checks.contains_text(bearer, STAMP_OPENING)

    def may_replace(self, path: Path) -> bool:
        """Return whether a build may write this output of its plan without loss to the user."""
        if not path.exists() or self.owns(path):
            return True
        if path.parent.name == csv_files.TABLES.name:  # the plan does not know which tables a figure has
            return False
        if file_checks.is_damaged(path):
            return True
        if _is_batch(path):  # another of our batches, under the wrong name
            return file_checks.contains_text(path, STAMP_OPENING)
        if path.name == CLAIMS_TABLE.name and not file_checks.label_of(label_bearer(path)):
            return file_checks.contains_text(path, "id,figure,claim,expected,measured,")
        return _is_of_first_release(path)

    def _is_planned(self, path: Path) -> bool:
        """Return whether the paper or a scenario writes this path."""
        try:
            return self.plans.plan_that_writes(path) is not None
        except ConfigError:  # a mistake in its scenario; in doubt, the file is not ours
            return False

    def _scenario_has_dropped(self, plan: Plan, path: Path) -> bool:
        """Return whether a scenario no longer asks for this file of its own.

        That is so for an SVG once the style lacks that format, and for a figure that the scenario used to
        change and now leaves as the paper has it.
        """
        name = plan.figure_of(path)
        if not plan.scenario or name is None:
            return False
        if path.suffix == ".svg" and "svg" not in plan.targets[name].extras:
            return True
        is_judged = plan.targets[name].entry.figure.in_paper and self.owns(plan.claims_table)
        is_wanted = is_judged or plan.figure_differs(name, self.plans.paper)
        return not is_wanted and any(
            changed_settings(plan, name, file) for file in (path, *plan.figure_files([name]))
        )

    # Figures and scenarios.

    def is_built(self, path: Path) -> bool:
        """Return whether this result exists and is still asked for, be it current or stale."""
        return self.state(path) in (State.CURRENT, State.STALE)

    def built_scenarios(self) -> list[str]:
        """Return the names of the config's scenarios that have any results."""
        return [
            name
            for name in self.plans.config.scenarios
            if any(
                file_checks.contains_text(label_bearer(path), STAMP_OPENING)
                for path in _results_in(SCENARIOS / name)
            )
        ]

    def built_plans(self) -> list[Plan]:
        """Return the paper's plan, and the plans of the scenarios that have any results."""
        return [self.plans.paper, *map(self.plans.scenario, self.built_scenarios())]

    def built_figures(self, plan: Plan) -> list[str]:
        """Return the names of a plan's figures whose data or pictures are built."""
        return [name for name in plan.targets if any(map(self.is_built, plan.figure_files([name])))]

    def built_tables(self, plan: Plan) -> list[Path]:
        """Return the paths of a plan's CSV tables that are built."""
        return list(filter(self.is_built, sorted((plan.folder / csv_files.TABLES).glob("[!.]*.csv"))))

    def unsolved(self, plan: Plan, name: str) -> list[Batch]:
        """Return the batches that must be solved before the named figure's data can be made."""
        return [batch for batch in batches_in_use(plan, name) if not plan.is_current(batch.path)]

    def judges_other_data(self, folder: Path) -> bool:
        """Return whether the verdicts in this folder were drawn from other data than those beside them."""
        label = file_checks.label_of(folder / CLAIMS_PAGE)
        data = (
            {folder / DATA / f"{name}.nc": stamp for name, stamp in label.settings.items()} if label else {}
        )
        return any(
            path.exists() and not file_checks.contains_text(path, str(stamp)) for path, stamp in data.items()
        )

    # Sets of files.

    def _results(self) -> list[Path]:
        """Return all files of the project and its scenarios that are named like data, pictures or tables."""
        return [path for folder in (Path(), *sorted(SCENARIOS.glob("*/"))) for path in _results_in(folder)]

    def left_over(self) -> list[Path]:
        """Return our results that the config no longer asks for."""
        return self._results_that_are(State.LEFT_OVER)

    def outdated(self) -> list[Path]:
        """Return our results that are stale or left over."""
        return self._results_that_are(State.STALE, State.LEFT_OVER)

    def _results_that_are(self, *states: State) -> list[Path]:
        """Return the results of the project and its scenarios that are in one of these states."""
        found = []
        for path in self._results():
            with suppress(ConfigError):  # a mistake in its scenario leaves the state in doubt
                if self.state(path) in states:
                    found.append(path)
        return found

    def orphans(self) -> list[Path]:
        """Return the left-over results that no rule can make again.

        Every build asks, so a scenario is planned only if the paper has no file of the same name.
        """
        found = []
        for path in self._results():
            is_of_scenario = scenario_of(path) in self.plans.config.scenarios
            as_the_papers = Path(*path.parts[2:]) if is_of_scenario else path
            with suppress(ConfigError):
                if (
                    not self.plans.paper.writes(as_the_papers)
                    and not self.plans.plan_that_writes(path)
                    and self.owns(path)
                ):
                    found.append(path)
        return found

    def unused(self, kept: Iterable[Plan], started: float) -> list[Path]:
        """Return the graphs and runs that none of these plans reads, and abandoned scratch files.

        `started` is the time at which this call began. A scratch file that is newer may still be in use.
        """
        used: set[Path] = set()
        for plan in kept:
            for name in plan.targets:
                used.update(batch_files_in_use(plan, name))
        return [
            path
            for path in _in_batch_folders(RUNS, GRAPHS)
            if path not in used and (_is_our_batch(path) or _is_abandoned(path, started))
        ]

    def all_our_files(self, started: float) -> list[Path]:
        """Return all files that `netalloc clean` deletes: ours, apart from archives.

        Scratch files that are newer than the time `started` are left out.
        """
        results = list(filter(self.owns, self._results()))
        return [
            *results,
            *table_records_to_delete(results),
            *self.unused([], started),
            *_our_logs(),
            *_our_report(),
        ]


def table_records_to_delete(results: Iterable[Path]) -> list[Path]:
    """Return the helper files of CSV tables that should be deleted along with these results.

    They are each table's hidden record, records whose table is gone or edited, and the tables' index.
    """
    going = set(results)
    found = []
    for folder in (Path(), *sorted(SCENARIOS.glob("*/"))):
        tables = folder / csv_files.TABLES
        for record in sorted((tables / csv_files.RECORDS).glob("*.txt")):
            table = tables / f"{record.stem}.csv"
            label = file_checks.label_of(record)
            is_void = label and label.path == str(table) and not csv_files.is_our_table(table)
            if table in going or is_void:
                found.append(record)
        if csv_files.is_our_index(index := tables / csv_files.INDEX):
            loses_a_table = any(path.parent == tables for path in going)
            if loses_a_table or not any(tables.glob("*.csv")):
                found.append(index)
        listing = tables / csv_files.RELEASED_LIST
        if listing.is_file() and {*filter(csv_files.is_our_table, tables.glob("*.csv"))} <= going:
            found.append(listing)
    return found


def _in_batch_folders(*stores: Path) -> Iterator[Path]:
    """Yield every file in those subfolders that are named like a folder of runs or graphs."""
    for folder in (folder for store in stores for folder in sorted(store.glob("*/"))):
        if _BATCH_FOLDER.fullmatch(folder.name) and not folder.is_symlink():
            yield from sorted(folder.iterdir())


def _is_our_batch(path: Path) -> bool:
    """Return whether netalloc wrote this file of runs or graphs.

    It must have the stamp that its path implies, or else no stamp at all and the attributes of release 0.1.0.
    """
    if not BATCH_NAME.fullmatch(path.name):
        return False
    if file_checks.contains_text(path, Batch.from_path(path).stamp):
        return True
    is_unstamped = not file_checks.contains_text(path, STAMP_OPENING)  # as netalloc 0.1.0 wrote them
    return is_unstamped and file_checks.contains_text(path, "netalloc_version")


def _is_abandoned(path: Path, started: float) -> bool:
    """Return whether this is the scratch file of a batch whose job was cut off.

    One that is newer than `started` may belong to a job of this very call.
    """
    name = _SCRATCH.fullmatch(path.name)
    try:
        return bool(name and BATCH_NAME.fullmatch(name[1])) and path.stat().st_mtime < started
    except FileNotFoundError:  # its job has just finished, and renamed it
        return False


def _is_of_first_release(path: Path) -> bool:
    """Return whether netalloc 0.1.0 wrote this result. It stamped nothing, but kept a recipe for each."""
    figure = re.match(r"fig\d\d|.*", path.stem)  # fig03 for any file of Fig. 3, or else the whole name
    recipes = Path("results/recipes").glob(f"{figure[0]}*") if figure and not scenario_of(path) else []
    return any(recipes)


def _our_logs() -> Iterator[Path]:
    """Yield the log files that our jobs have written."""
    for path in sorted(LOGS.rglob("*.log")):
        label = file_checks.label_of(path)
        if label and label.path == str(path) and not path.is_symlink():
            yield path
    # Up to netalloc 0.4.0 they had no label.
    for path in _in_batch_folders(LOGS / "solve", LOGS / "graphs"):
        first = path.stem.partition("-")[0]
        if (
            path.suffix == ".log"
            and not file_checks.label_of(path)
            and file_checks.contains_text(path, f" samples {first} to ")
        ):
            yield path


def _our_report() -> list[Path]:
    """Return report.html in a list if it is Snakemake's report of this workflow, and else an empty list."""
    words = "<title>Snakemake Report</title>", "Optimal Resource Allocation in Random Networks"
    return [REPORT] if all(file_checks.contains_text(REPORT, each) for each in words) else []
