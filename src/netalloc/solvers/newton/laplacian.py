"""Solve (diagonal + weighted Laplacian) x = b, whatever the graph and however uneven the weights.

Conjugate gradients, preconditioned by approximate Gaussian elimination (Kyng and Sachdeva): removing a
node would join all its neighbours, and a random tree with the same expected weights stands in for that
clique. The link count never grows, so random graphs do not fill in as they would under Cholesky;
chains and trees are factorised exactly; and nothing is subtracted, so tiny weights keep their digits.
"""

import numpy as np

from netalloc.arrays import Array
from netalloc.kernels.jit import helper, kernel
from netalloc.kernels.splitmix import uniform

MAX_PRODUCTS = 200


class Laplacian:
    def __init__(self, links: Array, weight: Array, diagonal: Array) -> None:
        used = weight > 0
        self.links = np.compress(used, links, axis=0).astype(np.uint32)
        self.weight, self.diagonal = weight[used], diagonal
        n, ends = len(diagonal), self.links.ravel()
        order, start, pivot = np.empty(n, np.uint32), np.zeros(n + 1, np.int64), diagonal.copy()
        room = 4 * len(ends) + 16
        while True:
            row, share = np.empty(room, np.uint32), np.empty(room)
            graph = ends[np.arange(len(ends)) ^ 1].astype(np.int32), self.weight.copy()
            scratch = np.full((5, n), -1, np.int32), np.empty(len(ends), np.int32), np.empty((2, n + 1))
            if _eliminate(*graph, *scratch, np.zeros(1, np.uint64), order, start, pivot, row, share):
                break
            room, pivot = 2 * room, diagonal.copy()
        self._factor = order, start, pivot, row, share
        self.products = 0

    def solve(self, right: Array, accuracy: float) -> Array:
        """x with max|residual| ≤ accuracy × max|right|, or the best that MAX_PRODUCTS give."""
        x, work = np.zeros_like(right), np.zeros((3, len(right)))
        goal = accuracy * np.abs(right).max()
        matrix = self.links, self.weight, self.diagonal
        self.products += _conjugate_gradients(*matrix, self._factor, right.copy(), goal, x, work)
        return x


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
    start: Array,
    pivot: Array,
    row: Array,
    share: Array,
) -> bool:
    """Halves 2k and 2k + 1 of link k sit in the linked lists of its ends. False if `row` is too short."""
    first, degree, halves, touched = lists[0], lists[1], lists[3], lists[4]
    sizes, beyond = sums[0], sums[1]
    n = len(order)
    for node in range(n):
        order[node], degree[node] = node, 0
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
            count, at = _collect(node, target, weight, lists, following, sizes), start[done]
            if at + count > len(row):
                return False
            beyond[count] = 0.0
            for k in range(count - 1, -1, -1):
                beyond[k] = beyond[k + 1] + sizes[k]
            own = pivot[node]
            pivot[node] += beyond[0]
            for k in range(count):
                half, part = halves[k], sizes[k] / pivot[node]
                other = target[half]
                row[at + k], share[at + k], touched[other] = other, part, this_round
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
            done += 1
            start[done] = at + count
    return True


@helper
def _precondition(factor: tuple[Array, ...], z: Array) -> None:
    order, start, pivot, row, share = factor
    for position in range(len(order)):
        value = z[order[position]]
        for k in range(np.uint64(start[position]), np.uint64(start[position + 1])):
            z[row[k]] += share[k] * value
    for position in range(len(order) - 1, -1, -1):
        value = z[order[position]] / pivot[order[position]]
        for k in range(np.uint64(start[position]), np.uint64(start[position + 1])):
            value += share[k] * z[row[k]]
        z[order[position]] = value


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
    for i in range(len(r)):
        z[i] = r[i]
    for products in range(1, MAX_PRODUCTS + 1):
        _precondition(factor, z)
        progress = cost = worst = 0.0
        for i in range(len(r)):
            progress += r[i] * z[i]
        if not progress > 0:
            break
        for i in range(len(r)):
            p[i] = z[i] + progress / previous * p[i]
            q[i] = diagonal[i] * p[i]
            cost += p[i] * q[i]
        for k in range(len(links)):
            drop = p[links[k, 0]] - p[links[k, 1]]
            q[links[k, 0]] += weight[k] * drop
            q[links[k, 1]] -= weight[k] * drop
            cost += weight[k] * drop * drop
        for i in range(len(r)):
            x[i] += progress / cost * p[i]
            z[i] = r[i] = r[i] - progress / cost * q[i]
            worst = max(worst, abs(r[i]))
        if worst <= goal:
            return products
        previous = progress
    return MAX_PRODUCTS
