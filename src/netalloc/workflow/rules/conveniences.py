"""All that we ask of Snakemake beyond its documented interface. A build is right without any of it.

Each method stands by itself. If this Snakemake lacks what it needs, it says so once and gives its fallback.
NETALLOC_PLAIN_SNAKEMAKE=1 turns them all off.
"""

import copy
import logging
import os
import sys
import traceback
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import AbstractContextManager
from functools import wraps
from pathlib import Path
from typing import TYPE_CHECKING, Concatenate, NamedTuple, ParamSpec, TypeVar

import snakemake.io
import snakemake.logging
from snakemake.utils import available_cpu_count

from netalloc.util.environment import notify

if TYPE_CHECKING:
    from snakemake.rules import Rule
    from snakemake.workflow import Workflow

PLAIN = "NETALLOC_PLAIN_SNAKEMAKE"
P = ParamSpec("P")
T = TypeVar("T")
Fallback = TypeVar("Fallback")
Hook = Callable[[list[str]], None]  # takes the paths of Snakemake's logs
Stage = Callable[[], AbstractContextManager[None]]
_IN_EVERY_SNAKEFILE = {"workflow", "config", "rules", "checkpoints"}


class Place(NamedTuple):
    """Which project has included our rules, and whether another workflow has loaded it as a module."""

    root: Path  # the project's folder, wherever the rules are installed
    in_module: bool
    folder: Path  # the working directory while the rules were read
    snakefile: str  # the name of the project's main Snakefile, which lies in the root


class GivenConfig(NamedTuple):
    """Where Snakemake's `config` came from."""

    directive_files: Sequence[Path] = ()  # those of `configfile:`
    command_line_files: Sequence[Path] = ()
    command_line_values: Mapping[str, object] = {}


class PendingJob(NamedTuple):
    number: int
    outputs: list[Path]


class UserRule(NamedTuple):
    name: str
    inputs: list[str]  # patterns, without those that a function gives
    outputs: list[str]  # patterns
    sources: list[str]  # its script, notebook or conda environment
    has_input_function: bool


def _with_fallback(
    purpose: str, otherwise: Fallback, even_if_plain: bool = False
) -> Callable[
    [Callable[Concatenate["Conveniences", P], T]], Callable[Concatenate["Conveniences", P], T | Fallback]
]:
    def decorate(
        method: Callable[Concatenate["Conveniences", P], T],
    ) -> Callable[Concatenate["Conveniences", P], T | Fallback]:
        @wraps(method)
        def guarded(self: "Conveniences", /, *arguments: P.args, **named: P.kwargs) -> T | Fallback:
            if (self.is_plain and not even_if_plain) or purpose in self.lacking:
                return otherwise
            try:
                return method(self, *arguments, **named)
            except Exception as error:
                self.lacking.add(purpose)
                notify(
                    f"going on without {purpose}, which fails on Snakemake {snakemake.__version__}: {error!r}"
                )
                return otherwise

        return guarded

    return decorate


def _replace(owner: object, name: str, value: object) -> None:
    """It fails if there is no such attribute, where an assignment would silently do nothing."""
    getattr(owner, name)
    setattr(owner, name, value)


def _is_ours(rule: "Rule") -> bool:
    return "netalloc" in [*rule.params.keys()]


