"""Solve by message passing (Eqs. 18–23), with two-parameter messages and backward working points.

The slot of node j that points to k holds the message (A_jk, B_jk) that k sent, and the current y_jk
that j draws from k.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from netalloc.costs import limited, transport_curvature, transport_slope
from netalloc.kernels.jit import helper, kernel
from netalloc.kernels.splitmix import below, new_state, shuffle
from netalloc.solvers.certificate import Iterate, certify
from netalloc.solvers.node_equation import balance, balance_two
from netalloc.solvers.problem import Problem
from netalloc.solvers.solution import ConvergenceError
from netalloc.solvers.sweeps import MAX_SWEEPS, slot_values, sweep_until
from netalloc.util.arrays import Array

MAX_ITERATIONS = MAX_SWEEPS


class Messages(NamedTuple):
    """The state of message passing: the network, the costs, and each slot's message and working point."""

    start: Array
    neighbour: Array
    opposite: Array
    limits: Array  # the largest inflow and outflow of each slot
    resistance: Array
    bias: Array
    feeds: Array  # scratch space for the node that is being updated
    capacity: Array
    friction: float
    anharmonicity: float
    cubic: float  # the anharmonicity of ψ
    antisymmetric: bool
    damping: float
    slope: Array  # A
    curvature: Array  # B
    current: Array  # y
    latest: Array  # each node's last cavity potential, whoever the ancestor was


Sweep = Callable[[Messages, int, Array, Array, Array], None]  # sweeps, random state, order, potential


def run(
    problem: Problem,
    tol: float,
    max_iterations: int,
    seed: int,
    antisymmetric: bool = True,
    damping: float | None = None,
    singly_from: float = math.inf,
) -> Iterate:
    """Solve by backward message passing, until the residual is within `tol` or the sweeps run out.

    The last three arguments are changed only to measure the work. `antisymmetric` sets y_kj = −y_jk at every
    update; `damping` is the share of the old y that Eq. 23 keeps; `singly_from` is as in `sweep_until`.
    """
    if damping is None:  # a steep ψ makes the undamped working points cycle
        damping = 0.5 if problem.shortage_anharmonicity > 0 else 0.0
    return pass_messages(problem, tol, max_iterations, seed, _sweep, singly_from, antisymmetric, damping)[0]


def converged_messages(problem: Problem, tol: float, seed: int) -> tuple[Messages, float]:
    """Pass messages until they converge, and return them with the error bound of their potentials.

    Raises ConvergenceError if that bound does not reach `tol`.
    """
    iterate, messages = pass_messages(problem, tol, MAX_ITERATIONS, seed, _sweep)
    if not (residual := certify(problem, iterate.potential).residual) <= tol:
        raise ConvergenceError(f"message passing stopped with error {residual:.2g} > tol {tol:.2g}", residual)
    return messages, residual


def pass_messages(
    problem: Problem,
    tol: float,
    max_iterations: int,
    seed: int,
    sweep: Sweep,
    singly_from: float = math.inf,
    antisymmetric: bool = True,
    damping: float = 0.0,
) -> tuple[Iterate, Messages]:
    """Repeat the kernel `sweep` from zero messages until `tol` is met or the sweeps run out.

    Returns the last iterate and the messages. The backward and the forward scheme differ only in `sweep`.
    """
    slots, n = problem.network._adjacency, problem.network.n_nodes
    slope, curvature, current = np.zeros((3, len(slots.link)))
    links = slots.start, slots.neighbour, slots.opposite, *slot_values(problem)
    costs = problem.capacity, problem.friction, problem.anharmonicity, problem.shortage_anharmonicity
    messages = Messages(*links, *costs, antisymmetric, float(damping), slope, curvature, current, np.zeros(n))
    state = new_state(np.random.default_rng(seed))
    order = np.arange(n, dtype=np.uint32)
    potential = np.zeros(n)

    def advance(sweeps: int) -> Array:
        """Make this many more sweeps of message passing, and return the potentials."""
        sweep(messages, sweeps, state, order, potential)
        return potential

    def shift(change: Array) -> None:
        """Add `change` to each node's potential, and to the potentials in the messages that it has sent."""
        np.minimum(messages.latest + change, 0.0, out=messages.latest)
        np.maximum(slope - change[slots.neighbour], 0.0, out=slope)

    return sweep_until(problem, tol, max_iterations, advance, shift, singly_from), messages


@helper
def _feed(m: Messages, slot: int, anharmonicity: float) -> tuple[float, float]:
    """Return the level and conductance of a descendant's term in Eq. 22, from the message in its slot."""
    y, r = m.current[slot], m.resistance[slot]
    stiffness = r * transport_curvature(y, anharmonicity) + m.curvature[slot]
    level = stiffness * y - r * transport_slope(y, anharmonicity) - m.slope[slot]
    return level + m.bias[slot] if len(m.bias) else level, 1.0 / stiffness


