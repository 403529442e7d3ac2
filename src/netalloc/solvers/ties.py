"""One choice among the optimal potentials, which friction leaves open.

A cluster of nodes that are exactly used up can sit at any level between its neighbours', and each solver
stops at another. States and multipliers must not depend on that, so they are read off the highest potentials.
"""

import numpy as np

from netalloc.arrays import Array
from netalloc.solvers.problem import Problem


def highest_potentials(problem: Problem, potential: Array, current: Array, tolerance: float) -> Array:
    """Each node rises until it reaches 0, is short, or would change a current: a shortest-path problem."""
    from scipy.sparse import csgraph, csr_array  # slow to import, and seldom needed

    n, (source, target), margin = problem.network.n_nodes, problem.network.links.T, 100 * tolerance
    rise = np.where(potential < -problem.friction - margin, 0.0, -potential)
    # A link's target may rise above its source by the spare drive of a full link, and by nothing otherwise.
    spare = problem.drive(potential) - np.sign(current) * problem.drop_for(np.abs(current))
    near = margin / np.maximum(problem.resistance, 1)
    can_fall, can_grow = current > near - problem.backward, current < problem.bandwidth - near
    tails = np.concatenate([np.full(n, n), source[can_fall], target[can_grow]])
    heads = np.concatenate([np.arange(n), target[can_fall], source[can_grow]])
    lengths = np.maximum(np.concatenate([rise, spare[can_fall], -spare[can_grow]]), 1e-300)
    order = np.argsort(tails, kind="stable")  # built by hand, or parallel links would be added up
    graph = csr_array(
        (lengths[order], heads[order], np.searchsorted(tails[order], np.arange(n + 2))), (n + 1, n + 1)
    )
    return np.minimum(potential + csgraph.dijkstra(graph, indices=n)[:n], 0.0)
