"""Run price iteration or message passing on four problems at once, one in each vector lane.

It is for the paper's case: three links at every node, all alike, and quadratic costs. The problems share the
graph and the order of updates, so there is nothing to gather. Each starts cold, and is read off at the first
of the regular checks that it passes, whatever the other lanes do. More lanes would overflow the registers and
the cache.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from netalloc.kernels.jit import helper, kernel
from netalloc.kernels.lanes import (
    NARROW,
    Vector,
    aligned,
    bits,
    load_narrow,
    magnitude,
    maximum,
    minimum,
    store,
    where,
)
from netalloc.kernels.splitmix import new_state, shuffle_and_choose
from netalloc.solvers.certificate import Iterate
from netalloc.solvers.node_equation import Feed, balance_three, balance_two, inflow_at, leaves_piece, piece_at
from netalloc.solvers.problem import Problem
from netalloc.solvers.sweeps import MAX_SWEEPS
from netalloc.util.arrays import Array

BURST = 32  # sweeps between checks


class Group(NamedTuple):
    """The arrays of four problems on one graph, interleaved so that each problem has a vector lane.

    Node j has the slots 3j to 3j + 2. Each value of a node or slot is NARROW numbers in a row.
    """

    neighbour: Array
    opposite: Array
    bandwidth: Array
    resistance: Array
    capacity: Array
    potential: Array
    residual: Array


def can_batch(problem: Problem) -> bool:
    """Return whether a problem is the paper's case, which can be solved four at a time.

    That takes three links at every node, all alike and not very narrow, and quadratic costs.
    """
    alike = problem.bias is None and problem.bandwidth.size == problem.resistance.size == 1
    plain = (
        alike
        and not (problem.friction or problem.anharmonicity or problem.shortage_anharmonicity)
        and problem.bandwidth[0] > 1e-4 * problem.scale
    )
    return bool(plain and (problem.network.degree == 3).all())


def run(method: str, problems: Sequence[Problem], tols: Sequence[float], seed: int) -> list[Iterate]:
    """Solve problems on one network in groups of four, and return their iterates in the order given."""
    # Problems of similar bandwidth need about as many sweeps, so they share a group.
    order = sorted(range(len(problems)), key=lambda k: -problems[k].bandwidth[0])
    iterates: dict[int, Iterate] = {}
    for start in range(0, len(order), NARROW):
        group = order[start : start + NARROW]
        solved = _run_group(method, [problems[k] for k in group], np.array([tols[k] for k in group]), seed)
        iterates |= zip(group, solved, strict=True)
    return [iterates[k] for k in range(len(problems))]


def _run_group(method: str, problems: list[Problem], tols: Array, seed: int) -> list[Iterate]:
    """Sweep up to four problems together, and return each one's first iterate within its tolerance.

    A problem that has none after MAX_SWEEPS gets its last iterate.
    """
    network = problems[0].network
    filled = (problems * NARROW)[:NARROW]  # spare lanes repeat the problems
    slots, n = network._adjacency, network.n_nodes
    capacity, potential = aligned(2, n * NARROW, np.float64)
    capacity[:], potential[:] = np.column_stack([p.capacity for p in filled]).ravel(), 0.0
    links = np.array([[min(p.bandwidth[0], 1e100) for p in filled], [p.resistance[0] for p in filled]])
    lanes = Group(slots.neighbour, slots.opposite, links[0], links[1], capacity, potential, np.empty(NARROW))
    if method == "message_passing":
        messages = aligned(1, 9 * n * NARROW, np.float64)[0]
        messages.reshape(-1, 3, NARROW)[:] = [np.zeros(NARROW), 1 / lanes.resistance, np.zeros(NARROW)]
        state = new_state(np.random.default_rng(seed))
        order = np.arange(n, dtype=np.uint32)
    iterates: dict[int, Iterate] = {}
    for sweeps in range(BURST, MAX_SWEEPS + 1, BURST):
        if method == "message_passing":
            _pass_messages(lanes, messages, state, order)
        else:
            _iterate_prices(lanes)
        is_done = ~(lanes.residual[: len(tols)] > tols)  # a residual of NaN ends a problem too
        is_last_burst = sweeps + BURST > MAX_SWEEPS
        for k in np.flatnonzero(is_done | is_last_burst).tolist():
            if k not in iterates:
                iterates[k] = Iterate(potential[k::NARROW].copy(), sweeps, sweeps)
        if len(iterates) == len(problems):
            break
    return [iterates[k] for k in range(len(problems))]


@helper
def _store_residuals(lanes: Group) -> None:
    """Compute each problem's largest residual, as the certificate defines it, into `lanes.residual`.

    This only decides when to stop: the certificate checks each answer again.
    """
    bandwidth = load_narrow(lanes.bandwidth, 0)
    conductance = 1.0 / load_narrow(lanes.resistance, 0)
    worst = load_narrow(0.0, 0)
    for j in range(len(lanes.neighbour) // 3):
        own = load_narrow(lanes.potential, j * NARROW)
        left = load_narrow(lanes.capacity, j * NARROW)
        for slot in range(3 * j, 3 * j + 3):
            free = (load_narrow(lanes.potential, lanes.neighbour[slot] * NARROW) - own) * conductance
            left = left + maximum(minimum(free, bandwidth), 0.0 - bandwidth)
        worst = maximum(magnitude(own - minimum(left, 0.0)), worst)
    store(lanes.residual, 0, worst)


@kernel
def _iterate_prices(lanes: Group) -> None:
    """Make BURST sweeps of price iteration (Eqs. 24–25) on four problems, then store their residuals.

    A node's equation is piecewise linear. It is solved on the piece of the old potential, and in full only
    where the answer leaves that piece.
    """
    bandwidth = load_narrow(lanes.bandwidth, 0)
    g = 1.0 / load_narrow(lanes.resistance, 0)
    mu = lanes.potential
    for _ in range(BURST):
        for j in range(len(lanes.neighbour) // 3):
            first = load_narrow(mu, lanes.neighbour[np.uint64(3 * j)] * NARROW) * g, g, bandwidth
            second = load_narrow(mu, lanes.neighbour[np.uint64(3 * j + 1)] * NARROW) * g, g, bandwidth
            third = load_narrow(mu, lanes.neighbour[np.uint64(3 * j + 2)] * NARROW) * g, g, bandwidth
            resource = load_narrow(lanes.capacity, j * NARROW)
            old = load_narrow(mu, j * NARROW)
            x = inflow_at(first, old)
            y = inflow_at(second, old)
            z = inflow_at(third, old)
            a = piece_at(first, x)
            b = piece_at(second, y)
            c = piece_at(third, z)
            new = minimum((resource + a[0] + (b[0] + c[0])) / (1.0 + a[1] + (b[1] + c[1])), 0.0)
            changed = leaves_piece(first, x, new) | leaves_piece(second, y, new) | leaves_piece(third, z, new)
            if bits(changed):
                new = where(changed, balance_three(resource, first, second, third), new)
            store(mu, j * NARROW, new)
    _store_residuals(lanes)


# A slot holds −A, 1/(R + B) and y side by side.
_POTENTIAL = 0
_CONDUCTANCE = NARROW
_CURRENT = 2 * NARROW
_SLOT = 3 * NARROW


@helper
def _feed(messages: Array, slot: int, bandwidth: Vector, resistance: Vector) -> Feed:
    """Return the pull, conductance and bandwidth of a descendant's term in Eq. 22, from its message."""
    at = slot * _SLOT
    g = load_narrow(messages, at + _CONDUCTANCE)
    y = load_narrow(messages, at + _CURRENT)
    return y - g * (resistance * y - load_narrow(messages, at + _POTENTIAL)), g, bandwidth


