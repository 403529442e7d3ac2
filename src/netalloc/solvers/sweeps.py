"""Run a distributed algorithm in bursts of sweeps until the certificate accepts its potentials."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from netalloc.solvers.certificate import Iterate, certify
from netalloc.solvers.drift import cluster_shifts
from netalloc.solvers.problem import Problem
from netalloc.util.arrays import Array

MAX_SWEEPS = 200_000


def sweep_until(
    problem: Problem,
    tol: float,
    max_sweeps: int,
    advance: Callable[[int], Array],
    shift: Callable[[Array], None],
    singly_from: float = math.inf,
) -> Iterate:
    """Sweep until the error bound is within `tol`, or `max_sweeps` are made.

    `advance(n)` makes n more sweeps and returns the potentials; `shift` adds to them. The bound is checked
    after each burst, so the count of sweeps can overshoot. From the sweep `singly_from` on, it is
    checked after every sweep, which takes four times as long.
    """
    done, burst, previous = 0, 0, math.inf
    # Bursts stay short enough for Ctrl-C to be seen and, with friction, for slides to be cut short.
    longest = max(1, min(10**7 // problem.network.n_links, 100 if problem.friction else 10**4))
    while True:
        # The sweeps of this burst that come before `singly_from` are made at once, and the rest one by one.
        at_once = int(np.clip(singly_from - done, min(burst, 1), burst))
        for sweeps in [at_once] + [1] * (burst - at_once):
            potential = advance(sweeps)
            done += sweeps
            proof = certify(problem, potential)
            if proof.residual <= tol or done >= max_sweeps or proof.residual == math.inf:
                return Iterate(potential, done, done)
        residual = proof.residual
        if problem.friction and residual > 0.5 * previous:
            shift(cluster_shifts(problem, potential, proof, tol))
        # Checking costs about a sweep, so go most of the way that the last rate of convergence predicts.
        rate = math.log(previous / residual) / burst if burst else 0.0
        ahead = 0.8 * math.log(residual / tol) / rate + 1 if rate > 0 else done / 4 + 8
        burst = max(1, int(min(ahead, done + 24, longest, max_sweeps - done)))
        previous = residual


def count_sweeps_exactly(
    run: Callable[..., Iterate], problem: Problem, tol: float, limit: int, seed: int
) -> Iterate:
    """Run a solver so that it stops at the very first sweep within `tol`, to count its sweeps exactly.

    The solvers are deterministic, so a run in bursts is repeated with a check after each of its last sweeps.
    """
    iterate = run(problem, tol, limit, seed)
    if certify(problem, iterate.potential).residual > tol:
        return iterate
    start = int(0.9 * iterate.iterations)
    iterate = run(problem, tol, limit, seed, singly_from=start)
    return iterate if iterate.iterations > start else run(problem, tol, limit, seed, singly_from=0)


class Slots(NamedTuple):
    """The links' parameters for each slot of the adjacency, as the node that owns the slot sees them."""

    limits: Array  # the largest inflow and outflow
    resistance: Array
    bias: Array  # towards the slot's own node; empty if no link has a direction
    feeds: Array  # scratch space for the feeds of one node; see `node_equation.balance`


def slot_values(problem: Problem) -> Slots:
    """Return each link's limits, resistance and bias as seen from each of its ends, in adjacency order."""
    slots, bias = problem.network._adjacency, np.empty(0)
    limits = np.column_stack(
        [problem.each_link(limit)[slots.link] for limit in (problem.bandwidth, problem.backward)]
    )
    if problem.bias is not None:
        at_source = problem.network.links[slots.link, 1] == slots.neighbour
        limits[at_source] = limits[at_source, ::-1]
        bias = np.where(at_source, -1, 1) * problem.bias[slots.link]
    feeds = np.empty((problem.network.degree.max() + 1, 4))
    # The limits are kept finite, so that W − W is not NaN.
    return Slots(np.minimum(limits, 1e300), problem.each_link(problem.resistance)[slots.link], bias, feeds)
