"""Find the best way to share a total bandwidth among the links, for quadratic costs.

A link needs no more bandwidth than its current, so the task is to minimise E subject to Σ|y| ≤ budget.
With a toll λ ≥ 0 on that constraint the dual is smooth and convex:

    D(μ, λ) = Σ (μ²/2 − Λμ) + Σ max(|Δμ| − λ, 0)²/2R + λ·budget,    E = −min D.
"""

import numpy as np
from scipy.optimize import Bounds, minimize

from netalloc.network import Network
from netalloc.solvers.api import solve
from netalloc.solvers.solution import ConvergenceError
from netalloc.util.arrays import Array

GAP_PER_NODE = 1e-7
RESTARTS = 20  # the first mostly suffices, but the dual is the stiffer the smaller R is


def optimal_bandwidths(
    network: Network, capacity: Array, budget: float, resistance: float
) -> tuple[Array, float]:
    """Return the links' bandwidths that minimise the energy, given that they sum to at most `budget`.

    Also returns a bound on how far their E/N lies above the best.
    """
    n, (source, target) = network.n_nodes, network.links.T
    unit = 1 / np.sqrt(max(network.n_links, 1))  # gives the toll about the curvature of a potential

    def currents(x: Array) -> Array:
        """Return the links' currents at the point x = (μ, −λ/unit): each drop, less the toll λ, over R."""
        drop = x[source] - x[target]
        return np.sign(drop) * np.maximum(np.abs(drop) + unit * x[n], 0.0) / resistance

    def dual(x: Array) -> tuple[float, Array]:
        """Return the dual function D and its gradient at x = (μ, −λ/unit), all of which is ≤ 0."""
        mu, y = x[:n], currents(x)
        value = (mu * (mu / 2 - capacity)).sum() + resistance * (y * y).sum() / 2 - unit * x[n] * budget
        gradient = mu - capacity + np.bincount(source, y, n) - np.bincount(target, y, n)
        return value, np.append(gradient, unit * (np.abs(y).sum() - budget))

    x = np.zeros(n + 1)
    for _ in range(RESTARTS):
        options = {"ftol": 0.0, "gtol": 1e-10, "maxiter": 20_000}
        x = minimize(dual, x, jac=True, method="L-BFGS-B", bounds=Bounds(-np.inf, 0), options=options).x
        bandwidth = np.abs(currents(x))
        bandwidth *= min(1.0, budget / max(bandwidth.sum(), 1e-300))
        gap = (solve(network, capacity, bandwidth, resistance).energy + dual(x)[0]) / n
        if gap <= GAP_PER_NODE:
            return bandwidth, max(gap, 0.0)
    raise ConvergenceError(
        f"placing the bandwidths stopped with a duality gap of {gap:.2g} per node. Its dual grows stiffer "
        f"as R falls, so raise the resistance from {resistance:.2g}; it can fail below about 1e-4",
        gap,
    )
