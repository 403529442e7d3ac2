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
from netalloc.explore.drafts import Drafter
from netalloc.explore.worker_pool import STOP, Job, JobEnd
from netalloc.solvers.solution import ConvergenceError


def serve(server: Connection) -> None:
    """Answer each job from the server with its drafts and then a JobEnd, for as long as the server lives."""
    jobs: SimpleQueue[tuple[Job, Event]] = SimpleQueue()
    Thread(target=_listen, args=[server, jobs], daemon=True).start()
    drafter = Drafter()
    while True:
        job, stop = jobs.get()
        server.send(_run_job(job, stop, drafter, server))


def _listen(server: Connection, jobs: SimpleQueue[tuple[Job, Event]]) -> None:
    """Queue each job that the server sends, and set the latest job's stop event when it sends STOP.

    Ends the process once the server is gone.
    """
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


def _run_job(job: Job, stop: Event, drafter: Drafter, server: Connection) -> JobEnd:
    """Send the server each draft of the job's figure, and return a JobEnd that states any failure."""
    try:
        config = load_config([], job.settings)
        (entry,) = (entry for entry in entries(config) if entry.name == job.figure)
        for draft in drafter.drafts(entry, config, stop):
            server.send(draft)
    except Stopped:
        pass
    except (ConvergenceError, MemoryError) as error:
        return JobEnd(f"No figure for these values: {str(error) or 'out of memory'}")
    except ValueError as error:  # often a mistake in a study's files, and in no value
        return JobEnd(f"No figure: {error}")
    except Exception as error:
        traceback.print_exc()
        return JobEnd(f"netalloc failed with {error!r}. The terminal has the details.")
    return JobEnd()


if __name__ == "__main__":
    serve(Connection(int(sys.argv[1])))
