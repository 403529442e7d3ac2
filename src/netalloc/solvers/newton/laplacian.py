"""Solve (diagonal + weighted Laplacian) x = b, whatever the graph and however uneven the weights.

Conjugate gradients, preconditioned by approximate Gaussian elimination (Kyng and Sachdeva): removing a
node would join all its neighbours, and a random tree with the same expected weights stands in for that
clique. The link count never grows, so random graphs do not fill in as they would under Cholesky;
chains and trees are factorised exactly; and nothing is subtracted, so tiny weights keep their digits.
"""

from typing import NamedTuple

import numpy as np

from netalloc.arrays import Array, plain
from netalloc.kernels.jit import helper, kernel
from netalloc.kernels.splitmix import uniform

MAX_PRODUCTS = 200


class Branches(NamedTuple):
    """The trees that hang off a graph. Their order of elimination is the same for any weights."""

    leaf: Array
    stem: Array  # the node that each leaf hangs from when its turn comes
    link: Array
    core_nodes: Array
    core_links: Array


def branches_of(links: Array, n: int) -> Branches:
    leaf, stem, link = np.empty((3, n), np.uint32)
    count = _peel(links, np.zeros(n, np.int64), np.zeros(n, np.int64), leaf, stem, link)
    in_core, stays = np.ones(n, bool), np.ones(len(links), bool)
    in_core[leaf[:count]] = stays[link[:count]] = False
    core = np.flatnonzero(in_core).astype(np.uint32), np.flatnonzero(stays)
    return Branches(leaf[:count], stem[:count], link[:count], *core)


class Laplacian:
    def __init__(
        self, links: Array, weight: Array, diagonal: Array, branches: Branches | None = None
    ) -> None:
        """`branches` spares finding them again for the same links."""
        self.links, self.weight, self.diagonal = plain(links, np.uint32), weight, diagonal
        n = len(diagonal)
        branches = branches or branches_of(self.links, n)
        core = branches.core_links[weight[branches.core_links] > 0]
        done, room = len(branches.leaf), len(branches.leaf) + 8 * len(core) + 16
        while True:
            # The factor is a list of entries: `share` of the value at `column` goes to `row`.
            (column, row), share, pivot = np.empty((2, room), np.uint32), np.empty(room), diagonal.copy()
            column[:done], row[:done] = branches.leaf, branches.stem
            _eliminate_branches(branches, weight, pivot, share)
            size = done
            if len(core):
                graph = self.links.take(core, axis=0).astype(np.int32).ravel(), weight[core]
                scratch = (
                    np.full((5, n), -1, np.int32),
                    np.empty(2 * len(core), np.int32),
                    np.empty((2, n + 1)),
                )
                order, state = branches.core_nodes.copy(), np.zeros(1, np.uint64)
                size = _eliminate(*graph, *scratch, state, order, done, pivot, column, row, share)
            if size >= 0:
                break
            room *= 2
        self._factor, self._exact = (column[:size], row[:size], share[:size], 1 / pivot), not len(core)
        self.products = 0

    def solve(self, right: Array, accuracy: float, guess: Array | None = None) -> Array:
        """x with max|residual| ≤ accuracy × max|right|, or the best that MAX_PRODUCTS give."""
        if self._exact:
            x = right.copy()
            _substitute(self._factor, x)
            self.products += 1
            return x
        x, work = np.zeros_like(right) if guess is None else guess.copy(), np.zeros((3, len(right)))
        goal = accuracy * np.abs(right).max()
        matrix = self.links, self.weight, self.diagonal
        self.products += _conjugate_gradients(*matrix, self._factor, right.copy(), goal, x, work)
        return x


@kernel
def _peel(links: Array, degree: Array, last: Array, leaf: Array, stem: Array, link: Array) -> int:
    """`last` holds the XOR of a node's links, which is its one link once it is a leaf."""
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


@kernel
def _eliminate_branches(branches: Branches, weight: Array, pivot: Array, share: Array) -> None:
    for k in range(len(branches.leaf)):
        own, w = pivot[branches.leaf[k]], weight[branches.link[k]]
        pivot[branches.leaf[k]], share[k] = own + w, w / (own + w)
        pivot[branches.stem[k]] += share[k] * own


@helper
def _collect(node: int, target: Array, weight: Array, lists: Array, following: Array, sizes: Array) -> int:
    """Put the node's links into `halves`, lightest first, merging parallel ones. Returns their count."""
    first, degree, slot, halves = lists[0], lists[1], lists[2], lists[3]
    count, half = 0, first[node]
    while half >= 0:
        if weight[half >> 1] > 0:
            other = target[half]
            if slot[other] < 0:
                slot[other], halves[count] = half, half
                count += 1
            else:
                weight[slot[other] >> 1] += weight[half >> 1]
                weight[half >> 1] = 0.0
                degree[other] -= 1
        half = following[half]
    for k in range(count):
        half = halves[k]
        slot[target[half]] = -1
        at, size = k, weight[half >> 1]
        while at > 0 and sizes[at - 1] > size:
            halves[at], sizes[at] = halves[at - 1], sizes[at - 1]
            at -= 1
        halves[at], sizes[at] = half, size
    return count


