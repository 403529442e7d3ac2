"""An approximate Cholesky factor of a diagonal plus a weighted Laplacian, after Kyng and Sachdeva.

Gaussian elimination of a node joins all its neighbours to each other, so a random graph soon fills in. Here
a random tree on those neighbours stands in for the clique, with the same weights on average. So the number
of links never grows. A node with one or two links needs no such choice, which makes the factor exact on trees
and chains. Nothing is ever subtracted, so tiny weights keep their digits.
"""

from typing import NamedTuple

import numpy as np

from netalloc.kernels.jit import helper, kernel
from netalloc.kernels.splitmix import uniform
from netalloc.util.arrays import Array


class Factor(NamedTuple):
    """A sparse factorisation L D Lᵀ.

    Entry k of L passes `share[k]` of the value at `column[k]` on to `row[k]`.
    """

    column: Array
    row: Array
    share: Array
    pivot: Array  # D
    size: Array  # one number: the entries of L that are in use


class Branches(NamedTuple):
    """The trees that hang off a graph, and the core that is left. They are the same for any weights."""

    leaf: Array  # in the order of elimination
    stem: Array  # the node that each leaf hangs from when its turn comes
    link: Array  # between the two
    core_nodes: Array
    core_links: Array


class _Graph(NamedTuple):
    """The part of the core that is not yet eliminated, as a linked list of links for each node.

    Link k has the halves 2k and 2k + 1, one in the list of each of its ends.
    """

    weight: Array  # of each link; 0 once it is gone
    target: Array  # of each half: the node at its far end
    following: Array  # of each half: the next in its node's list, or −1
    first: Array  # of each node: the start of its list, or −1
    degree: Array  # of each node


class _Star(NamedTuple):
    """The links of the node that is being eliminated, lightest first."""

    half: Array
    weight: Array
    from_here: Array  # the sum of `weight[k:]`
    half_to: Array  # of each node of the graph: the half that leads there while the star is collected, or −1


class Elimination(NamedTuple):
    """The factor and the working arrays of a factorisation, reusable for any weights on the same links."""

    links: Array
    branches: Branches
    graph: _Graph
    star: _Star
    order: Array  # of the core's nodes
    last_round: Array  # of each node: the round in which it last lost a neighbour
    state: Array  # of the random numbers
    factor: Factor


def new_elimination(links: Array, n: int) -> Elimination:
    """Split a graph into its branches and its core, and allocate the arrays for factorising its Laplacian."""
    leaf, stem, link = np.empty((3, n), np.uint32)
    count = _peel_leaves(links, np.zeros(n, np.int64), np.zeros(n, np.int64), leaf, stem, link)
    in_core, stays = np.ones(n, bool), np.ones(len(links), bool)
    in_core[leaf[:count]] = stays[link[:count]] = False
    core_nodes, core_links = in_core.nonzero()[0].astype(np.uint32), stays.nonzero()[0]
    branches = Branches(leaf[:count], stem[:count], link[:count], core_nodes, core_links)
    first, degree, half, half_to, last_round = np.full((5, n), -1, np.int32)
    target, following = np.empty((2, 2 * len(core_links)), np.int32)
    graph = _Graph(np.empty(len(core_links)), target, following, first, degree)
    star = _Star(half, np.empty(n + 1), np.empty(n + 1), half_to)
    factor = _empty_factor(branches, n, count + 8 * len(core_links) + 16)  # a guess at the number of entries
    order, state = np.empty_like(core_nodes), np.zeros(1, np.uint64)
    return Elimination(links, branches, graph, star, order, last_round, state, factor)


def with_more_room(old: Elimination) -> Elimination:
    """Return the elimination with a new, empty factor that has room for twice as many entries."""
    return old._replace(factor=_empty_factor(old.branches, len(old.factor.pivot), 2 * len(old.factor.row)))


def _empty_factor(branches: Branches, n: int, room: int) -> Factor:
    """Allocate a factor with `room` entries, and fill in the rows and columns of the branches."""
    column, row = np.empty((2, room), np.uint32)
    column[: len(branches.leaf)], row[: len(branches.leaf)] = branches.leaf, branches.stem
    return Factor(column, row, np.empty(room), np.empty(n), np.zeros(1, np.int64))


@helper
def factorise(elimination: Elimination, weight: Array, diagonal: Array) -> bool:
    """Compute the approximate Cholesky factor for these link weights and this diagonal, in place.

    Returns False if the factor has too little room. The same input gives the same factor.
    """
    links, branches, graph, star, order, last_round, state, factor = elimination
    for i in range(len(diagonal)):
        factor.pivot[i] = diagonal[i]
    _eliminate_branches(branches, weight, factor)
    for k in range(len(order)):
        order[k] = node = branches.core_nodes[k]
        graph.first[node], graph.degree[node], last_round[node] = -1, 0, -1
    for k in range(len(branches.core_links)):
        link = branches.core_links[k]
        graph.weight[k] = weight[link]
        if weight[link] > 0:
            graph.target[2 * k], graph.target[2 * k + 1] = links[link, 0], links[link, 1]
            _attach(graph, 2 * k, graph.target[2 * k + 1])
            _attach(graph, 2 * k + 1, graph.target[2 * k])
    state[0] = 0
    factor.size[0] = _eliminate_core(graph, order, factor, len(branches.leaf), star, last_round, state)
    return factor.size[0] >= 0


@helper
def is_exact(elimination: Elimination) -> bool:
    """Return whether the factor is known to be exact, because only tree-like branches were eliminated."""
    return elimination.factor.size[0] == len(elimination.branches.leaf)


