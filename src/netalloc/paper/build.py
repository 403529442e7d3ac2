"""For projects laid out by netalloc 0.1.0 only; see `netalloc.legacy`."""

from netalloc.legacy.build import Build

__all__ = ["Build"]