@kernel
def _eliminate(
    target: Array,
    weight: Array,
    lists: Array,
    following: Array,
    sums: Array,
    state: Array,
    order: Array,
    at: int,
    pivot: Array,
    column: Array,
    row: Array,
    share: Array,
) -> int:
    """The nodes in `order`, with entries from `at` on. Returns their end, or −1 if `row` is too short.

    Halves 2k and 2k + 1 of link k sit in the linked lists of its ends.
    """
    first, degree, halves, touched = lists[0], lists[1], lists[3], lists[4]
    sizes, beyond = sums[0], sums[1]
    n = len(order)
    for node in range(len(degree)):
        degree[node] = 0
    for half in range(len(target)):
        node = target[half ^ 1]
        following[half], first[node] = first[node], half
        degree[node] += 1
    done = 0
    while done < n:
        # A round removes nodes of at most average degree, no two of them neighbours.
        this_round, degrees = done, 0
        for position in range(done, n):
            degrees += degree[order[position]]
        limit = max(2, degrees // (n - done))
        for position in range(done, n):
            node = np.int64(order[position])  # type: ignore[assignment]
            if degree[node] > limit or touched[node] == this_round:
                continue
            order[position], order[done] = order[done], node
            count = _collect(node, target, weight, lists, following, sizes)
            if at + count > len(row):
                return -1
            beyond[count] = 0.0
            for k in range(count - 1, -1, -1):
                beyond[k] = beyond[k + 1] + sizes[k]
            own = pivot[node]
            pivot[node] += beyond[0]
            for k in range(count):
                half, part = halves[k], sizes[k] / pivot[node]
                other = target[half]
                column[at + k], row[at + k], share[at + k], touched[other] = node, other, part, this_round
                pivot[other] += part * own
                weight[half >> 1] = part * beyond[k + 1]
                if k == count - 1:
                    degree[other] -= 1
                    break
                # Swing the link over to a heavier neighbour, chosen in proportion to weight.
                pick, mark = count - 1, uniform(state) * beyond[k + 1]
                while pick > k + 1 and beyond[pick] < mark:
                    pick -= 1
                partner = target[halves[pick]]
                target[half ^ 1] = partner
                following[half], first[partner] = first[partner], half
                degree[partner] += 1
            done, at = done + 1, at + count
    return at


@helper
def _precondition(factor: tuple[Array, ...], z: Array) -> None:
    """Flat loops: a loop for each node would end at a place that the processor cannot foresee."""
    column, row, share, inverse_pivot = factor
    for k in range(len(share)):
        z[row[k]] += share[k] * z[column[k]]
    for i in range(len(z)):
        z[i] *= inverse_pivot[i]
    for k in range(len(share) - 1, -1, -1):
        at = np.uint64(k)
        z[column[at]] += share[at] * z[row[at]]


@kernel
def _substitute(factor: tuple[Array, ...], z: Array) -> None:
    _precondition(factor, z)


@kernel
def _conjugate_gradients(
    links: Array,
    weight: Array,
    diagonal: Array,
    factor: tuple[Array, ...],
    r: Array,
    goal: float,
    x: Array,
    work: Array,
) -> int:
    z, p, q = work[0], work[1], work[2]
    previous = np.inf
    for k in range(len(links)):
        flow = weight[k] * (x[links[k, 0]] - x[links[k, 1]])
        r[links[k, 0]] -= flow
        r[links[k, 1]] += flow
    for i in range(len(r)):
        z[i] = r[i] = r[i] - diagonal[i] * x[i]
    for products in range(1, MAX_PRODUCTS + 1):
        _precondition(factor, z)
        progress = cost = 0.0
        for i in range(len(r)):
            progress += r[i] * z[i]
        if not progress > 0:
            break
        carry = progress / previous
        for i in range(len(r)):
            p[i] = z[i] + carry * p[i]
            q[i] = diagonal[i] * p[i]
            cost += p[i] * q[i]
        for k in range(len(links)):
            drop = p[links[k, 0]] - p[links[k, 1]]
            q[links[k, 0]] += weight[k] * drop
            q[links[k, 1]] -= weight[k] * drop
            cost += weight[k] * drop * drop
        length, left = progress / cost, 0
        for i in range(len(r)):
            x[i] += length * p[i]
            z[i] = r[i] = r[i] - length * q[i]
            left += abs(r[i]) > goal
        if not left:
            return products
        previous = progress
    return MAX_PRODUCTS
