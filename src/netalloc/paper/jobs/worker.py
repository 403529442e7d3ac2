"""A process that runs the jobs sent to it, one at a time: worker.py DESCRIPTOR. A failed job ends it."""

import gc
import os
import sys
import threading
from importlib import import_module
from multiprocessing.connection import Connection
from pathlib import Path

LATER = "xarray", "scipy.optimize", "matplotlib.figure", "matplotlib.backends.backend_pdf"


def _end_with_parent() -> None:
    os.read(0, 1)
    os._exit(1)


def _serve(line: Connection) -> None:
    from netalloc import sources

    later = list(LATER)
    while True:
        source, kind, log, arguments = line.recv()
        sources.adopt(source)
        with import_module("netalloc.paper.jobs.logs").logged(log):
            getattr(import_module(f"netalloc.paper.jobs.{kind}"), kind)(*arguments)
        line.send("done")
        gc.collect()
        gc.freeze()  # what is left is modules and kernels, which need no second look
        while later and not line.poll(0.05):  # no job is ready for this core, so a figure is about to be due
            import_module(later.pop(0))


if __name__ == "__main__":
    sys.path.insert(0, str(Path(__file__).parents[3]))  # the netalloc that planned the jobs
    gc.set_threshold(200_000)  # importing and compiling make many objects and little garbage
    threading.Thread(target=_end_with_parent, daemon=True).start()
    try:
        _serve(Connection(int(sys.argv[1])))
    except (EOFError, ConnectionError):
        os._exit(0)  # all is written, and taking the libraries down would keep the user waiting
    except KeyboardInterrupt:
        os._exit(130)
