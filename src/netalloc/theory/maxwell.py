"""Many links that share a total bandwidth W̃ = cW: the function μ(Λ) and its plateau (Eqs. 58–72).

If all links were saturated, μ would follow `outer_branch`. Above W̃ = √(π/2) that curve turns back, and
Maxwell's construction replaces its middle by a plateau of balanced nodes. The plateau is flat at c = ∞, and
has a small slope at finite c. Capacities are Gaussian with variance 1; for other laws see `limit_profile`.
"""

import math

import numpy as np
from scipy.optimize import brentq
from scipy.special import erf, ndtr

from netalloc.theory.gaussian import density
from netalloc.util.arrays import Array, Numbers

CRITICAL_BANDWIDTH = math.sqrt(math.pi / 2)


def outer_branch(capacity: Numbers, mean_capacity: float, total_bandwidth: float) -> Numbers:
    """Return the potential of a node whose links are all saturated, Eq. 58: μ = Λ − W̃ erf((Λ − ⟨Λ⟩)/√2).

    Parameters
    ----------
    capacity
        Λ.
    mean_capacity
        ⟨Λ⟩.
    total_bandwidth
        W̃ = cW.

    Returns
    -------
    float or ndarray
        μ, not yet cut off at 0.

    Examples
    --------
    >>> float(outer_branch(-5, mean_capacity=-5, total_bandwidth=3))
    -5.0
    """
    return capacity - total_bandwidth * erf((capacity - mean_capacity) / math.sqrt(2))


def turning_point(total_bandwidth: float) -> float:
    """Return where `outer_branch` turns back: |Λ − ⟨Λ⟩| = √(2 ln(W̃/W̃_c)), with W̃_c = √(π/2).

    Parameters
    ----------
    total_bandwidth
        W̃ = cW.

    Returns
    -------
    float
        The distance from ⟨Λ⟩; NaN below the transition.

    Examples
    --------
    >>> round(turning_point(3), 3), turning_point(1)
    (1.321, nan)
    """
    ratio = total_bandwidth / CRITICAL_BANDWIDTH
    return math.sqrt(2 * math.log(ratio)) if ratio > 1 else math.nan


def donor_capacity(mean_capacity: float, total_bandwidth: float) -> float:
    """Return the capacity Λ_o above which a node keeps a surplus: the root of Eq. 59, Λ = W̃ Φ(Λ − ⟨Λ⟩).

    Φ is the Gaussian distribution function. `plateaus.second_plateau` corrects this equation.

    Parameters
    ----------
    mean_capacity
        ⟨Λ⟩ < 0.
    total_bandwidth
        W̃ = cW.

    Returns
    -------
    float
        Λ_o.

    Examples
    --------
    >>> round(donor_capacity(-5, total_bandwidth=3), 6)
    3.0
    """
    return brentq(lambda x: x - total_bandwidth * ndtr(x - mean_capacity), 0, total_bandwidth + 1)


def half_width(total_bandwidth: float, connectivity: float = math.inf, resistance: float = 1.0) -> float:
    """Return half the plateau's width, x = Λ_> − ⟨Λ⟩: the positive root of x = W̃ (erf(x/√2) + R/c).

    At c = ∞ that is Eq. 67. At finite c it is where the line of Eq. 70 meets the outer branch.

    Parameters
    ----------
    total_bandwidth
        W̃ = cW.
    connectivity
        c, the number of links at a node.
    resistance
        R.

    Returns
    -------
    float
        x; 0 if there is no plateau.

    Examples
    --------
    >>> half_width(1), round(half_width(3), 3)
    (0.0, 2.992)
    """

    def overshoot(x: float) -> float:
        """Return the right side of the half width's equation over x, less 1, which is 0 at the root."""
        return total_bandwidth * (math.erf(x / math.sqrt(2)) + resistance / connectivity) / x - 1

    tiny = 1e-12
    if overshoot(tiny) <= 0:
        return 0.0
    return brentq(overshoot, tiny, total_bandwidth * (1 + resistance / connectivity) + 1, xtol=1e-14)


def balanced_fraction(total_bandwidth: float) -> float:
    """Return the fraction of nodes on the plateau at c = ∞, Eq. 68: erf(x/√2), with x from `half_width`.

    Parameters
    ----------
    total_bandwidth
        W̃ = cW.

    Returns
    -------
    float
        f_bal.

    Examples
    --------
    >>> balanced_fraction(1), round(balanced_fraction(2), 3)
    (0.0, 0.94)
    """
    return math.erf(half_width(total_bandwidth) / math.sqrt(2))


