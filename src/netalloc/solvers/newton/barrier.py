"""Find a starting point for Newton's method on stiff networks, by following the central path.

Mehrotra's predictor–corrector method on the Kuhn–Tucker conditions (Eq. 6). Its step count hardly
depends on the scales of R, W and Λ, and each step is one weighted Laplacian. The four inequalities are
stacked: slack = (surplus, ξ, W − y, W + y), with multipliers (−μ, −α, −γ⁺, −γ⁻).
"""

from typing import NamedTuple

import numpy as np

from netalloc.kernels.jit import helper, kernel
from netalloc.solvers.newton.laplacian import Matrix, enlarged, new_matrix, prepare, solve_into
from netalloc.solvers.problem import Problem
from netalloc.util.arrays import Array


class Terms(NamedTuple):
    """The problem's data as the interior-point kernel takes them, in units of the problem's scale."""

    links: Array
    resistance: Array
    bias: Array
    capacity: Array
    friction: float
    anharmonicity: float
    cubic: float  # the anharmonicity of ψ


class Work(NamedTuple):
    """Scratch arrays for an interior-point step: five of the nodes, one of the links, four of the slacks."""

    give: Array
    node_force: Array
    deficit: Array
    right: Array
    d_price: Array
    link_force: Array
    inverse: Array  # of the slack
    aim: Array
    d_slack: Array
    d_multiplier: Array


class CentralPath:
    """The interior-point method's present point on its way to the optimum, in units of `problem.scale`."""

    def __init__(self, problem: Problem) -> None:
        self.scale, n = problem.scale, problem.network.n_nodes
        self.capacity = problem.capacity / self.scale
        friction = problem.friction / self.scale
        anharmonicity = problem.anharmonicity * self.scale
        cubic = problem.shortage_anharmonicity * self.scale
        most = 1 + max(abs(self.capacity).sum(), 2 * problem.largest_flow / self.scale)
        forward, backward = (
            np.minimum(problem.each_link(w) / self.scale, most) for w in (problem.bandwidth, problem.backward)
        )
        used = forward + backward > 2e-18
        self.directed = problem.bias is not None
        self.links = problem.network.links[used].astype(np.uint32)
        forward = forward[used]
        backward = backward[used]
        m = len(forward)
        bias = np.zeros(m) if problem.bias is None else problem.bias[used] / self.scale
        resistance = problem.each_link(problem.resistance)[used]
        self._terms = Terms(self.links, resistance, bias, self.capacity, friction, anharmonicity, cubic)
        self._work = Work._make([*np.empty((5, n)), np.empty(m), *np.empty((4, 2 * n + 2 * m))])
        self._matrix = new_matrix(self.links, n)
        self.current = (np.minimum(forward, 1) - np.minimum(backward, 1)) / 2  # strictly inside
        surplus = np.maximum(self.capacity, 0) + 1
        shortage = np.maximum(-self.capacity, 0) + 1
        self.slack = np.concatenate([surplus, shortage, forward - self.current, backward + self.current])
        self.multiplier = (1 + friction + cubic) / self.slack
        self.passes = 0.0

    def potential(self) -> Array:
        """Return the present estimate of the potentials, in the problem's units; 0 at a clear surplus."""
        surplus = self.slack[: len(self.capacity)]
        price = self.multiplier[: len(self.capacity)]
        return np.where((surplus > price) & ((self.capacity > 0) | self.directed), 0.0, -price * self.scale)

    def follow(self, goal: float, most_steps: int) -> int:
        """Take interior-point steps until the barrier is down to `goal`, and return how many were taken.

        The barrier is the mean of slack × multiplier.
        """
        point, steps = (self.slack, self.multiplier, self.current), 0
        while True:
            taken, passes, lacks_room = _follow_path(
                self._terms, *point, self._work, self._matrix, goal, most_steps - steps
            )
            steps += taken
            self.passes += passes
            if not lacks_room:
                return steps
            self._matrix = enlarged(self._matrix)


@kernel
def _follow_path(
    terms: Terms,
    slack: Array,
    multiplier: Array,
    current: Array,
    work: Work,
    matrix: Matrix,
    goal: float,
    most_steps: int,
) -> tuple[int, int, bool]:
    """Take predictor–corrector steps, in place, until the barrier is down to `goal` or the steps run out.

    Returns the steps, the passes over the links, and whether it stopped for lack of room in the matrix.
    """
    passes = 0
    for steps in range(most_steps):
        barrier = _mean_product(slack, multiplier)
        if not barrier > goal:
            return steps, passes, False
        _linearise(terms, slack, multiplier, current, work, matrix)
        if not prepare(matrix):
            return steps, passes, True
        work.aim[:] = 0.0
        work.d_price[:] = 0.0
        # The predictor aims at products of 0, and the corrector at what the predictor shows to be in reach.
        for is_corrector in False, True:
            _set_right_side(terms, slack, multiplier, work, matrix.weight)
            passes += solve_into(matrix, work.right, 0.01 if is_corrector else 0.1, work.d_price)
            reach = 1.0 / _complete_step(terms, slack, multiplier, work, matrix.weight)
            if not is_corrector:
                _set_corrector_aim(work, barrier, min(reach, 1.0))
        length = min(0.99 * reach, 1.0)
        for k in range(len(current)):
            current[k] += length * work.d_slack[len(slack) - len(current) + k]
        for k in range(len(slack)):
            slack[k] += length * work.d_slack[k]
            multiplier[k] += length * work.d_multiplier[k]
        passes += 1
    return most_steps, passes, False