class Conveniences:
    """Made while the rules are read, since Snakemake forgets afterwards which module they belong to."""

    def __init__(self, workflow: "Workflow") -> None:
        self.is_plain = os.environ.get(PLAIN, "0") not in ("", "0")
        self.lacking: set[str] = set()
        self._workflow, self._module = workflow, getattr(workflow, "modifier", workflow)
        self._folder, self._folder_handler = Path.cwd(), getattr(workflow, "_workdir_handler", None)
        self._executor: object = None  # the plugin, once the build has begun

    # The project.

    def place(self) -> Place:
        """Return the project whose Snakefile is being read. The fallback is the working directory."""
        return self._place_from_stack() or Place(Path.cwd(), False, Path.cwd(), "Snakefile")

    # The switch leaves this on, or a module would silently read the config of the workflow that loads it.
    @_with_fallback("finding a project outside the working directory", None, even_if_plain=True)
    def _place_from_stack(self) -> Place:
        """Find the project on Python's stack, where each Snakefile that is being read has a frame.

        Snakefiles that include each other share their global names, while a module has names of its own.
        """
        snakefiles = [  # the innermost first
            frame
            for frame, _ in traceback.walk_stack(None)
            if frame.f_code.co_name == "<module>" and frame.f_globals.keys() >= _IN_EVERY_SNAKEFILE
        ]
        in_project = [frame for frame in snakefiles if frame.f_globals is snakefiles[0].f_globals]
        main = Path(in_project[-1].f_code.co_filename).resolve()
        return Place(main.parent, len(in_project) < len(snakefiles), Path.cwd(), main.name)

    # The config.

    @_with_fallback("the strict reading of config files", None)
    def given_config(self) -> GivenConfig:
        """We read the files again: YAML's own guesses make 8 of 010, and drop a repeated key."""
        settings = self._workflow.config_settings
        given = [Path(file) for file in settings.configfiles]
        directive = [Path(file) for file in self._workflow.configfiles[len(given) :]]
        return GivenConfig(directive, given, dict(settings.config))

    @_with_fallback("the command line's config in a module", True)
    def module_has_own_config(self) -> bool:
        return bool(self._module.skip_configfile)

    @_with_fallback("the check for --replace-workflow-config in a profile", False)
    def replaces_config(self) -> bool:
        return bool(self._workflow.config_settings.replace_workflow_config)

    @_with_fallback("the check for a module's prefix", False)
    def has_prefix(self) -> bool:
        """Without this check, such a build stops at a missing input."""
        modifier = self._module.path_modifier
        return any(modifier.replace_prefix(path, "output") != path for path in ("results/x", "figures/x"))

    @_with_fallback("following `workdir:`", None)
    def working_folder(self) -> Path:
        """Where the results are, even once Snakemake has left it. `workdir:` may follow our rules."""
        handler = self._workflow._workdir_handler
        return self._folder if handler is self._folder_handler else self._folder / handler.workdir

    @_with_fallback("a fixed config for cluster jobs", False)
    def is_spawned(self) -> bool:
        """A job on a cluster, or a user's `run:` rule, is another Snakemake, which reads the rules again."""
        return not self._workflow.is_main_process

    @_with_fallback("a fixed config for cluster jobs", None)
    def pass_to_jobs(self, variable: str) -> None:
        """As `envvars:` does, but for a variable that is set only while the build lasts."""
        self._workflow.register_envvars(variable)

    # The stages of a call. Hooks will not do: the user's replace ours, and a module's are never called.

    def _wrap(self, method: str, stage: Stage) -> None:
        original = getattr(self._workflow, method)

        def wrapped(*arguments: object, **named: object) -> object:
            self._executor = named.get("executor_plugin", self._executor)
            with stage():
                return original(*arguments, **named)

        setattr(self._workflow, method, wrapped)

    @_with_fallback("the short names of targets", None)
    def around_choice_of_targets(self, stage: Stage) -> None:
        self._wrap("_prepare_dag", stage)

    @_with_fallback("suggestions", None)
    def around_planning(self, stage: Stage) -> None:
        self._wrap("_build_dag", stage)

    @_with_fallback("the progress bar and the limits", False)
    def around_build(self, stage: Stage) -> bool:
        """For the whole of a build or dry run."""
        self._wrap("execute", stage)
        return True

    @_with_fallback("the closing summary", None)
    def add_hooks(self, **hooks: Hook) -> None:
        """For `start`, `success` or `error`. The user's own `onstart` and so on run first."""

        def both(theirs: Hook, ours: Hook) -> Hook:
            def hook(logs: list[str]) -> None:
                theirs(logs)
                ours([str(logs)] if isinstance(logs, str | Path) else logs)

            return hook

        for event, ours in hooks.items():
            setattr(self._workflow, f"_on{event}", both(getattr(self._workflow, f"_on{event}"), ours))

    # Targets.

    @_with_fallback("the short names of targets", ())
    def targets(self) -> Sequence[str]:
        return sorted(map(str, self._workflow.dag_settings.targets))

    @_with_fallback("the short names of targets", None)
    def replace_targets(self, targets: Iterable[str]) -> None:
        settings = copy.copy(self._workflow.dag_settings)
        _replace(settings, "targets", frozenset(targets))
        self._workflow.dag_settings = settings

    @_with_fallback("the short names of targets", ())
    def rule_names(self) -> Sequence[str]:
        """Of the rules that can be asked for by name."""
        return [rule.name for rule in self._workflow.rules if not rule.has_wildcards()]

    @_with_fallback("the short names of targets", None)
    def imported_name(self, name: str) -> str:
        """What `use rule * … as paper_*` has made of the name of one of our rules."""
        return str(self._module.modify_rulename(name))

    @_with_fallback("forcing a figure by its name", ())
    def forced_rules(self) -> Sequence[str]:
        return [rule.name for rule in self._workflow.dag.forcerules]

    @_with_fallback("forcing a figure by its name", None)
    def force(self, outputs: Iterable[str]) -> None:
        self._workflow.dag.forcefiles.update(outputs)

    @_with_fallback("rerunning what follows a forced job", None)
    def forced_outputs(self) -> Sequence[Path]:
        """Files, or their patterns. `ancient` would keep the jobs after a forced one from running."""
        dag = self._workflow.dag
        return [
            Path(file) for file in (*dag.forcefiles, *(f for rule in dag.forcerules for f in rule.output))
        ]

    # The user's own part of the workflow. Snakemake's `get_sources` would add all that git tracks, and every
    # file beside a script.

    @_with_fallback("the list of your rules", None)
    def snakefiles(self) -> list[str]:
        """All that were read, as paths or URLs."""
        files = self._workflow.included
        try:
            return [file.get_path_or_uri(secret_free=True) for file in files]
        except TypeError:  # Snakemake 9.9 has no such argument
            return [file.get_path_or_uri() for file in self._workflow.included]  # type: ignore[call-arg]

    @_with_fallback("the list of your rules", None)
    def user_rules(self) -> list[UserRule]:
        found = []
        for rule in (rule for rule in self._workflow.rules if not _is_ours(rule)):
            named = (rule.script, rule.notebook, rule.conda_env)
            sources = [str(Path(str(rule.basedir), name)) for name in named if isinstance(name, str | Path)]
            inputs = [str(file) for file in rule.input if not snakemake.io.is_callable(file)]
            outputs = [str(file) for file in rule.output]
            found.append(UserRule(rule.name, inputs, outputs, sources, len(inputs) < len(rule.input)))
        return found

    @_with_fallback("the list of your rules", False)
    def is_made_by_the_user(self, path: Path) -> bool:
        """By one of their rules. Without this, Snakemake may refuse two rules for one file as ambiguous."""
        return any(rule.is_producer(str(path)) for rule in self._workflow.rules if not _is_ours(rule))

    # Running jobs.

    @_with_fallback("the default number of cores", None)
    def default_to_all_cores(self) -> None:
        """`cores: all` in a workflow's profile would override the user's profile, and make `-j` a cluster."""
        given = self._workflow.resource_settings
        if given.cores is None and given.nodes is None:
            given.cores = self._workflow.global_resources["_cores"] = available_cpu_count()

    @_with_fallback("telling a dry run from a build", False)
    def is_dry_run(self) -> bool:
        return bool(self._workflow.output_settings.dryrun)

    @_with_fallback("the limits", None)
    def runs_locally(self) -> bool:
        return bool(self._executor.common_settings.local_exec)  # type: ignore[attr-defined]

    @_with_fallback("ignoring an old profile's force-use-threads", None)
    def stop_forcing_threads(self) -> None:
        _replace(self._workflow.execution_settings, "use_threads", False)

    @_with_fallback("the memory limit", None)
    def limit_memory(self, memory_mb: int) -> None:
        """Of all jobs together, unless the user did. A profile cannot follow the config or the machine."""
        limits = self._workflow.global_resources
        if "mem_mb" not in limits and "mem" not in limits:
            self._workflow.register_resource("mem_mb", memory_mb)

    @_with_fallback("the limit on local jobs", None)
    def limit_local_jobs(self) -> None:
        """Beside a cluster, where Snakemake never reads its own `local-cores`."""
        self._workflow.register_resource("local_jobs", self._workflow.resource_settings.local_cores or 1)

    @_with_fallback("lifting the rate limit", None)
    def lift_rate_limit(self) -> None:
        """Unless the user set one. No profile can turn it off.

        It leaves behind a timer for each job, which wakes the scheduler every second from then on. After 300
        jobs that takes half a core.
        """
        limit = self._workflow.scheduling_settings.max_jobs_per_timespan
        if limit and (limit.max_jobs, limit.timespan) == (100, 1):
            self._workflow.scheduling_settings.max_jobs_per_timespan = None

    @_with_fallback("starting unlike jobs side by side", None)
    def prioritize(self, outputs: Iterable[Path]) -> None:
        """As `--prioritize` does. A rule's `priority` cannot follow its wildcards in every version."""
        self._workflow.dag.priorityfiles.update(map(str, outputs))
        self._workflow.dag.update_priority()

    # The terminal.

    @_with_fallback("the progress bar", ())
    def pending_jobs(self) -> Sequence[PendingJob]:
        """`onstart` is not told what will run, and the progress bar weighs jobs by their work."""
        dag = self._workflow.dag
        return [PendingJob(dag.jobid(job), [*map(Path, job.output)]) for job in dag.needrun_jobs()]

    @_with_fallback("the closing summary", True)
    def only_touches(self) -> bool:
        """Under --touch, `onsuccess` is called although nothing was written."""
        return bool(self._workflow.touch)

    @_with_fallback("the closing summary", True)
    def some_job_failed(self) -> bool:
        """`onerror` is called after Ctrl-C too."""
        return bool(self._workflow.scheduler.failed)

    @_with_fallback("a quiet end after Ctrl-C", None)
    def filter_log(self, shown: Callable[[logging.LogRecord], bool], is_on: bool) -> None:
        log = logging.getLogger("snakemake.logging")
        (log.addFilter if is_on else log.removeFilter)(shown)

    @_with_fallback("the progress bar", False)
    def filter_terminal(self, shown: logging.Filter) -> bool:
        """Whether it was set. A profile cannot ask for `--quiet` on terminals only."""
        asked = self._workflow.output_settings
        if not sys.stderr.isatty() or asked.dryrun or asked.verbose or asked.printshellcmds or asked.quiet:
            return False
        handlers = logging.getLogger("snakemake.logging").handlers
        if manager := getattr(snakemake.logging, "logger_manager", None):  # Snakemake 9.9 has them in a queue
            handlers = [*handlers, *manager.queue_listener.handlers]
        next(each for each in handlers if each.name == "DefaultStreamHandler").addFilter(shown)
        return True
