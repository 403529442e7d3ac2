"""The state of each file on the disk under today's config: current, stale, left over, or the user's.

Whatever lists, deletes, packs or shows files asks this. It holds what the jobs recorded against what the
plans ask for.
"""

import os
import re
from collections.abc import Iterable
from contextlib import suppress
from enum import StrEnum
from pathlib import Path

from netalloc.config.scenarios import SCENARIOS, scenario_of
from netalloc.config.schema import ConfigError
from netalloc.workflow.plan.batches import BATCH_NAME, DATA, GRAPHS, RUNS, Batch, is_batch
from netalloc.workflow.plan.plan import (
    ARTICLE,
    CLAIMS_PAGE,
    CLAIMS_TABLE,
    TABLES,
    TABLES_INDEX,
    Plan,
    is_table,
)
from netalloc.workflow.plan.plans import Plans
from netalloc.workflow.store import records
from netalloc.workflow.store.conditions import Condition, examine, is_ours
from netalloc.workflow.store.reasons import changed_settings
from netalloc.workflow.store.stored_batches import batch_files_in_use, batches_in_use, is_current_batch

LOGS, REPORT = Path("logs"), Path("report.html")
# In the project's folder, and in each scenario's.
_RESULTS = (
    *(f"{DATA}/*.nc", "figures/*.pdf", "figures/*.png", "figures/*.svg", "figures/*.txt"),
    *(f"{TABLES}/*.csv", str(CLAIMS_TABLE), str(CLAIMS_PAGE), str(ARTICLE)),
)
_BATCH_FOLDER = re.compile(r".*_[0-9a-f]{16}")
_SCRATCH = re.compile(r"\.+(.+?)(?:\.[0-9a-f]{8}\.partial)+")  # as `atomic` names them, also one in another


class State(StrEnum):
    """How a file on the disk relates to what the config asks for. It follows from the file's `Condition`."""

    CURRENT = "current"
    STALE = "stale"  # a build would make it again
    LEFT_OVER = "left over"  # the config no longer asks for it
    MISSING = "missing"
    EDITED = "edited"  # netalloc wrote it, and the user has changed it since
    FOREIGN = "not netalloc's"


def _project_folders() -> list[Path]:
    """Return the project's own folder, and that of each scenario on the disk."""
    return [Path(), *sorted(SCENARIOS.glob("*/"))]


def _results_in(*folders: Path) -> list[Path]:
    """Return the files of the project or of scenarios that are named like data, pictures or tables."""
    found = []
    for folder in folders:
        for pattern in _RESULTS:
            found += [path for path in sorted(folder.glob(pattern)) if not path.name.startswith(".")]
    return found


