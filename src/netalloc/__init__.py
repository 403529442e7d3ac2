"""Optimal resource allocation in networks with transportation bandwidths."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from netalloc.network import Network
    from netalloc.solvers.api import solve
    from netalloc.solvers.solution import ConvergenceError, LinkState, Solution
    from netalloc.storage import open_result

__version__ = "0.1.0"
__all__ = ["ConvergenceError", "LinkState", "Network", "Solution", "open_result", "solve"]

_HOMES = {
    "ConvergenceError": "solvers.solution",
    "LinkState": "solvers.solution",
    "Network": "network",
    "Solution": "solvers.solution",
    "open_result": "storage",
    "solve": "solvers.api",
}


def __getattr__(name: str) -> Any:
    # Imported on first use, so that planning a build or drawing a figure never loads numba.
    if name not in _HOMES:
        raise AttributeError(f"module 'netalloc' has no attribute {name!r}")
    globals()[name] = getattr(import_module(f"netalloc.{_HOMES[name]}"), name)
    return globals()[name]


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
