"""The default solver: the fast Newton iteration, then the sure one if that stalls."""

import numpy as np

from netalloc.solvers.certificate import Attempt
from netalloc.solvers.newton import fast, sure
from netalloc.solvers.problem import Problem

MAX_ITERATIONS = 500
ADVICE = "raise max_iterations"


def run(problem: Problem, tol: float, max_iterations: int, seed: int) -> Attempt:
    # Rounding a potential moves a current by about this much, which the fast iteration cannot undo.
    noise = 1e-16 * (problem.scale + problem.friction) / problem.resistance.min()
    attempt, residual = fast.run(problem, tol, max_iterations if noise < tol else 0)
    if residual <= tol:
        return attempt
    with np.errstate(all="ignore"):  # an overflow ends in a failed certificate, which says more
        return sure.run(problem, tol, attempt, max_iterations)
