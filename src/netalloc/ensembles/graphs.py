"""The functions that draw each kind of random graph, and the lattice."""

import math
from collections.abc import Callable

import numpy as np

from netalloc.ensembles.pairing import simple_graph
from netalloc.kernels.jit import kernel
from netalloc.kernels.splitmix import below, new_state
from netalloc.network import Network
from netalloc.util.arrays import Array


def regular(nodes: int, connectivity: int, rng: np.random.Generator) -> Network:
    """Draw a random simple graph in which every node has the same number of links.

    Link ends are paired at random, and loops and double links are switched away; see docs/model.md.

    Parameters
    ----------
    nodes
        N.
    connectivity
        c < N. Nc must be even.
    rng
        The source of random numbers.

    Returns
    -------
    Network
        With Nc/2 links.

    Examples
    --------
    >>> regular(6, 3, rng=np.random.default_rng(1)).degree.tolist()
    [3, 3, 3, 3, 3, 3]
    """
    if not 0 <= connectivity < nodes:
        raise ValueError(f"connectivity must be from 0 to nodes − 1 = {nodes - 1}, not {connectivity}")
    if nodes * connectivity % 2:
        raise ValueError(f"nodes × connectivity must be even, not {nodes} × {connectivity}")
    if 2 * connectivity < nodes:
        return Network(simple_graph(np.full(nodes, connectivity), rng), nodes)
    # Switches seldom succeed in a dense graph, and its complement is as random as it is.
    absent = regular(nodes, nodes - 1 - connectivity, rng).links
    present = np.triu(np.ones((nodes, nodes), bool), 1)
    present[absent.min(axis=1), absent.max(axis=1)] = False
    return Network(np.argwhere(present), nodes)


def scale_free(
    nodes: int, exponent: float, min_degree: int, cutoff: int, rng: np.random.Generator
) -> Network:
    """Draw a random simple graph whose degrees are drawn independently from P(c) ∝ c^−γ.

    Parameters
    ----------
    nodes
        N.
    exponent
        γ.
    min_degree, cutoff
        The least and the largest possible degree.
    rng
        The source of random numbers.

    Returns
    -------
    Network
        Its degrees are uncorrelated.

    Examples
    --------
    >>> int(scale_free(1000, exponent=3, min_degree=2, cutoff=30, rng=np.random.default_rng(1)).degree.min())
    2
    """
    if not 1 <= min_degree <= cutoff < nodes:
        raise ValueError(f"need 1 ≤ min_degree ≤ cutoff < nodes, not {min_degree}, {cutoff} and {nodes}")
    degrees = np.arange(min_degree, cutoff + 1)
    weight = (degrees / min_degree) ** -float(exponent)
    return _with_random_degrees(lambda size: rng.choice(degrees, size, p=weight / weight.sum()), nodes, rng)


def barabasi_albert(nodes: int, min_degree: int, rng: np.random.Generator) -> Network:
    """Grow a graph in which each new node links to m others, picked in proportion to their degree.

    This preferential attachment starts from a complete graph of m + 1 nodes. All nodes are numbered at
    random in the end.

    Parameters
    ----------
    nodes
        N.
    min_degree
        m.
    rng
        The source of random numbers.

    Returns
    -------
    Network
        With m(N − (m + 1)/2) links, and P(c) ∝ c⁻³ at large c.

    Examples
    --------
    >>> barabasi_albert(100, min_degree=2, rng=np.random.default_rng(1))
    <Network of 100 nodes and 197 links>
    """
    if not 1 <= min_degree < nodes:
        raise ValueError(f"min_degree must be from 1 to nodes − 1 = {nodes - 1}, not {min_degree}")
    core = np.argwhere(np.tri(min_degree + 1, k=-1))
    links = np.empty((len(core) + (nodes - min_degree - 1) * min_degree, 2), np.int32)
    links[: len(core)] = core
    _attach(links, len(core), min_degree, np.zeros(nodes, np.int32), new_state(rng))
    renamed = rng.permutation(nodes)[links]
    return Network(renamed[np.argsort(renamed[:, 0], kind="stable")], nodes)


