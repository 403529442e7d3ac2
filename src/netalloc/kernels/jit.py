"""Decorators for compiled code."""

import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, ParamSpec, TypeVar

import numba

from netalloc.environment import clean_line, require_compiler
from netalloc.kernels.cache import KernelCache

require_compiler()
P, T = ParamSpec("P"), TypeVar("T")
_OPTIONS: dict[str, Any] = {"error_model": "numpy", "no_cfunc_wrapper": True}


class _Notice:
    """Says once that kernels are being compiled, when that has taken two seconds in all."""

    def __init__(self) -> None:
        self.patience, self.said = 2.0, False

    def _say(self) -> None:
        if not self.said:
            self.said = True
            print(
                f"{clean_line(sys.stderr)}netalloc: compiling kernels, which later runs will reuse",
                file=sys.stderr,
            )

    @contextmanager
    def timing(self) -> Iterator[None]:
        start, timer = time.monotonic(), threading.Timer(max(self.patience, 0), self._say)
        timer.start()
        try:
            yield
        finally:
            timer.cancel()
            self.patience -= time.monotonic() - start


_notice = _Notice()


def kernel(function: Callable[P, T]) -> Callable[P, T]:
    """Compile a function that Python calls, and keep the result on disk."""
    dispatcher: Any = numba.njit(nogil=True, **_OPTIONS)(function)
    dispatcher._cache = cache = KernelCache(function)
    load_or_compile, compile_anew = dispatcher.compile, dispatcher._compiler.compile

    def in_turn(signature: object) -> object:
        with cache.turn():
            return load_or_compile(signature)

    def with_notice(*arguments: object) -> object:
        with _notice.timing():
            return compile_anew(*arguments)

    dispatcher.compile, dispatcher._compiler.compile = in_turn, with_notice
    return dispatcher


def helper(function: Callable[..., T]) -> Callable[..., T]:
    """Compile a function that only kernels call. It may not allocate, which spares reference counting."""
    options: Any = {"no_cpython_wrapper": True, "forceinline": True, "_nrt": False, **_OPTIONS}
    return numba.njit(**options)(function)
