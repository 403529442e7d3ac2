"""The order of a build's jobs: one figure after another, the cheapest first, and the verdicts' runs last.

So the user soon has pictures to look at, even if the build is interrupted.
"""

from collections.abc import Collection, Iterable
from pathlib import Path
from typing import NamedTuple

from netalloc.workflow.plan.batches import Batch
from netalloc.workflow.plan.plan import Plan


class _Work(NamedTuple):
    """The batches of runs that a build has yet to solve for one figure."""

    plan: Plan
    batches: list[Batch]

    @property
    def seconds(self) -> float:
        """A guess of the time that the batches take on one core."""
        return sum(self.plan.seconds(batch.path) for batch in self.batches)

    def without(self, done: Collection[Batch]) -> "_Work":
        """Return what is left of this work once the batches `done` are solved."""
        return _Work(self.plan, [batch for batch in self.batches if batch not in done])


def stages(plans: Iterable[Plan], pending: Collection[Path]) -> list[list[Path]]:
    """Sort the files of graphs and runs that a build will write into stages, the most urgent first.

    `pending` holds all the files that the build will write. The order within a stage is left to Snakemake.
    """
    ordered: list[_Work] = []
    solvers_seen: set[tuple[str, bool]] = set()
    for works in _work_for_pictures_and_for_data(plans, pending):
        taken = {batch for work in ordered for batch in work.batches}
        by_cost = _cheapest_first([work.without(taken) for work in works])
        ordered += _first_batch_of_each_solver(by_cost, solvers_seen) + by_cost

    # Each piece of work gives two stages: the graphs that it reads, and then its runs.
    found, placed = [], set[Path]()
    for work in ordered:
        graphs = [graph.path for batch in work.batches for graph in work.plan.graphs_of(batch)]
        runs = [batch.path for batch in work.batches]
        for paths in dict.fromkeys(graphs), runs:
            if stage := [path for path in paths if path in pending and path not in placed]:
                found.append(stage)
                placed.update(stage)
    return found


def _work_for_pictures_and_for_data(
    plans: Iterable[Plan], pending: Collection[Path]
) -> tuple[list[_Work], list[_Work]]:
    """Return the work for each figure that will be drawn, and that for data which get no picture now."""
    for_pictures: list[_Work] = []
    for_data: list[_Work] = []
    for plan in plans:
        for name, target in plan.targets.items():
            will_be_drawn = any(picture in pending for picture in target.all_pictures)
            if will_be_drawn or target.data in pending:
                work = _Work(plan, [batch for batch in plan.batches(name) if batch.path in pending])
                (for_pictures if will_be_drawn else for_data).append(work)
    return for_pictures, for_data


def _cheapest_first(works: list[_Work]) -> list[_Work]:
    """Return the figures' work by rising cost. A batch that several share counts only for the first."""
    ordered = []
    while works:
        cheapest, *others = sorted(works, key=lambda work: work.seconds)
        ordered.append(cheapest)
        works = [work.without(set(cheapest.batches)) for work in others]
    return ordered


def _first_batch_of_each_solver(works: Iterable[_Work], seen: set[tuple[str, bool]]) -> list[_Work]:
    """Return the first batch of each solver that is not among those `seen`, and add that solver to them.

    These go ahead of the rest, so that the cores compile different kernels. Jobs of one solver would only
    wait for each other's compilation.
    """
    first = []
    for work in works:
        for batch in work.batches:
            run = work.plan.runs[batch.folder]
            solver = run.method, getattr(run, "batched", False)
            if solver not in seen:
                seen.add(solver)
                first.append(_Work(work.plan, [batch]))
    return first