@helper
def _mean_product(first: Array, second: Array) -> float:
    """Return the mean of first × second, for arrays of even length. Two sums run side by side, for speed."""
    even = odd = 0.0
    for k in range(len(first) // 2):
        even += first[2 * k] * second[2 * k]
        odd += first[2 * k + 1] * second[2 * k + 1]
    return (even + odd) / len(first)


@helper
def _set_corrector_aim(work: Work, barrier: float, length: float) -> None:
    """Set the products slack × multiplier that the corrector step aims at, by Mehrotra's rule.

    To first order, a predictor step of this `length` takes that share of each product away.
    """
    reached = (1 - length) * barrier + length * length * _mean_product(work.d_slack, work.d_multiplier)
    centring = max(reached / barrier, 0.0) ** 3
    for k in range(len(work.aim)):
        work.aim[k] = centring * barrier - work.d_slack[k] * work.d_multiplier[k]


@helper
def _linearise(
    terms: Terms, slack: Array, multiplier: Array, current: Array, work: Work, matrix: Matrix
) -> None:
    """Fill in the matrix and the forces of an interior-point step, linearised at the present point.

    All unknowns but the prices are eliminated, which leaves a diagonal plus a weighted Laplacian.
    """
    n, m, inverse = len(terms.capacity), len(current), work.inverse
    for k in range(len(slack)):
        inverse[k] = 1.0 / slack[k]
    for i in range(n):
        shortage = slack[n + i]
        work.give[i] = 1.0 / (1.0 + 2.0 * terms.cubic * shortage + multiplier[n + i] * inverse[n + i])
        matrix.diagonal[i] = work.give[i] + slack[i] / multiplier[i]
        work.node_force[i] = multiplier[i] - terms.friction - shortage * (1.0 + terms.cubic * shortage)
        work.deficit[i] = -terms.capacity[i] - shortage
    for k in range(m):
        source = terms.links[k, 0]
        target = terms.links[k, 1]
        upper = 2 * n + k
        lower = 2 * n + m + k
        y, r = current[k], terms.resistance[k]
        bend = terms.anharmonicity * abs(y)
        walls = multiplier[upper] * inverse[upper] + multiplier[lower] * inverse[lower]
        matrix.weight[k] = 1.0 / (r * (1.0 + 2.0 * bend) + walls)
        work.link_force[k] = multiplier[target] - multiplier[source] + terms.bias[k] - r * y * (1.0 + bend)
        work.deficit[source] += y
        work.deficit[target] -= y


@helper
def _set_right_side(terms: Terms, slack: Array, multiplier: Array, work: Work, weight: Array) -> None:
    """Fill `work.right` with the right-hand side of the linear system for the change of prices.

    The part of the step that needs no change of prices goes into `work.d_slack`.
    """
    n = len(terms.capacity)
    m = len(terms.links)
    aim = work.aim
    inverse = work.inverse
    for i in range(n):
        work.d_slack[n + i] = relief = work.give[i] * (work.node_force[i] + aim[n + i] * inverse[n + i])
        work.right[i] = work.deficit[i] - relief + aim[i] / multiplier[i]
    for k in range(m):
        upper, lower = 2 * n + k, 2 * n + m + k
        pull = aim[lower] * inverse[lower] - aim[upper] * inverse[upper]
        work.d_slack[lower] = flow = weight[k] * (work.link_force[k] + pull)
        work.right[terms.links[k, 0]] += flow
        work.right[terms.links[k, 1]] -= flow


@helper
def _complete_step(terms: Terms, slack: Array, multiplier: Array, work: Work, weight: Array) -> float:
    """Derive the change of every slack and multiplier from the change of prices.

    Returns the largest share that the whole step takes off a slack or a multiplier, at least ½.
    """
    d_price = work.d_price
    n = len(d_price)
    m = len(terms.links)
    d_slack = work.d_slack
    d_multiplier = work.d_multiplier
    for i in range(n):
        d_slack[i] = (work.aim[i] - slack[i] * d_price[i]) / multiplier[i] - slack[i]
        d_slack[n + i] += work.give[i] * d_price[i]
        d_multiplier[i] = d_price[i]
    for k in range(m):
        flow = d_slack[2 * n + m + k] + weight[k] * (d_price[terms.links[k, 1]] - d_price[terms.links[k, 0]])
        d_slack[2 * n + k], d_slack[2 * n + m + k] = -flow, flow
    for k in range(n, len(slack)):
        d_multiplier[k] = (work.aim[k] - multiplier[k] * d_slack[k]) * work.inverse[k] - multiplier[k]
    share = 0.5
    for k in range(len(slack)):
        if -d_slack[k] > share * slack[k] or -d_multiplier[k] > share * multiplier[k]:
            share = max(-d_slack[k] / slack[k], -d_multiplier[k] / multiplier[k])
    return share
