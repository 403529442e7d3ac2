"""The worker process, which does jobs until one fails or the build ends.

`worker.py --serve DESCRIPTOR` does the jobs that the pool sends, one at a time.
`worker.py MODULE:FUNCTION …` does that one job.
"""

import gc
import os
import sys
import threading
import time
from contextlib import suppress
from importlib import import_module
from multiprocessing.connection import Connection
from pathlib import Path

# What an idle worker loads: before its first job, and after a solve.
FOR_SOLVING = "numba", "netCDF4", "scipy.optimize"
FOR_DRAWING = (
    "xarray",
    "matplotlib.figure",
    "netalloc.workflow.jobs.draw",
    "netalloc.figures.style",
    "matplotlib.backends.backend_pdf",
    "fontTools.subset",
)
COLLECT_SECONDS = 3.0  # between runs of the garbage collector, which take longer than a short job


def _end_with_parent() -> None:
    """Wait until Snakemake has ended, which closes our standard input, and then end this process."""
    os.read(0, 1)
    os._exit(1)


def _load_while_idle(pipe: Connection, modules: tuple[str, ...]) -> None:
    """Import these modules ahead of need, and stop as soon as a job is waiting."""
    for module in modules:
        if pipe.poll():
            return
        with suppress(Exception):  # the job that needs it will say what is wrong
            import_module(module)


def _serve(pipe: Connection) -> None:
    """Do the jobs that arrive through the pipe, one after another, and answer after each."""
    from netalloc.util import sources

    threading.Thread(target=_end_with_parent, daemon=True).start()
    _load_while_idle(pipe, FOR_SOLVING)
    collected = time.monotonic()
    while True:
        source, folder, words = pipe.recv()
        sources.adopt(source)
        os.chdir(folder)
        import_module("netalloc.workflow.workers.dispatch").perform(words)
        pipe.send("done")
        if words[0].endswith(":solve") and not pipe.poll(0.05):
            _load_while_idle(pipe, FOR_DRAWING)
        if time.monotonic() > collected + COLLECT_SECONDS:
            gc.collect()
            gc.freeze()  # what survives is modules and kernels, so later collections can skip it
            collected = time.monotonic()


def _do_one(words: list[str]) -> None:
    """Do a single job in this process, as when its command was pasted into a terminal."""
    from netalloc.util.environment import WORKER_SETTINGS

    os.environ.update(WORKER_SETTINGS)  # before any library reads them
    import_module("netalloc.workflow.workers.dispatch").perform(words)
    gc.freeze()  # spares a last collection at exit


if __name__ == "__main__":
    sys.path.insert(0, str(Path(__file__).parents[3]))  # the netalloc that planned the jobs
    gc.set_threshold(1_000_000)  # collect seldom: importing and compiling make little garbage
    try:
        if sys.argv[1:2] == ["--serve"]:
            _serve(Connection(int(sys.argv[2])))
        else:
            _do_one(sys.argv[1:])
    except (EOFError, ConnectionError):
        os._exit(0)  # all is written, and taking the libraries down would keep the user waiting
    except KeyboardInterrupt:
        os._exit(130)
