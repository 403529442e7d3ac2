"""Compile the functions that are marked as kernels and helpers, with numba."""

import inspect
from collections.abc import Callable
from functools import cache
from types import FunctionType
from typing import Any

import numba

_OPTIONS: dict[str, Any] = {"error_model": "numpy", "no_cfunc_wrapper": True}


def _with_compiled_helpers(function: Callable[..., object]) -> FunctionType:
    """Return a copy of the function in whose globals each helper that it calls is the compiled one."""
    function = inspect.unwrap(function)
    known = function.__globals__
    helpers = {
        name: compiled_helper(known[name])
        for name in function.__code__.co_names
        if hasattr(known.get(name), "is_helper")
    }
    return FunctionType(function.__code__, known | helpers, function.__name__, function.__defaults__)


@cache
def compiled_helper(function: Callable[..., object]) -> Any:
    """Return a helper as a numba function that is inlined into kernels and cannot be called from Python."""
    options: Any = {"no_cpython_wrapper": True, "forceinline": True, "_nrt": False, **_OPTIONS}
    return numba.njit(**options)(_with_compiled_helpers(function))


def compiled_kernel(function: Callable[..., object]) -> Any:
    """Return a kernel as a numba function that compiles on its first call and releases the GIL."""
    return numba.njit(nogil=True, **_OPTIONS)(_with_compiled_helpers(function))