class Inventory:
    """Tells which files in the working directory are ours, and which of them are current.

    Each answer is true of the moment.
    """

    def __init__(self, plans: Plans) -> None:
        self.plans = plans

    # One file.

    def state(self, path: Path) -> State:
        """Return the state of a result: current, stale, left over, missing, edited or not ours."""
        if not os.path.lexists(path):
            return State.MISSING
        plan = self.plan_of(path)
        if plan is None:
            return State.LEFT_OVER if self.owns(path) else State.FOREIGN
        if self.is_current(path):
            return State.CURRENT
        if not self.may_replace(path):
            return State.EDITED if examine(path).condition == Condition.EDITED else State.FOREIGN
        return State.LEFT_OVER if self._scenario_has_dropped(plan, path) else State.STALE

    def plan_of(self, path: Path) -> Plan | None:
        """Return the plan that asks for this file, or None if none does."""
        plan = self.plans.plan_that_writes(path)
        return None if plan and is_table(path) and self.figure_of(plan, path) is None else plan

    def figure_of(self, plan: Plan, path: Path) -> str | None:
        """Return the name of the plan's figure whose data, picture or table this is, or else None.

        A table's name may fit two figures, so its record decides.
        """
        name = plan.figure_of(path)
        if name and is_table(path):
            name = examine(path).record.figure or name
        return name if name in plan.targets else None

    def is_current(self, path: Path) -> bool:
        """Return whether an output is as its job wrote it, from today's settings, code and files."""
        if is_batch(path):
            return is_current_batch(Batch.from_path(path))
        plan = self.plan_of(path)
        return plan is not None and records.is_current(path, plan.stamp_of(path, self.figure_of(plan, path)))

    def owns(self, path: Path) -> bool:
        """Return whether this file is netalloc's to delete.

        A link, or a file that only looks like ours, counts only while the config asks for that path.
        """
        if path.is_symlink():
            return is_ours(path) and self._is_planned(path)
        return is_ours(path) or (examine(path).condition == Condition.FAMILIAR and self._is_planned(path))

    def may_replace(self, path: Path) -> bool:
        """Return whether a build may write this output of its plan, if need be after keeping a copy."""
        return not path.exists() or examine(path).condition not in (Condition.EDITED, Condition.FOREIGN)

    def _is_planned(self, path: Path) -> bool:
        """Return whether the paper or a scenario writes this path. Files of runs and graphs do not count."""
        try:
            return not is_batch(path) and self.plan_of(path) is not None
        except ConfigError:  # a mistake in its scenario; in doubt, the file is not ours
            return False

    def _scenario_has_dropped(self, plan: Plan, path: Path) -> bool:
        """Return whether a scenario no longer asks for this file of its own.

        That is so for an SVG once the style lacks that format, and for a figure that the scenario used to
        change and now leaves as the paper has it.
        """
        name = self.figure_of(plan, path)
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
        """Return whether this result was built and is still asked for, be it current, stale or edited."""
        return self.state(path) in (State.CURRENT, State.STALE, State.EDITED)

    def built_scenarios(self) -> list[str]:
        """Return the names of the config's scenarios that have any results."""
        return [
            name
            for name in self.plans.config.scenarios
            if any(examine(path).condition != Condition.FOREIGN for path in _results_in(SCENARIOS / name))
        ]

    def built_plans(self) -> list[Plan]:
        """Return the paper's plan, and the plans of the scenarios that have any results."""
        return [self.plans.paper, *map(self.plans.scenario, self.built_scenarios())]

    def built_figures(self, plan: Plan) -> list[str]:
        """Return the names of a plan's figures whose data or pictures are built."""
        return [name for name in plan.targets if any(map(self.is_built, plan.figure_files([name])))]

    def built_tables(self, plan: Plan) -> list[Path]:
        """Return the paths of a plan's CSV tables that are built."""
        return list(filter(self.is_built, sorted((plan.folder / TABLES).glob("[!.]*.csv"))))

    def unsolved(self, plan: Plan, name: str) -> list[Batch]:
        """Return the batches that must be solved before the named figure's data can be made."""
        return [batch for batch in batches_in_use(plan, name) if not is_current_batch(batch)]

    def judges_other_data(self, folder: Path) -> bool:
        """Return whether the verdicts in this folder were drawn from other data than those beside them."""
        for name, stamp in examine(folder / CLAIMS_PAGE).record.settings.items():
            data = folder / DATA / f"{name}.nc"
            if data.exists() and examine(data).record.stamp != stamp:
                return True
        return False

    # Sets of files.

    def left_over(self) -> list[Path]:
        """Return our results that the config no longer asks for."""
        return self._results_that_are(State.LEFT_OVER)

    def outdated(self) -> list[Path]:
        """Return our results that are stale or left over."""
        return self._results_that_are(State.STALE, State.LEFT_OVER)

    def edited(self) -> list[Path]:
        """Return the results that the user has edited, whether or not the config still asks for them."""
        results = _results_in(*_project_folders())
        return [path for path in results if examine(path).condition == Condition.EDITED]

    def _results_that_are(self, *states: State) -> list[Path]:
        """Return the results of the project and its scenarios that are in one of these states."""
        found = []
        for path in _results_in(*_project_folders()):
            with suppress(ConfigError):  # a mistake in its scenario leaves the state in doubt
                if self.state(path) in states:
                    found.append(path)
        return found

    def orphans(self) -> list[Path]:
        """Return the left-over results that no rule can make again.

        Every build asks, so a scenario is planned only if the paper has no file of the same name.
        """
        found = []
        for path in _results_in(*_project_folders()):
            is_of_scenario = scenario_of(path) in self.plans.config.scenarios
            as_the_papers = Path(*path.parts[2:]) if is_of_scenario else path
            with suppress(ConfigError):
                if not self.plan_of(as_the_papers) and not self.plan_of(path) and self.owns(path):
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
        found = []
        for folder in _batch_folders():
            for path in sorted(folder.iterdir()):
                if path not in used and (self.owns(path) or _is_abandoned(path, started)):
                    found.append(path)
        return found

    def all_our_files(self, started: float) -> list[Path]:
        """Return all files that `netalloc clean` deletes: ours, apart from archives.

        Scratch files that are newer than the time `started` are left out.
        """
        indexes = [folder / TABLES / TABLES_INDEX for folder in _project_folders()]
        candidates = [*_results_in(*_project_folders()), *indexes, *sorted(LOGS.rglob("*.log"))]
        return [*filter(self.owns, candidates), *self.unused([], started), *_our_report()]

    def outdated_indexes(self, going: Iterable[Path]) -> list[Path]:
        """Return our indexes of CSV tables that name one of the files that are `going` to be deleted."""
        indexes = {path.with_name(TABLES_INDEX) for path in going if is_table(path)}
        return sorted(filter(self.owns, indexes))


def stray_records() -> list[Path]:
    """Return the hidden files of records whose outputs are gone."""
    parents = {Path(pattern).parent for pattern in _RESULTS}
    folders = [folder / parent for folder in _project_folders() for parent in sorted(parents)]
    return records.stray_records([*folders, *_batch_folders(), LOGS, *LOGS.rglob("*/")])


def _batch_folders() -> list[Path]:
    """Return the folders that are named like those of runs and graphs. Links to folders are left out."""
    folders = [*sorted(RUNS.glob("*/")), *sorted(GRAPHS.glob("*/"))]
    return [folder for folder in folders if _BATCH_FOLDER.fullmatch(folder.name) and not folder.is_symlink()]


def _is_abandoned(path: Path, started: float) -> bool:
    """Return whether this is the scratch file of a batch whose job was cut off.

    One that is newer than `started` may belong to a job of this very call.
    """
    name = _SCRATCH.fullmatch(path.name)
    try:
        return bool(name and BATCH_NAME.fullmatch(name[1])) and path.stat().st_mtime < started
    except FileNotFoundError:  # its job has just finished, and renamed it
        return False


def _our_report() -> list[Path]:
    """Return report.html in a list if it is Snakemake's report of this workflow, and else an empty list.

    Snakemake writes it and no job of ours, so it has no record.
    """
    words = b"<title>Snakemake Report</title>", b"Optimal Resource Allocation in Random Networks"
    content = REPORT.read_bytes() if REPORT.is_file() else b""
    return [REPORT] if all(each in content for each in words) else []
