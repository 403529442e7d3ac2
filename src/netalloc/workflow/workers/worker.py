"""The worker process, which does jobs until one fails or the build ends.

`worker.py --serve DESCRIPTOR MODULE…` imports these modules, and does the jobs that the pool sends.
`worker.py MODULE:FUNCTION …` does that one job.
"""

import gc
import io
import os
import sys
import tempfile
import threading
import time
from collections.abc import Mapping, Sequence
from contextlib import suppress
from importlib import import_module
from multiprocessing.connection import Connection
from pathlib import Path
from typing import NoReturn

# What an idle worker loads: before its first job, and after a solve.
FOR_SOLVING = "numba", "netCDF4", "scipy.optimize"
LIBRARIES_FOR_DRAWING = "xarray", "matplotlib.figure", "matplotlib.backends.backend_pdf", "fontTools.subset"
# Our own modules can be loaded only after a first job, which brings the source.
FOR_DRAWING = (*LIBRARIES_FOR_DRAWING, "netalloc.workflow.jobs.draw", "netalloc.figures.style")
TEMPORARY_FOLDER = "TMPDIR", "TEMP", "TMP", "TEMPDIR"  # the variables of Snakemake's resource `tmpdir`
COLLECT_SECONDS = 3.0  # between runs of the garbage collector, which take longer than a short job


class _NoInput(io.TextIOBase):
    """The standard input of a worker. Reading it fails with advice, where a debugger would wait for ever."""

    def read(self, size: int | None = -1, /) -> NoReturn:
        """Raise an error that says how to get a terminal."""
        raise RuntimeError(
            "a worker has no terminal for a debugger or for input(). To get one, run the same command as "
            "`NETALLOC_WORKERS=0 snakemake --cores 1 …`"
        )

    readline = read


def _end_with_parent() -> None:
    """Have this process end as soon as Snakemake does, which closes the pipe on our standard input."""
    from_parent = os.dup(0)
    with open(os.devnull) as nothing:
        os.dup2(nothing.fileno(), 0)  # so that no program that a job starts waits on that pipe
    sys.stdin = _NoInput()

    def wait() -> None:
        """Wait until the pipe is closed, and then end this process."""
        os.read(from_parent, 1)
        os._exit(1)

    threading.Thread(target=wait, daemon=True).start()


def _use_temporary_folder(variables: Mapping[str, str]) -> None:
    """Take the folder for temporary files from a job's variables. It may differ from job to job."""
    for name in TEMPORARY_FOLDER:
        if name in variables:
            os.environ[name] = variables[name]
        else:
            os.environ.pop(name, None)
    tempfile.tempdir = None  # or it would keep its first answer


def _load_while_idle(pipe: Connection, modules: Sequence[str]) -> None:
    """Import these modules ahead of need, and stop as soon as a job is waiting."""
    for module in modules:
        if pipe.poll():
            return
        with suppress(Exception):  # the job that needs it will say what is wrong
            import_module(module)


def _serve(pipe: Connection, to_load: Sequence[str]) -> None:
    """Do the jobs that arrive through the pipe, one after another, and answer after each."""
    from netalloc.util import sources

    _end_with_parent()
    _load_while_idle(pipe, to_load)
    collected = time.monotonic()
    while True:
        source, may_draw_next, folder, variables, words = pipe.recv()
        sources.adopt(source)
        os.chdir(folder)
        _use_temporary_folder(variables)
        import_module("netalloc.workflow.workers.dispatch").perform(words)
        pipe.send("done")
        if may_draw_next and not pipe.poll(0.05):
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
            _serve(Connection(int(sys.argv[2])), sys.argv[3:])
        else:
            _do_one(sys.argv[1:])
    except (EOFError, ConnectionError):
        os._exit(0)  # all is written, and taking the libraries down would keep the user waiting
    except KeyboardInterrupt:
        os._exit(130)
