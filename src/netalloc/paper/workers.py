"""The processes that do the rules' work. Loading libraries takes longer than most jobs, so each does many."""

import os
import subprocess
import sys
import threading
from multiprocessing import Pipe
from pathlib import Path

from snakemake_interface_common.exceptions import WorkflowError

from netalloc.sources import PACKAGE

LARGE_MB = 1500  # a job that asks for more is given the memory that idle workers hold
_ENVIRONMENT = {
    **{f"{library}_NUM_THREADS": "1" for library in ("OMP", "OPENBLAS", "MKL", "NUMEXPR")},
    "VECLIB_MAXIMUM_THREADS": "1",
    # glibc would return each sample's arrays to the system and fault them in again, a tenth of the time.
    "MALLOC_TRIM_THRESHOLD_": str(2**28),
    "MALLOC_MMAP_THRESHOLD_": str(2**25),
}


def _source_dates() -> dict[Path, int]:
    return {path: path.lstat().st_ctime_ns for path in PACKAGE.rglob("[!.]*.py")}


class _Worker:
    def __init__(self) -> None:
        self.source = _source_dates()
        self._line, theirs = Pipe()
        with theirs:
            self._process = subprocess.Popen(
                [sys.executable, "-P", PACKAGE / "paper/jobs/worker.py", str(theirs.fileno())],
                stdin=subprocess.DEVNULL,
                pass_fds=[theirs.fileno()],
                env=os.environ | _ENVIRONMENT,
            )

    def run(self, kind: str, log: str, arguments: list[str]) -> None:
        try:
            self._line.send((kind, log, arguments))
            self._line.recv()
        except (EOFError, ConnectionError):
            status = self.dismiss()
            if status < 0:
                raise WorkflowError(f"the job was ended by signal {-status}; did memory run out?") from None
            raise WorkflowError(f"the job failed; see {log}") from None

    def dismiss(self) -> int:
        self._line.close()
        return self._process.wait()


class Workers:
    """Called from Snakemake's threads, so there are as many as it runs jobs at once."""

    def __init__(self) -> None:
        self._idle: list[_Worker] = []
        self._lock = threading.Lock()

    def run(self, kind: str, log: object, *arguments: object, mem_mb: int = 0) -> None:
        """Call the function `kind` of the module of that name in `netalloc.paper.jobs`."""
        if mem_mb > LARGE_MB:
            self.dismiss()
        with self._lock:
            worker = self._idle.pop() if self._idle else _Worker()
        if worker.source != _source_dates():  # it would run the old code under the digest of the new
            worker.dismiss()
            worker = _Worker()
        worker.run(kind, str(log), [str(argument) for argument in arguments])
        with self._lock:
            self._idle.append(worker)

    def dismiss(self) -> None:
        """The idle ones."""
        with self._lock:
            while self._idle:
                self._idle.pop().dismiss()