def slope(total_bandwidth: float, connectivity: float, resistance: float) -> float:
    """Return the plateau's slope dμ/dΛ, Eq. 71: m = R/(R + c f_bal). `plateaus.plateau_slope` corrects it.

    Parameters
    ----------
    total_bandwidth
        W̃ = cW.
    connectivity
        c, the number of links at a node.
    resistance
        R.

    Returns
    -------
    float
        m; 0 at c = ∞.

    Examples
    --------
    >>> round(slope(total_bandwidth=10, connectivity=99, resistance=1), 6)
    0.01
    """
    if connectivity == math.inf:
        return 0.0
    balanced = math.erf(half_width(total_bandwidth, connectivity, resistance) / math.sqrt(2))
    return resistance / (resistance + connectivity * balanced)


def intercept(mean_capacity: float, total_bandwidth: float, connectivity: float, resistance: float) -> float:
    """Return the intercept of the plateau's line μ = mΛ + b, Eq. 72: b = (1 − m)⟨Λ⟩.

    Parameters
    ----------
    mean_capacity
        ⟨Λ⟩.
    total_bandwidth
        W̃ = cW.
    connectivity
        c, the number of links at a node.
    resistance
        R.

    Returns
    -------
    float
        b.

    Examples
    --------
    >>> round(intercept(-5, total_bandwidth=10, connectivity=99, resistance=1), 6)
    -4.95
    """
    return (1 - slope(total_bandwidth, connectivity, resistance)) * mean_capacity


def potential(
    capacity: Array,
    mean_capacity: float,
    total_bandwidth: float,
    connectivity: float = math.inf,
    resistance: float = 1.0,
) -> Array:
    """Return μ(Λ) with its plateau: Eq. 66 or, at finite c, the line of Eq. 70 between the outer branches.

    It is cut off at μ = 0, and so holds for any ⟨Λ⟩.

    Parameters
    ----------
    capacity
        Λ.
    mean_capacity
        ⟨Λ⟩.
    total_bandwidth
        W̃ = cW.
    connectivity
        c, the number of links at a node.
    resistance
        R.

    Returns
    -------
    ndarray
        μ for each capacity.

    Examples
    --------
    >>> potential(np.array([-10, -6, -4, 0, 5]), mean_capacity=-5, total_bandwidth=3).round(3)
    array([-7., -5., -5., -3.,  0.])
    """
    setting = total_bandwidth, connectivity, resistance
    line = slope(*setting) * capacity + intercept(mean_capacity, *setting)
    inside = np.abs(capacity - mean_capacity) < half_width(*setting)
    return np.minimum(np.where(inside, line, outer_branch(capacity, mean_capacity, total_bandwidth)), 0.0)


def potential_density(
    mu: Array, mean_capacity: float, total_bandwidth: float, connectivity: float, resistance: float
) -> Array:
    """Return the density of the potentials at finite c: P(μ) = ρ(Λ)/μ′(Λ), with μ(Λ) from `potential`.

    Parameters
    ----------
    mu
        Potentials. The atom at μ = 0 is left out.
    mean_capacity
        ⟨Λ⟩.
    total_bandwidth
        W̃ = cW.
    connectivity
        c, the number of links at a node.
    resistance
        R.

    Returns
    -------
    ndarray
        P(μ).

    Examples
    --------
    The plateau is a peak of height 1/(m√(2π)).

    >>> potential_density(np.array([-5.0]), -5, total_bandwidth=10, connectivity=99, resistance=1).round(2)
    array([39.89])
    """
    edge = half_width(total_bandwidth, connectivity, resistance)
    m = slope(total_bandwidth, connectivity, resistance)
    distance = np.abs(mu - mean_capacity)
    # The outer branch is convex beyond the plateau, so Newton's method descends to its inverse.
    x = np.maximum(distance, m * edge) + total_bandwidth
    for _ in range(60):
        rise = 1 - 2 * total_bandwidth * density(x)
        x = x - (outer_branch(x, 0.0, total_bandwidth) - np.maximum(distance, m * edge)) / rise
    on_plateau = distance < m * edge
    uncut = np.where(on_plateau, density(distance / m) / m, density(x) / rise)
    return np.where(mu < 0, uncut, 0.0)
