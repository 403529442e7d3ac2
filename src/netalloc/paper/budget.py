"""From the runs' own estimates to the size of batches and the requests to a cluster."""

import math
import os
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from netalloc.ensembles.kinds import Ensemble
from netalloc.measurements.run import Run

BATCH_SECONDS = 24.0
BASE_BYTES = 500e6  # Python, numba and its compiler
GRAPH_FILE_BYTES = 30e6
GRAPH_CACHE_BYTES = 300e6  # of one ensemble; samples beyond it are drawn by the job that solves them


class Needs(NamedTuple):
    mem_mb: int
    runtime: int  # minutes


def needs(memory: float, seconds: float) -> Needs:
    """With room for a slower machine and a first compilation."""
    return Needs(math.ceil(1.5 * (BASE_BYTES + memory) / 1e6), 10 + math.ceil(10 * seconds / 60))


def _round_down(count: float) -> int:
    """1, 2 or 5 times a power of ten, so that batches divide round sample counts."""
    decade = 10 ** int(math.log10(max(count, 1.0)))
    return max(step * decade for step in (1, 2, 5) if step * decade <= max(count, 1.0))


def batch_size(run: Run) -> int:
    return _round_down(BATCH_SECONDS / run.seconds())


def graph_bytes(ensemble: Ensemble) -> float:
    """Of one stored sample."""
    return 10 * ensemble.nodes + (2 if ensemble.nodes < 2**16 else 4) * ensemble.links


def graph_batch_size(ensemble: Ensemble) -> int:
    return _round_down(GRAPH_FILE_BYTES / graph_bytes(ensemble))


def graph_seconds(ensemble: Ensemble) -> float:
    return 2e-4 + 4e-8 * ensemble.links


def machine_memory() -> float:
    memory = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES")
    with suppress(OSError, ValueError):  # a container may allow less
        memory = min(memory, int(Path("/sys/fs/cgroup/memory.max").read_text()))
    return memory
