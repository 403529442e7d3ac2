"""Solve the balance of one node (Eqs. 21 and 24), as price iteration and message passing both must.

A *feed* is one link as the node sees it: the current that it brings in, as a function of the node's μ.
"""

import numpy as np

from netalloc.costs import accepted_shortage, free_current, limited, transport_curvature
from netalloc.kernels.jit import helper
from netalloc.kernels.lanes import Vector, magnitude, maximum, minimum, where
from netalloc.util.arrays import Array

# (pull, conductance, bandwidth) of a link that brings in pull − conductance × μ, limited to ± the bandwidth.
Feed = tuple[Vector, Vector, Vector]


@helper
def balance(
    mu: float, resource: float, feeds: Array, count: int, friction: float, anharmonicity: float, cubic: float
) -> tuple[float, float]:
    """Return the potential μ that balances one node, and how fast the node's balance falls as μ rises.

    That is the μ ≤ 0 at which resource + inflow + accepted shortage = 0, or 0 if there is a surplus.

    Row k of `feeds` is (level, conductance, largest inflow, largest outflow) of a link that brings in Y(level
    − μ). The sum falls with μ and, for quadratic costs, is piecewise linear, so a Newton step from the right
    piece is exact; a bracket catches steps from the wrong one.

    The search starts from `mu`. `anharmonicity` is that of φ and `cubic` that of ψ.
    """
    low, high, slope = -np.inf, np.inf, 0.0
    for step in range(200):
        accepted = accepted_shortage(mu, friction, cubic)
        excess = resource + accepted
        slope = 1.0 if mu <= -friction else 0.0
        if cubic != 0.0:
            slope /= 1.0 + 2.0 * cubic * accepted
        rounding = abs(resource) - (mu if cubic == 0.0 else -accepted)
        clearance = np.inf
        steepest = 0.0
        for k in range(count):
            level = feeds[k, 0]
            conductance = feeds[k, 1]
            most = feeds[k, 2]
            least = feeds[k, 3]
            free = free_current((level - mu) * conductance, anharmonicity)
            current = limited(free, most, least)
            if anharmonicity != 0.0:
                conductance /= transport_curvature(free, anharmonicity)
            excess += current
            rounding += abs(current)
            room = minimum(most - free, free + least)
            clearance = minimum(clearance, abs(room))
            steepest = maximum(steepest, conductance)
            slope += conductance if room > 0.0 else 0.0
        if (mu == 0.0 and excess >= 0.0) or (step > 0 and abs(excess) <= 4e-16 * (rounding - mu * slope)):
            break
        low, high = (mu, high) if excess > 0.0 else (low, mu)
        if slope > 0.0:
            new = mu + excess / slope
        elif excess > 0.0:  # on a flat piece, head for one end of the friction's range or the other
            new = 0.0
        else:
            new = excess - friction
        if new == mu or excess == 0.0:
            break
        if friction == anharmonicity == cubic == 0.0 and abs(new - mu) * steepest < clearance:
            return min(new, 0.0), slope  # no link changes state on the way, so the step is exact
        mu = min(new if low < new < high else 0.5 * (low + high), 0.0)
    return mu, slope


# Closed forms for quadratic costs, without branches, for numbers or lanes. Limiting one term of a falling sum
# to ±W limits its root to the roots with that term fixed at ±W.


@helper
def _clip(value: Vector, low: Vector, high: Vector) -> Vector:
    """Return the value, clipped to the range from `low` to `high`."""
    return maximum(minimum(value, high), low)


@helper
def _root_with_one(resource: Vector, feed: Feed, without: Vector, with_it: Vector) -> Vector:
    """Return the μ that solves resource + inflow(μ) = slope × μ, for a node with one link.

    `without` is 1/slope, and `with_it` is 1/(slope + the link's conductance).
    """
    return _clip(
        (resource + feed[0]) * with_it, (resource - feed[2]) * without, (resource + feed[2]) * without
    )


@helper
def _root_with_two(resource: Vector, slope: Vector, one: Feed, other: Feed) -> Vector:
    """Return the μ that solves resource + inflow(μ) = slope × μ, for a node with two links."""
    g = slope + one[1]
    h = slope + other[1]
    both = slope + one[1] + other[1]
    inverse = 1.0 / (g * h * (both * slope))  # one division serves all four slopes
    neither = inverse * (g * h) * both
    only_other = inverse * (both * slope) * g
    free = _root_with_one(resource + one[0], other, inverse * (both * slope) * h, inverse * (g * h) * slope)
    low = _root_with_one(resource - one[2], other, neither, only_other)
    return _clip(free, low, _root_with_one(resource + one[2], other, neither, only_other))


@helper
def _feed_slope(feed: Feed, mu: Vector) -> Vector:
    """Return how fast a link's inflow falls as μ rises: its conductance, or 0 where it is saturated."""
    return where(magnitude(feed[0] - feed[1] * mu) < feed[2], feed[1], 0.0)


@helper
def balance_two(resource: Vector, one: Feed, other: Feed) -> tuple[Vector, Vector]:
    """Return the potential μ ≤ 0 that balances a node with two links, and how fast its balance falls there.

    This is `balance` in closed form, for quadratic costs.
    """
    mu = minimum(_root_with_two(resource, 1.0, one, other), 0.0)
    return mu, _feed_slope(one, mu) + _feed_slope(other, mu) + 1.0


@helper
def balance_three(resource: Vector, one: Feed, other: Feed, third: Feed) -> Vector:
    """Return the potential μ ≤ 0 that balances a node with three links and quadratic costs."""
    low = _root_with_two(resource - third[2], 1.0, one, other)
    high = _root_with_two(resource + third[2], 1.0, one, other)
    return minimum(_clip(_root_with_two(resource + third[0], third[1] + 1.0, one, other), low, high), 0.0)


# After the first sweeps a link seldom changes its state. So it pays to solve the straight piece on which the
# last currents lie, and to use the closed forms only when that fails.


@helper
def inflow_at(feed: Feed, mu: Vector) -> Vector:
    """Return the current that a link brings into a node at potential μ, within the bandwidth."""
    return _clip(feed[0] - feed[1] * mu, 0.0 - feed[2], feed[2])


@helper
def piece_at(feed: Feed, current: Vector) -> tuple[Vector, Vector]:
    """Return the linear piece of a link's inflow, pull − conductance × μ, on which this current lies.

    The result is (pull, conductance). On a saturated piece those are the current itself and 0.
    """
    free = magnitude(current) < feed[2]
    return where(free, feed[0], current), where(free, feed[1], 0.0)


@helper
def leaves_piece(feed: Feed, current: Vector, mu: Vector) -> Vector:
    """Return whether, at potential μ, a link's inflow is off the linear piece on which `current` lies."""
    return inflow_at(feed, mu) != where(magnitude(current) < feed[2], feed[0] - feed[1] * mu, current)
