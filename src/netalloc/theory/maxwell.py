"""Many links that share a total bandwidth W̃ = cW: the function μ(Λ) and its plateau (Eqs. 58–72).

Wherever `connectivity` is left at infinity, the plateau is flat.
"""

import math

import numpy as np
from scipy.optimize import brentq
from scipy.special import erf, ndtr

from netalloc.arrays import Array, Numbers
from netalloc.theory.gaussian import density

CRITICAL_BANDWIDTH = math.sqrt(math.pi / 2)


def outer_branch(capacity: Numbers, mean_capacity: float, total_bandwidth: float) -> Numbers:
    """μ of a node whose links are all saturated: Eq. 58 before its limit at μ = 0."""
    return capacity - total_bandwidth * erf((capacity - mean_capacity) / math.sqrt(2))


def turning_point(total_bandwidth: float) -> float:
    """|Λ − ⟨Λ⟩| at which Eq. 58 turns; NaN below the transition."""
    ratio = total_bandwidth / CRITICAL_BANDWIDTH
    return math.sqrt(2 * math.log(ratio)) if ratio > 1 else math.nan


def donor_capacity(mean_capacity: float, total_bandwidth: float) -> float:
    """Λ_o, above which a node keeps a surplus: Eq. 59, for ⟨Λ⟩ < 0."""
    return brentq(lambda x: x - total_bandwidth * ndtr(x - mean_capacity), 0, total_bandwidth + 1)


def half_width(total_bandwidth: float, connectivity: float = math.inf, resistance: float = 1.0) -> float:
    """Λ_> − ⟨Λ⟩: Eq. 67 or, at finite c, where the line of Eq. 70 meets the outer branch."""

    def overshoot(x: float) -> float:
        return total_bandwidth * (math.erf(x / math.sqrt(2)) + resistance / connectivity) / x - 1

    tiny = 1e-12
    if overshoot(tiny) <= 0:
        return 0.0
    return brentq(overshoot, tiny, total_bandwidth * (1 + resistance / connectivity) + 1, xtol=1e-14)


def balanced_fraction(total_bandwidth: float) -> float:
    """f_bal, Eq. 68."""
    return math.erf(half_width(total_bandwidth) / math.sqrt(2))


def slope(total_bandwidth: float, connectivity: float, resistance: float) -> float:
    """m, Eq. 71."""
    if connectivity == math.inf:
        return 0.0
    balanced = math.erf(half_width(total_bandwidth, connectivity, resistance) / math.sqrt(2))
    return resistance / (resistance + connectivity * balanced)


def intercept(mean_capacity: float, total_bandwidth: float, connectivity: float, resistance: float) -> float:
    """b, Eq. 72."""
    return (1 - slope(total_bandwidth, connectivity, resistance)) * mean_capacity


def potential(
    capacity: Array,
    mean_capacity: float,
    total_bandwidth: float,
    connectivity: float = math.inf,
    resistance: float = 1.0,
) -> Array:
    """μ(Λ): Eq. 66 or, at finite c, Eq. 70 between the outer branches. Cut off at 0, it holds for any ⟨Λ⟩."""
    setting = total_bandwidth, connectivity, resistance
    line = slope(*setting) * capacity + intercept(mean_capacity, *setting)
    inside = np.abs(capacity - mean_capacity) < half_width(*setting)
    return np.minimum(np.where(inside, line, outer_branch(capacity, mean_capacity, total_bandwidth)), 0.0)


def potential_density(
    mu: Array, mean_capacity: float, total_bandwidth: float, connectivity: float, resistance: float
) -> Array:
    """P(μ) = ρ(Λ)/μ′(Λ) at finite c, for μ < 0."""
    edge, m = (f(total_bandwidth, connectivity, resistance) for f in (half_width, slope))
    distance = np.abs(mu - mean_capacity)
    # The outer branch is convex beyond the plateau, so Newton's method descends to its inverse.
    x = np.maximum(distance, m * edge) + total_bandwidth
    for _ in range(60):
        rise = 1 - 2 * total_bandwidth * density(x)
        x = x - (outer_branch(x, 0.0, total_bandwidth) - np.maximum(distance, m * edge)) / rise
    return np.where(mu < 0, np.where(distance < m * edge, density(distance / m) / m, density(x) / rise), 0.0)