@kernel
def _attach(links: Array, count: int, min_degree: int, picked_by: Array, state: Array) -> None:
    """Fill `links` from row `count` on by preferential attachment, `min_degree` links for each new node.

    The end of a random link is a node picked in proportion to its degree.
    """
    for node in range(min_degree + 1, len(picked_by)):
        earlier = count
        while count < earlier + min_degree:
            end = below(state, 2 * earlier)  # a node owns as many ends as it has links
            target = links[end >> 1, end & 1]  # row end // 2, column end % 2
            if picked_by[target] != node:
                links[count, 0], links[count, 1], picked_by[target] = node, target, node
                count += 1


def hub_free(nodes: int, min_degree: int, mean_degree: float, rng: np.random.Generator) -> Network:
    """Draw a random simple graph whose degrees are a minimum plus a Poisson number: a control without hubs.

    Parameters
    ----------
    nodes
        N.
    min_degree, mean_degree
        The least and the expected degree.
    rng
        The source of random numbers.

    Returns
    -------
    Network
        Its degrees are uncorrelated.

    Examples
    --------
    >>> int(hub_free(1000, min_degree=2, mean_degree=3.2, rng=np.random.default_rng(1)).degree.min())
    2
    """
    return _with_random_degrees(
        lambda size: min_degree + rng.poisson(mean_degree - min_degree, size), nodes, rng
    )


def erdos_renyi(nodes: int, connectivity: float, rng: np.random.Generator) -> Network:
    """Draw a graph in which each pair of nodes is linked independently, with the probability c/(N − 1).

    Parameters
    ----------
    nodes
        N.
    connectivity
        c, the expected degree.
    rng
        The source of random numbers.

    Returns
    -------
    Network
        Some of its nodes may have no link.

    Examples
    --------
    >>> round(float(erdos_renyi(100_000, 3, rng=np.random.default_rng(1)).degree.mean()), 1)
    3.0
    """
    if not 0 <= connectivity <= nodes - 1:
        raise ValueError(f"connectivity must be from 0 to nodes − 1 = {nodes - 1}, not {connectivity}")
    pairs = nodes * (nodes - 1) // 2
    count = rng.binomial(pairs, connectivity / max(nodes - 1, 1))
    chosen = np.sort(rng.choice(pairs, count, replace=False))
    # Node i has the i pairs from i(i − 1)/2 on.
    first = np.arange(nodes) * (np.arange(nodes) - 1) // 2
    source = np.searchsorted(first, chosen, "right") - 1
    return Network(np.column_stack([source, chosen - first[source]]), nodes)


def lattice(nodes: int) -> Network:
    """Return a square lattice with periodic boundaries.

    Parameters
    ----------
    nodes
        N, a square number of 9 or more.

    Returns
    -------
    Network
        Every node has four links.

    Examples
    --------
    >>> lattice(9)
    <Network of 9 nodes and 18 links>
    """
    side = math.isqrt(nodes)
    if side < 3 or side * side != nodes:
        raise ValueError(f"a lattice needs a square number of nodes, 9 or more, not {nodes}")
    grid = np.arange(nodes).reshape(side, side)
    targets = np.stack([np.roll(grid, -1, axis) for axis in (0, 1)], axis=-1)
    return Network(np.column_stack([np.repeat(grid, 2), targets.ravel()]), nodes)


def _with_random_degrees(draw: Callable[[int], Array], nodes: int, rng: np.random.Generator) -> Network:
    """Draw a random simple graph whose degrees come from `draw`, which is told how many to give."""
    degree = draw(nodes)
    for _ in range(10_000):  # each link has two ends, so redraw single degrees until the sum is even
        if degree.sum() % 2 == 0:
            break
        degree[rng.integers(nodes)] = draw(1)[0]
    return Network(simple_graph(degree, rng), nodes)
