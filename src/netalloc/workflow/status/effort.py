"""Guess how long a build will take, for `netalloc status`."""

from collections.abc import Sequence

import psutil

from netalloc.kernels.folder import cache_folder
from netalloc.util.digests import code_digest, reachable_modules
from netalloc.util.text import plural
from netalloc.workflow.plan.batches import Batch
from netalloc.workflow.plan.plan import Plan

FIXED_SECONDS = 7.0  # to start Snakemake, load the libraries, aggregate and draw
COMPILING_SECONDS = 18.0
OVERHEAD = 1.5  # a run's own guess covers only its solves, on a fast machine


def describe_effort(plan: Plan, unsolved: Sequence[Batch]) -> str:
    """Return the work that unsolved batches need, in words such as "4 runs to solve, about 10 s".

    A run counts once for each of its batches, as Snakemake counts jobs.
    """
    graphs = {graph for batch in unsolved for graph in plan.graphs_of(batch) if not graph.path.exists()}
    core_seconds = sum(plan.seconds(batch.path) for batch in (*unsolved, *graphs))
    seconds = FIXED_SECONDS + OVERHEAD * core_seconds / min(len(unsolved), _usable_cores())
    modules = {module for batch in unsolved for module in plan.runs[batch.folder].modules}
    if not _has_cached_kernels(modules):
        seconds += COMPILING_SECONDS
    return f"{len(unsolved)} {plural('run', len(unsolved))} to solve, about {_rough_duration(seconds)}"


def _usable_cores() -> int:
    """Return the number of processor cores that this process may run on."""
    process = psutil.Process()
    return len(process.cpu_affinity()) if hasattr(process, "cpu_affinity") else psutil.cpu_count() or 1


def _has_cached_kernels(modules: set[str]) -> bool:
    """Return whether any solver or theory that these modules import has compiled kernels in the cache."""
    solving = (
        name
        for name in reachable_modules(*modules)
        if name.startswith(("netalloc.solvers", "netalloc.theory"))
    )
    return any((cache_folder() / code_digest(module)).is_dir() for module in solving)


def _rough_duration(seconds: float) -> str:
    """Format seconds as a round duration, such as "15 s", "3 min" or "2 days"."""
    for unit, size in ("days", 86400), ("h", 3600), ("min", 60):
        if seconds >= 2 * size:
            return f"{seconds / size:.0f} {unit}"
    return f"{5 * round(seconds / 5)} s"
