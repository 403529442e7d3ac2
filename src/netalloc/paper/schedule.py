"""The jobs that a plan needs, in the terms of Snakemake's rules.

Snakemake judges by time stamps, so it is shown as little as will make it do the right thing. A job that must
run lists only the inputs that will be made for it, and a stale output is forced, as by --forcerun.

Submitting a job to a cluster takes longer than many a batch, so one job makes several. Snakemake knows it by
the first of its files, which is written last.
"""

import json
from collections import defaultdict
from collections.abc import Callable, Container, Iterable
from pathlib import Path
from typing import NamedTuple

from netalloc.ensembles.kinds import Ensemble, FromFile
from netalloc.paper import budget
from netalloc.paper.batches import Batch, cover, graph_folder, stored
from netalloc.paper.plan import CLAIMS_PAGE, CLAIMS_TABLE, Plan

JOB_SECONDS, JOB_FILES = 8.0, 60  # a job takes on more batches until it has this much


class Job(NamedTuple):
    tasks: str  # JSON: the parameters, first sample and end of each batch
    seconds: float
    mem_mb: int
    runtime: int


class _Task(NamedTuple):
    batch: Batch
    parameters: dict[str, object]
    seconds: float
    working_bytes: float
    stored_bytes: float


def ensembles(plan: Plan) -> dict[Path, Ensemble]:
    """By the folder that stores them."""
    used = {run.graphs for run in plan.runs.values()}
    return {graph_folder(plan.config.seed, e): e for e in used if e and not isinstance(e, FromFile)}


