"""Numbers measured on one solved network."""

import numpy as np

from netalloc.arrays import Array
from netalloc.jit import kernel
from netalloc.network import clusters

LINK_STATES = ("idle", "unsaturated", "saturated")
NODE_KINDS = ("surplus", "used_up", "short")
RESOLUTION = 1e-7  # potentials and shortages below this count as none, for capacities of order 1


def shares(codes: Array) -> Array:
    """The fractions of 0, 1 and 2."""
    return np.array([np.count_nonzero(codes == code) for code in range(3)]) / max(len(codes), 1)


def node_kinds(potential: Array, shortage: Array) -> Array:
    """Indices into NODE_KINDS. Only friction makes nodes that are used up: μ < 0 and ξ = 0."""
    wanting = potential < -RESOLUTION
    return wanting.astype(np.int8) + (wanting & (shortage > 0.5 * RESOLUTION))


def regression_slope(x: Array, y: Array) -> float:
    if len(x) < 2:
        return np.nan
    centred = x - x.mean()
    return float((centred * (y - y.mean())).sum() / np.square(centred).sum())


def histogram(position: Array, bins: int, chosen: Array) -> Array:
    """Counts of the chosen positions in [0, 1), [1, 2), … [bins − 1, bins)."""
    counts = np.zeros(bins, np.int32)
    _count(position, chosen, counts)
    return counts


@kernel
def _count(position: Array, chosen: Array, counts: Array) -> None:
    for k in range(len(position)):
        if 0 <= position[k] < len(counts):
            counts[int(position[k])] += chosen[k]


def largest_cluster(links: Array, n_nodes: int) -> Array:
    """Which nodes belong to the largest set that `links` connect."""
    label = clusters(links, n_nodes)[1]
    return label == np.bincount(label).argmax()
