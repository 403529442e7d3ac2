"""Describe the set of optimal potentials, which with friction are not unique.

A cluster of nodes that are exactly used up can sit at any level between its neighbours', and each solver
stops at another. Link states and bandwidth multipliers must not depend on that choice. The optimal potentials
are the solutions of a system of difference constraints, so each question about them is a shortest path.
"""

import heapq
import math
from collections import defaultdict
from typing import NamedTuple

import numpy as np

from netalloc.observables import clusters
from netalloc.solvers.problem import Problem
from netalloc.util.arrays import Array


class DifferenceConstraints(NamedTuple):
    """Limits on how the potentials may move, as a graph: a head rises at most `length` more than its tail.

    The graph has one extra node, the last, which is the `ground` and stays put.
    """

    tails: Array
    heads: Array
    lengths: Array
    ground: int

    def from_ground(self, reverse: bool = False) -> Array:
        """Return how far each node's potential can rise and stay optimal or, with `reverse`, fall."""
        from scipy.sparse import csgraph, csr_array  # slow to import, and seldom needed

        tails, heads = (self.heads, self.tails) if reverse else (self.tails, self.heads)
        n = self.ground
        order = np.argsort(tails, kind="stable")  # built by hand, or parallel links would be added up
        rows = np.searchsorted(tails[order], np.arange(n + 2))
        graph = csr_array((np.maximum(self.lengths[order], 1e-300), heads[order], rows), (n + 1, n + 1))
        return csgraph.dijkstra(graph, indices=n)[:n]


def optimal_set(
    problem: Problem, potential: Array, current: Array, tolerance: float
) -> DifferenceConstraints:
    """Return the constraints within which the potentials can move and still drive these optimal currents."""
    n = problem.network.n_nodes
    source, target = problem.network.links.T
    margin = 100 * tolerance
    left = problem.capacity + np.bincount(target, current, n) - np.bincount(source, current, n)
    fixed = (potential < -problem.friction - margin) | (left > margin)  # short, or with a surplus
    rise = np.where(fixed, 0.0, -potential)
    fall = np.where(fixed, 0.0, potential + problem.friction)
    # A link's target may rise above its source by the spare drive of a full link, and by nothing otherwise.
    spare = problem.drive(potential) - np.sign(current) * problem.drop_for(np.abs(current))
    near = margin / np.maximum(problem.resistance, 1)
    can_fall = current > near - problem.backward
    can_grow = current < problem.bandwidth - near
    spare[can_fall & can_grow] = 0.0
    tails = np.concatenate([np.full(n, n), np.arange(n), source[can_fall], target[can_grow]])
    heads = np.concatenate([np.arange(n), np.full(n, n), target[can_fall], source[can_grow]])
    lengths = np.concatenate([rise, fall, spare[can_fall], -spare[can_grow]])
    return DifferenceConstraints(tails, heads, np.maximum(lengths, 0.0), n)


def largest_rise(limits: DifferenceConstraints, tails: Array, heads: Array) -> Array:
    """Return how far each head's potential can rise relative to its tail's, within the constraints.

    That is the length of the shortest path from the tail to the head.
    """
    rise = limits.from_ground()
    fall = limits.from_ground(reverse=True)
    distance = fall[tails] + rise[heads]
    # A shorter way avoids the ground, and so all nodes that cannot move. Few are left, in small groups.
    floating = np.append(rise + fall > 1e-200, False)
    kept = floating[limits.tails] & floating[limits.heads]
    edges = np.column_stack([limits.tails[kept], limits.heads[kept]])
    part = clusters(edges.astype(np.int32), limits.ground)
    neighbours = defaultdict(list)
    for (tail, head), length in zip(edges.tolist(), limits.lengths[kept].tolist(), strict=True):
        neighbours[tail].append((head, length))
    for k in np.flatnonzero(floating[tails] & (part[tails] == part[heads])):
        distance[k] = _shortest_distance(neighbours, int(tails[k]), int(heads[k]), distance[k])
    return distance


def _shortest_distance(
    neighbours: dict[int, list[tuple[int, float]]], start: int, goal: int, bound: float
) -> float:
    """Return the length of the shortest path from `start` to `goal`, or `bound` if none is shorter.

    This is Dijkstra's search, ended early. SciPy's would allocate all nodes each time.
    """
    queue, best = [(0.0, start)], {start: 0.0}
    while queue:
        reached, node = heapq.heappop(queue)
        if node == goal:
            return reached
        if reached != best[node]:  # a shorter way to this node was found since
            continue
        for other, length in neighbours[node]:
            if reached + length < min(bound, best.get(other, math.inf)):
                best[other] = reached + length
                heapq.heappush(queue, (best[other], other))
    return bound
