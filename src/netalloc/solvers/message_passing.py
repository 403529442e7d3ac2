"""Message passing (Eqs. 18–23) with two-parameter messages and backward working points.

The slot of node j that points to k holds the message (A_jk, B_jk) that k sent, and the current y_jk
that j draws from k.
"""

from typing import NamedTuple

import numpy as np

from netalloc.arrays import Array
from netalloc.costs import limited, transport_curvature, transport_slope
from netalloc.jit import helper, kernel
from netalloc.solvers.balance import balance, balance_two
from netalloc.solvers.certificate import Attempt
from netalloc.solvers.problem import Problem
from netalloc.solvers.sweeps import slot_values, sweep_until
from netalloc.splitmix import below, new_state

MAX_ITERATIONS = 200_000
ADVICE = "raise max_iterations or use method='newton' (with friction, message passing need not converge)"


class Messages(NamedTuple):
    start: Array
    neighbour: Array
    opposite: Array
    bandwidth: Array
    resistance: Array
    feeds: Array
    capacity: Array
    friction: float
    anharmonicity: float
    slope: Array  # A
    curvature: Array  # B
    current: Array  # y


def run(problem: Problem, tol: float, max_iterations: int, seed: int, antisymmetric: bool = True) -> Attempt:
    """`antisymmetric` sets y_kj = −y_jk at every update. It is turned off only to measure its effect."""
    slots, n = problem.network._adjacency, problem.network.n_nodes
    slope, curvature, current = np.zeros((3, len(slots.link)))
    links = slots.start, slots.neighbour, slots.opposite, *slot_values(problem)
    costs = problem.capacity, problem.friction, problem.anharmonicity
    messages = Messages(*links, *costs, slope, curvature, current)
    state, order, potential = new_state(np.random.default_rng(seed)), np.arange(n), np.zeros(n)

    def advance(sweeps: int) -> Array:
        _sweep(messages, antisymmetric, sweeps, state, order, potential)
        return potential

    return sweep_until(problem, tol, max_iterations, advance)


@helper
def _listen(m: Messages, first: int, count: int, ancestor: int) -> None:
    """Write the terms of Eq. 22 into the feeds, for `count` slots from `first` on, skipping the ancestor."""
    for k in range(count):
        slot = np.uint64(first + k + (ancestor <= k))
        y, r = m.current[slot], m.resistance[slot]
        stiffness = r * transport_curvature(y, m.anharmonicity) + m.curvature[slot]
        m.feeds[k, 0] = stiffness * y - r * transport_slope(y, m.anharmonicity) - m.slope[slot]
        m.feeds[k, 1], m.feeds[k, 2] = 1.0 / stiffness, m.bandwidth[slot]


@helper
def _update(m: Messages, j: int, ancestor: int, count: int, antisymmetric: bool) -> None:
    """Node j hears its `count` descendants, sends (A, B) forward and new working points backward."""
    first, feeds = m.start[j], m.feeds
    back = m.opposite[np.uint64(first + ancestor)]
    _listen(m, first, count, ancestor)
    resource, last = m.capacity[j] - m.current[back], -m.slope[back]
    if count == 2 and m.friction == 0.0:
        mu, give = balance_two(resource, feeds)
    else:
        # With friction, A jumps where a node runs out and B is infinite there, so bare messages cycle.
        # One more feed ties μ to its last value, which smooths the jump and moves no fixed point.
        damping = max(2.0, 0.5 / m.resistance[back])
        feeds[count, 0], feeds[count, 1], feeds[count, 2] = last, damping, np.inf
        mu, give = balance(last, resource, feeds, count + (m.friction > 0.0), m.friction, 0.0)
    m.slope[back] = -mu  # Eq. 18
    m.curvature[back] = (mu < 0.0) / give  # Eq. 19
    for k in range(count):
        slot = np.uint64(first + k + (ancestor <= k))
        y = limited((feeds[k, 0] - mu) * feeds[k, 1], feeds[k, 2])  # Eq. 23
        m.current[slot] = y
        if antisymmetric:
            m.current[m.opposite[slot]] = -y


@helper
def _as_root(m: Messages, j: int, guess: float) -> float:
    """The potential of node j when it hears all its neighbours."""
    degree = m.start[j + 1] - m.start[j]
    _listen(m, m.start[j], degree, degree)
    return balance(guess, m.capacity[j], m.feeds, degree, m.friction, 0.0)[0]


@helper
def _settle_pair(m: Messages, j: int) -> None:
    """Two leaves joined to each other are never descendants, so one sets their working point as a root."""
    slot = m.start[j]
    k = m.neighbour[slot]
    if m.start[k + 1] - m.start[k] == 1 and m.capacity[j] <= m.capacity[k]:
        mu = _as_root(m, j, 0.0)
        m.current[slot] = limited((m.feeds[0, 0] - mu) * m.feeds[0, 1], m.feeds[0, 2])
        m.current[m.opposite[slot]] = -m.current[slot]


@kernel
def _sweep(
    m: Messages, antisymmetric: bool, sweeps: int, state: Array, order: Array, potential: Array
) -> None:
    """A sweep visits every node once, in random order, each with a random neighbour as its ancestor."""
    n = len(order)
    for _ in range(sweeps):
        for turn in range(n):
            pick = np.uint64(turn + below(state, n - turn))
            j = order[pick]
            order[pick], order[turn] = order[turn], j
        for j in order:
            degree = m.start[j + 1] - m.start[j]
            if degree == 3:  # the paper's case, compiled with its loops unrolled
                _update(m, j, below(state, 3), 2, antisymmetric)
            elif degree > 0:
                _update(m, j, below(state, degree), degree - 1, antisymmetric)
                if degree == 1:
                    _settle_pair(m, j)
    for j in range(n):
        potential[j] = _as_root(m, j, potential[j])
