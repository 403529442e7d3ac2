"""A node fed by branches: the minimum of Eq. 13, at which all of them deliver at one price."""

import math
from typing import NamedTuple

from netalloc.arrays import Array
from netalloc.costs import accepted_shortage, shortage_cost
from netalloc.kernels.jit import helper
from netalloc.theory.curves import TOLERANCE


class Feeds(NamedTuple):
    curves: Array  # (member, knot, price or current)
    sizes: Array
    chosen: Array  # the members that feed the node
    at: Array  # for each of them, the last knot at or below the latest price
    friction: float
    cubic: float  # the anharmonicity of ψ


@helper
def delivered(feeds: Feeds, k: int, price: float) -> tuple[float, float, float, float]:
    """Branch k's current at this price, its slope, and the prices between which that slope holds."""
    curves, member, at = feeds.curves, feeds.chosen[k], feeds.at[k]
    last = feeds.sizes[member] - 1
    while at < last and curves[member, at + 1, 0] <= price:
        at += 1
    while at > 0 and curves[member, at, 0] > price:
        at -= 1
    feeds.at[k], low, y = at, curves[member, at, 0], curves[member, at, 1]
    if at == last:
        return y, 0.0, low, math.inf
    high = curves[member, at + 1, 0]
    slope = (curves[member, at + 1, 1] - y) / (high - low)
    return y + slope * (price - low), slope, low, high


@helper
def going_short(feeds: Feeds, price: float) -> tuple[float, float, float, float]:
    """The same for the shortage that the node accepts. Chords follow a cubic ψ within the tolerance."""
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
        first, second = (
            k * step * (2.0 + k * step) / (2.0 * v),
            (k + 1) * step * (2.0 + (k + 1) * step) / (2.0 * v),
        )
        low, high = a + first * (1.0 + v * first), a + second * (1.0 + v * second)
        if price < high:
            slope = 1.0 / (1.0 + v * (first + second))
            return first + slope * (price - low), slope, low, high
        k += 1


@helper
def supply(feeds: Feeds, count: int, capacity: float, price: float) -> tuple[float, float, float, float]:
    """The same for all that the node can give: its capacity, its inflow, and what it would go short by."""
    given_up, slope, low, high = going_short(feeds, price)
    total = capacity + given_up
    for k in range(count):
        y, rise, start, end = delivered(feeds, k, price)
        total, slope, low, high = total + y, slope + rise, max(low, start), min(high, end)
    return total, slope, low, high


@helper
def price_for(feeds: Feeds, count: int, capacity: float, wanted: float, price: float) -> tuple[float, float]:
    """The lowest price ≥ 0 at which the node gives `wanted`, and the slope there. Starts from `price`.

    Each step either lands on its own straight piece or rules that piece out.
    """
    below, above, slope = 0.0, math.inf, 0.0
    for _ in range(200):
        total, slope, low, high = supply(feeds, count, capacity, price)
        root = math.inf if total < wanted else -math.inf
        if slope > 0.0:
            root = price + (wanted - total) / slope
        if low <= root <= high:
            return root, slope
        below, above = (high, above) if root > high else (below, low)
        if below >= above:
            return above, slope
        price = root if below < root < above else 0.5 * (below + above) if above < math.inf else below
        if root <= 0.0 and below == 0.0:
            price = 0.0
    return price, slope


@helper
def added_energy(feeds: Feeds, count: int, price: float) -> float:
    """ψ plus each branch's F_V + Rφ, counted from y = 0: the bracket of Eq. 14 at its minimum."""
    shortage = accepted_shortage(-price, feeds.friction, feeds.cubic)
    energy = shortage_cost(shortage, feeds.friction, feeds.cubic)
    for k in range(count):
        y, curve = delivered(feeds, k, price)[0], feeds.curves[feeds.chosen[k]]
        low, high = min(y, 0.0), max(y, 0.0)
        for knot in range(feeds.sizes[feeds.chosen[k]] - 1):
            first, second = curve[knot, 1], curve[knot + 1, 1]
            start, end = max(first, low), min(second, high)
            if end > start:  # ∫ price dy
                share = (0.5 * (start + end) - first) / (second - first)
                middle = curve[knot, 0] + share * (curve[knot + 1, 0] - curve[knot, 0])
                energy += math.copysign(end - start, y) * middle
    return energy
