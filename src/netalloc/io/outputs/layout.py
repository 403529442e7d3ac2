"""Place a network's nodes on the page, and choose the part of a large network that is drawn."""

import numpy as np

from netalloc.util.arrays import Array

PIVOT_WORK = 600_000  # distances kept: all of them for a small network, those to a few nodes for a large one


def _hop_distances(links: Array, n_nodes: int, start: Array) -> Array:
    """Return how many links lie between each node of `start` and every node, or inf if no path joins them."""
    if n_nodes <= 300:  # Floyd and Warshall's method takes less time than importing SciPy
        hops = np.where(np.eye(n_nodes), 0, np.inf)
        hops[links, links[:, ::-1]] = 1
        for via in range(n_nodes):
            np.minimum(hops, hops[via, :, None] + hops[via], out=hops)
        return hops[start]
    from scipy.sparse import csgraph, csr_array

    graph = csr_array((np.ones(len(links)), tuple(links.T)), shape=(n_nodes, n_nodes))
    return csgraph.shortest_path(graph, directed=False, unweighted=True, indices=start)


def _sum_at_nodes(links: Array, values: Array, n_nodes: int) -> Array:
    """Sum the vectors `values`, given as (link, end, axis), over the link ends at each node."""
    return np.column_stack([np.bincount(links.ravel(), values[..., k].ravel(), n_nodes) for k in range(2)])


def stress_layout(links: Array, n_nodes: int) -> Array:
    """Return x and y for each node, so that distances on the page resemble the distances along links.

    Multidimensional scaling of the distances to some nodes, the pivots, starts a stress majorisation.
    """
    rng = np.random.default_rng(0)
    n_pivots = n_nodes if n_nodes <= 300 else max(20, min(100, PIVOT_WORK // n_nodes))
    pivots = rng.permutation(n_nodes)[:n_pivots]
    hops = _hop_distances(links, n_nodes, pivots).T
    hops[np.isinf(hops)] = 0.6 * hops[np.isfinite(hops)].max() + 1.5  # separate parts sit a little apart

    centred = hops**2 - (hops**2).mean(axis=0)
    left, size, _ = np.linalg.svd(centred - centred.mean(axis=1, keepdims=True), full_matrices=False)
    main_axes = np.pad(left * np.sqrt(size), ((0, 0), (0, 1)))[:, :2]  # padded, as one node has one axis
    place = main_axes + rng.normal(0, 1e-2, (n_nodes, 2))  # the noise parts nodes that coincide
    place *= hops.mean() / (np.ptp(place) / 2 + 1e-9)

    nodes_per_pivot = n_nodes / n_pivots
    weight = np.where(hops > 0, nodes_per_pivot / np.maximum(hops, np.sqrt(nodes_per_pivot)) ** 2, 0)
    total = weight.sum(axis=1) + np.bincount(links.ravel(), minlength=n_nodes) + 1e-9
    for _ in range(200 if n_nodes <= 1000 else 40):
        # Each neighbour and each pivot votes for the nearest place at the right distance from it.
        apart = np.hypot(*(place[:, None, k] - place[pivots, k] for k in range(2)))
        pull = weight * hops / np.maximum(apart, 1e-9)
        votes = (weight - pull) @ place[pivots] + pull.sum(axis=1)[:, None] * place
        others = place[links[:, ::-1]]
        away = place[links] - others
        length = np.maximum(np.hypot(*away.T).T, 1e-9)
        votes += _sum_at_nodes(links, others + away / length[..., None], n_nodes)
        place = (place + (votes + 1e-9 * place) / total[:, None]) / 2
    return place


def fill_missing_places(places: Array, links: Array) -> Array:
    """Return the nodes' coordinates, with each node that has none put at the mean of its neighbours.

    A node stays NaN if no node within 30 links of it has coordinates.
    """
    places = places.copy()
    is_missing = np.isnan(places[:, 0])
    links = links[is_missing[links].any(axis=1)]
    if not len(links):
        return places
    for _ in range(30):
        neighbours = places[links[:, ::-1]]
        count = _sum_at_nodes(links, np.isfinite(neighbours), len(places))
        total = _sum_at_nodes(links, np.nan_to_num(neighbours), len(places))
        mean = total / np.where(count > 0, count, np.nan)
        places[is_missing] = mean[is_missing]
    return places


def links_around(links: Array, chosen: list[int], n_nodes: int, max_links: int) -> Array:
    """Return the indices of the `chosen` links and of those within three steps, up to `max_links` in all."""
    kept, reached = np.array(chosen, int), np.zeros(n_nodes, bool)
    for _ in range(3):
        reached[links[kept]] = True
        near = np.setdiff1d(np.flatnonzero(reached[links[:, 0]] | reached[links[:, 1]]), kept)
        if len(kept) + len(near) > max_links and len(kept) > len(chosen):
            break
        kept = np.append(kept, near[: max_links - len(kept)])
    return kept
