"""All that we ask of Snakemake beyond its documented interface, each with its reason.

tests/paper/test_internals.py fails if one of them changes.
"""

import logging
import os
import sys
import traceback
from collections.abc import Callable, Iterable
from functools import wraps
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple, TypeVar

from snakemake.ioflags import before_update

if TYPE_CHECKING:
    from snakemake.iocontainers import Wildcards
    from snakemake.workflow import Workflow

T = TypeVar("T")
LOG = logging.getLogger("snakemake.logging")


def loudly(function: Callable[["Wildcards"], T]) -> Callable[["Wildcards"], T]:
    """For input functions: Snakemake takes an error in one to mean that the old output will do."""

    @wraps(function)
    def guarded(wildcards: "Wildcards") -> T:
        try:
            return function(wildcards)
        except FileNotFoundError:  # the rule does not make this file
            raise
        except (Exception, SystemExit) as error:
            cause = error if isinstance(error, SystemExit) else f"{traceback.format_exc()}Planning failed."
            print(cause, file=sys.stderr, flush=True)
            os._exit(1)  # an exception would be caught, or end up inside a traceback of asyncio

    return guarded


def never_made(path: Path) -> str:
    """An input that is missing and not to be made: Snakemake drops the job, and keeps its output."""
    return before_update(str(path))


def is_dry_run(workflow: "Workflow") -> bool:
    """A Snakefile is not told, and a dry run needs no worker."""
    return bool(workflow.output_settings.dryrun)


class PendingJob(NamedTuple):
    number: int
    outputs: list[Path]


class Internals:
    """Made while the rules are read, since Snakemake forgets afterwards which module they belong to."""

    def __init__(self, workflow: "Workflow") -> None:
        self._workflow, module = workflow, workflow.modifier
        self.in_module = not module.is_main_snakefile()
        # A module that is given `config:` reads no config file, and takes nothing from the command line.
        self.has_own_config = bool(module.skip_configfile)
        # Stored files name each other by their paths, so a prefix cannot work.
        self.has_prefix = any(
            module.path_modifier.replace_prefix(path, "output") != path for path in ("results/x", "figures/x")
        )
        snakefile = module.base_snakefile if self.in_module else workflow.main_snakefile
        self.root = Path(snakefile).resolve().parent  # of the project, wherever the rules are installed
        self.plans_anew = not workflow.is_main_process  # as a cluster job does

    def command_line_files(self) -> list[Path]:
        """Config files are read again by us: YAML's own guesses make 8 of 010, and drop a repeated key."""
        return [Path(file) for file in self._workflow.config_settings.configfiles]

    def command_line_values(self) -> dict[str, object]:
        return dict(self._workflow.config_settings.config)

    def directive_files(self) -> list[Path]:
        """Those of `configfile:`."""
        return [Path(file) for file in self._workflow.configfiles[len(self.command_line_files()) :]]

    def force(self, outputs: Iterable[Path]) -> None:
        """Snakemake's triggers need dates or its own records, and --forcerun would make these targets."""
        self._workflow.dag.forcefiles.update(map(str, outputs))

    def forced_by_user(self) -> list[Path]:
        """Outputs, or their patterns. `ancient` would keep the jobs after a forced one from running."""
        dag = self._workflow.dag
        return [
            Path(file) for file in (*dag.forcefiles, *(f for rule in dag.forcerules for f in rule.output))
        ]

    def limit_local_jobs(self, memory_mb: int) -> None:
        """A profile cannot follow the config or the machine, and Snakemake never reads its `local-cores`."""
        given, limits = self._workflow.resource_settings, self._workflow.global_resources
        if given.nodes is not None:  # on a cluster
            self._workflow.register_resource("local_jobs", given.local_cores or 1)
        elif "mem_mb" not in limits and "mem" not in limits:
            self._workflow.register_resource("mem_mb", memory_mb)

    def lift_rate_limit(self) -> None:
        """For local builds, unless the user set one. No profile can turn it off.

        It leaves behind a timer for each job, which wakes the scheduler every second from then on. After 300
        jobs that takes half a core.
        """
        limit, is_local = (
            self._workflow.scheduler.job_rate_limiter,
            self._workflow.resource_settings.nodes is None,
        )
        if is_local and limit and (limit.max_jobs, limit.timespan) == (100, 1):
            self._workflow.scheduler.job_rate_limiter = None

    def pending_jobs(self) -> list[PendingJob]:
        """`onstart` is not told what will run, and the progress bar weighs jobs by their work."""
        dag = self._workflow.dag
        return [PendingJob(dag.jobid(job), [*map(Path, job.output)]) for job in dag.needrun_jobs()]

    def only_touches(self) -> bool:
        """Under --touch, `onsuccess` is called although nothing was written."""
        return bool(self._workflow.touch)

    def some_job_failed(self) -> bool:
        """`onerror` is called after Ctrl-C too."""
        return bool(self._workflow.scheduler.failed)

    def filter_terminal(self, shown: logging.Filter) -> bool:
        """Whether it was set. A profile cannot ask for `--quiet` on terminals only."""
        asked = self._workflow.output_settings
        if not sys.stderr.isatty() or asked.dryrun or asked.verbose or asked.printshellcmds or asked.quiet:
            return False
        for handler in LOG.handlers:
            if handler.name == "DefaultStreamHandler":
                handler.addFilter(shown)
        return True