@helper
def _send_back(lanes: Group, messages: Array, slot: int, feed: Feed, mu: Vector) -> None:
    """Store the current that a node at potential μ draws from a descendant (Eq. 23), with y_kj = −y_jk."""
    y = inflow_at(feed, mu)
    store(messages, slot * _SLOT + _CURRENT, y)
    store(messages, lanes.opposite[np.uint64(slot)] * _SLOT + _CURRENT, 0.0 - y)


@kernel
def _pass_messages(lanes: Group, messages: Array, state: Array, order: Array) -> None:
    """Make BURST sweeps of message passing (Eqs. 18–23) on four problems; store potentials and residuals.

    In a sweep each node, in random order, sends a message to one random neighbour, its ancestor. It sends
    back to the two others the currents that it would like from them.
    """
    w = load_narrow(lanes.bandwidth, 0)
    r = load_narrow(lanes.resistance, 0)
    unloaded, ancestors = 1.0 / r, np.empty(len(order), np.uint8)
    for _ in range(BURST):
        shuffle_and_choose(order, ancestors, 3, state)  # beforehand, so that no update waits for its address
        for turn, j in enumerate(order):
            ancestor = ancestors[turn]
            back = lanes.opposite[np.uint64(3 * j + ancestor)] * _SLOT
            left, right = 3 * j + (ancestor == 0), 3 * j + 1 + (ancestor < 2)
            one = _feed(messages, left, w, r)
            other = _feed(messages, right, w, r)
            resource = load_narrow(lanes.capacity, j * NARROW) - load_narrow(messages, back + _CURRENT)
            y = load_narrow(messages, left * _SLOT + _CURRENT)
            z = load_narrow(messages, right * _SLOT + _CURRENT)
            a, b = piece_at(one, y), piece_at(other, z)
            give = 1.0 + a[1] + b[1]
            mu = minimum((resource + a[0] + b[0]) / give, 0.0)
            changed = leaves_piece(one, y, mu) | leaves_piece(other, z, mu)
            if bits(changed):
                exact = balance_two(resource, one, other)
                mu = where(changed, exact[0], mu)
                give = where(changed, exact[1], give)
            store(messages, back + _POTENTIAL, mu)
            store(messages, back + _CONDUCTANCE, where(mu < 0.0, give / (r * give + 1.0), unloaded))
            _send_back(lanes, messages, left, one, mu)
            _send_back(lanes, messages, right, other, mu)
    for j in range(len(order)):
        feeds = (
            _feed(messages, 3 * j, w, r),
            _feed(messages, 3 * j + 1, w, r),
            _feed(messages, 3 * j + 2, w, r),
        )
        store(lanes.potential, j * NARROW, balance_three(load_narrow(lanes.capacity, j * NARROW), *feeds))
    _store_residuals(lanes)
