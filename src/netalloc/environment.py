"""The surroundings of a process: its terminal, and settings that were meant for other programs."""

import os
import sys
from typing import TextIO


def require_compiler() -> None:
    if os.environ.get("NUMBA_DISABLE_JIT", "0").strip() not in ("", "0"):
        raise ValueError("NUMBA_DISABLE_JIT is set, but netalloc's kernels only run compiled; unset it")


def isolate() -> None:
    """For a command or a job, before it imports matplotlib or netCDF4."""
    os.environ["HDF5_USE_FILE_LOCKING"] = "FALSE"  # some file systems have no locks, and renaming needs none
    if "matplotlib" not in sys.modules:
        os.environ["MPLBACKEND"] = "agg"  # a notebook's backend need not be installed here


def clean_line(stream: TextIO) -> str:
    """What wipes a progress bar off the line, before a message is written there."""
    return "\r\033[K" if stream.isatty() else ""


def notify(text: str) -> None:
    print(f"{clean_line(sys.stderr)}netalloc: {text}", file=sys.stderr, flush=True)
