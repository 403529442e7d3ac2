"""The server's side of the processes that solve. Work lasts only while its caller waits for it."""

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
GRACE = 1.0  # seconds to end a sample or a drawing. A worker that stays keeps its samples and kernels.
IDLE = 2  # the one that worked last, and a spare that has done its imports


class Job(NamedTuple):
    figure: str
    settings: dict[str, object]  # the whole config


class End(NamedTuple):
    failure: str = ""


class Worker:
    def __init__(self) -> None:
        self._pipe, theirs = Pipe()
        with theirs:
            # In a session of its own, Ctrl-C does not reach it: the server ends it.
            self._process = subprocess.Popen(
                [sys.executable, "-P", "-m", "netalloc.explore.worker_process", str(theirs.fileno())],
                stdin=subprocess.DEVNULL,
                pass_fds=[theirs.fileno()],
                start_new_session=True,
            )

    @property
    def is_alive(self) -> bool:
        return self._process.poll() is None

    def run(self, job: Job, caller: socket.socket, show: Callable[["Draft"], None]) -> End:
        """Until the last draft, or until the caller hangs up."""
        end = None
        try:
            self._pipe.send(job)
            while end is None and caller not in wait([self._pipe, caller]):
                if isinstance(answer := self._pipe.recv(), End):
                    end = answer
                else:
                    show(answer)
        except (EOFError, OSError):
            return End("The process that solves has died, perhaps for lack of memory.")
        finally:
            if end is None and not self._stops_in_time():
                self.kill()
        return end or End()

    def _stops_in_time(self) -> bool:
        deadline = time.monotonic() + GRACE
        try:
            self._pipe.send(STOP)
            while self._pipe.poll(max(deadline - time.monotonic(), 0)):
                if isinstance(self._pipe.recv(), End):
                    return True
        except (EOFError, OSError):
            pass
        return False

    def kill(self) -> None:
        self._process.kill()
        self._process.wait()


class Workers:
    """The jobs of one page take turns, so that each finds the worker of the last. Pages do not wait."""

    def __init__(self) -> None:
        self._lock = Lock()
        self._turns: dict[str, Lock] = defaultdict(Lock)
        self._idle = [Worker()]
        self._busy: set[Worker] = set()
        self._is_closed = False

    def run(self, page: str, job: Job, caller: socket.socket, show: Callable[["Draft"], None]) -> End:
        with self._lock:
            turn = self._turns[page]
        with turn:
            with self._lock:
                if self._is_closed or wait([caller], 0):  # it hung up while it waited
                    return End()
                self._idle = [worker for worker in self._idle if worker.is_alive]
                worker = self._idle.pop() if self._idle else Worker()
                self._busy.add(worker)
            try:
                return worker.run(job, caller, show)
            finally:
                self._take_back(worker)

    def _take_back(self, worker: Worker) -> None:
        with self._lock:
            self._busy.remove(worker)
            self._idle += [worker] if worker.is_alive else []
            while len(self._idle) > IDLE:
                self._idle.pop(0).kill()
            while len(self._idle) < IDLE and not self._is_closed:
                self._idle.insert(0, Worker())

    def close(self) -> None:
        with self._lock:
            self._is_closed = True
            for worker in *self._idle, *self._busy:
                worker.kill()