@kernel
def _peel_leaves(links: Array, degree: Array, last: Array, leaf: Array, stem: Array, link: Array) -> int:
    """Remove the graph's leaves until none is left, list them with their stems and links, and count them.

    `last` holds the XOR of the numbers of a node's links, which is its one link once it is a leaf.
    """
    for k in range(len(links)):
        for node in links[k]:
            degree[node] += 1
            last[node] ^= k
    count = 0
    for first in range(len(degree)):
        node = first
        while degree[node] == 1:
            k = last[node]
            other = np.int64(links[k, 0]) + np.int64(links[k, 1]) - node
            leaf[count], stem[count], link[count], degree[node] = node, other, k, 0
            degree[other] -= 1
            last[other] ^= k
            count, node = count + 1, other
    return count


@helper
def _eliminate_branches(branches: Branches, weight: Array, factor: Factor) -> None:
    """Eliminate the nodes of the tree-like branches from the matrix, exactly and leaves first.

    A leaf's diagonal, in series with its link, adds to its stem's.
    """
    pivot, share = factor.pivot, factor.share
    for k in range(len(branches.leaf)):
        own, w = pivot[branches.leaf[k]], weight[branches.link[k]]
        pivot[branches.leaf[k]], share[k] = own + w, w / (own + w)
        pivot[branches.stem[k]] += share[k] * own


@helper
def _eliminate_core(
    graph: _Graph, order: Array, factor: Factor, size: int, star: _Star, last_round: Array, state: Array
) -> int:
    """Eliminate the nodes in `order` approximately, adding their entries after the factor's first `size`.

    Nodes of low degree should go first. So each round takes nodes of at most the average degree, no two of
    them neighbours. Returns the new size, or −1 if the factor has too little room.
    """
    done, n = 0, len(order)
    while done < n:
        this_round, degrees = done, 0
        for position in range(done, n):
            degrees += graph.degree[order[position]]
        largest_degree = max(2, degrees // (n - done))
        for position in range(done, n):
            node = np.int64(order[position])
            if graph.degree[node] > largest_degree or last_round[node] == this_round:
                continue
            order[position], order[done] = order[done], node
            count = _collect_star(graph, node, star)
            if size + count > len(factor.row):
                return -1
            _add_column(graph, node, star, count, factor, size)
            for k in range(count):
                last_round[factor.row[size + k]] = this_round
            _replace_by_tree(graph, star, count, factor.pivot[node], state)
            done, size = done + 1, size + count
    return size


@helper
def _attach(graph: _Graph, half: int, node: int) -> None:
    """Put one half of a link at the front of a node's list of links."""
    graph.following[half], graph.first[node] = graph.first[node], half
    graph.degree[node] += 1


@helper
def _collect_star(graph: _Graph, node: int, star: _Star) -> int:
    """Fill `star` with the node's links, lightest first and parallel ones merged, and return their number."""
    count, half = 0, graph.first[node]
    while half >= 0:
        if graph.weight[half >> 1] > 0:
            other = graph.target[half]
            if star.half_to[other] < 0:
                star.half_to[other], star.half[count] = half, half
                count += 1
            else:
                graph.weight[star.half_to[other] >> 1] += graph.weight[half >> 1]
                graph.weight[half >> 1] = 0.0
                graph.degree[other] -= 1
        half = graph.following[half]
    for k in range(count):  # an insertion sort, since stars are small
        half = star.half[k]
        star.half_to[graph.target[half]] = -1
        at, weight = k, graph.weight[half >> 1]
        while at > 0 and star.weight[at - 1] > weight:
            star.half[at], star.weight[at] = star.half[at - 1], star.weight[at - 1]
            at -= 1
        star.half[at], star.weight[at] = half, weight
    star.from_here[count] = 0.0
    for k in range(count - 1, -1, -1):
        star.from_here[k] = star.from_here[k + 1] + star.weight[k]
    return count


@helper
def _add_column(graph: _Graph, node: int, star: _Star, count: int, factor: Factor, at: int) -> None:
    """Write an eliminated node's pivot and its column of L into the factor, from the entry `at` on.

    The node's own diagonal is shared out among its neighbours.
    """
    own = factor.pivot[node]
    factor.pivot[node] += star.from_here[0]
    for k in range(count):
        other = graph.target[star.half[k]]
        share = star.weight[k] / factor.pivot[node]
        factor.column[at + k], factor.row[at + k], factor.share[at + k] = node, other, share
        factor.pivot[other] += share * own


@helper
def _replace_by_tree(graph: _Graph, star: _Star, count: int, pivot: float, state: Array) -> None:
    """Replace an eliminated node's links by a random tree on its neighbours.

    Exact elimination would join neighbour k to each later neighbour m, with the weight w_k w_m / pivot.
    Instead its link swings over to one of them, picked in proportion to w_m, and takes all of that weight.
    """
    for k in range(count):
        half = star.half[k]
        graph.weight[half >> 1] = star.weight[k] / pivot * star.from_here[k + 1]
        if k == count - 1:  # the heaviest link has no later neighbour, and goes
            graph.degree[graph.target[half]] -= 1
            break
        pick, mark = count - 1, uniform(state) * star.from_here[k + 1]
        while pick > k + 1 and star.from_here[pick] < mark:
            pick -= 1
        partner = graph.target[star.half[pick]]
        graph.target[half ^ 1] = partner
        _attach(graph, half, partner)
