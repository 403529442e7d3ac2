"""The layout of the vector kernels (sliced ELLPACK).

Nodes go in slices of 16. A slice stores the first neighbour of each of its nodes, then the second, and
so on, so that one vector operation serves 16 nodes. A node with fewer links than its slice is padded
with links to itself, which carry nothing.
"""

from typing import NamedTuple

import numpy as np

from netalloc.arrays import Array
from netalloc.kernels.jit import kernel
from netalloc.kernels.lanes import WIDTH
from netalloc.network import Network


class Slices(NamedTuple):
    start: Array  # slice s owns the entries start[s] to start[s + 1]
    neighbour: Array
    place: Array | slice  # where each node went
    link: Array | None  # the link of each entry, if asked for


def sliced(network: Network, with_links: bool) -> Slices:
    n, links = network.n_nodes, network.links
    degree = np.zeros(n + -n % WIDTH, np.int32)
    degree[:n] = network.degree
    place: Array | slice = slice(n)
    if int(degree.max()) * n > 2.2 * network.n_links:
        # Nodes of like degree share a slice, or the padding would outweigh the links.
        order = np.argsort(-network.degree, kind="stable")
        degree[:n] = network.degree[order]
        place = np.empty(n, np.int32)
        place[order] = np.arange(n)
        links = np.take(place, links)
        links.flags.writeable = False
    start, free = np.zeros(len(degree) // WIDTH + 1, np.int64), np.empty(len(degree), np.uint32)
    _size_slices(degree, start, free)
    if start[-1] >= 2**32:
        raise ValueError("the network has too many links for 32-bit indices")
    # Short indices keep the paper's networks inside the second-level cache.
    neighbour = np.empty(start[-1], np.uint16 if len(degree) <= 2**16 else np.uint32)
    link = np.zeros(start[-1], np.uint32) if with_links else None
    _fill(links, start, free, neighbour, link)
    return Slices(start, neighbour, place, link)


@kernel
def _size_slices(degree: Array, start: Array, free: Array) -> None:
    for s in range(len(start) - 1):
        longest = 0
        for lane in range(WIDTH):
            longest = max(longest, degree[s * WIDTH + lane])
            free[s * WIDTH + lane] = start[s] + lane
        start[s + 1] = start[s] + longest * WIDTH


@kernel
def _fill(links: Array, start: Array, free: Array, neighbour: Array, link: Array | None) -> None:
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
