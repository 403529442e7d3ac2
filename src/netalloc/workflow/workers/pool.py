"""The processes that do a build's jobs. Loading libraries takes longer than most jobs, so each does many.

They run the source as Snakemake read it, whatever is edited meanwhile, and they end with the build. Our
command reaches them through a socket, in a folder that only this user can enter.

Two rules keep jobs from affecting each other. A worker that has run the user's code gets only jobs with the
same files of the user's. And a worker gets only jobs with the environment that it was started in.
"""

import os
import signal
import socket
import subprocess
import sys
import threading
from collections.abc import Mapping, Sequence
from contextlib import suppress
from multiprocessing.connection import Pipe, wait
from pathlib import Path
from tempfile import gettempdir, mkdtemp

import psutil

from netalloc.util import sources
from netalloc.util.environment import WORKER_SETTINGS, notify
from netalloc.workflow.plan.budget import machine_memory
from netalloc.workflow.workers.command import INTERRUPTED
from netalloc.workflow.workers.handover import Request, read_request, values_of_flag
from netalloc.workflow.workers.worker import FOR_SOLVING, LIBRARIES_FOR_DRAWING, TEMPORARY_FOLDER

LARGE_MB = 1500  # a job that asks for more is given the memory that idle workers hold
IDLE_BYTES = 250e6  # about what a worker holds between jobs
IDLE_SHARE = 0.25  # of the machine's memory, for all idle workers together
_LONGEST_FOLDER = 70  # a socket's path has at most some 100 letters
# A worker need not share these variables with its job. The shell sets the first four for each command, the
# worker takes the temporary folder from each job, and the numbers of threads and our settings are fixed.
_SHELLS_OWN = "_", "SHLVL", "PWD", "OLDPWD"
_NEED_NOT_MATCH = {*_SHELLS_OWN, *TEMPORARY_FOLDER, "GOTO_NUM_THREADS", *WORKER_SETTINGS}


def _variables_to_match(variables: Mapping[str, str]) -> dict[str, str]:
    """Return the environment variables that a worker must have from its start to do a job that has these."""
    return {name: value for name, value in variables.items() if name not in _NEED_NOT_MATCH}


def _socket_folder() -> Path:
    """Create a folder for the pool's socket, which only this user can enter, and return its path."""
    usual = os.path.abspath(gettempdir())
    is_long = len(os.fsencode(usual)) > _LONGEST_FOLDER
    return Path(mkdtemp(prefix="netalloc-", dir="/tmp" if is_long else usual))


class _Worker:
    """The handle on one worker process, which starts when this is created."""

    def __init__(self, variables: Mapping[str, str], to_load: Sequence[str] = FOR_SOLVING) -> None:
        """Start a process with this environment. It imports the modules `to_load` until it has a job."""
        self.variables = _variables_to_match(variables)
        self.user_code = ""  # the digest of the user's files that it has run, if any
        self._pipe, workers_end = Pipe()
        script = Path(__file__).with_name("worker.py")
        with workers_end:
            self._process = subprocess.Popen(
                [sys.executable, "-P", script, "--serve", str(workers_end.fileno()), *to_load],
                stdin=subprocess.PIPE,  # never written to; it closes when this process ends
                pass_fds=[workers_end.fileno()],
                env={**variables, **WORKER_SETTINGS},
            )
        self._has_source = False

    def run(self, job: Request, client: socket.socket) -> int:
        """Have this worker do one job, and return its exit status. After a failure the worker has ended."""
        try:
            may_draw_next = job.words[0].endswith(":solve") and not self.user_code
            self._pipe.send(({} if self._has_source else sources.snapshot(), may_draw_next, *job))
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
        """Kill the worker process with any that a user's function has left running, and wait for its end."""
        if self.user_code and self._process.poll() is None:
            with suppress(psutil.Error):
                for child in psutil.Process(self._process.pid).children(recursive=True):
                    with suppress(psutil.Error):  # it has just ended
                        child.kill()
        self._process.kill()  # it may be loading a library that nobody will need
        self._wait_for_exit()

    def _wait_for_exit(self) -> int:
        """Close the pipe to the worker process, wait for it to end, and return its exit code."""
        self._pipe.close()
        status = self._process.wait()
        self._process.communicate()  # closes its stdin
        return status


