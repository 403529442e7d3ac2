"""The process that solves and draws a page's drafts. Unlike a thread, it can be ended at any time."""

import os
import sys
import traceback
from multiprocessing.connection import Connection
from queue import SimpleQueue
from threading import Event, Thread

from netalloc.api.sampling import Stopped
from netalloc.config.catalogue import entries
from netalloc.config.loading import load_config
from netalloc.explore.drafts import Drafts
from netalloc.explore.worker_pool import STOP, End, Job
from netalloc.solvers.solution import ConvergenceError


def serve(server: Connection) -> None:
    """Answer each Job with its drafts, and then an End."""
    jobs: SimpleQueue[tuple[Job, Event]] = SimpleQueue()
    Thread(target=_listen, args=[server, jobs], daemon=True).start()
    drafts = Drafts()
    while True:
        job, stop = jobs.get()
        server.send(_work(job, stop, drafts, server))


def _listen(server: Connection, jobs: SimpleQueue[tuple[Job, Event]]) -> None:
    stop = Event()
    try:
        while True:
            if (message := server.recv()) == STOP:
                stop.set()
            else:
                stop = Event()
                jobs.put((message, stop))
    except (EOFError, OSError):
        os._exit(0)  # the server is gone, however it ended


def _work(job: Job, stop: Event, drafts: Drafts, server: Connection) -> End:
    try:
        config = load_config([], job.settings)
        (entry,) = (each for each in entries(config) if each.name == job.figure)
        for draft in drafts.of(entry, config, stop):
            server.send(draft)
    except Stopped:
        pass
    except (ConvergenceError, ValueError, MemoryError) as error:
        return End(f"No figure for these values: {str(error) or 'out of memory'}")
    except Exception as error:
        traceback.print_exc()
        return End(f"netalloc failed with {error!r}. The terminal has the details.")
    return End()


if __name__ == "__main__":
    serve(Connection(int(sys.argv[1])))
