"""The default solver: the fast Newton iteration, then the interior-point method if that stalls.

`run`, below, chooses between the two. Read the fast iteration in this order:

- `fast`: Newton steps on the dual, in vector arithmetic
- `mean_field`: its first guess
- `slices`: its layout of the network
- `step`: its linear system

Then the interior-point method:

- `interior_point`: alternates between the next two
- `barrier`: follows the central path towards the optimum
- `active_set`: jumps from there to the exact optimum
- `laplacian`: solves the linear systems of both, with the preconditioner of `elimination`
"""

import numpy as np

from netalloc.kernels.jit import is_interpreted
from netalloc.solvers.certificate import Iterate
from netalloc.solvers.newton import interior_point
from netalloc.solvers.problem import Problem

MAX_ITERATIONS = 500


def _steps_of_fast_path(problem: Problem, tol: float) -> int:
    """Return how many steps of the fast Newton iteration are worth trying: 0 if it does not suit."""
    network = problem.network
    least_resistance = problem.resistance.min()
    # Rounding a potential moves a current by about this much, which the fast iteration cannot undo.
    noise = 1e-16 * problem.largest_potential * problem.steepest / least_resistance
    # A hub with half of all links leaves most lanes empty, and its sums are too long for float32.
    is_lopsided = network.degree.max() > max(1000, network.n_links / 2)
    # On a tree the interior-point method factorises exactly, while conjugate gradients need 1/√R passes.
    is_stiff_tree = network.n_links < 1.02 * network.n_nodes and least_resistance < 3e-4
    if noise >= tol or is_lopsided or is_stiff_tree or is_interpreted():
        return 0
    # With a large friction on a sparse graph, the fast iteration ends either soon or never.
    is_sticky = problem.friction > problem.scale and network.n_links < 1.8 * network.n_nodes
    if not is_sticky:
        return MAX_ITERATIONS
    # It never ends if supply and demand nearly match across narrow links: many nodes are then just used up.
    is_matched = abs(problem.capacity.sum()) < 0.5 * np.abs(problem.capacity).sum()
    is_narrow = problem.bandwidth.max() < problem.scale / 3 and least_resistance <= 1
    return 0 if is_matched and is_narrow else 20


def run(problem: Problem, tol: float, max_iterations: int, seed: int) -> Iterate:
    """Solve by the fast Newton iteration and, if that does not reach `tol`, by the interior-point method."""
    iterate = Iterate(np.zeros(problem.network.n_nodes), 0, 0.0)
    if steps := _steps_of_fast_path(problem, tol):
        from netalloc.solvers.newton import fast  # imported late, since it loads numba

        iterate, residual = fast.run(problem, tol, min(steps, max_iterations))
        if residual <= tol:
            return iterate
    with np.errstate(all="ignore"):  # an overflow ends in a failed certificate, which says more
        return interior_point.run(problem, tol, iterate, max_iterations)
