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
from netalloc.workflow.workers.handover import values_of_flag

LARGE_MB = 1500  # a job that asks for more is given the memory that idle workers hold
_LONGEST_FOLDER = 70  # a socket's path has at most some 100 letters


class _Worker:
    """The handle on one worker process, which starts when this is created."""

    def __init__(self) -> None:
        self._pipe, workers_end = Pipe()
        script = Path(__file__).with_name("worker.py")
        with workers_end:
            self._process = subprocess.Popen(
                [sys.executable, "-P", script, "--serve", str(workers_end.fileno())],
                stdin=subprocess.PIPE,  # never written to; it closes when this process ends
                pass_fds=[workers_end.fileno()],
                env=os.environ | WORKER_SETTINGS,
            )
        self._has_source = False

    def run(self, folder: str, words: list[str], client: socket.socket) -> int:
        """Have this worker do one job, and return its exit status. After a failure the worker has ended."""
        try:
            self._pipe.send(({} if self._has_source else sources.snapshot(), folder, words))
            self._has_source = True
            if self._pipe not in wait([self._pipe, client]):  # the command has hung up
                self.dismiss()
                return INTERRUPTED
            self._pipe.recv()
        except (EOFError, OSError):
            status = self._wait_for_exit()
            if status == -signal.SIGINT:
                return INTERRUPTED
            if status < 0:
                notify(f"the job was ended by signal {-status}; did memory run out?")
            return max(status, 1)
        return 0

    def dismiss(self) -> None:
        """Kill the worker process, and wait until it has gone."""
        self._process.kill()  # it may be loading a library that nobody will need
        self._wait_for_exit()

    def _wait_for_exit(self) -> int:
        """Close the pipe to the worker process, wait for it to end, and return its exit code."""
        self._pipe.close()
        status = self._process.wait()
        self._process.communicate()  # closes its stdin
        return status


class Workers:
    """The pool of one build's worker processes. It grows to as many as Snakemake runs jobs at once."""

    def __init__(self) -> None:
        self.was_interrupted = False
        self._idle: list[_Worker] = []
        self._lock, self._has_run_a_job = threading.Lock(), False
        self._address: Path | None = None
        self._outputs_to_restore: dict[Path, bytes] = {}

    def address(self) -> Path:
        """Return the path of the socket on which the pool takes jobs. The first call opens it."""
        with self._lock:
            if self._address is None:
                is_long = len(os.fsencode(os.environ.get("TMPDIR", ""))) > _LONGEST_FOLDER
                self._address = Path(mkdtemp(prefix="netalloc-", dir="/tmp" if is_long else None), "workers")
                listener = socket.create_server(str(self._address), family=socket.AF_UNIX, backlog=1024)
                threading.Thread(target=self._listen, args=[listener, self._address], daemon=True).start()
            return self._address

    def start_one(self) -> None:
        """Start a worker ahead of the first job, so that it loads its libraries while Snakemake plans."""
        self._idle.append(_Worker())

    def _listen(self, listener: socket.socket, address: Path) -> None:
        """Accept connections from job commands until the pool closes, and serve each in a thread."""
        with listener:
            while self._address == address:
                threading.Thread(target=self._serve, args=[listener.accept()[0]], daemon=True).start()

    def _serve(self, client: socket.socket) -> None:
        """Read one job from a command's connection, run it, and reply with its exit status."""
        with client, client.makefile("rb") as request, suppress(ConnectionError):
            if length := request.readline():
                folder, *words = os.fsdecode(request.read(int(length))).split("\0")
                client.sendall(bytes([self._run(folder, words, client)]))

    def _run(self, folder: str, words: list[str], client: socket.socket) -> int:
        """Run one job on a worker, and return its exit status.

        If it fails, the outputs that it names with `--keep` are remembered, since Snakemake will delete them.
        """
        if any(float(memory) > LARGE_MB for memory in values_of_flag("--mem-mb", words)):
            self._dismiss_idle()
        with self._lock:
            worker = self._take_worker(words[0])
        self._has_run_a_job = True
        status = worker.run(folder, words, client)
        if status == INTERRUPTED:
            self.was_interrupted = True
        elif status:
            paths = (Path(folder, name) for name in values_of_flag("--keep", words))
            self._outputs_to_restore |= {path: path.read_bytes() for path in paths if path.is_file()}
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
        """End all workers that have no job, which frees their memory."""
        with self._lock:
            while self._idle:
                self._idle.pop().dismiss()

    def close(self) -> None:
        """End the workers and close the socket after a build, and restore the outputs that failed jobs keep.

        It does no harm to call this again.
        """
        if self._has_run_a_job and (edited := sources.edited_files()):
            notify(f"{edited[0]} was edited during the build, which kept to the old code. Run it again.")
        self._has_run_a_job = False
        self._dismiss_idle()
        while self._outputs_to_restore:  # Snakemake has removed the outputs of failed jobs
            path, content = self._outputs_to_restore.popitem()
            if not path.exists():
                path.write_bytes(content)
        if address := self._address:
            self._address = None
            with suppress(OSError), socket.socket(socket.AF_UNIX) as last:
                last.connect(str(address))  # wakes the listener, which then ends
                address.unlink()
                address.parent.rmdir()