@helper
def fill_feeds(m: Messages, first: int, count: int, ancestor: int) -> None:
    """Fill `m.feeds` from the messages in `count` slots from `first` on, skipping the ancestor's slot."""
    for k in range(count):
        slot = np.uint64(first + k + (ancestor <= k))
        m.feeds[k, 0], m.feeds[k, 1] = _feed(m, slot, m.anharmonicity)
        m.feeds[k, 2], m.feeds[k, 3] = m.limits[slot, 0], m.limits[slot, 1]


@helper
def send_forward(m: Messages, slot: int, mu: float, give: float) -> None:
    """Store the message (A, B) of Eqs. 18 and 19 that a node at potential μ sends to its ancestor.

    `give` is how fast the node's balance falls as μ rises.
    """
    m.slope[slot], m.curvature[slot] = -mu, (mu < 0.0) / give


@helper
def _send_back(
    m: Messages, slot: int, feed: Array | tuple[float, float], mu: float, antisymmetric: bool
) -> None:
    """Store the current that a node at potential μ draws from a descendant: the working point of Eq. 23."""
    y = limited((feed[0] - mu) * feed[1], m.limits[slot, 0], m.limits[slot, 1])
    if m.damping:
        y += m.damping * (m.current[slot] - y)
    m.current[slot] = y
    if antisymmetric:
        m.current[m.opposite[slot]] = -y


@helper
def balance_node(m: Messages, j: int, resource: float, count: int, back: int) -> tuple[float, float]:
    """Solve Eq. 21 for the potential μ of node j with its first `count` feeds, and keep μ in `m.latest`.

    Returns μ, and how fast the node's balance falls as μ rises.
    """
    # With friction, A jumps where a node runs out and B is infinite there, so bare messages cycle.
    # One more feed ties μ to its last value, which smooths the jump and moves no fixed point.
    feeds = m.feeds
    last = m.latest[j]
    heard = count + (m.friction > 0.0)
    feeds[count, 0], feeds[count, 1] = last, max(2.0, 0.5 / m.resistance[back])
    feeds[count, 2] = feeds[count, 3] = np.inf
    m.latest[j], give = balance(last, resource, feeds, heard, m.friction, 0.0, m.cubic)
    return m.latest[j], give


@helper
def _update(m: Messages, j: int, ancestor: int, count: int) -> None:
    """Update node j from its `count` descendants: send (A, B) forward and new working points backward."""
    first = m.start[j]
    back = m.opposite[first + ancestor]
    fill_feeds(m, first, count, ancestor)
    mu, give = balance_node(m, j, m.capacity[j] - m.current[back], count, back)
    send_forward(m, back, mu, give)
    for k in range(count):
        _send_back(m, first + k + (ancestor <= k), m.feeds[k], mu, m.antisymmetric)


@helper
def _update_three(m: Messages, j: int, ancestor: int) -> None:
    """Update the messages of node j in closed form, for the paper's case: three links and quadratic costs."""
    first = m.start[j]
    back = m.opposite[np.uint64(first + ancestor)]
    left = np.uint64(first + (ancestor == 0))
    right = np.uint64(first + 1 + (ancestor < 2))
    one, other = _feed(m, left, 0.0), _feed(m, right, 0.0)
    pulls = (one[0] * one[1], one[1], m.limits[left, 0]), (other[0] * other[1], other[1], m.limits[right, 0])
    mu, give = balance_two(m.capacity[j] - m.current[back], *pulls)
    send_forward(m, back, mu, give)
    _send_back(m, left, one, mu, m.antisymmetric)
    _send_back(m, right, other, mu, m.antisymmetric)


@helper
def root_potential(m: Messages, j: int, guess: float) -> float:
    """Return the potential of node j as the root of the tree, with the messages of all its neighbours."""
    degree = m.start[j + 1] - m.start[j]
    fill_feeds(m, m.start[j], degree, degree)
    return balance(guess, m.capacity[j], m.feeds, degree, m.friction, 0.0, m.cubic)[0]


@helper
def _update_isolated_pair(m: Messages, j: int) -> None:
    """Set the working point of leaf j's link, if its only neighbour is a leaf too.

    Two such leaves are never descendants, so the one with less capacity sets it as a root.
    """
    slot = m.start[j]
    k = m.neighbour[slot]
    if m.start[k + 1] - m.start[k] == 1 and m.capacity[j] <= m.capacity[k]:
        m.latest[j] = mu = root_potential(m, j, m.latest[j])
        _send_back(m, slot, m.feeds[0], mu, True)


@kernel
def _sweep(m: Messages, sweeps: int, state: Array, order: Array, potential: Array) -> None:
    """Make `sweeps` sweeps of backward message passing, then write each node's potential to `potential`.

    A sweep visits every node once, in random order, each with a random neighbour as its ancestor.
    """
    n = len(order)
    for _ in range(sweeps):
        shuffle(order, state)
        for j in order:
            degree = m.start[j + 1] - m.start[j]
            if degree == 3 and m.friction == m.anharmonicity == m.cubic == 0.0 and not len(m.bias):
                _update_three(m, j, below(state, 3))
            elif degree > 0:
                _update(m, j, below(state, degree), degree - 1)
                if degree == 1:
                    _update_isolated_pair(m, j)
    for j in range(n):
        potential[j] = root_potential(m, j, m.latest[j] if m.friction else potential[j])
