"""Solve by price iteration (Eqs. 24–25): each node in turn sets the potential that balances it."""

import math

import numpy as np

from netalloc.kernels.jit import kernel
from netalloc.solvers.certificate import Iterate
from netalloc.solvers.node_equation import balance
from netalloc.solvers.problem import Problem
from netalloc.solvers.sweeps import MAX_SWEEPS, slot_values, sweep_until
from netalloc.util.arrays import Array

MAX_ITERATIONS = MAX_SWEEPS


def run(
    problem: Problem, tol: float, max_iterations: int, seed: int, singly_from: float = math.inf
) -> Iterate:
    """Solve by price iteration from μ = 0, until the residual is within `tol` or the sweeps run out."""
    slots = problem.network._adjacency
    limits, resistance, bias, feeds = slot_values(problem)
    links = slots.start, slots.neighbour, limits, 1 / resistance, bias
    costs = problem.friction, problem.anharmonicity, problem.shortage_anharmonicity
    potential = np.zeros(problem.network.n_nodes)

    def advance(sweeps: int) -> Array:
        """Make this many more sweeps of price iteration, and return the potentials."""
        _sweep(*links, problem.capacity, *costs, potential, feeds, sweeps)
        return potential

    def shift(change: Array) -> None:
        """Add `change` to the potentials, keeping them at or below 0."""
        np.minimum(potential + change, 0.0, out=potential)

    return sweep_until(problem, tol, max_iterations, advance, shift, singly_from)


@kernel
def _sweep(
    start: Array,
    neighbour: Array,
    limits: Array,
    conductance: Array,
    bias: Array,
    capacity: Array,
    friction: float,
    anharmonicity: float,
    cubic: float,
    potential: Array,
    feeds: Array,
    sweeps: int,
) -> None:
    """Make Gauss–Seidel sweeps: each node in order solves Eq. 24 for its potential, given its neighbours'."""
    for _ in range(sweeps):
        for i in range(len(capacity)):
            count = start[i + 1] - start[i]
            for k in range(count):
                slot = np.uint64(start[i] + k)
                feeds[k, 0] = potential[neighbour[slot]] + (bias[slot] if len(bias) else 0.0)
                feeds[k, 1], feeds[k, 2], feeds[k, 3] = conductance[slot], limits[slot, 0], limits[slot, 1]
            if count == 3 and friction == anharmonicity == cubic == 0.0:  # the paper's case, as constants
                potential[i] = balance(potential[i], capacity[i], feeds, 3, 0.0, 0.0, 0.0)[0]
            else:
                potential[i] = balance(
                    potential[i], capacity[i], feeds, count, friction, anharmonicity, cubic
                )[0]
