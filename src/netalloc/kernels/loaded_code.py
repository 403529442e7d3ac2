"""Digest the code that is in memory, which is what numba compiles.

It need not be the code on disk: IPython's `%autoreload` replaces a function's code in place, and a user may
assign to a constant. A kernel is therefore filed under this digest as well as under that of the source.
"""

import hashlib
import inspect
from collections.abc import Callable
from types import CodeType, FunctionType, ModuleType

import numpy as np

from netalloc.util import sources

Namespace = dict[str, object]  # the globals of a module
# Each module's globals and their state when a kernel first depended on them, keyed by the id of the globals.
_first_seen: dict[int, tuple[Namespace, list[object]]] = {}
_changed: set[int] = set()


def digest(kernel: Callable[..., object]) -> str:
    """Return a hash of the functions and constants in memory that a kernel can depend on.

    It covers the kernel's module, and the netalloc modules that it takes names from, directly or not.
    """
    has_changed()  # helpers are copied for numba now, so an edit that is undone later must not be missed
    states = []
    for name, namespace in sorted(_reachable(kernel).items()):
        if id(namespace) not in _first_seen:
            _first_seen[id(namespace)] = namespace, _state(namespace)
        states.append((name, _first_seen[id(namespace)][1]))
    return hashlib.sha256(repr(states).encode()).hexdigest()


def has_changed() -> bool:
    """Return whether code that kernels depend on was ever replaced or reloaded in this process.

    Old and new code then live side by side, and no digest holds.
    """
    for namespace, state in list(_first_seen.values()):
        if _state(namespace) != state:
            _changed.add(id(namespace))
    return bool(_changed or sources.reloaded)


def _reachable(kernel: object) -> dict[str, Namespace]:
    """Return the globals of a kernel's module and of all netalloc modules that it leads to, by name."""
    found: dict[str, Namespace] = {}
    pending = [kernel]
    while pending:
        namespace = _home(pending.pop())
        name = str(namespace.get("__name__"))
        # A package gains attributes as its modules are imported, and holds no code for kernels.
        if name.startswith("netalloc.") and name not in found and "__path__" not in namespace:
            found[name] = namespace
            pending += namespace.values()
    return found


def _home(value: object) -> Namespace:
    """Return the globals of a module, or of the module that defines a function; for anything else, {}."""
    if isinstance(value, ModuleType):
        return vars(value)
    function = _function(value)
    return function.__globals__ if function else {}


def _function(value: object) -> FunctionType | None:
    """Return the plain Python function behind a kernel, a helper or a numba intrinsic, or else None."""
    plain = inspect.unwrap(value) if callable(value) else None
    return plain if isinstance(plain, FunctionType) else None


def _state(namespace: Namespace) -> list[object]:
    """Return the code of a module's netalloc functions and the values of its constants, for comparing."""
    state: list[object] = []
    for name, value in sorted(namespace.items()):
        if (function := _function(value)) and function.__module__.startswith("netalloc."):
            state.append(
                (name, _instructions(function.__code__, function.__doc__), _plain(function.__defaults__))
            )
        elif not name.startswith("__") and (constant := _plain(value)) is not None:
            state.append((name, constant))
    return state


def _instructions(code: CodeType, docstring: str | None = None) -> object:
    """Return a function's bytecode, names and constants, without its line numbers and docstring."""
    constants = [
        _instructions(value) if isinstance(value, CodeType) else _plain(value)
        for value in code.co_consts
        if value is not docstring
    ]
    return code.co_code, code.co_names, constants


def _plain(value: object) -> object:
    """Return a constant in a form that is the same in every process, or None if it is of no such kind.

    The kinds are those that numba could compile in: numbers, strings, tuples and arrays.
    """
    if isinstance(value, int | float | str | np.number):
        return repr(value)
    if isinstance(value, tuple):
        return [_plain(item) for item in value]
    return value.tobytes() if isinstance(value, np.ndarray) else None
