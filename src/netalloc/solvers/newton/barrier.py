"""A starting point for Newton's method on stiff networks, by following the central path.

Mehrotra's predictor–corrector method on the Kuhn–Tucker conditions (Eq. 6). Its step count hardly
depends on the scales of R, W and Λ, and each step is one weighted Laplacian. The four inequalities are
stacked: slack = (surplus, ξ, W − y, W + y), with multipliers (−μ, −α, −γ⁺, −γ⁻).
"""

import numpy as np

from netalloc.arrays import Array
from netalloc.solvers.newton.laplacian import Laplacian
from netalloc.solvers.problem import Problem


class CentralPath:
    """Works in units of the problem's scale."""

    def __init__(self, problem: Problem) -> None:
        self.scale, n = problem.scale, problem.network.n_nodes
        self.capacity = problem.capacity / self.scale
        self.friction, self.anharmonicity = problem.friction / self.scale, problem.anharmonicity * self.scale
        self.cubic = problem.shortage_anharmonicity * self.scale
        most = 1 + max(abs(self.capacity).sum(), 2 * problem.largest_flow / self.scale)
        forward, backward = (
            np.minimum(problem.each_link(w) / self.scale, most) for w in (problem.bandwidth, problem.backward)
        )
        used, self.directed = forward + backward > 2e-18, problem.bias is not None
        self.bias = 0.0 if problem.bias is None else problem.bias[used] / self.scale
        self.links = problem.network.links[used]
        self.source, self.target = self.links.T.astype(np.intp)
        self.resistance, forward, backward = (
            problem.each_link(problem.resistance)[used],
            forward[used],
            backward[used],
        )
        m = len(forward)
        self.parts = slice(n), slice(n, 2 * n), slice(2 * n, 2 * n + m), slice(2 * n + m, None)
        self.current = (np.minimum(forward, 1) - np.minimum(backward, 1)) / 2  # strictly inside
        surplus, shortage = np.maximum(self.capacity, 0) + 1, np.maximum(-self.capacity, 0) + 1
        self.slack = np.concatenate([surplus, shortage, forward - self.current, backward + self.current])
        self.multiplier = (1 + self.friction + self.cubic) / self.slack
        self.passes = 0.0

    @property
    def barrier(self) -> float:
        return float((self.slack * self.multiplier).mean())

    def potential(self) -> Array:
        surplus, price = self.slack[self.parts[0]], self.multiplier[self.parts[0]]
        return np.where((surplus > price) & ((self.capacity > 0) | self.directed), 0.0, -price * self.scale)

    def _inflow(self, current: Array) -> Array:
        n = len(self.capacity)
        return np.bincount(self.target, current, n) - np.bincount(self.source, current, n)

    def advance(self) -> None:
        slack, multiplier, y = self.slack, self.multiplier, self.current
        node, short, upper, lower = self.parts
        price, stiffness = multiplier[node], multiplier / slack
        bend = self.anharmonicity * np.abs(y)
        weight = 1 / (self.resistance * (1 + 2 * bend) + stiffness[upper] + stiffness[lower])
        give = 1 / (1 + 2 * self.cubic * slack[short] + stiffness[short])
        matrix = Laplacian(self.links, weight, give + slack[node] / price)
        link_force = price[self.target] - price[self.source] + self.bias - self.resistance * y * (1 + bend)
        node_force = price - self.friction - slack[short] * (1 + self.cubic * slack[short])
        deficit = -self.capacity - self._inflow(y) - slack[short]

        def direction(aim: Array, accuracy: float) -> tuple[Array, Array, float]:
            """The step that makes slack × multiplier = aim, and how far it can go."""
            pull = aim / slack
            flow, relief = (
                weight * (link_force - pull[upper] + pull[lower]),
                give * (node_force + pull[short]),
            )
            d_price = matrix.solve(deficit - self._inflow(flow) - relief + aim[node] / price, accuracy)
            flow += weight * (d_price[self.target] - d_price[self.source])
            d_surplus = (aim[node] - slack[node] * d_price) / price - slack[node]
            d_slack = np.concatenate([d_surplus, relief + give * d_price, -flow, flow])
            d_multiplier = pull - multiplier - stiffness * d_slack
            d_multiplier[node] = d_price
            return (
                d_slack,
                d_multiplier,
                -1 / min((d_slack / slack).min(), (d_multiplier / multiplier).min(), -0.5),
            )

        d_slack, d_multiplier, reach = direction(np.zeros_like(slack), 1e-3)
        length, barrier = min(reach, 1.0), self.barrier
        centring = (((slack + length * d_slack) * (multiplier + length * d_multiplier)).mean() / barrier) ** 3
        d_slack, d_multiplier, reach = direction(centring * barrier - d_slack * d_multiplier, 1e-5)
        length = min(0.99 * reach, 1.0)
        self.current += length * d_slack[lower]
        self.slack += length * d_slack
        self.multiplier += length * d_multiplier
        self.passes += matrix.products + 1
