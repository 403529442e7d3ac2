"""Rising piecewise-linear curves of current against price, carried by their knots.

While it is being made, a curve is an array of rows (price, current). Finished ones are kept end to end.
"""

import math
from typing import NamedTuple

import numpy as np

from netalloc.kernels.jit import helper, kernel
from netalloc.kernels.lanes import WIDTH, bits, load, maximum, minimum, trailing_zeros, where
from netalloc.util.arrays import Array

TOLERANCE = 1e-4  # the change of current for which a knot may be dropped
MAX_KNOTS = 96


class Curves(NamedTuple):
    """Many piecewise-linear curves of current against price, stored end to end.

    Curve i has the knots start[i] to start[i + 1] − 1: the first at price 0, the last at ∞.
    """

    start: Array
    price: Array
    current: Array
    slope: Array  # up to the next knot
    energy: Array  # ∫ price dy from y = 0, once `integrate` has been called


def empty_curves(count: int) -> Curves:
    """Allocate room for `count` curves with the largest number of knots."""
    return Curves(np.zeros(count + 1, np.int64), *np.empty((4, count * (MAX_KNOTS + 1) + WIDTH)))


@helper
def knot_below(curves: Curves, first: int, price: float) -> np.uint64:
    """Return the index of the last knot at or below this price, on the curve that starts at `first`.

    Many knots are compared at once: a search would end at a place that the processor cannot foresee.
    """
    price = minimum(price, 1e308)  # even a NaN must stop at the last knot
    while True:
        above = bits(load(curves.price, first + 1) > price)
        if above:
            return np.uint64(first + trailing_zeros(above))
        first += WIDTH


@helper
def append_knot(draft: Array, size: int, price: float, current: float) -> int:
    """Add a knot to a draft curve of `size` knots, and return its new size.

    Of the knots at price ≤ 0 only the last is kept, for `store_curve` to cut the curve at 0.
    """
    # Without a branch: go to the next row if the price rises above 0 and the last knot's; else overwrite.
    at = np.uint64(size - 1 + (price > maximum(draft[np.uint64(size - 1), 0], 0.0)))
    draft[at, 0], draft[at, 1] = price, current
    return np.int64(at) + 1  # type: ignore[return-value]


@helper
def store_curve(draft: Array, size: int, bandwidth: float, curves: Curves, i: int) -> None:
    """Cut a draft at price 0, thin its knots, and store it as curve i, which must follow curve i − 1."""
    first, second = draft[0], draft[1]
    share = first[0] / (first[0] - second[0])
    first[0], first[1] = 0.0, where(size > 1, first[1] + (second[1] - first[1]) * share, first[1])
    start, tolerance = curves.start[i], TOLERANCE
    end = -1
    while end < 0:
        end = _thin_knots(draft, size, bandwidth, tolerance, curves, start)
        tolerance = 4 * tolerance
    curves.price[end], curves.current[end] = math.inf, draft[size - 1, 1]
    curves.start[i + 1] = end + 1


@helper
def _thin_knots(
    draft: Array, size: int, bandwidth: float, tolerance: float, curves: Curves, start: int
) -> int:
    """Copy a draft's knots into `curves` from `start` on, dropping those that the tolerance can spare.

    The ends and the onsets of saturation stay exact. Returns the index after the last knot, or −1 if there
    are too many.
    """
    price = draft[0, 0]
    y = draft[0, 1]
    end = start + 1
    low = -math.inf
    high = math.inf
    curves.price[start], curves.current[start] = price, y
    for k in range(1, size):
        if end == start + MAX_KNOTS:
            return -1
        here, current = draft[k, 0], draft[k, 1]
        curves.price[np.uint64(end)], curves.current[np.uint64(end)] = here, current
        # [low, high] holds the slopes from the last kept knot that pass near all knots since.
        run = 1.0 / (here - price)
        slack = tolerance * (1.0 + current * current)
        low = maximum(low, (current - y - slack) * run)
        high = minimum(high, (current - y + slack) * run)
        reach, rise = draft[k + 1, 0] - price, draft[k + 1, 1] - y
        spare = (k < size - 1) & (abs(current) < bandwidth) & (low * reach <= rise) & (rise <= high * reach)
        price, y = where(spare, price, here), where(spare, y, current)
        low = where(spare, low, -math.inf)
        high = where(spare, high, math.inf)
        end += not spare
    return end


@helper
def set_slopes(curves: Curves) -> None:
    """Fill in the curves' `slope` from each knot to the next."""
    price, current = curves.price, curves.current
    for k in range(curves.start[-1] - 1):
        curves.slope[k] = (current[k + 1] - current[k]) / (price[k + 1] - price[k])


@kernel
def integrate(curves: Curves) -> None:
    """Fill in `energy`, the integral of price over current from y = 0. Trapezoids are exact between knots."""
    price, current = curves.price, curves.current
    for i in range(len(curves.start) - 1):
        first = np.uint64(curves.start[i])
        last = np.uint64(curves.start[i + 1] - 2)
        area = up_to_zero = curves.energy[first] = 0.0
        for k in range(first, last):
            after = k + np.uint64(1)
            rise = current[after] - current[k]
            taken = minimum(current[after], 0.0) - minimum(current[k], 0.0)
            up_to_zero += where(taken > 0.0, taken * (price[k] + 0.5 * taken / curves.slope[k]), 0.0)
            curves.energy[after] = area = area + 0.5 * rise * (price[k] + price[after])
        for k in range(first, last + np.uint64(1)):
            curves.energy[k] -= up_to_zero
