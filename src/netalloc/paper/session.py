"""One call of Snakemake: its plan, and which of the files on disk are stale."""

import atexit
import copy
import difflib
import gc
import sys
from collections.abc import Iterable, Mapping
from contextlib import suppress
from functools import cached_property
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING, NoReturn

from snakemake.io import ancient

from netalloc.environment import isolate, require_compiler
from netalloc.paper import budget, layers
from netalloc.paper.batches import DATA, GRAPHS, RUNS, Batch
from netalloc.paper.config import ConfigError
from netalloc.paper.internals import LOG, Internals, never_made
from netalloc.paper.loading import load_config
from netalloc.paper.plan import ARTICLE, CLAIMS_TABLE, Plan

if TYPE_CHECKING:
    from snakemake.workflow import Workflow


def _stage(path: Path) -> int:
    """Data goes one way, to higher stages."""
    stages = GRAPHS, RUNS, DATA
    own = (k for k, folder in enumerate(stages) if path.is_relative_to(folder))
    return next(own, len(stages) + (path == ARTICLE))


class Session:
    def __init__(self, workflow: "Workflow", config: Mapping[str, object]) -> None:
        self.snakemake, self._config = Internals(workflow), config
        isolate()
        # Searches for garbage among the loaded libraries would take a fifth of a short call.
        gc.freeze()
        atexit.register(gc.freeze)
        try:
            require_compiler()
        except ValueError as error:
            sys.exit(f"netalloc: {error}")
        if self.snakemake.has_prefix:
            sys.exit("netalloc's rules take no `prefix:`; to keep their results apart, use `workdir:` or -d.")
        self._plan = self._planned()
        self.stale: list[Path] = []

    def _planned(self) -> Plan:
        self._planned_for = copy.deepcopy(self._config)
        try:
            plan = Plan(layers.resolve(self.snakemake, self._config))
        except ConfigError as error:
            sys.exit(f"Bad config. {error}")
        layers.hand_on(plan.config)
        return plan

    @property
    def plan(self) -> Plan:
        if self._config != self._planned_for:  # by a `configfile:` below our rules
            names, self._plan = self._plan.targets.keys(), self._planned()
            if self._plan.targets.keys() != names:
                sys.exit("Bad config. To add or drop a study, put `configfile:` above netalloc's rules.")
        return self._plan

    def limit_local_jobs(self) -> None:
        allowed = min((self.plan.config.memory_limit_gb or 1e9) * 1e9, budget.machine_memory())
        self.snakemake.limit_local_jobs(int(allowed / 1e6))

    @cached_property
    def _first_forced_stage(self) -> int:
        return min(map(_stage, self.snakemake.forced_by_user()), default=_stage(ARTICLE))

    def inputs(self, outputs: list[Path], files: Iterable[Path]) -> list[str]:
        """The inputs of a job that is judged by content: it runs if its outputs do not carry today's stamp.

        Otherwise dates must not make it run, so its inputs are `ancient`, unless they are about to be made.
        """
        self._force_stale(outputs)
        if self._first_forced_stage < _stage(outputs[0]) or not all(map(self.plan.is_current, outputs)):
            return [str(file) for file in files]
        return [ancient(str(file)) if self.plan.is_current(file) else str(file) for file in files]

    def _force_stale(self, files: list[Path]) -> None:
        for path in files:
            if path not in self.stale and path.exists() and not self.plan.is_current(path):
                LOG.info(f"Stale: {path} was not made by the present settings and code.")
                self.stale.append(path)
                self.snakemake.force([path])

    def graph_inputs(self, batch: Batch) -> list[str]:
        """Snakemake would rerun every job that reads a deleted file which it makes again."""
        if batch.folder not in self.plan.runs:
            raise FileNotFoundError(f"{batch.folder} is no run of this config and this source code")
        graphs = [graph.path for graph in self.plan.graphs_of(batch)]
        files = self.inputs([batch.path], graphs)
        self._force_stale(graphs)
        if self._first_forced_stage > _stage(RUNS) and self.plan.is_current(batch.path):
            deleted = [path for path in graphs if not path.exists() and path in self._wanted_graphs]
            return list(map(never_made, deleted)) or files
        return files

    @cached_property
    def _wanted_graphs(self) -> set[Path]:
        unsolved = (b for name in self.plan.targets for b in self.plan.batches(name))
        return {g.path for b in unsolved if not self.plan.is_current(b.path) for g in self.plan.graphs_of(b)}

    def archived(self) -> list[str]:
        """The paper, and whatever else has been built."""
        built = (name for name, t in self.plan.targets.items() if t.data.exists() or ARTICLE.exists())
        return list(dict.fromkeys([*self.plan.names(in_paper=True), *built]))

    def article_inputs(self) -> list[str]:
        # Said before the long build, not after.
        if not find_spec("typst") and not self.plan.is_current(ARTICLE):
            sys.exit(
                'The article needs Typst: run `make article` in a clone, or pip install "netalloc[article]".'
            )
        files = [file for each in self.plan.targets.values() for file in (*each.pictures[:1], each.data)]
        return self.inputs([ARTICLE], [*files, CLAIMS_TABLE])

    def kept_plans(self) -> list[Plan]:
        """This call's, and the project's without overrides, so that a preset prunes no full build."""
        files, plans = layers.project_files(self.snakemake), [self.plan]
        for count in range(1, len(files) + 1):
            with suppress(ConfigError):  # it is complete only with the overrides
                plans.append(Plan(load_config(files[:count])))
        return plans

    def refuse_target(self, asked: str) -> NoReturn:
        drawn = [target.entry for target in self.plan.targets.values() if target.pictures]
        names = {"all": "all", "extensions": "extensions"} | {e.stem: e.name for e in drawn}
        names |= {entry.name: entry.name for entry in drawn}
        nearest = difflib.get_close_matches(asked.lower(), names, n=1, cutoff=0)[0]
        sys.exit(f"There is no figures/{asked}; did you mean figures/{names[nearest]}?")
