"""The default solver: the fast Newton iteration, then the sure one if that stalls."""

import numpy as np

from netalloc.kernels.jit import is_interpreted
from netalloc.solvers.certificate import Attempt
from netalloc.solvers.newton import sure
from netalloc.solvers.problem import Problem

MAX_ITERATIONS = 500
ADVICE = "raise max_iterations"


def _suits_fast_path(problem: Problem, tol: float) -> bool:
    # Rounding a potential moves a current by about this much, which the fast iteration cannot undo.
    noise = (
        1e-16
        * (problem.scale * problem.steepest + problem.friction)
        * problem.steepest
        / problem.resistance.min()
    )
    # A hub with half of all links leaves most lanes empty, and its sums are too long for float32.
    lopsided = problem.network.degree.max() > max(1000, problem.network.n_links / 2)
    # On a tree the sure path factorises exactly, while conjugate gradients need of order 1/√R passes.
    stiff_tree = problem.network.n_links < 1.02 * problem.network.n_nodes and problem.resistance.min() < 3e-4
    return noise < tol and not lopsided and not stiff_tree and not is_interpreted()


def run(problem: Problem, tol: float, max_iterations: int, seed: int) -> Attempt:
    attempt = Attempt(np.zeros(problem.network.n_nodes), 0, 0.0)
    if _suits_fast_path(problem, tol):
        from netalloc.solvers.newton import fast  # its lanes import numba

        attempt, residual = fast.run(problem, tol, max_iterations)
        if residual <= tol:
            return attempt
    with np.errstate(all="ignore"):  # an overflow ends in a failed certificate, which says more
        return sure.run(problem, tol, attempt, max_iterations)
