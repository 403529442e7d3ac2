"""Share passes over many nodes among threads.

The blocks of work, and hence the results, are the same for any number of threads.
"""

import os
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import cache, wraps
from typing import Any, TypeVar

import numpy as np

from netalloc.kernels.jit import helper, kernel

T = TypeVar("T")
BLOCK = 8192  # items, which are slices of 16 nodes


def thread_count() -> int:
    """Return how many threads to use: OMP_NUM_THREADS, or else the cores that this process may use.

    The workflow's jobs set it to 1.
    """
    asked = os.environ.get("OMP_NUM_THREADS", "").split(",")[0].strip()
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return int(asked) if asked.isdigit() and int(asked) else cores


@cache
def _pool(process: int) -> ThreadPoolExecutor:
    """Return the thread pool of the process with this id, since a forked process needs its own."""
    return ThreadPoolExecutor(os.cpu_count())  # a forked process needs its own


def shared_pass(function: Callable[..., T]) -> Callable[..., T]:
    """Decorate a loop over items so that, called from Python, it runs in blocks on several threads.

    The function's last two arguments are its range of items. It returns nothing, or a tuple of a maximum and
    then sums. Inside a kernel it is an ordinary helper.
    """
    compiled = kernel(function)

    @wraps(function)
    def in_blocks(*arguments: Any) -> Any:
        """Run the compiled pass block by block on several threads, and combine the blocks' results."""
        *shared, first, stop = arguments
        starts = range(first, stop, BLOCK)
        threads = min(thread_count(), len(starts))

        def run_share(k: int) -> list[T]:
            """Run the pass on the blocks that fall to thread k, and return their results."""
            mine = starts[k * len(starts) // threads : (k + 1) * len(starts) // threads]
            return [compiled(*shared, start, min(start + BLOCK, stop)) for start in mine]

        others = [_pool(os.getpid()).submit(run_share, k) for k in range(1, threads)]
        parts = run_share(0) + [part for other in others for part in other.result()]
        if parts[0] is not None:
            table = np.array(parts)
            return table[:, 0].max(), *table[:, 1:].sum(axis=0)

    return helper(in_blocks)
