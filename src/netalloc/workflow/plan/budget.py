"""Turn each run's estimates of time and memory into the size of its batches and the requests of its jobs."""

import math
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import psutil

from netalloc.ensembles.kinds import Ensemble
from netalloc.measurements.run import Run

BATCH_SECONDS = 1.5  # short enough to share one figure among the cores, long beside the cost of a job
GROUPED_SECONDS = 10  # the longest job that shares a submission to a cluster, and is lost if another fails
LEAST_MINUTES = 3  # for a job that a cluster runs alone, and that has to compile
BASE_BYTES = 500e6  # what Python, numba and its compiler take in any job
HELD_BYTES = 200e6  # the most that a worker holds of graphs, for its next job
GRAPH_FILE_BYTES = 30e6  # the size that a file of graphs aims at
EARLY_GRAPH_CUTS = 10, 200  # files of graphs also end at these samples, for runs that need only a few
GRAPH_CACHE_BYTES = 300e6  # the most stored of one ensemble; a job draws further samples itself


class Needs(NamedTuple):
    """The memory and time that a job requests from Snakemake or a cluster."""

    mem_mb: int
    runtime: int  # minutes


def needs(memory: float, seconds: float) -> Needs:
    """Return what to request for a job that is estimated at these bytes and seconds.

    It leaves room for a slower machine and a first compilation. A group of jobs adds up their minutes.
    """
    minutes = max(LEAST_MINUTES, 1 + math.ceil(10 * seconds / 60))
    return Needs(math.ceil(1.5 * (BASE_BYTES + memory) / 1e6), minutes)


def _round_down(count: float) -> int:
    """Round down to 1, 2 or 5 times a power of ten, so that batches divide round sample counts."""
    decade = 10 ** int(math.log10(max(count, 1.0)))
    return max(step * decade for step in (1, 2, 5) if step * decade <= max(count, 1.0))


def _held_bytes(run: Run) -> float:
    """Estimate the memory that one sample's graph takes once it is laid out for the solver."""
    return 30 * run.graphs.nodes + 16 * run.graphs.links if run.graphs else 0.0


def batch_size(run: Run) -> int:
    """Return how many samples of a run one job measures, within the limits on its time and memory."""
    return _round_down(min(BATCH_SECONDS / run.seconds(), HELD_BYTES / (_held_bytes(run) + 1)))


def run_bytes(run: Run, samples: int) -> float:
    """Estimate the memory of a job that measures this many samples of a run."""
    return run.working_bytes() + samples * (run.stored_bytes() + _held_bytes(run))


def graph_bytes(ensemble: Ensemble) -> float:
    """Estimate the bytes that one graph of this ensemble takes in a file."""
    bytes_per_link = 2 if ensemble.nodes < 2**16 else 4  # enough for the index of a node
    return 10 * ensemble.nodes + bytes_per_link * ensemble.links


def graph_ranges(ensemble: Ensemble) -> Iterator[range]:
    """Yield the range of samples in each file of an ensemble's stored graphs.

    The ranges are the same for every run, so that all runs share the files.
    """
    size = _round_down(GRAPH_FILE_BYTES / graph_bytes(ensemble))
    if size < 10:  # graphs this large get a file each
        size = 1
    start = 0
    while (start + 1) * graph_bytes(ensemble) <= GRAPH_CACHE_BYTES:
        next_multiple = (start // size + 1) * size
        stop = min(end for end in (*EARLY_GRAPH_CUTS, next_multiple) if end > start)
        yield range(start, stop)
        start = stop


def graph_job_bytes(ensemble: Ensemble) -> float:
    """Estimate the memory of a job that stores graphs: room to draw one, and a few copies of the file."""
    return 20 * graph_bytes(ensemble) + 3 * GRAPH_FILE_BYTES


def graph_seconds(ensemble: Ensemble) -> float:
    """Estimate the time that it takes to draw one graph of this ensemble."""
    return 2e-4 + 4e-8 * ensemble.links


def machine_memory() -> float:
    """Return the bytes of memory that this machine has, or that its container allows."""
    memory = psutil.virtual_memory().total
    with suppress(OSError, ValueError):  # a container may allow less
        memory = min(memory, int(Path("/sys/fs/cgroup/memory.max").read_text()))
    return memory
