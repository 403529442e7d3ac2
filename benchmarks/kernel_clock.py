"""A clock on kernels, which `benchmarks.shares` copies into a scratch project."""

import time
from collections.abc import Callable
from functools import wraps
from pathlib import Path
from typing import ParamSpec, TypeVar

P = ParamSpec("P")
T = TypeVar("T")
READINGS = Path("kernel_seconds.txt")  # in the project; each line has "first" or "later", and seconds
LEAST_WRITTEN = 0.02  # seconds. Workers are killed at the end, so they write as they go.


def clocked(kernel: Callable[P, T]) -> Callable[P, T]:
    """Return the kernel with a clock on its processor time. Its first call in a process counts apart."""
    unwritten, which = 0.0, "first"

    @wraps(kernel)
    def call(*arguments: P.args, **named: P.kwargs) -> T:
        nonlocal unwritten, which
        start = time.thread_time()
        result = kernel(*arguments, **named)
        unwritten += time.thread_time() - start
        if unwritten > LEAST_WRITTEN or which == "first":
            with READINGS.open("a", encoding="utf-8") as file:
                file.write(f"{which} {unwritten}\n")
            unwritten, which = 0.0, "later"
        return result

    return call
