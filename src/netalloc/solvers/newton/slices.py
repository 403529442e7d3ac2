"""Lay a network out for the vector kernels, in the sliced ELLPACK format.

Nodes go in slices of 16. A slice stores the first neighbour of each of its nodes, then the second, and
so on, so that one vector operation serves 16 nodes. A node with fewer links than its slice is padded
with links to itself, which carry nothing.
"""

from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from netalloc.kernels.jit import kernel
from netalloc.kernels.lanes import WIDTH
from netalloc.network import Network
from netalloc.util.arrays import Array

LARGE = 300_000  # nodes; from here on a vector of potentials outgrows the cache, and a pass is worth sharing


class Slices(NamedTuple):
    """A network's neighbour lists, interleaved in slices of 16 nodes for vector arithmetic."""

    start: Array  # slice s owns the entries start[s] to start[s + 1]
    neighbour: Array
    place: Array | slice  # each node's position after renumbering
    link: Array | None  # the link of each entry, if asked for


_KEPT = WeakKeyDictionary[Network, dict[bool, Slices]]()


def sliced(network: Network, with_links: bool) -> Slices:
    """Return the network's layout in slices of 16 nodes, cached for as long as the network lives.

    With `with_links`, it also records which link each entry stands for.
    """
    kept = _KEPT.setdefault(network, {})
    if with_links not in kept:
        kept[with_links] = _build_slices(network, with_links)
    return kept[with_links]


def _build_slices(network: Network, with_links: bool) -> Slices:
    """Build the network's layout in slices of 16 nodes, renumbering the nodes where that is faster."""
    n, links = network.n_nodes, network.links
    degree = np.zeros(n + -n % WIDTH, np.int32)  # padded to whole slices
    degree[:n] = network.degree
    # With many links, few of them belong to the search tree, and renumbering does not pay.
    order = _breadth_first(links, network.degree) if n >= LARGE and len(links) <= 3 * n else None
    if int(degree.max()) * n > 2.2 * network.n_links:
        # Nodes of like degree share a slice, or the padding would outweigh the links.
        by_degree = np.argsort(-(network.degree if order is None else network.degree[order]), kind="stable")
        order = by_degree if order is None else order[by_degree]
    place: Array | slice = slice(n)
    if order is not None:
        degree[:n] = network.degree[order]
        place = np.empty(n, np.int32)
        place[order] = np.arange(n, dtype=np.int32)
        links = np.take(place, links)
        links.flags.writeable = False
    start = np.zeros(len(degree) // WIDTH + 1, np.int64)
    free = np.empty(len(degree), np.uint32)
    _size_slices(degree, start, free)
    if start[-1] >= 2**32:
        raise ValueError("the network has too many links for 32-bit indices")
    neighbour = np.empty(start[-1], np.uint32)
    link = np.zeros(start[-1], np.uint32) if with_links else None
    _fill_slices(links, start, free, neighbour, link)
    return Slices(start, neighbour, place, link)


@kernel
def _breadth_first(links: Array, degree: Array) -> Array:
    """Return the nodes in breadth-first order, so that most neighbours are read in sequence."""
    first = np.zeros(len(degree) + 1, np.uint32)
    first[:-1] = np.cumsum(degree)
    first[-1] = 2 * len(links)
    neighbour = np.empty(2 * len(links), np.uint32)
    for k in range(len(links)):
        for end in range(2):
            node = np.uint32(links[k, end])
            first[node] -= 1
            neighbour[first[node]] = links[k, 1 - end]
    order = np.empty(len(degree) + 1, np.uint32)
    seen = np.zeros(len(degree), np.uint8)
    found = root = 0
    for done in range(len(degree)):
        if done == found:
            while seen[root]:
                root += 1
            order[found], seen[root], found = root, 1, found + 1
        node = order[done]
        for entry in range(first[node], first[node + np.uint32(1)]):
            other = neighbour[entry]
            order[np.uint64(found)] = other  # no branch, so that the loads overlap
            found += 1 - seen[other]
            seen[other] = 1
    return order[:-1]


@kernel
def _size_slices(degree: Array, start: Array, free: Array) -> None:
    """Give each slice room for its largest degree, and point `free` at the first entry of each node."""
    for s in range(len(start) - 1):
        longest = 0
        for lane in range(WIDTH):
            longest = max(longest, degree[s * WIDTH + lane])
            free[s * WIDTH + lane] = start[s] + lane
        start[s + 1] = start[s] + longest * WIDTH


@kernel
def _fill_slices(links: Array, start: Array, free: Array, neighbour: Array, link: Array | None) -> None:
    """Enter each link into the slices at both its ends, then pad every node with links to itself."""
    for k in range(len(links)):
        i, j = np.uint32(links[k, 0]), np.uint32(links[k, 1])
        a, b = np.uint64(free[i]), np.uint64(free[j])
        neighbour[a], neighbour[b] = j, i
        if link is not None:
            link[a] = link[b] = k
        free[i], free[j] = a + np.uint64(WIDTH), b + np.uint64(WIDTH)
    for node in range(len(free)):
        for entry in range(free[node], start[node // WIDTH + 1], WIDTH):
            neighbour[entry] = node
