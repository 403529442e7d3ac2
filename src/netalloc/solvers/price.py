"""Price iteration (Eqs. 24–25): each node in turn sets the potential that balances it."""

import numpy as np

from netalloc.arrays import Array
from netalloc.jit import kernel
from netalloc.solvers.balance import balance
from netalloc.solvers.certificate import Attempt
from netalloc.solvers.problem import Problem
from netalloc.solvers.sweeps import slot_values, sweep_until

MAX_ITERATIONS = 200_000
ADVICE = "it needs about c/R sweeps a digit, so raise max_iterations or use method='newton'"


def run(problem: Problem, tol: float, max_iterations: int, seed: int) -> Attempt:
    slots = problem.network._adjacency
    bandwidth, resistance, feeds = slot_values(problem)
    links = slots.start, slots.neighbour, bandwidth, 1 / resistance
    potential = np.zeros(problem.network.n_nodes)

    def advance(sweeps: int) -> Array:
        _sweep(*links, problem.capacity, problem.friction, problem.anharmonicity, potential, feeds, sweeps)
        return potential

    def shift(change: Array) -> None:
        np.minimum(potential + change, 0.0, out=potential)

    return sweep_until(problem, tol, max_iterations, advance, shift)


@kernel
def _sweep(
    start: Array,
    neighbour: Array,
    bandwidth: Array,
    conductance: Array,
    capacity: Array,
    friction: float,
    anharmonicity: float,
    potential: Array,
    feeds: Array,
    sweeps: int,
) -> None:
    for _ in range(sweeps):
        for i in range(len(capacity)):
            count = start[i + 1] - start[i]
            for k in range(count):
                slot = np.uint64(start[i] + k)
                feeds[k, 0] = potential[neighbour[slot]]
                feeds[k, 1], feeds[k, 2] = conductance[slot], bandwidth[slot]
            if count == 3 and friction == anharmonicity == 0.0:  # the paper's case, compiled with constants
                potential[i] = balance(potential[i], capacity[i], feeds, 3, 0.0, 0.0)[0]
            else:
                potential[i] = balance(potential[i], capacity[i], feeds, count, friction, anharmonicity)[0]
