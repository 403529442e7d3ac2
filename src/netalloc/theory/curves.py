"""Rising piecewise-linear curves, as arrays of knots (price, current), constant beyond the last knot."""

import math

from netalloc.arrays import Array
from netalloc.costs import transport_slope
from netalloc.kernels.jit import helper

TOLERANCE = 1e-4  # the change of current for which a knot may be dropped


@helper
def append(out: Array, size: int, price: float, current: float) -> int:
    """Add a knot, keeping only the part of the curve at price ≥ 0."""
    if price <= 0.0:
        out[0, 0], out[0, 1] = price, current
        return 1
    if out[0, 0] < 0.0:
        out[0, 1] += (current - out[0, 1]) * (out[0, 0] / (out[0, 0] - price))
        out[0, 0] = 0.0
    if price > out[size - 1, 0]:
        size += 1
    out[size - 1, 0], out[size - 1, 1] = price, current
    return size


@helper
def through_link(
    supply: Array, knots: int, bandwidth: float, resistance: float, bend: float, out: Array
) -> int:
    """What arrives at the far end of a link, against the price there: Rφ′(y) dearer, and |y| ≤ W."""
    # A node with a surplus gives any part of it at price 0.
    price, y = 0.0, min(supply[0, 1], 0.0)
    size = append(out, 0, resistance * transport_slope(max(y, -bandwidth), bend), max(y, -bandwidth))
    # An anharmonic link bends straight pieces; follow them in steps that keep within the tolerance.
    stride = math.sqrt(4 * TOLERANCE / bend) if bend > 0.0 else math.inf
    for k in range(knots):
        next_price, next_y = supply[k, 0], supply[k, 1]
        while y < next_y and next_y > -bandwidth:
            stop = -bandwidth if y < -bandwidth else min(y + stride * (1 + abs(y)), bandwidth)
            if stop > next_y or size + knots - k + 2 >= len(out):
                break
            price, y = price + (next_price - price) * ((stop - y) / (next_y - y)), stop
            size = append(out, size, price + resistance * transport_slope(y, bend), y)
            if y == bandwidth:
                break
        if y >= bandwidth:
            break
        price, y = next_price, next_y
        if y >= -bandwidth:
            size = append(out, size, price + resistance * transport_slope(y, bend), y)
    out[0, 0] = 0.0
    return size


@helper
def thin(curve: Array, size: int, bandwidth: float, out: Array) -> int:
    """Copy the curve without the knots it can spare. The ends and the onsets of saturation stay exact."""
    tolerance = TOLERANCE
    while True:
        out[0, 0], out[0, 1] = curve[0, 0], curve[0, 1]
        kept, low, high = 1, -math.inf, math.inf
        for k in range(1, size):
            # [low, high] holds the slopes from the last kept knot that pass near all knots since.
            price, y = out[kept - 1, 0], out[kept - 1, 1]
            run, slack = 1.0 / (curve[k, 0] - price), tolerance * (1.0 + curve[k, 1] ** 2)
            low, high = max(low, (curve[k, 1] - y - slack) * run), min(high, (curve[k, 1] - y + slack) * run)
            if k < size - 1 and abs(curve[k, 1]) < bandwidth:
                reach = curve[k + 1, 0] - price
                if low * reach <= curve[k + 1, 1] - y <= high * reach:
                    continue
            if kept == len(out):
                kept = 0
                break
            out[kept, 0], out[kept, 1] = curve[k, 0], curve[k, 1]
            kept, low, high = kept + 1, -math.inf, math.inf
        if kept:
            return kept
        tolerance *= 4
