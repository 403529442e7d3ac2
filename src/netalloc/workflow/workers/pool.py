"""The processes that do a build's jobs. Loading libraries takes longer than most jobs, so each does many.

They run the source as Snakemake read it, whatever is edited meanwhile, and they end with the build. Our
command reaches them through a socket, in a folder that only this user can enter.
"""

import os
import signal
import socket
import subprocess
import sys
import threading
from contextlib import suppress
from multiprocessing.connection import Pipe, wait
from pathlib import Path
from tempfile import mkdtemp

from netalloc.util import sources
from netalloc.util.environment import WORKER_SETTINGS, notify
from netalloc.workflow.workers.command import INTERRUPTED
from netalloc.workflow.workers.handover import values_of

LARGE_MB = 1500  # a job that asks for more is given the memory that idle workers hold
_LONGEST_FOLDER = 70  # a socket's path has at most some 100 letters


class _Worker:
    def __init__(self) -> None:
        self._line, theirs = Pipe()
        script = Path(__file__).with_name("worker.py")
        with theirs:
            self._process = subprocess.Popen(
                [sys.executable, "-P", script, "--serve", str(theirs.fileno())],
                stdin=subprocess.PIPE,  # never written to; it closes when this process ends
                pass_fds=[theirs.fileno()],
                env=os.environ | WORKER_SETTINGS,
            )
        self._has_source = False

    def run(self, folder: str, words: list[str], client: socket.socket) -> int:
        """The job's exit status. Unless that is 0, the worker has ended."""
        try:
            self._line.send(({} if self._has_source else sources.snapshot(), folder, words))
            self._has_source = True
            if self._line not in wait([self._line, client]):  # the command has hung up
                self.dismiss()
                return INTERRUPTED
            self._line.recv()
        except (EOFError, OSError):
            status = self._ended()
            if status == -signal.SIGINT:
                return INTERRUPTED
            if status < 0:
                notify(f"the job was ended by signal {-status}; did memory run out?")
            return max(status, 1)
        return 0

    def dismiss(self) -> None:
        self._process.kill()  # it may be loading a library that nobody will need
        self._ended()

    def _ended(self) -> int:
        self._line.close()
        status = self._process.wait()
        self._process.communicate()  # closes its stdin
        return status


class Workers:
    """There are as many as Snakemake runs jobs at once."""

    def __init__(self) -> None:
        self.was_interrupted = False
        self._idle: list[_Worker] = []
        self._lock, self._used = threading.Lock(), False
        self._address: Path | None = None
        self._kept: dict[Path, bytes] = {}

    def address(self) -> Path:
        """Of the socket, which is opened at the first call."""
        with self._lock:
            if self._address is None:
                is_long = len(os.fsencode(os.environ.get("TMPDIR", ""))) > _LONGEST_FOLDER
                self._address = Path(mkdtemp(prefix="netalloc-", dir="/tmp" if is_long else None), "workers")
                listener = socket.create_server(str(self._address), family=socket.AF_UNIX, backlog=1024)
                threading.Thread(target=self._listen, args=[listener, self._address], daemon=True).start()
            return self._address

    def start_one(self) -> None:
        """Ahead of the first job, so that it loads its libraries while Snakemake plans."""
        self._idle.append(_Worker())

    def _listen(self, listener: socket.socket, address: Path) -> None:
        with listener:
            while self._address == address:
                threading.Thread(target=self._serve, args=[listener.accept()[0]], daemon=True).start()

    def _serve(self, client: socket.socket) -> None:
        with client, client.makefile("rb") as request, suppress(ConnectionError):
            if length := request.readline():
                folder, *words = os.fsdecode(request.read(int(length))).split("\0")
                client.sendall(bytes([self._run(folder, words, client)]))

    def _run(self, folder: str, words: list[str], client: socket.socket) -> int:
        if any(float(memory) > LARGE_MB for memory in values_of("--mem-mb", words)):
            self._dismiss_idle()
        with self._lock:
            worker = self._take_worker(words[0])
        self._used = True
        status = worker.run(folder, words, client)
        if status == INTERRUPTED:
            self.was_interrupted = True
        elif status:
            paths = (Path(folder, name) for name in values_of("--keep", words))
            self._kept |= {path: path.read_bytes() for path in paths if path.is_file()}
        else:
            with self._lock:
                self._idle.append(worker)
        return status

    def _take_worker(self, job: str) -> _Worker:
        """Return an idle worker for this job, or a new one if all are busy."""
        if not self._idle:
            return _Worker()
        # The worker that has been idle longest has been loading what a figure needs.
        return self._idle.pop(0 if job.endswith(":draw") else -1)

    def _dismiss_idle(self) -> None:
        with self._lock:
            while self._idle:
                self._idle.pop().dismiss()

    def close(self) -> None:
        """At the end of a build, when all are idle. It does no harm to call this again."""
        if self._used and (edited := sources.edited()):
            notify(f"{edited[0]} was edited during the build, which kept to the old code. Run it again.")
        self._used = False
        self._dismiss_idle()
        while self._kept:  # Snakemake has removed the outputs of failed jobs
            path, content = self._kept.popitem()
            if not path.exists():
                path.write_bytes(content)
        if address := self._address:
            self._address = None
            with suppress(OSError), socket.socket(socket.AF_UNIX) as last:
                last.connect(str(address))  # wakes the listener, which then ends
                address.unlink()
                address.parent.rmdir()
