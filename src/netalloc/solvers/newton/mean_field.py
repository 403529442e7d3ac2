"""Guess the potentials by balancing each node against neighbours that all sit at one common level."""

import numpy as np

from netalloc.costs import shortage_price
from netalloc.kernels.jit import kernel
from netalloc.kernels.lanes import WIDTH, double, load, magnitude, maximum, minimum, store, total, where
from netalloc.solvers.problem import Problem
from netalloc.util.arrays import Array


def mean_field(problem: Problem, bandwidth: float, conductance: float) -> Array:
    """Return a first guess of the potentials, from the mean-field Eq. 33 on this very sample.

    Every link is given the same typical bandwidth and conductance.
    """
    n = problem.network.n_nodes
    capacity, degree, potential = np.zeros((3, n + -n % WIDTH))  # padded to whole vectors
    capacity[:n], degree[:n] = problem.capacity, problem.network.degree
    _find_common_level(capacity, degree, bandwidth, conductance, min(capacity.sum() / n, 0.0), potential)
    if any(problem.shortage_costs):  # the shortages hardly depend on their cost
        return 0.0 - shortage_price(-potential[:n], *problem.shortage_costs)
    return potential[:n]


@kernel
def _find_common_level(
    capacity: Array, degree: Array, bandwidth: float, conductance: float, level: float, potential: Array
) -> None:
    """Fill `potential` with the mean-field potentials, at the level where nodes give as much as they take.

    That common level of all neighbours is found by bracketed Newton steps.
    """
    low, high = -np.inf, 0.0
    for _ in range(8):
        taken = slope = moved = double(0.0)
        for at in range(0, len(capacity), WIDTH):
            own = load(capacity, at)
            pull = load(degree, at) * conductance
            reach = load(degree, at) * bandwidth
            give = 1.0 / (pull + 1.0)
            mu = minimum(maximum(minimum((own + pull * level) * give, own + reach), own - reach), 0.0)
            store(potential, at, mu)
            wanted = pull * (level - mu)
            inflow = maximum(minimum(wanted, reach), 0.0 - reach)
            taken, moved = taken + inflow, moved + magnitude(inflow)
            slope = slope + where(magnitude(wanted) < reach, where(mu < 0.0, pull * give, pull), 0.0)
        if abs(total(taken)) <= 1e-3 * total(moved) or total(slope) == 0.0:
            break
        low, high = (low, level) if total(taken) > 0.0 else (level, high)
        level -= total(taken) / total(slope)
        if not low < level < high:
            level = 0.5 * (low + high)
