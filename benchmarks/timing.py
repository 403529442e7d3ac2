"""Best-of-several timing, and a cap on calls that cannot be interrupted."""

import math
import multiprocessing
import signal
import time
from collections.abc import Callable
from typing import Any

CAP_SECONDS = 15


def best_time(call: Callable[[], Any], seconds: float = 1.0) -> tuple[float, Any]:
    """Repeat for about `seconds`. The best time is a warm one whenever there is more than one call."""
    best, end = math.inf, time.perf_counter() + seconds
    while best == math.inf or time.perf_counter() < end:
        start = time.perf_counter()
        result = call()
        best = min(best, time.perf_counter() - start)
    return best, result


def best_of(call: Callable[[], Any], repeats: int, cap: float = CAP_SECONDS) -> tuple[float, Any]:
    """The same for a fixed number of calls, each under the cap. A call of over a second is not repeated."""
    runs = []
    while len(runs) < repeats and not (runs and runs[0][0] > 1):
        signal.setitimer(signal.ITIMER_REAL, cap)
        runs.append(best_time(call, 0))
    signal.setitimer(signal.ITIMER_REAL, 0)
    return min(runs, key=lambda run: run[0])


def in_child(call: Callable[[], Any]) -> Any:
    """The result of a call in a forked process, or None if the cap's alarm ended it."""
    context = multiprocessing.get_context("fork")
    receiver, sender = context.Pipe(duplex=False)
    child = context.Process(target=lambda: sender.send(call()))
    child.start()
    sender.close()
    try:
        return receiver.recv()
    except EOFError:
        child.join()
        if child.exitcode != -signal.SIGALRM:
            raise ChildProcessError(f"a benchmark process ended with code {child.exitcode}") from None
        return None
    finally:
        child.join()
