"""The kernels of the population dynamics: renew the members, shift them, and place nodes on top of them."""

import math
from typing import NamedTuple

import numpy as np

from netalloc.costs import transport_slope
from netalloc.kernels.jit import helper, kernel
from netalloc.kernels.lanes import maximum, minimum, where
from netalloc.kernels.splitmix import below
from netalloc.theory.curves import TOLERANCE, Curves, append_knot, knot_below, set_slopes, store_curve
from netalloc.theory.feeds import Feeds, current_at, shortage_piece, supply_piece
from netalloc.util.arrays import Array


class MemberSampler(NamedTuple):
    """The state of a sampler that picks members of the population without replacement.

    It starts again when none is left, which gives less noise than free draws.
    """

    members: Array
    left: Array  # one number: the first so many members are still to be picked
    state: Array  # of the random numbers


class Link(NamedTuple):
    """The parameters that all links share: W, R and the anharmonicity u of φ."""

    bandwidth: float
    resistance: float
    anharmonicity: float


@kernel
def pick_members(sampler: MemberSampler, start: Array, branch: Array) -> None:
    """Give each branch the start of a random member's curve, by steps of a Fisher–Yates shuffle."""
    left = sampler.left[0]
    for k in range(len(branch)):
        if left == 0:
            left = len(sampler.members)
        pick = np.uint64(below(sampler.state, left))
        last = np.uint64(left - 1)
        member = sampler.members[pick]
        sampler.members[pick], sampler.members[last] = sampler.members[last], member
        branch[k], left = start[member], left - 1
    sampler.left[0] = left


@helper
def _append_through_link(link: Link, draft: Array, size: int, price: float, y: float) -> int:
    """Add a knot to a draft curve as seen from a link's far end, where the current y is dearer by Rφ′(y).

    Returns the draft's new size.
    """
    return append_knot(draft, size, price + link.resistance * transport_slope(y, link.anharmonicity), y)


@kernel
def renew_members(feeds: Feeds, link: Link, lowest: Array, dearest: float, draft: Array, new: Curves) -> None:
    """Write the next generation's curves into `new`, by Eq. 13.

    Each new member is a node above old ones, seen through its link. Only the prices at which a node gives
    between −W and W matter. They start at `lowest`, and hold few knots.
    """
    bandwidth = link.bandwidth
    # An anharmonic link bends straight pieces; follow them in steps that keep within the tolerance.
    stride = math.sqrt(4 * TOLERANCE / link.anharmonicity) if link.anharmonicity else math.inf
    for i, price in enumerate(lowest):
        total, slope, _, end = supply_piece(feeds, i, price)
        total = where(price > 0.0, -bandwidth, maximum(total, -bandwidth))
        y = minimum(total, 0.0)
        draft[0, 0], draft[0, 1] = 0.0, y
        size = _append_through_link(link, draft, 1, price, y)
        # A node with a surplus gives any part of it at price 0.
        while y + stride * (1 + y) < minimum(total, bandwidth) and y >= 0.0 and 2 * size < len(draft):
            y += stride * (1 + y)
            size = _append_through_link(link, draft, size, price, y)
        while True:
            size = _append_through_link(link, draft, size, price, minimum(total, bandwidth))
            end = minimum(end, maximum(dearest, price + 1.0))
            if link.anharmonicity and 2 * size < len(draft):
                end = minimum(end, price + stride * (1 + abs(total)) / slope)
            reached = total + slope * (end - price)
            if (reached >= bandwidth) | (end >= dearest) | (size + 3 >= len(draft)):
                break
            price = end
            total, slope, _, end = supply_piece(feeds, i, price)
        if total < bandwidth:
            end = minimum(price + (bandwidth - total) / slope, end)
            size = _append_through_link(link, draft, size, end, minimum(reached, bandwidth))
        store_curve(draft, size, bandwidth, new, i)
    set_slopes(new)


@kernel
def draw_currents(feeds: Feeds, prices: Array, current: Array, free_inflow: Array) -> None:
    """Fill in each branch's current into its node, and each node's inflow through unsaturated links."""
    for i, price in enumerate(prices):
        inflow = 0.0
        for k in range(feeds.first[i], feeds.stop[i]):
            knot = knot_below(feeds.curves, feeds.branch[k], price)
            current[k] = y = current_at(feeds.curves, knot, price)
            inflow += where(feeds.curves.slope[knot] > 0.0, y, 0.0)
        free_inflow[i] = inflow


@kernel
def inflow_responses(feeds: Feeds, prices: Array, slopes: Array, response: Array) -> None:
    """Fill `response` with how fast each node's inflow falls as the members' prices rise."""
    for i, price in enumerate(prices):
        own = shortage_piece(feeds, price)[1]
        short = where(price > feeds.friction, own * (1.0 - own / slopes[i]), 0.0)
        response[i] = where(price == 0.0, slopes[i] - own, short)


@kernel
def shift_members(
    old: Curves, changes: Array, spacing: float, bandwidth: float, draft: Array, new: Curves
) -> None:
    """Write the members' curves into `new`, each moved along the axis of prices.

    A member that starts to deliver at the price k × spacing gets dearer by changes[k].
    """
    for i in range(len(old.start) - 1):
        first, last = old.start[i], old.start[i + 1] - 2
        knot = first
        while knot < last and old.current[knot] < 0.0:
            knot += 1
        own = old.price[knot]
        if knot > first and old.current[knot] > 0.0:
            own -= old.current[knot] / old.slope[knot - 1]
        place = min(own / spacing, len(changes) - 1.001)
        change = changes[int(place)] + (place - int(place)) * (changes[int(place) + 1] - changes[int(place)])
        # Below its first knot a curve runs on straight, down to −W.
        draft[0, 0], size = 0.0, 1
        draft[0, 1] = max(old.current[first] - old.slope[first] * max(change, 0.0), -bandwidth)
        for knot in range(first + (change > 0.0), last + 1):  # a dearer curve skips its first knot
            size = append_knot(draft, size, old.price[knot] + change, old.current[knot])
        store_curve(draft, size, bandwidth, new, i)
    set_slopes(new)
