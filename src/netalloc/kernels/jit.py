"""The decorators that mark code for compiling. numba is imported only when the first kernel is called."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache, wraps
from importlib import import_module
from typing import ParamSpec, TypeVar

P = ParamSpec("P")
T = TypeVar("T")
# The cache changes no result, so it is imported through this constant, which the digests do not follow.
CACHE = "netalloc.kernels.cache"
_interpreting = ContextVar("interpreting", default=False)


def helper(function: Callable[..., T]) -> Callable[..., T]:
    """Mark a function as one that kernels may call, and that is compiled into them.

    It may not allocate, which spares reference counting. Called from Python, it runs uncompiled.
    """
    vars(function)["is_helper"] = True
    return function


def kernel(function: Callable[P, T]) -> Callable[P, T]:
    """Decorate a function so that numba compiles it on its first call, and keeps the machine code on disk."""

    @cache
    def compiled() -> Callable[P, T]:
        """Return the numba version of the decorated function, connected to the cache on disk."""
        from netalloc.kernels.compiler import compiled_kernel

        dispatcher = compiled_kernel(function)
        import_module(CACHE).keep_on_disk(dispatcher, function)
        return dispatcher

    @wraps(function)
    def call(*arguments: P.args, **named: P.kwargs) -> T:
        """Call the compiled kernel, or the plain Python function inside `interpreted()`."""
        return (function if _interpreting.get() else compiled())(*arguments, **named)

    return call


@contextmanager
def interpreted() -> Iterator[None]:
    """Run kernels as plain Python within this context. For one tiny network, that beats even loading them."""
    token = _interpreting.set(True)
    try:
        yield
    finally:
        _interpreting.reset(token)


def is_interpreted() -> bool:
    """Return whether kernels now run as plain Python, uncompiled."""
    return _interpreting.get()
