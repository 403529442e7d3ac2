"""All that our rules use, behind the one name `_netalloc`, and what happens around a build.

netalloc is a guest in the user's Snakefile and process. Whatever is changed here for our own jobs is undone
when the build ends, however it ends.
"""

import atexit
import gc
import os
import sys
from collections.abc import Iterator, MutableMapping, Sequence
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

from snakemake.exceptions import MissingRuleException, WorkflowError

from netalloc.util.environment import require_compiler
from netalloc.workflow.plan import budget
from netalloc.workflow.plan.batches import Batch
from netalloc.workflow.rules import config_sources
from netalloc.workflow.rules.console import Console
from netalloc.workflow.rules.conveniences import Conveniences, Place
from netalloc.workflow.rules.inputs import Inputs
from netalloc.workflow.rules.params import Params
from netalloc.workflow.rules.refusals import PlanningFailed, is_a_command, stop
from netalloc.workflow.rules.released_profile import forces_threads_for_us
from netalloc.workflow.rules.session import Session
from netalloc.workflow.rules.staleness import Staleness
from netalloc.workflow.rules.supported import warn_of_untested_snakemake
from netalloc.workflow.rules.targets import Targets
from netalloc.workflow.status import inquiry
from netalloc.workflow.status.report import answer
from netalloc.workflow.workers.pool import Workers

if TYPE_CHECKING:
    from snakemake.workflow import Workflow


def _refuse_what_cannot_work(snakemake: Conveniences, place: Place) -> None:
    try:
        require_compiler()
    except ValueError as error:
        stop(f"netalloc: {error}")
    if place.in_module and snakemake.has_prefix():  # stored files name each other by their paths
        stop("netalloc's rules take no `prefix:`; to keep their results apart, use `workdir:` or -d.")
    if "--replace-workflow-config" in sys.argv or snakemake.replaces_config():
        stop(
            "netalloc's rules take no --replace-workflow-config: the command line is always laid over "
            "config.yaml. To start from the shipped values, delete the keys there."
        )


class Backend:
    def __init__(self, workflow: "Workflow", config: MutableMapping[str, object]) -> None:
        self._snakemake = snakemake = Conveniences(workflow)
        place = snakemake.place()
        _refuse_what_cannot_work(snakemake, place)
        if not snakemake.is_spawned():
            warn_of_untested_snakemake()
        self.session = Session(snakemake, place, config)
        self._workers = Workers()
        staleness = Staleness(self.session)
        self.inputs = Inputs(self.session, staleness)
        self.targets = Targets(self.session)
        # A module leaves the cores and the terminal to the workflow that loads it.
        self._console = None if place.in_module else Console(self.session, staleness, self._workers)
        if not place.in_module:
            snakemake.default_to_all_cores()
        if inquiry.is_asked():
            inquiry.answer_at_exit(self._answer)
        snakemake.around_choice_of_targets(self._choosing_targets)
        snakemake.around_planning(self._planning)
        if is_a_command():
            atexit.register(self._workers.close)
        # There are workers only if we will know when to end them.
        knows_the_end = snakemake.around_build(self._building) or is_a_command()
        self.params = Params(self.session, self._workers if knows_the_end else None)

    def _answer(self, config_files: Sequence[str]) -> inquiry.Answer:
        folder = self._snakemake.working_folder()
        os.chdir(folder or self.session.place.folder)
        gc.freeze()
        try:
            inventory = self.session.inventory
        except WorkflowError as mistake:  # in what the Snakefile has set below our rules
            return inquiry.Answer(mistake=str(mistake))
        found = answer(inventory, self.session.kept_plans, config_files)
        return found if folder else found._replace(folder="")

    @contextmanager
    def _choosing_targets(self) -> Iterator[None]:
        self.targets.expand()
        yield

    @contextmanager
    def _planning(self) -> Iterator[None]:
        self.targets.force_pictures()
        try:
            yield
        except PlanningFailed as failure:
            stop(str(failure))
        except MissingRuleException as error:
            # A rule that caught all unknown names would compete with the user's rules for their files.
            if suggestion := self.targets.suggestion_after(str(error)):
                stop(suggestion)
            raise

    @contextmanager
    def _building(self) -> Iterator[None]:
        snakemake = self._snakemake
        with ExitStack() as undo:
            undo.callback(self._workers.close)
            if not snakemake.is_dry_run() and not snakemake.is_spawned():
                self._workers.start_one()
                undo.enter_context(config_sources.fixed_for_jobs(snakemake, self.session.plan.config))
            if is_a_command():
                # Searches for garbage among the loaded libraries would take a fifth of a short call.
                gc.freeze()
                atexit.register(gc.freeze)
            self._set_limits()
            snakemake.add_hooks(start=self._start_unlike_jobs)
            if self._console:
                undo.enter_context(self._console.attached())
            yield

    def _start_unlike_jobs(self, logs: list[str]) -> None:
        """One job of each solver goes first. Like jobs would wait for each other's compilation."""
        runs = {folder: run for plan in self.session.plans.in_use() for folder, run in plan.runs.items()}
        pending = [
            path for job in self._snakemake.pending_jobs() for path in job.outputs if path.parent in runs
        ]
        first: dict[tuple[str, bool], Path] = {}
        for path in sorted(pending, key=lambda path: (Batch.at(path).start, runs[path.parent].seconds())):
            run = runs[path.parent]
            first.setdefault((run.method, getattr(run, "batched", False)), path)
        self._snakemake.prioritize(first.values())

    def _set_limits(self) -> None:
        snakemake = self._snakemake
        is_local = snakemake.runs_locally()  # None if it cannot be told
        if is_local is False:
            snakemake.limit_local_jobs()
        if not is_local:
            return
        allowed = (self.session.plan.config.memory_limit_gb or float("inf")) * 1e9
        if not snakemake.is_spawned():
            snakemake.limit_memory(int(min(allowed, budget.machine_memory()) / 1e6))
        snakemake.lift_rate_limit()
        if forces_threads_for_us(self.session.place.root):
            snakemake.stop_forcing_threads()
