"""All that we ask of Snakemake beyond its documented interface.

Each method stands by itself. If this Snakemake lacks what it needs, it says so once and gives its fallback.
NETALLOC_PLAIN_SNAKEMAKE=1 turns off all but the search for the project, and a build is still right.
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
Method = Callable[Concatenate["Conveniences", P], T]
Hook = Callable[[list[str]], None]  # takes the paths of Snakemake's logs
Stage = Callable[[], AbstractContextManager[None]]
_IN_EVERY_SNAKEFILE = {"workflow", "config", "rules", "checkpoints"}


class Place(NamedTuple):
    """Which project has included our rules, and whether another workflow has loaded it as a module."""

    root: Path  # the project's folder, wherever the rules are installed
    in_module: bool
    folder: Path  # the working directory while the rules were read
    snakefile: str  # the path of the project's main Snakefile, from the root


class GivenConfig(NamedTuple):
    """The files and values that Snakemake's `config` came from."""

    directive_files: Sequence[Path] = ()  # those of `configfile:`
    command_line_files: Sequence[Path] = ()
    command_line_values: Mapping[str, object] = {}


class PendingJob(NamedTuple):
    """A job that Snakemake is going to run."""

    number: int
    outputs: list[Path]


class UserRule(NamedTuple):
    """What we need to know of one of the user's own rules to archive its files."""

    name: str
    inputs: list[str]  # patterns, without those that a function gives
    outputs: list[str]  # patterns
    sources: list[str]  # its script, notebook or conda environment
    has_input_function: bool


def _with_fallback(
    purpose: str, otherwise: Fallback, even_if_plain: bool = False
) -> Callable[[Method[P, T]], Method[P, T | Fallback]]:
    """Decorate a method that uses Snakemake's internals, so that it returns `otherwise` if it fails.

    The first failure is reported as "going on without `purpose`". Methods of the same purpose are then
    skipped.
    """

    def decorate(method: Method[P, T]) -> Method[P, T | Fallback]:
        """Return the method with the fallback added."""

        @wraps(method)
        def guarded(self: "Conveniences", /, *arguments: P.args, **named: P.kwargs) -> T | Fallback:
            """Call the method, or return the fallback if it is turned off or fails."""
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
    """Set an attribute that must already exist.

    A plain assignment would hide that Snakemake has dropped it.
    """
    getattr(owner, name)
    setattr(owner, name, value)


def _is_ours(rule: "Rule") -> bool:
    """Return whether a rule is one of netalloc's, which all have the param `netalloc`."""
    return "netalloc" in [*rule.params.keys()]


