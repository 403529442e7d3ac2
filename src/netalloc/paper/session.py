"""One call of Snakemake: its config, its limits, and what it shows."""

import atexit
import difflib
import gc
import logging
import os
import sys
import threading
import traceback
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, TypeVar

from netalloc.environment import isolate, require_compiler
from netalloc.paper import budget
from netalloc.paper.config import ConfigError
from netalloc.paper.loading import load_config
from netalloc.paper.plan import CLAIMS_PAGE, CLAIMS_TABLE, Plan
from netalloc.paper.progress import Progress
from netalloc.paper.schedule import Schedule
from netalloc.paper.tickets import write_tickets

if TYPE_CHECKING:
    from snakemake.io.container import Wildcards
    from snakemake.workflow import Workflow

T = TypeVar("T")
_LOG = logging.getLogger("snakemake.logging")


def loudly(function: Callable[["Wildcards"], T]) -> Callable[["Wildcards"], T]:
    """Snakemake may take an error in an input function to mean that the old output will do."""

    def guarded(wildcards: "Wildcards") -> T:
        try:
            return function(wildcards)
        except Exception:
            print(f"{traceback.format_exc()}netalloc: planning failed", file=sys.stderr, flush=True)
            os._exit(1)

    return guarded


class Session:
    def __init__(self, workflow: "Workflow") -> None:
        self.workflow, self.root = workflow, Path(workflow.main_snakefile).resolve().parent
        isolate()
        atexit.register(gc.freeze)  # a last search for garbage would take a fifth of a short call
        try:
            require_compiler()
        except ValueError as error:
            sys.exit(f"netalloc: {error}")
        here = [
            path for path in [Path("config.yaml")] if path.exists() and path.resolve().parent != self.root
        ]
        files = [self.root / "config.yaml", *here, *workflow.config_settings.configfiles]
        try:
            self.plan = Plan(load_config(files, workflow.config_settings.config))
        except ConfigError as error:
            sys.exit(f"Bad config. {error}")
        self.schedule = Schedule(self.plan, self._forced, self._force)
        self._check_targets()
        self._limit_resources()
        self._written: list[str] = []
        self._progress = self._progress_bar()

    def _forced(self) -> set[str]:
        asked = self.workflow.dag_settings  # known only once the rules have been read
        return {"solve"} if asked.forceall else set(asked.forcerun)

    def _force(self, output: Path) -> None:
        """Unlike --forcerun, this does not make it a target."""
        if str(output) not in self.workflow.dag.forcefiles:
            self.workflow.dag.forcefiles.add(str(output))
            _LOG.info(f"Stale: {output} was not made by the present settings and code.")

    def _check_targets(self) -> None:
        drawn = {name: target for name, target in self.plan.targets.items() if target.pictures}
        known = [f"figures/{name}" for name in ("all", "extensions", *drawn)]
        for asked in sys.argv[1:]:
            if asked.startswith("figures/") and "." not in asked and asked not in known:
                nearest = difflib.get_close_matches(asked.lower(), known, n=1, cutoff=0)[0]
                sys.exit(f"There is no {asked}; did you mean {nearest}?")

    def _limit_resources(self) -> None:
        given, limits = self.workflow.resource_settings, self.workflow.global_resources
        if given.nodes is not None:  # on a cluster, where Snakemake itself never reads local-cores
            self.workflow.register_resource("local_jobs", given.local_cores or 1)
            return
        # Two of these would wait for the same kernels to compile, while the recursion has others to compile.
        self.workflow.register_resource("graph_jobs", max(1, (given.cores or 1) // 2))
        if "mem_mb" not in limits and "mem" not in limits:
            allowed = min((self.plan.config.memory_limit_gb or 1e9) * 1e9, budget.machine_memory())
            self.workflow.register_resource("mem_mb", int(allowed / 1e6))

    def _progress_bar(self) -> Progress | None:
        shown = self.workflow.output_settings
        if not sys.stderr.isatty() or shown.dryrun or shown.verbose or shown.printshellcmds or shown.quiet:
            return None
        progress = Progress()
        for handler in _LOG.handlers:
            if handler.name == "DefaultStreamHandler":
                handler.addFilter(progress)
        return progress

    def archived(self) -> list[str]:
        """The paper, and whatever else has been built."""
        return [name for name, t in self.plan.targets.items() if t.entry.figure.in_paper or t.data.exists()]

    def start(self) -> None:
        dag, batches, seconds = self.workflow.dag, self.schedule.jobs, {}
        for job in dag.needrun_jobs():
            outputs = [str(file) for file in job.output]
            solving = batches[outputs[0]].seconds if outputs and outputs[0] in batches else 0
            seconds[dag.jobid(job)] = solving + (0.5 if job.is_run else 0.01)
            self._written += outputs
        write_tickets({output: batches[output] for output in self._written if output in batches})
        if self._progress:
            self._progress.start(seconds)

    def end(self, succeeded: bool, logs: list[str]) -> None:
        if self._progress:
            self._progress.stop()
        lines = []
        if succeeded:
            lines += [f"Wrote {file} and .pdf" for file in sorted(self._written) if file.endswith(".png")]
            if str(CLAIMS_TABLE) in self._written:
                lines += [f"Wrote {CLAIMS_PAGE}. " + CLAIMS_PAGE.read_text(encoding="utf-8").splitlines()[2]]
        if self._progress and logs:
            lines += [f"Details: {os.path.relpath(logs[0])}"]
        print(*lines, sep="\n", end="\n" * bool(lines), file=sys.stderr)
        _cancel_rate_limit()


def _cancel_rate_limit() -> None:
    """Python would wait a second for the timer that Snakemake sets after each job."""
    for thread in threading.enumerate():
        if isinstance(thread, threading.Timer) and "JobScheduler" in repr(thread.function):
            thread.cancel()
