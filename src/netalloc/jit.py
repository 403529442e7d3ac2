"""Decorators for compiled code, with a disk cache that cannot go stale or race."""

import inspect
import os
import sys
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path
from typing import Any

import numba
from numba.core import caching

from netalloc.sources import fingerprint

_OPTIONS: dict[str, Any] = {"error_model": "numpy", "no_cfunc_wrapper": True}


@cache
def _cache_root() -> Path:
    home = Path(os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache"))
    root = Path(os.environ.get("NUMBA_CACHE_DIR") or home) / "netalloc"
    with suppress(OSError):
        root.mkdir(parents=True, exist_ok=True)
    return root if os.access(root, os.W_OK) else Path(tempfile.mkdtemp(prefix="netalloc-"))


class Locator(caching._CacheLocator):
    """Files a kernel under the fingerprint of all it imports: numba itself watches one file only."""

    def __init__(self, function: Any) -> None:
        self._py_file = inspect.getfile(function)
        self._stamp = fingerprint(function.__module__)

    @classmethod
    def from_function(cls, py_func: Any, py_file: str) -> "Locator":
        return cls(py_func)

    def get_cache_path(self) -> str:
        return str(_cache_root() / self._stamp)

    def get_source_stamp(self) -> str:
        return self._stamp

    def get_disambiguator(self) -> str:
        return numba.__version__


@contextmanager
def _locked(path: Path) -> Iterator[None]:
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("a") as handle:
        if sys.platform != "win32":
            import fcntl

            with suppress(OSError):  # some network file systems have no locks
                fcntl.flock(handle, fcntl.LOCK_EX)
        yield


def kernel(function: Callable[..., Any]) -> Callable[..., Any]:
    """Compile a function that Python calls. Parallel jobs wait for one compilation and share it."""
    dispatcher: Any = numba.njit(nogil=True, **_OPTIONS)(function)
    settings: Any = numba.config
    previous, settings.CACHE_LOCATOR_CLASSES = settings.CACHE_LOCATOR_CLASSES, f"{__name__}.Locator"
    try:
        dispatcher.enable_caching()
    finally:
        settings.CACHE_LOCATOR_CLASSES = previous
    compile_or_load = dispatcher.compile

    def compile_once(signature: Any) -> Any:
        with _locked(Path(Locator(function).get_cache_path(), f"{function.__name__}.lock")):
            return compile_or_load(signature)

    dispatcher.compile = compile_once
    return dispatcher


def helper(function: Callable[..., Any]) -> Callable[..., Any]:
    """Compile a function that only kernels call. It may not allocate, which spares reference counting."""
    options: Any = {"no_cpython_wrapper": True, "forceinline": True, "_nrt": False, **_OPTIONS}
    return numba.njit(**options)(function)