class Workers:
    """The pool of one build's worker processes. A job that finds none idle to suit it starts one."""

    def __init__(self) -> None:
        self.was_interrupted = False
        self._idle: list[_Worker] = []  # the one that has been idle longest is first
        self._lock, self._has_run_a_job = threading.Lock(), False
        self._address: Path | None = None
        self._outputs_to_restore: dict[Path, bytes] = {}

    def address(self) -> Path:
        """Return the path of the socket on which the pool takes jobs. The first call opens it."""
        with self._lock:
            if self._address is None:
                self._address = _socket_folder() / "workers"
                listener = socket.create_server(str(self._address), family=socket.AF_UNIX, backlog=1024)
                threading.Thread(target=self._listen, args=[listener, self._address], daemon=True).start()
            return self._address

    def start_one(self) -> None:
        """Start a worker ahead of the first job, so that it loads its libraries while Snakemake plans."""
        self._idle.append(_Worker(os.environ))

    def _listen(self, listener: socket.socket, address: Path) -> None:
        """Accept connections from job commands until the pool closes, and serve each in a thread."""
        with listener:
            while self._address == address:
                threading.Thread(target=self._serve, args=[listener.accept()[0]], daemon=True).start()

    def _serve(self, client: socket.socket) -> None:
        """Read one job from a command's connection, run it, and reply with its exit status."""
        with client, client.makefile("rb") as request, suppress(ConnectionError):
            if length := request.readline():
                job = read_request(request.read(int(length)))
                client.sendall(bytes([self._run(job, client)]))

    def _run(self, job: Request, client: socket.socket) -> int:
        """Run one job on a worker, and return its exit status.

        If it fails, the outputs that it names with `--keep` are remembered, since Snakemake will delete them.
        """
        if any(float(memory) > LARGE_MB for memory in values_of_flag("--mem-mb", job.words)):
            self._dismiss_idle()
        with self._lock:
            worker = self._take_worker(job)
        self._has_run_a_job = True
        status = worker.run(job, client)
        if status == INTERRUPTED:
            self.was_interrupted = True
        elif status:
            paths = (Path(job.folder, name) for name in values_of_flag("--keep", job.words))
            self._outputs_to_restore |= {path: path.read_bytes() for path in paths if path.is_file()}
        else:
            with self._lock:
                self._idle.append(worker)
        return status

    def _take_worker(self, job: Request) -> _Worker:
        """Return a worker that may do this job: an idle one if there is any, or else a new one."""
        user_code = "".join(values_of_flag("--user-code", job.words))
        fresh = self._idle_for(job, user_code="")  # they have run no code of the user's, so suit any job
        suited = self._idle_for(job, user_code) or fresh
        if suited:
            # The worker that has been idle longest has been loading what a figure needs.
            worker = suited[0] if job.words[0].endswith(":draw") else suited[-1]
            self._idle.remove(worker)
        else:
            worker = self._start_worker(job.variables, FOR_SOLVING)
        if user_code and not worker.user_code:
            worker.user_code = user_code
            # This worker is lost to our own jobs, which come next. So have another one ready for them.
            if not self._idle_for(job, user_code=""):
                self._idle.append(self._start_worker(job.variables, (*FOR_SOLVING, *LIBRARIES_FOR_DRAWING)))
        return worker

    def _idle_for(self, job: Request, user_code: str) -> list[_Worker]:
        """Return the idle workers that have the job's environment, and have run this `user_code`."""
        variables = _variables_to_match(job.variables)
        return [each for each in self._idle if each.variables == variables and each.user_code == user_code]

    def _start_worker(self, variables: Mapping[str, str], to_load: Sequence[str]) -> _Worker:
        """Start a worker, after ending those that have been idle longest if there are too many."""
        while self._idle and len(self._idle) * IDLE_BYTES >= IDLE_SHARE * machine_memory():
            self._idle.pop(0).dismiss()
        return _Worker(variables, to_load)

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
