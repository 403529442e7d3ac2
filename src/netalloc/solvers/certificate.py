"""The one check that every solver's answer must pass, computed from the link list in float64.

Let x = Λ + Σ Y(μ_j − μ) be what a node has after transport. The residual r = μ + ψ′(max(−x, 0)) has a
Jacobian that is diagonally dominant by a margin of 1, so no potential is further than max|r| from
the optimum. Friction removes the margin; the duality gap then bounds the energy instead.
"""

from typing import NamedTuple

import numpy as np

from netalloc.costs import accepted_shortage, free_current, limited, shortage_cost, transport_cost
from netalloc.kernels.jit import kernel
from netalloc.network import quarter_stride
from netalloc.solvers.problem import Problem
from netalloc.util.arrays import Array


class Iterate(NamedTuple):
    """The potentials at which a solver stopped, not yet certified, and the work that they took.

    The potentials are potential + fine, where the second part lies below float64's precision.
    """

    potential: Array
    iterations: int
    passes: float  # work done, in visits to every link
    fine: Array | None = None


class Certificate(NamedTuple):
    """The currents and the energy that follow from given potentials, and how far from optimal they are."""

    current: Array
    remainder: Array  # x: what each node has after transport
    energy: float
    residual: float  # max|r|
    gap: float  # the duality gap: E less the dual value


def certify(problem: Problem, potential: Array, fine: Array | None = None) -> Certificate:
    """Return the currents, the energy and the bounds on the error that follow from these potentials."""
    current = np.empty(problem.network.n_links)
    remainder = problem.capacity.copy()
    links = problem.network.links, problem.bandwidth, problem.resistance, problem.anharmonicity
    directions = None if problem.bias is None else (problem.backward, problem.bias)
    transport = _drive_currents(*links, directions, potential, fine, current, remainder)
    shortage, residual, gap = _shortage_cost_and_errors(potential, remainder, *problem.shortage_costs)
    energy = transport + shortage
    return Certificate(current, remainder, energy, residual if np.isfinite(energy) else np.inf, gap)


@kernel
def _drive_currents(
    links: Array,
    bandwidth: Array,
    resistance: Array,
    anharmonicity: float,
    directions: tuple[Array, Array] | None,
    potential: Array,
    fine: Array | None,
    current: Array,
    remainder: Array,
) -> float:
    """Fill `current` with the currents Y(Δμ) of Eq. 8, and return their total transport cost.

    Each node's net inflow is added to `remainder`.
    """
    # Three short loops, of which the middle one becomes vector code, beat one long one.
    for k in range(len(links)):
        i, j = np.uint32(links[k, 0]), np.uint32(links[k, 1])
        current[k] = drop = potential[i] - potential[j]
        if directions is not None:
            # A bias can cancel most of the drop, whose rounding error would then be all that is left.
            taken = drop - potential[i]
            error = (potential[i] - (drop - taken)) - (potential[j] + taken)
            current[k] = (drop + directions[1][k]) + error
        if fine is not None:
            current[k] += fine[i] - fine[j]
    # A stride of 0 reads a single value for every link.
    wide = np.uint64(len(bandwidth) > 1)
    resistive = np.uint64(len(resistance) > 1)
    if wide or resistive or anharmonicity or directions is not None:
        for k in range(np.uint64(len(links))):
            free = free_current(current[k] / resistance[k * resistive], anharmonicity)
            backward = bandwidth[k * wide] if directions is None else directions[0][k]
            current[k] = limited(free, bandwidth[k * wide], backward)
    elif len(links):
        conductance, limit = 1 / resistance[0], bandwidth[0]
        for k in range(len(links)):
            current[k] = limited(current[k] * conductance, limit, limit)
    cost, stride = 0.0, quarter_stride(links)
    for turn in range(stride):
        for part in range(4):
            at = np.uint64(turn + part * stride)
            if at < np.uint64(len(links)):
                y = current[at]
                remainder[np.uint32(links[at, 0])] -= y
                remainder[np.uint32(links[at, 1])] += y
                cost += resistance[at * resistive] * transport_cost(y, anharmonicity)
                if directions is not None:
                    cost -= directions[1][at] * y
    return cost


@kernel
def _shortage_cost_and_errors(
    potential: Array, remainder: Array, friction: float, cubic: float
) -> tuple[float, float, float]:
    """Return the total shortage cost, the largest residual and the duality gap.

    `remainder` is what each node is left with after transport.
    """
    cost = residual = gap = 0.0
    for i in range(len(potential)):
        mu, x = potential[i], remainder[i]
        shortage = max(-x, 0.0)
        accepted = accepted_shortage(mu, friction, cubic)
        cost += shortage_cost(shortage, friction, cubic) + 0.0 * mu  # a NaN potential must spoil the energy
        # The factor is the mean of ψ″ between the two shortages; it makes their difference a potential.
        residual = max(residual, abs(max(mu, (-accepted - x) * (1.0 + cubic * (shortage + accepted)))))
        # ψ(ξ) + ψ*(−μ) − μx, as terms that cannot be negative, so that nothing cancels.
        bend = 0.5 + cubic * (shortage + 2.0 * accepted) * (1 / 3)
        gap += bend * (shortage - accepted) ** 2 + shortage * max(mu + friction, 0.0) - mu * max(x, 0.0)
    return cost, residual, gap
