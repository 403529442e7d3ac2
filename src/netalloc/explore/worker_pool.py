"""Start, lend and stop the processes that make drafts. Work lasts only while its caller waits for it."""

import socket
import subprocess
import sys
import time
from collections import defaultdict
from collections.abc import Callable
from multiprocessing.connection import Pipe, wait
from threading import Lock
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from netalloc.explore.drafts import Draft

STOP = "stop"
# The time a stopped worker has to finish a sample or a drawing. Killing it loses its samples and kernels.
GRACE_SECONDS = 1.0
IDLE_WORKERS = 2  # the one that worked last, and a spare that has done its imports


class Job(NamedTuple):
    """A request to a worker for the drafts of one figure."""

    figure: str
    settings: dict[str, object]  # the whole config


class JobEnd(NamedTuple):
    """A worker's last message on a job. `failure` says what went wrong, if anything did."""

    failure: str = ""


class Worker:
    """The server's handle on one process that makes drafts."""

    def __init__(self) -> None:
        self._pipe, workers_end = Pipe()
        with workers_end:
            # A new process session keeps Ctrl-C from reaching the worker, so that the server ends it.
            self._process = subprocess.Popen(
                [sys.executable, "-P", "-m", "netalloc.explore.worker_process", str(workers_end.fileno())],
                stdin=subprocess.DEVNULL,
                pass_fds=[workers_end.fileno()],
                start_new_session=True,
            )

    @property
    def is_alive(self) -> bool:
        return self._process.poll() is None

    def run(self, job: Job, caller: socket.socket, show: Callable[["Draft"], None]) -> JobEnd:
        """Give the process a job, and pass each draft to `show` until the last or until `caller` hangs up.

        A process that does not then stop in time is killed.
        """
        end = None
        try:
            self._pipe.send(job)
            # The caller sends nothing more, so its socket becomes readable only when it hangs up.
            while end is None and caller not in wait([self._pipe, caller]):
                if isinstance(answer := self._pipe.recv(), JobEnd):
                    end = answer
                else:
                    show(answer)
        except (EOFError, OSError):
            return JobEnd("The process that solves has died, perhaps for lack of memory.")
        finally:
            if end is None and not self._ask_to_stop():
                self.kill()
        return end or JobEnd()

    def _ask_to_stop(self) -> bool:
        """Tell the process to stop its job, and return whether it did so within GRACE_SECONDS."""
        deadline = time.monotonic() + GRACE_SECONDS
        try:
            self._pipe.send(STOP)
            while self._pipe.poll(max(deadline - time.monotonic(), 0)):
                if isinstance(self._pipe.recv(), JobEnd):
                    return True
        except (EOFError, OSError):
            pass
        return False

    def kill(self) -> None:
        self._process.kill()
        self._process.wait()


class WorkerPool:
    """The worker processes of all open pages.

    The jobs of one page take turns, so that each gets the worker of the last, which has its samples. A page
    never waits for another page.
    """

    def __init__(self) -> None:
        self._lock = Lock()
        self._turns: dict[str, Lock] = defaultdict(Lock)
        self._idle = [Worker()]  # the one that worked last comes last, and is taken first
        self._busy: set[Worker] = set()
        self._is_closed = False

    def run(self, page: str, job: Job, caller: socket.socket, show: Callable[["Draft"], None]) -> JobEnd:
        """Run a job on an idle worker after the page's previous job, and pass each draft to `show`."""
        with self._lock:
            turn = self._turns[page]
        with turn:
            with self._lock:
                if self._is_closed or wait([caller], 0):  # the caller hung up while it waited
                    return JobEnd()
                self._idle = [worker for worker in self._idle if worker.is_alive]
                worker = self._idle.pop() if self._idle else Worker()
                self._busy.add(worker)
            try:
                return worker.run(job, caller, show)
            finally:
                self._take_back(worker)

    def _take_back(self, worker: Worker) -> None:
        """Put a worker back after its job, and kill or start others until IDLE_WORKERS are idle."""
        with self._lock:
            self._busy.remove(worker)
            if worker.is_alive:
                self._idle.append(worker)
            while len(self._idle) > IDLE_WORKERS:
                self._idle.pop(0).kill()
            while len(self._idle) < IDLE_WORKERS and not self._is_closed:
                self._idle.insert(0, Worker())

    def close(self) -> None:
        """Kill all workers, and accept no more jobs."""
        with self._lock:
            self._is_closed = True
            for worker in *self._idle, *self._busy:
                worker.kill()
