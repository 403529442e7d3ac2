"""A node fed by branches: the minimum of Eq. 13, at which all of them deliver at one price."""

import math
from typing import NamedTuple

import numpy as np

from netalloc.costs import accepted_shortage, shortage_cost
from netalloc.kernels.jit import helper, kernel
from netalloc.kernels.lanes import maximum, minimum, where
from netalloc.theory.curves import TOLERANCE, Curves, knot_below
from netalloc.util.arrays import Array


class Feeds(NamedTuple):
    """A generation of nodes, each with its capacity and the branches that feed it.

    Node i is fed by the branches first[i] to stop[i] − 1.
    """

    curves: Curves
    capacity: Array
    first: Array
    stop: Array
    branch: Array  # for each branch, the first knot of its curve
    friction: float
    cubic: float  # the anharmonicity of ψ


@helper
def current_at(curves: Curves, knot: np.uint64, price: float) -> float:
    """Return the current that a curve delivers at this price, on the straight piece from `knot` on."""
    return curves.current[knot] + curves.slope[knot] * (price - curves.price[knot])


@helper
def shortage_piece(feeds: Feeds, price: float) -> tuple[float, float, float, float]:
    """Return the shortage that a node accepts at this price, its slope, and the ends of that linear piece.

    The ends are prices. Chords follow a cubic ψ within the tolerance.
    """
    a, v = feeds.friction, feeds.cubic
    if price < a:
        return 0.0, 0.0, 0.0, a
    if v == 0.0:
        return price - a, 1.0, a, math.inf
    # The knots are even in √ψ″, which gives all chords the same error.
    step = math.sqrt(TOLERANCE * v)
    root = math.sqrt(math.sqrt(1.0 + 4.0 * v * (price - a)))
    k = max(int((root - 1.0) / step) - 1, 0)
    while True:
        first = k * step * (2.0 + k * step) / (2.0 * v)
        second = (k + 1) * step * (2.0 + (k + 1) * step) / (2.0 * v)
        low = a + first * (1.0 + v * first)
        high = a + second * (1.0 + v * second)
        if price < high:
            slope = 1.0 / (1.0 + v * (first + second))
            return first + slope * (price - low), slope, low, high
        k += 1


@helper
def supply_piece(feeds: Feeds, i: int, price: float) -> tuple[float, float, float, float]:
    """Return what node i can give at this price, its slope, and the prices that bound that linear piece.

    A node can give its capacity, its inflow, and what it would go short by.
    """
    given_up, slope, low, high = shortage_piece(feeds, price)
    curves, total = feeds.curves, feeds.capacity[i] + given_up
    for k in range(feeds.first[i], feeds.stop[i]):
        knot = knot_below(curves, feeds.branch[k], price)
        total = total + current_at(curves, knot, price)
        slope = slope + curves.slope[knot]
        low = maximum(low, curves.price[knot])
        high = minimum(high, curves.price[knot + np.uint64(1)])
    return total, slope, low, high


def prices_for(feeds: Feeds, wanted: float, guess: float | Array) -> tuple[Array, Array]:
    """Return the lowest price ≥ 0 at which each node gives `wanted`, and the slope of its supply there."""
    price, slope, below, above = np.empty((4, len(feeds.capacity)))
    price[:], below[:], above[:] = guess, 0.0, math.inf
    _solve_prices(feeds, wanted, price, slope, below, above, np.arange(len(price), dtype=np.uint64))
    return price, slope


@kernel
def _solve_prices(
    feeds: Feeds, wanted: float, prices: Array, slopes: Array, floor: Array, ceiling: Array, pending: Array
) -> None:
    """Move `prices` to where each node gives `wanted`, by Newton steps between `floor` and `ceiling`.

    Each step either lands on its own straight piece or rules that piece out. The nodes take their steps in
    turn and without branches, so that the processor overlaps them.
    """
    left = len(pending)
    for _ in range(200):
        unsolved, left = left, 0
        for turn in range(unsolved):
            i = pending[turn]
            total, slopes[i], low, high = supply_piece(feeds, i, prices[i])
            off_the_end = where(total < wanted, math.inf, -math.inf)
            root = where(slopes[i] > 0.0, prices[i] + (wanted - total) / slopes[i], off_the_end)
            below = where(root > high, high, floor[i])
            above = where(root > high, ceiling[i], low)
            halfway = where(above < math.inf, 0.5 * (below + above), below)
            step = where((below < root) & (root < above), root, halfway)
            step = where((root <= 0.0) & (below == 0.0), 0.0, step)
            landed, closed = (low <= root) & (root <= high), below >= above
            prices[i], floor[i], ceiling[i] = where(landed, root, where(closed, above, step)), below, above
            pending[np.uint64(left)] = i
            left += not (landed | closed)


@kernel
def added_energy(feeds: Feeds, prices: Array, energy: Array) -> None:
    """Fill `energy` with what each node adds at its price: the bracket of Eq. 14 at its minimum.

    That is ψ plus each branch's F_V + Rφ, counted from y = 0.
    """
    curves = feeds.curves
    for i, price in enumerate(prices):
        shortage = accepted_shortage(-price, feeds.friction, feeds.cubic)
        total = shortage_cost(shortage, feeds.friction, feeds.cubic)
        for k in range(feeds.first[i], feeds.stop[i]):
            knot = knot_below(curves, feeds.branch[k], price)
            total += curves.energy[knot] + 0.5 * curves.slope[knot] * (price**2 - curves.price[knot] ** 2)
        energy[i] = total
