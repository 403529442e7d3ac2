"""Tell whether a build is running in the project, so that nothing is deleted under it.

Snakemake's locks do not suffice: when any build ends, it removes those of all. So each build also holds a
file of its own, with a lock that the system releases however the process ends.
"""

import fcntl
import os
import socket
from contextlib import suppress
from pathlib import Path
from typing import BinaryIO

MARKS = Path(".snakemake/netalloc/builds")


class BuildMark:
    """The file by which one call of Snakemake shows that it is running."""

    def __init__(self) -> None:
        self.name = f"{os.urandom(4).hex()}@{socket.gethostname()}"
        self._file: BinaryIO | None = None

    def set(self) -> None:
        """Create and lock the file, unless that has been done."""
        if self._file is None:
            with suppress(OSError):  # the project is read-only, or its file system has no locks
                MARKS.mkdir(parents=True, exist_ok=True)
                self._file = (MARKS / self.name).absolute().open("wb")
                fcntl.flock(self._file, fcntl.LOCK_EX)

    def clear(self) -> None:
        """Delete the file, if it has been created."""
        if self._file is not None:
            Path(self._file.name).unlink(missing_ok=True)
            self._file.close()
            self._file = None


def running_build(own: BuildMark | None = None) -> str:
    """Return words on a build that is running here, other than the caller's `own`, or "" if there is none."""
    for mark in sorted(MARKS.glob("*@*")):
        if own and mark.name == own.name:
            continue
        host = mark.name.partition("@")[2]
        is_locked = _is_locked(mark)
        if is_locked:
            return "a build is running here."
        # Some file systems keep each machine's locks apart.
        if is_locked is None or host != socket.gethostname():
            return f"a build is running here, started on {host}. If it is not, delete {mark}."
    if any(Path(".snakemake/locks").glob("*.lock")):
        return "a build is running here. If none is, run `snakemake --unlock`."
    return ""


def _is_locked(mark: Path) -> bool | None:
    """Return whether a process holds the lock on this file, or None if the file system cannot tell."""
    try:
        with mark.open("rb") as file:
            fcntl.flock(file, fcntl.LOCK_SH | fcntl.LOCK_NB)
    except BlockingIOError:
        return True
    except FileNotFoundError:  # its build has just ended
        return False
    except OSError:
        return None
    return False
