"""Optimal resource allocation in networks with transportation bandwidths.

`solve` finds the currents on a `Network` that minimise the cost of transport and shortage, and returns a
certified `Solution`. `ensembles` draws random networks, and `theory` holds the formulas and the recursion of
Yeung and Wong's paper. `figure_data` and `plot` compute and draw its figures, `study` sweeps parameters of
your choice, `sample` gives one of its samples, and `open_result` reads stored results.

Read the source in this order. Each part imports only from the lines above it (see docs/architecture.md).

- `util`: helpers that know no physics.
- `kernels`: compiling with numba, and its cache.
- `network`, `costs`, `observables`, `storage`: the model's parts, and netCDF files.
- `ensembles`: random graphs and capacities.
- `solvers`, `theory`: certified optima; formulas and the recursion.
- `io`: reading users' network files, and writing their solutions.
- `measurements`: what a run records on one sample.
- `config`: the config's keys and their checks, and what a figure declares.
- `claims`: the verdicts on the paper's claims.
- `figures`, `workflow`: one folder a figure; the Python behind Snakemake's rules.
- `api`: a figure without Snakemake.
- `reports`, `explore`: the article, archives and comparisons; the page in the browser.
- `cli`, `paper`: the `netalloc` command; old import paths that users' files rely on.
"""

from typing import TYPE_CHECKING

from netalloc.util import moved, sources
from netalloc.util.lazy import on_first_use

if TYPE_CHECKING:
    from netalloc import ensembles, theory
    from netalloc.api.figures import figure_data, plot
    from netalloc.api.study import sample, study
    from netalloc.network import Network
    from netalloc.solvers.api import solve
    from netalloc.solvers.solution import ConvergenceError, LinkState, Solution
    from netalloc.storage import open_result

sources.read_modules_once()
moved.allow_old_paths()  # after the line above, so that its import hook is asked first
__version__ = "0.6.0"
__all__ = [
    "ConvergenceError",
    "LinkState",
    "Network",
    "Solution",
    "ensembles",
    "figure_data",
    "open_result",
    "plot",
    "sample",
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
    sample="api.study",
    solve="solvers.api",
    study="api.study",
)


def __dir__() -> list[str]:
    """List the package's names, including the public ones that have not been imported yet."""
    return sorted({*globals(), *__all__})
