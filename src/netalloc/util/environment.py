"""The surroundings of a process: its terminal, and settings that were meant for other programs."""

import os
import sys
from contextlib import suppress
from importlib import import_module
from types import ModuleType
from typing import TextIO


def require_compiler() -> None:
    """Raise ValueError if NUMBA_DISABLE_JIT turns off numba's compiler, which the kernels need."""
    if os.environ.get("NUMBA_DISABLE_JIT", "0").strip() not in ("", "0"):
        raise ValueError("NUMBA_DISABLE_JIT is set, but netalloc's kernels only run compiled; unset it")


# Variables for our own commands and jobs. HDF5's locks are off: some file systems have none, and we need none
# since a file gets its name only once it is whole. matplotlib's backend is fixed, since one that is inherited
# from a notebook may not be installed where a job runs.
OWN_SETTINGS = {"HDF5_USE_FILE_LOCKING": "FALSE", "MPLBACKEND": "agg"}
WORKER_SETTINGS = {
    **OWN_SETTINGS,
    **{f"{library}_NUM_THREADS": "1" for library in ("OMP", "OPENBLAS", "MKL", "NUMEXPR")},
    "VECLIB_MAXIMUM_THREADS": "1",
    # glibc would return each sample's arrays to the system and fault them in again, a tenth of the time.
    "MALLOC_TRIM_THRESHOLD_": str(2**28),
    "MALLOC_MMAP_THRESHOLD_": str(2**25),
}


def set_own_environment() -> None:
    """Set the environment variables that turn off HDF5's file locks and matplotlib's windows.

    Call it only in a process of our own, before that imports matplotlib or netCDF4.
    """
    os.environ.update(OWN_SETTINGS)


def import_matplotlib() -> ModuleType:
    """Import and return matplotlib, even if MPLBACKEND names a backend that is not installed.

    This is for the user's process, whose environment must stay as it is.
    """
    backend = None if "matplotlib" in sys.modules else os.environ.pop("MPLBACKEND", None)
    if backend:
        try:
            with suppress(ValueError):
                import_module("matplotlib").rcParams["backend"] = backend
        finally:
            os.environ["MPLBACKEND"] = backend
    import_module("matplotlib.colors")
    return import_module("matplotlib")


def line_wiper(stream: TextIO) -> str:
    """Return the control codes that wipe a progress bar off a terminal's line, or "" for other streams."""
    return "\r\033[K" if stream.isatty() else ""


def notify(text: str) -> None:
    """Print a message from netalloc to stderr, first wiping any progress bar off the line."""
    print(f"{line_wiper(sys.stderr)}netalloc: {text}", file=sys.stderr, flush=True)
