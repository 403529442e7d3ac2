"""All that our rules use, behind the one name `_netalloc`, and what happens around a build.

netalloc is a guest in the user's Snakefile and process. Whatever is changed here for our own jobs is undone
when the build ends, however it ends.
"""

import atexit
import gc
import os
import sys
import weakref
from collections.abc import Iterator, MutableMapping, Sequence
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

from snakemake.exceptions import MissingRuleException, WorkflowError

from netalloc.workflow.plan import budget, order
from netalloc.workflow.rules import config_sources
from netalloc.workflow.rules.console import Console
from netalloc.workflow.rules.conveniences import Conveniences
from netalloc.workflow.rules.inputs import Inputs
from netalloc.workflow.rules.params import Params
from netalloc.workflow.rules.preconditions import (
    refuse_cached_rules,
    refuse_read_only_folders,
    refuse_what_cannot_work,
    wants_workers,
)
from netalloc.workflow.rules.refusals import PlanningFailed, is_a_command, stop
from netalloc.workflow.rules.session import Session
from netalloc.workflow.rules.staleness import Staleness
from netalloc.workflow.rules.supported import warn_of_untested_snakemake
from netalloc.workflow.rules.targets import Targets
from netalloc.workflow.status import inquiry
from netalloc.workflow.status.report import compose_status
from netalloc.workflow.workers.handover import fit_in_command
from netalloc.workflow.workers.pool import Workers

if TYPE_CHECKING:
    from snakemake.workflow import Workflow

# From the default profile of projects that netalloc 0.2.0 and 0.3.0 laid out.
_OLD_PROFILE_LINES = (
    "# Rules only hand their jobs to worker processes, which needs no second Snakemake.\n"
    "force-use-threads: true\n"
)


def _old_profile_forces_threads(project: Path) -> bool:
    """Return whether `force-use-threads` is on only because an old release wrote it into the profile.

    Our rules do not need it, and it harms the user's `run:` rules.
    """
    profile = project / "profiles/default/config.yaml"
    if "--force-use-threads" in sys.argv or not profile.is_file():
        return False
    return _OLD_PROFILE_LINES in profile.read_text(encoding="utf-8", errors="replace")


class Backend:
    """The object that our rules know as `_netalloc`.

    Creating it plans the build and hooks into its stages.
    """

    fit_in_command = staticmethod(fit_in_command)  # for rules whose arguments can be very long

    def __init__(self, workflow: "Workflow", config: MutableMapping[str, object]) -> None:
        self._snakemake = snakemake = Conveniences(workflow)
        place = snakemake.place()
        refuse_what_cannot_work(snakemake, place)
        if not snakemake.is_spawned():
            warn_of_untested_snakemake()
        self.session = Session(snakemake, place, config)
        self._workers = Workers()
        self._will_run_jobs = False  # Snakemake also plans for a dry run, a report or a listing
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
        weakref.finalize(self, self.session.build_mark.clear)  # if we cannot tell when the build ends
        # Workers must be ended with the build. If we cannot tell when that is, each job runs by itself.
        knows_the_end = snakemake.around_build(self._building) or is_a_command()
        self.params = Params(self.session, self._workers if knows_the_end and wants_workers() else None)

    def _answer(self, config_files: Sequence[str]) -> inquiry.Answer:
        """Return the report for `netalloc status` or `netalloc clean`, after the Snakefile has been read."""
        folder = self._snakemake.working_folder()
        os.chdir(folder or self.session.place.folder)
        gc.freeze()
        try:
            inventory = self.session.inventory
        except WorkflowError as mistake:  # the Snakefile has set a wrong value below our rules
            return inquiry.Answer(mistake=str(mistake))
        report = compose_status(inventory, self.session.kept_plans, config_files)
        return report if folder else report._replace(folder="")  # `clean` must not rely on a guessed folder

    @contextmanager
    def _choosing_targets(self) -> Iterator[None]:
        """Replace short names of targets by their files, before Snakemake looks them up."""
        self.targets.expand_short_names()
        yield

    @contextmanager
    def _planning(self) -> Iterator[None]:
        """Wrap Snakemake's search for jobs, so that a mistake or an unknown target gets a clear message."""
        self.targets.force_pictures()
        try:
            yield
        except PlanningFailed as failure:
            stop(str(failure))
        except MissingRuleException as error:
            # We suggest here, since a rule that caught all unknown names would compete with the user's.
            if suggestion := self.targets.suggestion_after(str(error)):
                stop(suggestion)
            raise
        refuse_cached_rules(self._snakemake)
        if self._will_run_jobs:
            refuse_read_only_folders(self.session)

    @contextmanager
    def _building(self) -> Iterator[None]:
        """Wrap a build: set up the workers, the limits and the console, and undo all of it afterwards."""
        snakemake = self._snakemake
        with ExitStack() as undo:
            undo.callback(self.session.build_mark.clear)
            undo.callback(self._workers.close)
            if not snakemake.is_dry_run() and not snakemake.is_spawned():
                self._will_run_jobs = True
                undo.enter_context(config_sources.fixed_for_jobs(snakemake, self.session.plan.config))
                if wants_workers():
                    self._workers.start_one()  # only now is the environment that of the jobs
            if is_a_command():
                # Python's garbage collector would spend a fifth of a short call on the loaded libraries.
                gc.freeze()
                atexit.register(gc.freeze)
            self._set_limits()
            snakemake.add_hooks(start=self._order_jobs)
            if self._console:
                undo.enter_context(self._console.attached())
            yield

    def _order_jobs(self, logs: list[str]) -> None:
        """Make Snakemake finish the figures one after another, the cheapest first."""
        pending = {path for job in self._snakemake.pending_jobs() for path in job.outputs}
        self._snakemake.run_in_order(order.stages(self.session.plans.in_use(), pending))

    def _set_limits(self) -> None:
        """Limit the memory of a local build, or the number of local jobs beside a cluster."""
        snakemake = self._snakemake
        is_local = snakemake.runs_locally()  # None if it cannot be told
        if snakemake.submits_at_once():
            snakemake.lift_job_limit()
        elif is_local is False:
            snakemake.limit_local_jobs()
        if not is_local:
            return
        allowed = (self.session.plan.config.memory_limit_gb or float("inf")) * 1e9
        if not snakemake.is_spawned():
            snakemake.limit_memory(int(min(allowed, budget.machine_memory()) / 1e6))
        snakemake.lift_rate_limit()
        if _old_profile_forces_threads(self.session.place.root):
            snakemake.stop_forcing_threads()
