"""Places on the page for a network's nodes."""

import numpy as np

from netalloc.util.arrays import Array

PIVOT_WORK = 600_000  # distances kept: all of them for a small network, those to a few nodes for a large one


def _hops(links: Array, n_nodes: int, start: Array) -> Array:
    """Links from each node of `start` to every node; inf where there is no way."""
    if n_nodes <= 300:  # Floyd and Warshall's method takes less time than importing SciPy
        hops = np.where(np.eye(n_nodes), 0, np.inf)
        hops[links, links[:, ::-1]] = 1
        for via in range(n_nodes):
            np.minimum(hops, hops[via, :, None] + hops[via], out=hops)
        return hops[start]
    from scipy.sparse import csgraph, csr_array

    graph = csr_array((np.ones(len(links)), tuple(links.T)), shape=(n_nodes, n_nodes))
    return csgraph.shortest_path(graph, directed=False, unweighted=True, indices=start)


def _inward(links: Array, values: Array, n_nodes: int) -> Array:
    """For each node, the sum of `values` over the links' ends at it; they come as (link, end, axis)."""
    return np.column_stack([np.bincount(links.ravel(), values[..., k].ravel(), n_nodes) for k in range(2)])


def by_distances(links: Array, n_nodes: int) -> Array:
    """Distances along links become distances on the page: pivot scaling, then stress majorisation."""
    rng = np.random.default_rng(0)
    pivots = rng.permutation(n_nodes)[
        : n_nodes if n_nodes <= 300 else max(20, min(100, PIVOT_WORK // n_nodes))
    ]
    hops = _hops(links, n_nodes, pivots).T
    hops[np.isinf(hops)] = 0.6 * hops[np.isfinite(hops)].max() + 1.5  # separate parts sit a little apart
    centred = hops**2 - (hops**2).mean(axis=0)
    left, size, _ = np.linalg.svd(centred - centred.mean(axis=1, keepdims=True), full_matrices=False)
    place = np.pad(left * np.sqrt(size), ((0, 0), (0, 1)))[:, :2] + rng.normal(0, 1e-2, (n_nodes, 2))
    place *= hops.mean() / (np.ptp(place) / 2 + 1e-9)
    weight = np.where(
        hops > 0, n_nodes / len(pivots) / np.maximum(hops, np.sqrt(n_nodes / len(pivots))) ** 2, 0
    )
    total = weight.sum(axis=1) + np.bincount(links.ravel(), minlength=n_nodes) + 1e-9
    for _ in range(200 if n_nodes <= 1000 else 40):
        # Each neighbour and each pivot votes for the nearest place at the right distance from it.
        apart = np.hypot(*(place[:, None, k] - place[pivots, k] for k in range(2)))
        pull = weight * hops / np.maximum(apart, 1e-9)
        votes = (weight - pull) @ place[pivots] + pull.sum(axis=1)[:, None] * place
        others = place[links[:, ::-1]]
        away = place[links] - others
        votes += _inward(links, others + away / np.maximum(np.hypot(*away.T).T, 1e-9)[..., None], n_nodes)
        place = (place + (votes + 1e-9 * place) / total[:, None]) / 2
    return place


def completed(places: Array, links: Array) -> Array:
    """Nodes without coordinates go among their neighbours, and stay NaN if those have none either."""
    places, free = places.copy(), np.isnan(places[:, 0])
    links = links[free[links].any(axis=1)]
    for _ in range(30 if len(links) else 0):
        others = places[links[:, ::-1]]
        count = _inward(links, np.isfinite(others), len(places))
        mean = _inward(links, np.nan_to_num(others), len(places)) / np.where(count > 0, count, np.nan)
        places[free] = mean[free]
    return places


def around(links: Array, chosen: list[int], n_nodes: int, most: int) -> Array:
    """The chosen links and those within a few steps of them, `most` at most."""
    kept, reached = np.array(chosen, int), np.zeros(n_nodes, bool)
    for _ in range(3):
        reached[links[kept]] = True
        near = np.setdiff1d(np.flatnonzero(reached[links[:, 0]] | reached[links[:, 1]]), kept)
        if len(kept) + len(near) > most and len(kept) > len(chosen):
            break
        kept = np.append(kept, near[: most - len(kept)])
    return kept
