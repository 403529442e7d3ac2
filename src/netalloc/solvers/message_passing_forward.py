"""Message passing with forward information provision, which the paper only cites. The derivation is ours.

There is no backward message. Node j solves its own equation with the messages of all its neighbours, the
ancestor's too. The current that this gives on the ancestor's link is the working point y_ij, and (A, B) of
Eqs. 18 and 19 are taken there and sent with it. A working point from the link's two messages alone would
cycle once links saturate.
"""

import math

from netalloc.costs import accepted_shortage, limited
from netalloc.kernels.jit import helper, kernel
from netalloc.kernels.splitmix import below, shuffle
from netalloc.solvers import message_passing
from netalloc.solvers.certificate import Iterate
from netalloc.solvers.message_passing import Messages, balance_node, fill_feeds, root_potential, send_forward
from netalloc.solvers.problem import Problem
from netalloc.util.arrays import Array

MAX_ITERATIONS = message_passing.MAX_ITERATIONS


def run(
    problem: Problem, tol: float, max_iterations: int, seed: int, singly_from: float = math.inf
) -> Iterate:
    """Solve by forward message passing, until the residual is within `tol` or the sweeps run out."""
    return message_passing.pass_messages(problem, tol, max_iterations, seed, _sweep, singly_from)[0]


@helper
def _update(m: Messages, j: int, ancestor: int, degree: int) -> None:
    """Balance node j against all its neighbours, and send its ancestor a working point and (A, B)."""
    back, feeds = m.opposite[m.start[j] + ancestor], m.feeds
    fill_feeds(m, m.start[j], degree, degree)
    mu = balance_node(m, j, m.capacity[j], degree, back)[0]
    # At the working point, μ also balances the node without its ancestor, so A = −μ. B leaves that link out.
    give = (mu <= -m.friction) / (1.0 + 2.0 * m.cubic * accepted_shortage(mu, m.friction, m.cubic))
    for k in range(degree + (m.friction > 0.0)):
        free = (feeds[k, 0] - mu) * feeds[k, 1]
        if k == ancestor:
            m.current[back] = -limited(free, feeds[k, 2], feeds[k, 3])
        elif -feeds[k, 3] < free < feeds[k, 2]:
            give += feeds[k, 1]
    send_forward(m, back, mu, give)


@kernel
def _sweep(m: Messages, sweeps: int, state: Array, order: Array, potential: Array) -> None:
    """Make `sweeps` sweeps of forward message passing, then write each node's potential to `potential`.

    In a sweep each node, in random order, sends one message to a random neighbour.
    """
    for _ in range(sweeps):
        shuffle(order, state)
        for j in order:
            degree = m.start[j + 1] - m.start[j]
            if degree > 0:
                _update(m, j, below(state, degree), degree)
    for j in range(len(order)):
        potential[j] = root_potential(m, j, m.latest[j])
