"""Marks for code that is compiled. numba is imported when the first kernel is called, and no sooner."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache, wraps
from importlib import import_module
from typing import ParamSpec, TypeVar

P = ParamSpec("P")
T = TypeVar("T")
# It keeps machine code and tells the user of waits, but changes no result. By name, it is in no digest.
CACHE = "netalloc.kernels.cache"
_interpreting = ContextVar("interpreting", default=False)


def helper(function: Callable[..., T]) -> Callable[..., T]:
    """A function that kernels call. It may not allocate, which spares reference counting."""
    vars(function)["is_helper"] = True
    return function


def kernel(function: Callable[P, T]) -> Callable[P, T]:
    """A function that Python calls, compiled once and kept on disk."""

    @cache
    def compiled() -> Callable[P, T]:
        from netalloc.kernels.compiler import compiled_kernel

        dispatcher = compiled_kernel(function)
        import_module(CACHE).keep_on_disk(dispatcher, function)
        return dispatcher

    @wraps(function)
    def call(*arguments: P.args, **named: P.kwargs) -> T:
        return (function if _interpreting.get() else compiled())(*arguments, **named)

    return call


@contextmanager
def interpreted() -> Iterator[None]:
    """Run kernels as the Python that they are. For one tiny network, that beats even loading them."""
    token = _interpreting.set(True)
    try:
        yield
    finally:
        _interpreting.reset(token)


def is_interpreted() -> bool:
    return _interpreting.get()
