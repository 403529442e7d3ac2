"""Inside the plateaus at c = ∞, for Gaussian capacities. These correct the paper's Eqs. 59 and 71.

Potentials on a plateau differ by R/c times a height u of order 1, so its own links carry clip(Δu, ±W̃)/c
and some of them saturate at any c. A node passes on its excess x over the plateau's level:

    x = ∫_plateau ρ(Λ′) clip(u − u′, ±W̃) dΛ′.

That is the minimum of a convex function of u, found here on a grid of capacities.
"""

from functools import cache
from typing import NamedTuple

import numpy as np
from scipy.optimize import Bounds, brentq, minimize
from scipy.special import ndtr

from netalloc.theory import maxwell
from netalloc.theory.gaussian import density
from netalloc.util.arrays import Array

CELLS = 200


def _cells(edges: Array) -> tuple[Array, Array]:
    """The Gaussian weight between neighbouring edges, and the mean there."""
    weight = -np.diff(ndtr(-edges))
    return weight, -np.diff(density(edges)) / weight


def _passed_on(height: Array, others: Array, weight: Array, total_bandwidth: float) -> Array:
    return np.clip(height[:, None] - others, -total_bandwidth, total_bandwidth) @ weight


def _heights(weight: Array, excess: Array, total_bandwidth: float, ceiling: float) -> Array:
    """The u ≤ ceiling at which each cell passes on its excess, or less if it stands at the ceiling."""
    share = weight / weight.sum()
    unit = share**-0.5  # evens out the curvatures

    def cost(scaled: Array) -> tuple[float, Array]:
        height = scaled * unit
        drop = height[:, None] - height
        current = np.clip(drop, -total_bandwidth, total_bandwidth)
        wanted = excess / weight.sum()
        value = share @ (current * (drop - current / 2)) @ share / 2 - share @ (wanted * height)
        return value, (current @ share - wanted) / unit

    options = {"ftol": 0.0, "gtol": 1e-9, "maxiter": 5000, "maxcor": 20}
    bounds = Bounds(-np.inf, ceiling)
    found = minimize(cost, np.zeros(len(weight)), jac=True, method="L-BFGS-B", bounds=bounds, options=options)
    if np.abs(np.minimum(found.x - found.jac, ceiling) - found.x).max() > 1e-5:
        raise RuntimeError(f"the plateau at W̃ = {total_bandwidth:g} did not converge")
    return found.x * unit


@cache
def plateau_shape(total_bandwidth: float) -> tuple[Array, Array]:
    """The main plateau at c = ∞, where Eq. 71 has a straight line. It solves the equation of this module.

    Parameters
    ----------
    total_bandwidth
        W̃, above the transition at √(π/2).

    Returns
    -------
    tuple of two ndarrays
        Λ − ⟨Λ⟩ on a grid, and the height u = c(μ − ⟨Λ⟩)/R there.

    Examples
    --------
    >>> excess, height = plateau_shape(3)
    >>> round(float(excess[-1]), 1), round(float(height[-1]), 1)
    (3.0, 4.9)
    """
    edge = min(maxwell.half_width(total_bandwidth), 5.0)  # nodes further out are too few to matter
    if edge == 0:
        raise ValueError(f"there is no plateau at W̃ = {total_bandwidth:g}, below the transition")
    weight, excess = _cells(np.linspace(-edge, edge, CELLS + 1))
    height = _heights(weight, excess, total_bandwidth, np.inf)
    return excess, height - np.average(height, weights=weight)


def plateau_slope(total_bandwidth: float, window: float = 1.0) -> float:
    """The limit of m·c/R: the ρ-weighted regression slope of `plateau_shape`. Eq. 71 has 1/f_bal for it.

    Parameters
    ----------
    total_bandwidth
        W̃ = cW.
    window
        The fit is over |Λ − ⟨Λ⟩| < window, which must lie within the plateau.

    Returns
    -------
    float
        m·c/R at c = ∞.

    Examples
    --------
    With wide links none saturates, and Eq. 71 is right.

    >>> round(plateau_slope(10), 3), round(plateau_slope(2), 3)
    (1.0, 1.214)
    """
    x, u = plateau_shape(total_bandwidth)
    if window > maxwell.half_width(total_bandwidth):
        raise ValueError(f"the window {window:g} reaches past the plateau at W̃ = {total_bandwidth:g}")
    grid = np.linspace(-window, window, 2001)
    return float((density(grid) * grid) @ np.interp(grid, x, u) / (density(grid) @ grid**2))


def slope_ratio(total_bandwidth: float) -> float:
    """The true slope at c = ∞ over that of Eq. 71, fitted over |Λ − ⟨Λ⟩| < 1.

    Parameters
    ----------
    total_bandwidth
        W̃ = cW.

    Returns
    -------
    float
        The ratio; NaN if the plateau is narrower than the window.

    Examples
    --------
    >>> round(slope_ratio(2), 2), slope_ratio(1)
    (1.14, nan)
    """
    if maxwell.half_width(total_bandwidth) < 1:
        return np.nan
    return plateau_slope(total_bandwidth) * maxwell.balanced_fraction(total_bandwidth)


class SecondPlateau(NamedTuple):
    """The capacities of the plateau just below μ = 0.

    Attributes
    ----------
    start
        Λ*, where Eq. 58 reaches zero.
    donor_capacity
        Its end, the true Λ_o.
    share
        Its share of all nodes.

    Examples
    --------
    >>> plateau = second_plateau(-1, total_bandwidth=1)
    >>> plateau.start < plateau.donor_capacity
    True
    """

    start: float
    donor_capacity: float
    share: float


@cache
def second_plateau(mean_capacity: float, total_bandwidth: float) -> SecondPlateau:
    """The plateau just below μ = 0, whose nodes draw less than the full bandwidth that Eq. 59 assumes.

    It solves the equation of this module with the ceiling u ≤ 0, at which the donors stand.

    Parameters
    ----------
    mean_capacity
        ⟨Λ⟩ < 0.
    total_bandwidth
        W̃ = cW.

    Returns
    -------
    SecondPlateau
        Its ends, and its share of the nodes.

    Examples
    --------
    >>> round(second_plateau(-1, 1).donor_capacity, 3), round(maxwell.donor_capacity(-1, 1), 3)
    (0.975, 0.976)
    """
    if not (mean_capacity < 0 < total_bandwidth):
        raise ValueError("the second plateau needs a negative mean capacity and a positive bandwidth")
    low = mean_capacity + maxwell.half_width(total_bandwidth)
    start = brentq(maxwell.outer_branch, low, total_bandwidth + 1, (mean_capacity, total_bandwidth))
    drawn = total_bandwidth * ndtr(start - mean_capacity)  # by the nodes below
    end = maxwell.donor_capacity(mean_capacity, total_bandwidth)
    if end - start < 1e-4:
        return SecondPlateau(start, end, float(ndtr(mean_capacity - start) - ndtr(mean_capacity - end)))
    # All beyond Eq. 59 are donors, and one cell stands for them.
    weight, x = _cells(np.append(np.linspace(start, end, CELLS + 1), np.inf) - mean_capacity)
    height = _heights(weight, x + mean_capacity - drawn, total_bandwidth, 0.0)
    end = float(drawn + _passed_on(np.zeros(1), height, weight, total_bandwidth)[0])
    return SecondPlateau(start, end, float(ndtr(mean_capacity - start) - ndtr(mean_capacity - end)))
