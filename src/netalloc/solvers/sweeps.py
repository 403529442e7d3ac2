"""Run a distributed algorithm in bursts of sweeps until the certificate accepts its potentials."""

import math
from collections.abc import Callable

import numpy as np

from netalloc.arrays import Array
from netalloc.solvers.certificate import Attempt, certify
from netalloc.solvers.drift import slide
from netalloc.solvers.problem import Problem


def sweep_until(
    problem: Problem,
    tol: float,
    max_sweeps: int,
    advance: Callable[[int], Array],
    shift: Callable[[Array], None],
) -> Attempt:
    """`advance(n)` makes n more sweeps and returns the potentials; `shift` adds to them."""
    done, burst, previous = 0, 0, math.inf
    # Bursts stay short enough for Ctrl-C to be seen and, with friction, for slides to be cut short.
    longest = max(1, min(10**7 // problem.network.n_links, 100 if problem.friction else 10**4))
    while True:
        potential = advance(burst)
        done += burst
        proof = certify(problem, potential)
        residual = proof.residual
        if residual <= tol or done >= max_sweeps or residual == math.inf:
            return Attempt(potential, done, done)
        if problem.friction and residual > 0.5 * previous:
            shift(slide(problem, potential, proof, tol))
        # Checking costs about a sweep, so go most of the way that the last rate of convergence predicts.
        rate = math.log(previous / residual) / burst if burst else 0.0
        ahead = 0.8 * math.log(residual / tol) / rate + 1 if rate > 0 else done / 4 + 8
        burst, previous = max(1, int(min(ahead, done + 24, longest, max_sweeps - done))), residual


def slot_values(problem: Problem) -> tuple[Array, Array, Array]:
    """Bandwidth and resistance for each slot of the adjacency, and room for one node's feeds."""
    link = problem.network._adjacency.link
    feeds = np.empty((problem.network.degree.max(), 3))
    bandwidth = np.minimum(problem.each_link(problem.bandwidth)[link], 1e300)  # so that W − W is a number
    return bandwidth, problem.each_link(problem.resistance)[link], feeds
