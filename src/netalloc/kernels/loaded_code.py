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
    for name, namespace in sorted(_reachable_modules(kernel).items()):
        if id(namespace) not in _first_seen:
            _first_seen[id(namespace)] = namespace, _snapshot(namespace)
        states.append((name, _first_seen[id(namespace)][1]))
    return hashlib.sha256(repr(states).encode()).hexdigest()


def has_changed() -> bool:
    """Return whether code that kernels depend on was ever replaced or reloaded in this process.

    Old and new code then live side by side, and no digest holds.
    """
    for namespace, state in list(_first_seen.values()):
        if _snapshot(namespace) != state:
            _changed.add(id(namespace))
    return bool(_changed or sources.reloaded)


def _reachable_modules(kernel: object) -> dict[str, Namespace]:
    """Return the globals of a kernel's module and of all netalloc modules that it leads to, by name."""
    modules: dict[str, Namespace] = {}
    pending = [kernel]
    while pending:
        namespace = _globals_of(pending.pop())
        name = str(namespace.get("__name__"))
        # A package gains attributes as its modules are imported, and holds no code for kernels.
        if name.startswith("netalloc.") and name not in modules and "__path__" not in namespace:
            modules[name] = namespace
            pending += namespace.values()
    return modules


def _globals_of(value: object) -> Namespace:
    """Return the globals of a module, or of the module that defines a function; for anything else, {}."""
    if isinstance(value, ModuleType):
        return vars(value)
    function = _unwrapped_function(value)
    return function.__globals__ if function else {}


def _unwrapped_function(value: object) -> FunctionType | None:
    """Return the plain Python function behind a kernel, a helper or a numba intrinsic, or else None."""
    plain = inspect.unwrap(value) if callable(value) else None
    return plain if isinstance(plain, FunctionType) else None


def _snapshot(namespace: Namespace) -> list[object]:
    """Return the code of a module's netalloc functions and the values of its constants, for comparing."""
    state: list[object] = []
    for name, value in sorted(namespace.items()):
        function = _unwrapped_function(value)
        if function and function.__module__.startswith("netalloc."):
            instructions = _instructions(function.__code__, function.__doc__)
            state.append((name, instructions, _portable_constant(function.__defaults__)))
        elif not name.startswith("__") and (constant := _portable_constant(value)) is not None:
            state.append((name, constant))
    return state


def _instructions(code: CodeType, docstring: str | None = None) -> object:
    """Return a function's bytecode, names and constants, without its line numbers and docstring."""
    constants = [
        _instructions(value) if isinstance(value, CodeType) else _portable_constant(value)
        for value in code.co_consts
        if value is not docstring
    ]
    return code.co_code, code.co_names, constants


def _portable_constant(value: object) -> object:
    """Return a number, string, tuple or array in a form that is the same in every process; or else None.

    These are the constants that numba could compile into a kernel.
    """
    if isinstance(value, int | float | str | np.number):
        return repr(value)
    if isinstance(value, tuple):
        return [_portable_constant(item) for item in value]
    return value.tobytes() if isinstance(value, np.ndarray) else None
