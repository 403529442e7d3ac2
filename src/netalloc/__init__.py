"""Optimal resource allocation in networks with transportation bandwidths."""

from typing import TYPE_CHECKING

from netalloc.util import moved, sources
from netalloc.util.lazy import on_first_use

if TYPE_CHECKING:
    from netalloc import ensembles, theory
    from netalloc.api.figures import figure_data, plot
    from netalloc.api.study import study
    from netalloc.network import Network
    from netalloc.solvers.api import solve
    from netalloc.solvers.solution import ConvergenceError, LinkState, Solution
    from netalloc.storage import open_result

sources.read_modules_once()
moved.allow_old_paths()  # after the line above, so that it is asked first
__version__ = "0.5.0"
__all__ = [
    "ConvergenceError",
    "LinkState",
    "Network",
    "Solution",
    "ensembles",
    "figure_data",
    "open_result",
    "plot",
    "solve",
    "study",
    "theory",
]
__getattr__ = on_first_use(
    __name__,
    ConvergenceError="solvers.solution",
    LinkState="solvers.solution",
    Network="network",
    Solution="solvers.solution",
    figure_data="api.figures",
    open_result="storage",
    plot="api.figures",
    solve="solvers.api",
    study="api.study",
)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
