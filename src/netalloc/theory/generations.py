"""The kernels of the population dynamics: renew the members, shift them, and place nodes on top of them."""

from typing import NamedTuple

from netalloc.arrays import Array
from netalloc.kernels.jit import helper, kernel
from netalloc.kernels.splitmix import below
from netalloc.theory.curves import append, thin, through_link
from netalloc.theory.feeds import Feeds, added_energy, delivered, going_short, price_for, supply


class Deck(NamedTuple):
    """Deals every member once before any twice: the same law as free draws, with less noise."""

    members: Array
    left: Array  # one number
    state: Array


class Drawn(NamedTuple):
    """Nodes placed on top of the population."""

    price: Array
    free_inflow: Array  # through unsaturated links
    response: Array  # how fast that falls as the members get dearer
    free_energy: Array  # empty unless wanted
    current: Array  # one a link end


@helper
def _deal(deck: Deck, feeds: Feeds, count: int) -> None:
    for k in range(count):
        left = deck.left[0] if deck.left[0] else len(deck.members)
        pick = below(deck.state, left)
        feeds.chosen[k], feeds.at[k] = deck.members[pick], 0
        deck.members[pick], deck.members[left - 1] = deck.members[left - 1], feeds.chosen[k]
        deck.left[0] = left - 1


@kernel
def renew(
    feeds: Feeds,
    deck: Deck,
    link: tuple[float, float, float],
    capacity: Array,
    descendants: Array,
    level: float,
    scratch: Array,
    curves: Array,
    sizes: Array,
) -> None:
    """Eq. 13: each new member is a node above old ones, seen through its link (W, R, u)."""
    bandwidth, given, far = link[0], scratch[0], scratch[1]
    dearest = 2.0 * level + feeds.friction + 12.0 + 144.0 * feeds.cubic  # what the deepest demand offers
    for i in range(len(capacity)):
        count = descendants[i]
        _deal(deck, feeds, count)
        # Only the prices at which the node gives between −W and W matter, and they hold few knots.
        price, knots = price_for(feeds, count, capacity[i], max(-bandwidth, -1e9), level)[0], 0
        first = price
        if price > 0.0:
            given[0, 0], given[0, 1], knots = 0.0, -bandwidth - 1.0, 1
        while True:
            total, slope, _, end = supply(feeds, count, capacity[i], price)
            given[knots, 0], given[knots, 1] = price, -bandwidth if 0.0 < price == first else total
            knots += 1
            end = min(end, max(dearest, price + 1.0))
            reached = total + slope * (end - price)
            if total >= bandwidth or knots + 2 >= len(given):
                break
            if reached >= bandwidth or end >= dearest:
                given[knots, 0], given[knots, 1] = end, reached
                knots += 1
                break
            price = end
        sizes[i] = thin(far, through_link(given, knots, *link, far), bandwidth, curves[i])


@kernel
def place_nodes(feeds: Feeds, deck: Deck, capacity: Array, degree: Array, level: float, drawn: Drawn) -> None:
    """Feed each node by as many members as it has links.

    The constant in F_V is fixed by Eq. 13 being stationary. That leaves, as a node's term of F_av, what it
    adds to the free energy less half of what each of its links adds.
    """
    end = 0
    for i in range(len(capacity)):
        count = degree[i]
        _deal(deck, feeds, count)
        price, slope = price_for(feeds, count, capacity[i], 0.0, level)
        drawn.price[i], drawn.free_inflow[i] = price, 0.0
        own = going_short(feeds, price)[1]
        if price == 0.0:
            drawn.response[i] = slope - own
        else:
            drawn.response[i] = own * (1.0 - own / slope) if price > feeds.friction else 0.0
        for k in range(count):
            y, rise, _, _ = delivered(feeds, k, price)
            drawn.current[end + k] = y
            drawn.free_inflow[i] += y if rise > 0.0 else 0.0
        end += count
        if len(drawn.free_energy):
            whole = drawn.free_energy[i] = added_energy(feeds, count, price)
            if count:
                without = price_for(feeds, count - 1, capacity[i], 0.0, price)[0]
                drawn.free_energy[i] -= 0.5 * count * (whole - added_energy(feeds, count - 1, without))


@kernel
def shift(
    curves: Array, sizes: Array, changes: Array, spacing: float, bandwidth: float, spare: Array
) -> None:
    """Make each member dearer by changes[k], if it starts to deliver at the price k × spacing."""
    for i in range(len(sizes)):
        curve, knot = curves[i], 0
        while knot < sizes[i] - 1 and curve[knot, 1] < 0.0:
            knot += 1
        own = curve[knot, 0]
        if knot and curve[knot, 1] > 0.0:
            own -= (own - curve[knot - 1, 0]) * curve[knot, 1] / (curve[knot, 1] - curve[knot - 1, 1])
        place = min(own / spacing, len(changes) - 1.001)
        change = changes[int(place)] + place % 1.0 * (changes[int(place) + 1] - changes[int(place)])
        # Below its first knot a curve runs on straight, down to −W.
        slope = (curve[1, 1] - curve[0, 1]) / curve[1, 0] if sizes[i] > 1 else 0.0
        size = append(spare, 0, 0.0, max(curve[0, 1] - slope * max(change, 0.0), -bandwidth))
        for knot in range(change > 0.0, sizes[i]):
            size = append(spare, size, curve[knot, 0] + change, curve[knot, 1])
        spare[0, 0] = 0.0
        sizes[i] = thin(spare, size, bandwidth, curve)