class Conveniences:
    """Our only access to Snakemake's workflow object.

    Create it while our rules are read, since Snakemake forgets afterwards which module they belong to.
    """

    def __init__(self, workflow: "Workflow") -> None:
        self.is_plain = os.environ.get(PLAIN, "0") not in ("", "0")
        self.lacking: set[str] = set()  # the purposes that have failed
        self._workflow = workflow
        self._module = getattr(workflow, "modifier", workflow)
        self._folder = Path.cwd()
        self._folder_handler = getattr(workflow, "_workdir_handler", None)  # a later `workdir:` replaces it
        self._executor: object = None  # the plugin, once the build has begun

    # The project.

    def place(self) -> Place:
        """Return the project whose Snakefile is being read. The fallback is the working directory."""
        return self._place_from_stack() or Place(Path.cwd(), False, Path.cwd(), "Snakefile")

    # Never turned off, or a module would silently read the config of the workflow that loads it.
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
        # In Snakemake's usual layout, the Snakefile lies in workflow/ and the config in config/.
        is_in_subfolder = main.parent.name == "workflow" and main.parent != Path.cwd()
        has_usual_layout = is_in_subfolder and not main.with_name("config.yaml").exists()
        root = main.parents[1] if has_usual_layout else main.parent
        return Place(root, len(in_project) < len(snakefiles), Path.cwd(), str(main.relative_to(root)))

    # The config.

    @_with_fallback("the strict reading of config files", None)
    def given_config(self) -> GivenConfig:
        """Return the files and values that Snakemake's `config` came from.

        We read the files again, since YAML's own rules make 8 of 010 and drop a repeated key.
        """
        settings = self._workflow.config_settings
        given = [Path(file) for file in settings.configfiles]
        directive = [Path(file) for file in self._workflow.configfiles[len(given) :]]
        return GivenConfig(directive, given, dict(settings.config))

    @_with_fallback("the command line's config in a module", True)
    def module_has_own_config(self) -> bool:
        """Return whether the `module` statement that loads us has a `config:` of its own."""
        return bool(self._module.skip_configfile)

    @_with_fallback("the check for --replace-workflow-config in a profile", False)
    def replaces_config(self) -> bool:
        """Return whether --replace-workflow-config is set, on the command line or in a profile."""
        return bool(self._workflow.config_settings.replace_workflow_config)

    @_with_fallback("the check for a module's prefix", False)
    def has_prefix(self) -> bool:
        """Return whether the `module` statement that loads us moves our outputs under a `prefix:`."""
        modifier = self._module.path_modifier
        return any(modifier.replace_prefix(path, "output") != path for path in ("results/x", "figures/x"))

    @_with_fallback("the check for a default storage provider", False)
    def has_default_storage(self) -> bool:
        """Return whether --default-storage-provider moves all inputs and outputs off the local disk."""
        return self._workflow.storage_settings.default_storage_provider is not None

    @_with_fallback("following `workdir:`", None)
    def working_folder(self) -> Path:
        """Return the folder that holds the results, even after Snakemake has left it.

        The Snakefile may set it with `workdir:`, also below our rules.
        """
        handler = self._workflow._workdir_handler
        return self._folder if handler is self._folder_handler else self._folder / handler.workdir

    @_with_fallback("a fixed config for cluster jobs", False)
    def is_spawned(self) -> bool:
        """Return whether another Snakemake has started this one for a single job.

        That happens on a cluster and for a user's `run:` rule, and the rules are then read again.
        """
        return not self._workflow.is_main_process

    @_with_fallback("a fixed config for cluster jobs", False)
    def submits_at_once(self) -> bool:
        """Return whether this call has --immediate-submit, and so ends before its jobs start."""
        return bool(self._workflow.remote_execution_settings.immediate_submit)

    @_with_fallback("a fixed config for cluster jobs", None)
    def pass_to_jobs(self, variable: str) -> None:
        """Hand an environment variable on to spawned jobs. `envvars:` would need it set before the build."""
        self._workflow.register_envvars(variable)

    # The stages of a call. We cannot use `onstart` and the like: the user's would replace ours, and a
    # module's are never called.

    def _wrap(self, method: str, stage: Stage) -> None:
        """Make a method of Snakemake's workflow object run inside the context manager `stage`."""
        original = getattr(self._workflow, method)

        def wrapped(*arguments: object, **named: object) -> object:
            """Call Snakemake's own method inside `stage`, and note the executor that it is given."""
            self._executor = named.get("executor_plugin", self._executor)
            with stage():
                return original(*arguments, **named)

        setattr(self._workflow, method, wrapped)

    @_with_fallback("the short names of targets", None)
    def around_choice_of_targets(self, stage: Stage) -> None:
        """Enter the context `stage` while Snakemake looks up the user's targets."""
        self._wrap("_prepare_dag", stage)

    @_with_fallback("suggestions", None)
    def around_planning(self, stage: Stage) -> None:
        """Enter the context `stage` while Snakemake works out which jobs to run."""
        self._wrap("_build_dag", stage)

    @_with_fallback("the progress bar and the limits", False)
    def around_build(self, stage: Stage) -> bool:
        """Enter the context `stage` for the whole of a build or dry run.

        Return whether that could be set up.
        """
        self._wrap("execute", stage)
        return True

    @_with_fallback("the closing summary", None)
    def add_hooks(self, **hooks: Hook) -> None:
        """Add functions to call at a build's `start`, `success` or `error`, after the user's own hooks."""

        def both(theirs: Hook, ours: Hook) -> Hook:
            """Return a hook that calls first theirs and then ours."""

            def hook(logs: list[str]) -> None:
                """Call the user's hook, and then ours with the paths of the logs as a list."""
                theirs(logs)
                ours([str(logs)] if isinstance(logs, str | Path) else logs)

            return hook

        for event, ours in hooks.items():
            setattr(self._workflow, f"_on{event}", both(getattr(self._workflow, f"_on{event}"), ours))

    # Targets.

    @_with_fallback("the short names of targets", ())
    def targets(self) -> Sequence[str]:
        """Return the targets that the user has asked for."""
        return sorted(map(str, self._workflow.dag_settings.targets))

    @_with_fallback("the short names of targets", None)
    def replace_targets(self, targets: Iterable[str]) -> None:
        """Make Snakemake build these targets in place of those that the user has asked for."""
        settings = copy.copy(self._workflow.dag_settings)
        _replace(settings, "targets", frozenset(targets))
        self._workflow.dag_settings = settings

    @_with_fallback("the short names of targets", ())
    def rule_names(self) -> Sequence[str]:
        """Return the names of the rules that have no wildcards, and so can be asked for by name."""
        return [rule.name for rule in self._workflow.rules if not rule.has_wildcards()]

    @_with_fallback("the short names of targets", None)
    def imported_name(self, name: str) -> str:
        """Return what `use rule * … as paper_*` has made of the name of one of our rules."""
        return str(self._module.modify_rulename(name))

    @_with_fallback("forcing a figure by its name", ())
    def forced_rules(self) -> Sequence[str]:
        """Return the names of the rules that the user forces to run."""
        return [rule.name for rule in self._workflow.dag.forcerules]

    @_with_fallback("forcing a figure by its name", None)
    def force(self, outputs: Iterable[str]) -> None:
        """Make Snakemake write these files again, even if they are up to date."""
        self._workflow.dag.forcefiles.update(outputs)

    @_with_fallback("rerunning what follows a forced job", None)
    def forced_outputs(self) -> Sequence[Path]:
        """Return the files that the user forces, and the output patterns of the rules that they force.

        We need them since `ancient` would keep the jobs after a forced one from running.
        """
        dag = self._workflow.dag
        patterns = [pattern for rule in dag.forcerules for pattern in rule.output]
        return [Path(file) for file in (*dag.forcefiles, *patterns)]

    # The user's own part of the workflow. Snakemake's `get_sources` would add all that git tracks, and every
    # file beside a script.

    @_with_fallback("the list of your rules", None)
    def snakefiles(self) -> list[str]:
        """Return all Snakefiles that were read, as paths or URLs."""
        files = self._workflow.included
        try:
            return [file.get_path_or_uri(secret_free=True) for file in files]
        except TypeError:  # Snakemake 9.9 has no such argument
            return [file.get_path_or_uri() for file in self._workflow.included]  # type: ignore[call-arg]

    @_with_fallback("the list of your rules", None)
    def user_rules(self) -> list[UserRule]:
        """Return the files and scripts of every rule that is not netalloc's."""
        rules = []
        for rule in self._workflow.rules:
            if _is_ours(rule):
                continue
            named = (rule.script, rule.notebook, rule.conda_env)
            sources = [str(Path(str(rule.basedir), name)) for name in named if isinstance(name, str | Path)]
            inputs = [str(file) for file in rule.input if not snakemake.io.is_callable(file)]
            outputs = [str(file) for file in rule.output]
            has_input_function = len(inputs) < len(rule.input)
            rules.append(UserRule(rule.name, inputs, outputs, sources, has_input_function))
        return rules

    @_with_fallback("the list of your rules", False)
    def is_made_by_the_user(self, path: Path) -> bool:
        """Return whether a rule of the user's writes this file.

        Our rule must then step back, or Snakemake may refuse the two as ambiguous.
        """
        return any(rule.is_producer(str(path)) for rule in self._workflow.rules if not _is_ours(rule))

    @_with_fallback("the check for cached rules", ())
    def cached_rules_after_ours(self) -> Sequence[str]:
        """Return the names of the rules that --cache applies to, and that build on a job of ours."""
        workflow = self._workflow
        if workflow.workflow_settings.cache is None:
            return []
        names = set()
        for job in workflow.dag.jobs:
            if hasattr(workflow, "get_cache_mode"):  # in the older versions of Snakemake
                is_cached = workflow.get_cache_mode(job.rule)
            else:
                is_cached = job.rule.cache and job.rule.cache.output
            if is_cached and any(
                _is_ours(each.rule) for each in workflow.dag.bfs(workflow.dag.dependencies, job)
            ):
                names.add(job.rule.name)
        return sorted(names)

    # Running jobs.

    @_with_fallback("the default number of cores", None)
    def default_to_all_cores(self) -> None:
        """Use all cores unless the user has given --cores or --jobs.

        `cores: all` in our profile would override the user's profile, and make `-j` mean a cluster.
        """
        given = self._workflow.resource_settings
        if given.cores is None and given.nodes is None:
            given.cores = self._workflow.global_resources["_cores"] = available_cpu_count()

    @_with_fallback("telling a dry run from a build", False)
    def is_dry_run(self) -> bool:
        return bool(self._workflow.output_settings.dryrun)

    @_with_fallback("the limits", None)
    def runs_locally(self) -> bool:
        """Return whether jobs run on this machine, and not on a cluster."""
        return bool(self._executor.common_settings.local_exec)  # type: ignore[attr-defined]

    @_with_fallback("ignoring an old profile's force-use-threads", None)
    def stop_forcing_threads(self) -> None:
        """Undo `force-use-threads`, so that the user's `run:` rules get a process each."""
        _replace(self._workflow.execution_settings, "use_threads", False)

    @_with_fallback("the memory limit", None)
    def limit_memory(self, memory_mb: int) -> None:
        """Limit the memory of all running jobs together, unless the user has set a limit.

        A profile could not follow the config or the machine.
        """
        limits = self._workflow.global_resources
        if "mem_mb" not in limits and "mem" not in limits:
            self._workflow.register_resource("mem_mb", memory_mb)

    @_with_fallback("the limit on local jobs", None)
    def limit_local_jobs(self) -> None:
        """Limit the jobs that run on this machine beside a cluster to `local-cores`.

        Snakemake itself ignores that setting.
        """
        self._workflow.register_resource("local_jobs", self._workflow.resource_settings.local_cores or 1)

    @_with_fallback("the end of an immediate submission", None)
    def lift_job_limit(self) -> None:
        """Remove the limit of --jobs, which means nothing when all jobs are submitted at once.

        Snakemake then skips local jobs without freeing their places, and hangs once all are taken.
        """
        self._workflow.register_resource("_nodes", sys.maxsize)

    @_with_fallback("lifting the rate limit", None)
    def lift_rate_limit(self) -> None:
        """Remove Snakemake's default limit of 100 jobs a second, which no profile can turn off.

        The limit leaves behind a timer for each job, which wakes the scheduler every second from then on.
        After 300 jobs that takes half a core. Any other limit is the user's, and stays.
        """
        limit = self._workflow.scheduling_settings.max_jobs_per_timespan
        if limit and (limit.max_jobs, limit.timespan) == (100, 1):
            self._workflow.scheduling_settings.max_jobs_per_timespan = None

    @_with_fallback("finishing the cheapest figures first", None)
    def run_in_order(self, stages: Sequence[Iterable[Path]]) -> None:
        """Give the jobs for these outputs falling priorities, stage by stage.

        They all lie between 0 and 1, so a `priority:` in a rule of the user's still wins, as `--prioritize`
        does. A rule's own `priority:` cannot follow its wildcards in every version of Snakemake.
        """
        priority_of: dict[str, float] = {}
        for number, stage in enumerate(stages):
            priority_of |= dict.fromkeys(map(str, stage), 1 - (number + 1) / (len(stages) + 1))
        dag = self._workflow.dag
        for job in dag.needrun_jobs():
            is_prioritized_by_user = dag.priority(job) == job.HIGHEST_PRIORITY
            if job.output and job.output[0] in priority_of and not is_prioritized_by_user:
                dag._priority[job] = priority_of[job.output[0]]

    # The terminal.

    @_with_fallback("the list of pending jobs", ())
    def pending_jobs(self) -> Sequence[PendingJob]:
        """Return the jobs that this build will run, which `onstart` is not told."""
        dag = self._workflow.dag
        return [PendingJob(dag.jobid(job), [*map(Path, job.output)]) for job in dag.needrun_jobs()]

    @_with_fallback("the closing summary", True)
    def only_touches(self) -> bool:
        """Return whether this call has --touch, under which `onsuccess` runs although nothing was written."""
        return bool(self._workflow.touch)

    @_with_fallback("the closing summary", True)
    def some_job_failed(self) -> bool:
        """Return whether a job has failed. `onerror` cannot tell, since it also runs after Ctrl-C."""
        return bool(self._workflow.scheduler.failed)

    @_with_fallback("a quiet end after Ctrl-C", None)
    def filter_log(self, shown: Callable[[logging.LogRecord], bool], is_on: bool) -> None:
        """Add a filter to all of Snakemake's logging, or remove it if `is_on` is false."""
        log = logging.getLogger("snakemake.logging")
        if is_on:
            log.addFilter(shown)
        else:
            log.removeFilter(shown)

    @_with_fallback("the progress bar", False)
    def filter_terminal(self, shown: logging.Filter) -> bool:
        """Filter what Snakemake prints on a terminal, and return whether the filter was set.

        It is not set without a terminal, in a dry run, or if the user has asked for more or less output. A
        profile cannot ask for `--quiet` on terminals only.
        """
        asked = self._workflow.output_settings
        if not sys.stderr.isatty() or asked.dryrun or asked.verbose or asked.printshellcmds or asked.quiet:
            return False
        handlers = logging.getLogger("snakemake.logging").handlers
        manager = getattr(snakemake.logging, "logger_manager", None)
        if manager and manager.queue_listener:  # Snakemake 9.9 has them behind a queue
            handlers = [*handlers, *manager.queue_listener.handlers]
        next(each for each in handlers if each.name == "DefaultStreamHandler").addFilter(shown)
        return True
