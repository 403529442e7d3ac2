"""A guess of how long a build will take, for `netalloc status`."""

from collections.abc import Sequence

import psutil

from netalloc.kernels.folder import cache_folder
from netalloc.util.digests import code_digest, imported_by
from netalloc.util.text import plural
from netalloc.workflow.plan.batches import Batch
from netalloc.workflow.plan.plan import Plan

FIXED_SECONDS = 7.0  # to start Snakemake, load the libraries, aggregate and draw
COMPILING_SECONDS = 18.0
OVERHEAD = 1.5  # the runs guess only their solves, and on a fast machine


def effort(plan: Plan, unsolved: Sequence[Batch]) -> str:
    """As in "4 runs to solve, about 10 s". It counts a run once for each batch, as Snakemake counts jobs."""
    graphs = {graph for batch in unsolved for graph in plan.graphs_of(batch) if not graph.path.exists()}
    work = sum(plan.seconds(batch.path) for batch in (*unsolved, *graphs))
    seconds = FIXED_SECONDS + OVERHEAD * work / min(len(unsolved), _cores())
    if not _is_compiled({module for batch in unsolved for module in plan.runs[batch.folder].modules}):
        seconds += COMPILING_SECONDS
    return f"{len(unsolved)} {plural('run', len(unsolved))} to solve, about {_roughly(seconds)}"


def _cores() -> int:
    process = psutil.Process()
    return len(process.cpu_affinity()) if hasattr(process, "cpu_affinity") else psutil.cpu_count() or 1


def _is_compiled(modules: set[str]) -> bool:
    solving = (
        name for name in imported_by(*modules) if name.startswith(("netalloc.solvers", "netalloc.theory"))
    )
    return any((cache_folder() / code_digest(module)).is_dir() for module in solving)


def _roughly(seconds: float) -> str:
    for unit, size in ("days", 86400), ("h", 3600), ("min", 60):
        if seconds >= 2 * size:
            return f"{seconds / size:.0f} {unit}"
    return f"{5 * round(seconds / 5)} s"
