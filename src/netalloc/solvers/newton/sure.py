"""Projected Newton–CG for stiff or badly scaled networks, started from the central path.

Across a link of small R, the last bit of a float64 potential can drive more current than the tolerance
allows. So the potentials are carried as an unevaluated sum of two floats.
"""

import numpy as np

from netalloc.arrays import Array
from netalloc.costs import shortage_at
from netalloc.solvers.certificate import Attempt, certify
from netalloc.solvers.newton.barrier import CentralPath
from netalloc.solvers.newton.laplacian import Laplacian
from netalloc.solvers.problem import Problem

# Barrier values at which Newton's method is tried, and the steps it is given. Any sooner, it mostly fails.
STAGES = ((1e-15, 4), (1e-19, 12), (1e-23, 20), (1e-28, 60))


def run(problem: Problem, tol: float, attempt: Attempt, max_steps: int) -> Attempt:
    """Continue the count of a failed `attempt`; return the first iterate within tol, or the best."""
    path, steps, passes = CentralPath(problem), attempt.iterations, attempt.passes
    best = certify(problem, attempt.potential).residual
    for barrier, tries in STAGES:
        for _ in range(80):
            if steps >= max_steps or not path.barrier > barrier:
                break
            path.advance()
            steps += 1
        potential = path.potential()
        fine = np.zeros_like(potential)
        for left in range(tries, -1, -1):
            proof = certify(problem, potential, fine)
            if proof.residual < best:
                best, attempt = proof.residual, Attempt(potential, steps, passes, fine)
            if best <= tol or not left or steps >= max_steps or proof.residual == np.inf:
                break
            step, products = _newton_step(problem, potential, proof.current, proof.remainder)
            potential, fine = _moved(potential, fine + step)
            steps, passes = steps + 1, passes + products + 1
        if best <= tol:
            break
    return attempt._replace(iterations=steps, passes=passes + path.passes)


def _newton_step(problem: Problem, potential: Array, current: Array, remainder: Array) -> tuple[Array, int]:
    links, size = problem.network.links, np.abs(current)
    weight = problem.is_free(current) / (problem.resistance * (1 + 2 * problem.anharmonicity * size))
    accepted = shortage_at(potential, *problem.shortage_costs)
    push = -accepted - remainder
    held = (potential == 0) & (push < 0) & ((problem.capacity > 0) | (problem.bias is not None))
    # A link to a held node anchors its other end.
    anchor = held[links].any(axis=1)
    diagonal = np.where(potential + problem.friction > 0, 1e-7, 1.0) / (
        1 + 2 * problem.shortage_anharmonicity * accepted
    )
    diagonal += np.bincount(links[anchor].ravel(), np.repeat(weight[anchor], 2), len(potential))
    matrix = Laplacian(links, np.where(anchor, 0.0, weight), diagonal)
    return matrix.solve(np.where(held, 0.0, -push), 1e-5), matrix.products


def _moved(potential: Array, change: Array) -> tuple[Array, Array]:
    """min(potential + change, 0), as its rounded value and the rounding error (Knuth's two-sum)."""
    total = potential + change
    taken = total - potential
    error = (potential - (total - taken)) + (change - taken)
    return np.minimum(total, 0.0), np.where(total < 0, error, 0.0)
