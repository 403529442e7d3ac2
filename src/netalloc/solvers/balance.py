"""The equation that price iteration and message passing both solve at a node (Eqs. 21 and 24)."""

import numpy as np

from netalloc.arrays import Array
from netalloc.costs import accepted_shortage, free_current, limited, transport_curvature
from netalloc.jit import helper

Feed = tuple[float, float, float]


@helper
def balance(
    mu: float, resource: float, feeds: Array, count: int, friction: float, anharmonicity: float
) -> tuple[float, float]:
    """The μ ≤ 0 at which resource + inflow + accepted shortage = 0, or 0 if there is a surplus.

    Row k of `feeds` is (level, conductance, bandwidth) of a link that brings in the current
    Y(level − μ). The sum falls with μ and, for quadratic costs, is piecewise linear, so a Newton step
    from the right piece is exact; a bracket catches steps from the wrong one.

    Starts from `mu`. Returns the root and how fast the sum falls there.
    """
    low, high, slope = -np.inf, np.inf, 0.0
    for attempt in range(200):
        excess = resource + accepted_shortage(mu, friction)
        slope = 1.0 if mu <= -friction else 0.0
        rounding, clearance, steepest = abs(resource) - mu, np.inf, 0.0
        for k in range(count):
            level, conductance, bandwidth = feeds[k, 0], feeds[k, 1], feeds[k, 2]
            free = free_current((level - mu) * conductance, anharmonicity)
            current = limited(free, bandwidth)
            if anharmonicity != 0.0:
                conductance /= transport_curvature(free, anharmonicity)
            excess += current
            rounding += abs(current)
            clearance, steepest = min(clearance, abs(abs(free) - bandwidth)), max(steepest, conductance)
            slope += conductance if abs(free) < bandwidth else 0.0
        if (mu == 0.0 and excess >= 0.0) or (attempt > 0 and abs(excess) <= 4e-16 * (rounding - mu * slope)):
            break
        low, high = (mu, high) if excess > 0.0 else (low, mu)
        # On a flat piece, head for the end of the friction's range.
        new = mu + excess / slope if slope > 0.0 else 0.0 if excess > 0.0 else excess - friction
        if new == mu or excess == 0.0:
            break
        if friction == anharmonicity == 0.0 and abs(new - mu) * steepest < clearance:
            return min(new, 0.0), slope  # no link changes state on the way, so the step is exact
        mu = min(new if low < new < high else 0.5 * (low + high), 0.0)
    return mu, slope


@helper
def _between(value: float, low: float, high: float) -> float:
    value = value if value < high else high
    return value if value > low else low


@helper
def _root_with_one(
    resource: float, inverse_slope: float, pull: float, inverse_with: float, limit: float
) -> float:
    low, high = (resource - limit) * inverse_slope, (resource + limit) * inverse_slope
    return _between((resource + pull) * inverse_with, low, high)


@helper
def balance_two(resource: float, one: Feed, other: Feed) -> tuple[float, float]:
    """`balance` for two feeds and quadratic costs, in closed form and without branches.

    Limiting one term of a falling sum to ±W limits its root to the roots with that term fixed at ±W.
    """
    g, h = one[1], other[1]
    pull_g, pull_h, limit_g, limit_h = g * one[0], h * other[0], one[2], other[2]
    only_h = 1.0 / (1.0 + h)
    free = _root_with_one(resource + pull_g, 1.0 / (1.0 + g), pull_h, 1.0 / (1.0 + g + h), limit_h)
    low = _root_with_one(resource - limit_g, 1.0, pull_h, only_h, limit_h)
    high = _root_with_one(resource + limit_g, 1.0, pull_h, only_h, limit_h)
    mu = _between(_between(free, low, high), -np.inf, 0.0)
    return mu, 1.0 + g * (abs(pull_g - g * mu) < limit_g) + h * (abs(pull_h - h * mu) < limit_h)