class Schedule:
    def __init__(
        self, plan: Plan, forced: Callable[[], Container[str]] = set, force: Callable[[Path], object] = str
    ) -> None:
        """`forced` names the rules to run anew. Files are read here, where no error goes unseen."""
        self.plan, self._forced, self.jobs = plan, forced, dict[str, Job]()
        self.stale, self._force = plan.stale(), force
        self._folders = {ensemble: folder for folder, ensemble in ensembles(plan).items()}
        self._graphs = {folder: stored(folder) for folder in self._folders.values()}
        self._whole = {
            batch for each in (plan.stored, self._graphs) for found in each.values() for batch in found
        }
        self._made_with: dict[Batch, str] = {}  # the output by which its job is known
        self._inputs: dict[str, list[str]] = {}

    def again(self) -> bool:
        return "solve" in self._forced()

    def _due(self, *outputs: Path) -> bool:
        return self.again() or "aggregate" in self._forced() or not self.stale.isdisjoint(outputs)

    def _replace(self, *outputs: Path) -> None:
        for output in outputs:
            if output.exists() and not self.again():
                self._force(output)

    def _missing(self, batches: Iterable[Batch]) -> list[Batch]:
        return [batch for batch in batches if self.again() or batch not in self._whole]

    def batch_inputs(self, output: str) -> list[str]:
        return self._inputs.get(output, [])

    def job(self, output: str) -> Job:
        """A batch that is stored has its job too, for the report and for `--forcerun`."""
        if output not in self.jobs:
            path = Path(output)
            batch = Batch(path.parent, *map(int, path.stem.split("-")))
            self.jobs[output] = _job([self._task(batch)])
        return self.jobs[output]

    def data_inputs(self, name: str) -> tuple[list[str], list[str]]:
        """Those that make it run, and those that only show where it came from."""
        data, batches = self.plan.targets[name].data, self.plan.batches(name)
        if not self._due(data):
            return [], [str(batch.path) for batch in batches if batch in self._whole]
        self._replace(*self.stale & {data})
        return self.solving(batches), []

    def inputs_from_data(self, outputs: list[Path], names: list[str]) -> tuple[list[str], list[str]]:
        """The same for pictures and claims."""
        data = [self.plan.targets[name].data for name in names]
        if not self._due(*outputs, *data):
            return [], list(map(str, data))
        self._replace(*self.stale.intersection(outputs))
        return [str(path) for path in data if self._due(path)], []

    def claims_inputs(self) -> tuple[list[str], list[str]]:
        return self.inputs_from_data([CLAIMS_TABLE, CLAIMS_PAGE], self.plan.names(in_paper=True))

    def solving(self, batches: list[Batch]) -> list[str]:
        """The outputs of the jobs that make those of these batches that are missing."""
        missing = self._missing(batches)
        new = [batch for batch in missing if batch not in self._made_with]
        graphs = {batch: self._missing(self.graphs_of(batch)) for batch in new}
        self._pack(
            [
                [g]
                for g in dict.fromkeys(g for each in graphs.values() for g in each)
                if g not in self._made_with
            ]
        )
        # Runs on the same samples go together, so that each graph is read and laid out once.
        together = defaultdict(list)
        for batch in new:
            run = self.plan.runs[batch.folder.name]
            together[(run.graphs or batch, batch.start, batch.stop, run.method)].append(batch)
        self._pack([part for bundle in together.values() for part in self._split(bundle)])
        for batch in new:
            inputs = self._inputs[self._made_with[batch]]
            inputs += {self._made_with[graph] for graph in graphs[batch]} - set(inputs)
        return list(dict.fromkeys(self._made_with[batch] for batch in missing))

    def graphs_of(self, batch: Batch) -> list[Batch]:
        ensemble = self.plan.runs[batch.folder.name].graphs
        if ensemble not in self._folders:
            return []
        folder, room = self._folders[ensemble], int(budget.GRAPH_CACHE_BYTES / budget.graph_bytes(ensemble))
        known, samples = self._graphs[folder], range(batch.start, min(batch.stop, room))
        found = cover(folder, known, samples, budget.graph_batch_size(ensemble))
        known += [graph for graph in found if graph not in known]
        return found

    def _split(self, bundle: list[Batch]) -> list[list[Batch]]:
        size = max(1, int(budget.BATCH_SECONDS / max(self._task(batch).seconds for batch in bundle)))
        return [bundle[start : start + size] for start in range(0, len(bundle), size)]

    def _pack(self, bundles: list[list[Batch]]) -> None:
        jobs: list[list[_Task]] = []
        for bundle in bundles:
            tasks = [self._task(batch) for batch in bundle]
            last = jobs[-1] + tasks if jobs else []
            if last and sum(task.seconds for task in last) <= JOB_SECONDS and len(last) <= JOB_FILES:
                jobs[-1] = last
            else:
                jobs.append(tasks)
        for tasks in jobs:
            first = tasks[0].batch.path
            self.jobs[str(first)], self._inputs[str(first)] = _job(tasks), []
            self._replace(first)
            self._made_with |= {task.batch: str(first) for task in tasks}

    def _task(self, batch: Batch) -> _Task:
        count = len(batch.samples)
        if run := self.plan.runs.get(batch.folder.name):
            return _Task(
                batch, run.parameters, count * run.seconds(), run.working_bytes(), count * run.stored_bytes()
            )
        ensemble = next(ensemble for ensemble, folder in self._folders.items() if folder == batch.folder)
        parameters = {
            "seed": self.plan.config.seed,
            "ensemble": ensemble.parameters,
            "folder": batch.folder.name,
        }
        working = 20 * budget.graph_bytes(ensemble) + 3 * budget.GRAPH_FILE_BYTES
        return _Task(batch, parameters, count * budget.graph_seconds(ensemble), working, 0)


def _job(tasks: list[_Task]) -> Job:
    seconds = sum(task.seconds for task in tasks)
    memory = max(task.working_bytes for task in tasks) + sum(task.stored_bytes for task in tasks)
    listed = [[task.parameters, task.batch.start, task.batch.stop] for task in tasks]
    return Job(json.dumps(listed), seconds, *budget.needs(memory, seconds))
