"""Numbers measured on one solved network."""

import numpy as np

from netalloc.arrays import Array

LINK_STATES = ("idle", "unsaturated", "saturated")
NODE_KINDS = ("surplus", "used_up", "short")
IDLE, UNSATURATED, SATURATED = range(3)
RESOLUTION = 1e-7  # potentials and shortages below this count as none, for capacities of order 1


def shares(codes: Array) -> Array:
    """The fractions of 0, 1 and 2."""
    some, two = np.count_nonzero(codes), np.count_nonzero(codes == 2)
    return np.array([len(codes) - some, some - two, two]) / max(len(codes), 1)


def node_kinds(potential: Array, shortage: Array) -> Array:
    """Indices into NODE_KINDS. Only friction makes nodes that are used up: μ < 0 and ξ = 0."""
    wanting = potential < -RESOLUTION
    return wanting.astype(np.int8) + (wanting & (shortage > 0.5 * RESOLUTION))


def regression_slope(x: Array, y: Array) -> float:
    if len(x) < 2:
        return np.nan
    centred = x - x.mean()
    return float((centred * (y - y.mean())).sum() / np.square(centred).sum())


def clusters(links: Array, n_nodes: int) -> tuple[int, Array]:
    """The number of sets that `links` connect, and the set of each node."""
    from scipy.sparse import coo_array, csgraph  # slow to import, and seldom needed

    graph = coo_array((np.ones(len(links)), tuple(links.T)), shape=(n_nodes, n_nodes))
    return csgraph.connected_components(graph, directed=False)


def largest_cluster(links: Array, n_nodes: int) -> Array:
    """Which nodes belong to the largest set that `links` connect."""
    label = clusters(links, n_nodes)[1]
    return label == np.bincount(label).argmax()
