"""The limit of many links of fixed bandwidth, for quadratic costs and Gaussian capacities (Eqs. 30–50).

Currents are of order 1/c, so no link saturates. Densities are of the rescaled current (c + R)|y| and the
rescaled potential (1 + c/R)μ. Below, g is the standard Gaussian density, H(x) its weight above x, and
I_n(χ) = ∫ g(z) (χ − z)ⁿ dz over z < χ. Arguments may be arrays unless they are marked as floats.
"""

import numpy as np
from scipy.optimize import brentq
from scipy.special import ndtr

from netalloc.theory.gaussian import density, first_moment, second_moment
from netalloc.util.arrays import Numbers


def _positive_part(x: Numbers) -> Numbers:
    """Return max(x, 0), for a number or an array."""
    return (x + abs(x)) / 2


def message_curvature(message: Numbers, connectivity: Numbers, resistance: float) -> Numbers:
    """Return the curvature of a message, Eq. 30: B = R/c if the sender is short, and 0 otherwise.

    Parameters
    ----------
    message
        The slope A of the same message. It is positive if the sender is short.
    connectivity
        c, the number of links at a node.
    resistance
        R.

    Returns
    -------
    float or ndarray
        B.

    Examples
    --------
    >>> message_curvature(0.3, connectivity=10, resistance=2)
    0.2
    """
    return (message > 0) * resistance / connectivity


def working_point(sent: Numbers, received: Numbers, resistance: float) -> Numbers:
    """Return the current that node j draws from its descendant k, Eq. 31: y_jk = (A_ij − A_jk)/R.

    Parameters
    ----------
    sent
        A_ij, the slope that j sends to its ancestor.
    received
        A_jk, the slope that it hears from k.
    resistance
        R.

    Returns
    -------
    float or ndarray
        y_jk.

    Examples
    --------
    >>> working_point(sent=1.5, received=0.5, resistance=2)
    0.5
    """
    return (sent - received) / resistance


def message_slope(need: Numbers, received: Numbers, connectivity: Numbers, resistance: float) -> Numbers:
    """Return the slope that a node sends, Eq. 32: A_ij = max((y_ij − Λ_j + Σ A_jk/R)/(1 + c/R), 0).

    Parameters
    ----------
    need
        y_ij − Λ_j, what the ancestor draws less the capacity.
    received
        Σ A_jk, over the descendants.
    connectivity
        c, the number of links at a node.
    resistance
        R.

    Returns
    -------
    float or ndarray
        A_ij.

    Examples
    --------
    >>> message_slope(need=2.0, received=4.0, connectivity=3, resistance=1)
    1.5
    """
    return _positive_part((need + received / resistance) / (1 + connectivity / resistance))


def mean_field_message(capacity: Numbers, mean: Numbers, connectivity: Numbers, resistance: float) -> Numbers:
    """Return the slope that a node sends, given only its capacity, Eq. 33: A = max((c m_A − RΛ)/(c + R), 0).

    Parameters
    ----------
    capacity
        Λ.
    mean
        m_A, the mean of all slopes.
    connectivity
        c, the number of links at a node.
    resistance
        R.

    Returns
    -------
    float or ndarray
        A.

    Examples
    --------
    >>> mean_field_message(capacity=-1.0, mean=1.0, connectivity=9, resistance=1)
    1.0
    """
    return _positive_part((connectivity * mean - resistance * capacity) / (connectivity + resistance))


def threshold(mean_capacity: float, connectivity: float, resistance: float) -> float:
    """Return χ = c m_A/R − ⟨Λ⟩: a node is short if its capacity exceeds the mean by less than this.

    It is the root of Eq. 34, found by Brent's method. Eq. 35 will not do: for ⟨Λ⟩ > 0, m_A → 0 but c·m_A
    does not.

    Parameters
    ----------
    mean_capacity
        ⟨Λ⟩.
    connectivity
        c, the number of links at a node.
    resistance
        R.

    Returns
    -------
    float
        χ.

    Examples
    --------
    >>> round(threshold(0.5, connectivity=20, resistance=0.1), 3)
    -0.191
    """

    def imbalance(chi: float) -> float:
        """Return the residual of Eq. 34, written as an equation for χ."""
        return first_moment(-chi) - mean_capacity - resistance * (chi + mean_capacity) / connectivity

    reach = 10 + abs(mean_capacity) * (2 + connectivity / resistance)
    return brentq(imbalance, -reach, reach, xtol=1e-13)


def mean_shortage(mean_capacity: float, connectivity: float, resistance: float) -> float:
    """Return the mean shortage, which is also the messages' mean slope, Eq. 34: m_A = R I₁(χ)/(c + R).

    Parameters
    ----------
    mean_capacity
        ⟨Λ⟩.
    connectivity
        c, the number of links at a node.
    resistance
        R.

    Returns
    -------
    float
        m_A.

    Examples
    --------
    When all nodes are short, they share the whole deficit.

    >>> round(float(mean_shortage(-2, connectivity=20, resistance=0.1)), 6)
    2.0
    """
    return (
        resistance
        / (connectivity + resistance)
        * first_moment(threshold(mean_capacity, connectivity, resistance))
    )


def mean_shortage_limit(mean_capacity: Numbers) -> Numbers:
    """Return the mean shortage at c = ∞, Eq. 35: m_A = max(−⟨Λ⟩, 0).

    Parameters
    ----------
    mean_capacity
        ⟨Λ⟩.

    Returns
    -------
    float or ndarray
        m_A.

    Examples
    --------
    >>> mean_shortage_limit(np.array([-2.0, 1.0]))
    array([2., 0.])
    """
    return _positive_part(-mean_capacity)


def idle_fraction(chi: Numbers) -> Numbers:
    """Return the fraction of idle links, whose two ends have a surplus: H²(χ), the weight of δ(y) in Eq. 38.

    Parameters
    ----------
    chi
        χ, from `threshold`.

    Returns
    -------
    float or ndarray
        A share of all links.

    Examples
    --------
    >>> float(idle_fraction(0))
    0.25
    """
    return ndtr(-chi) ** 2


def current_density(current: Numbers, chi: Numbers) -> Numbers:
    """Return the probability density of the nonzero currents: the continuous part of Eq. 38.

        P(y) = 2 H(χ) g(y − χ) + H((y − 2χ)/√2) exp(−y²/4)/√π

    The first term is of links with one short end, and the second of links with two.

    Parameters
    ----------
    current
        y = (c + R)|y_ij|.
    chi
        χ, from `threshold`.

    Returns
    -------
    float or ndarray
        P(y). Its integral is 1 − H²(χ).

    Examples
    --------
    >>> y = np.linspace(0, 12, 2001)
    >>> round(float(np.trapezoid(current_density(y, chi=0), y)), 4)
    0.75
    """
    one_short = 2 * ndtr(-chi) * density(current - chi)
    return one_short + ndtr((2 * chi - current) / np.sqrt(2)) * current_density_all_short(current)


def current_density_all_short(current: Numbers) -> Numbers:
    """Return the density of currents when every node is short, Eq. 48: P(y) = exp(−y²/4)/√π.

    Parameters
    ----------
    current
        y = (c + R)|y_ij|.

    Returns
    -------
    float or ndarray
        P(y).

    Examples
    --------
    >>> round(float(current_density_all_short(0)), 4)
    0.5642
    """
    return np.exp(-np.square(current) / 4) / np.sqrt(np.pi)


def surplus_fraction(chi: Numbers) -> Numbers:
    """Return the fraction of nodes that keep a surplus, H(χ): the weight of δ(μ) in Eq. 42.

    Parameters
    ----------
    chi
        χ, from `threshold`.

    Returns
    -------
    float or ndarray
        A share of all nodes.

    Examples
    --------
    >>> float(surplus_fraction(0))
    0.5
    """
    return ndtr(-chi)


def potential_density(potential: Numbers, chi: Numbers) -> Numbers:
    """Return the density of the short nodes' potentials, Eq. 42's continuous part: g(μ + χ) for μ < 0.

    Parameters
    ----------
    potential
        μ = (1 + c/R)μ_i.
    chi
        χ, from `threshold`.

    Returns
    -------
    float or ndarray
        P(μ). Its integral is 1 − H(χ).

    Examples
    --------
    >>> potential_density(np.array([-1.0, 1.0]), chi=1).round(4)
    array([0.3989, 0.    ])
    """
    return (potential < 0) * density(potential + chi)


def potential_density_all_short(centred_potential: Numbers) -> Numbers:
    """Return the density of potentials when every node is short, Eq. 49: a standard Gaussian.

    Parameters
    ----------
    centred_potential
        (1 + c/R)(μ − ⟨Λ⟩).

    Returns
    -------
    float or ndarray
        Its density.

    Examples
    --------
    >>> round(float(potential_density_all_short(0)), 4)
    0.3989
    """
    return density(centred_potential)


def potential_variance(connectivity: Numbers, resistance: float) -> Numbers:
    """Return the variance of the potentials when every node is short, from Eq. 49: σ²_μ = (1 + c/R)⁻².

    Parameters
    ----------
    connectivity
        c, the number of links at a node.
    resistance
        R.

    Returns
    -------
    float or ndarray
        σ²_μ. `kesten_mckay.potential_variance` is exact at finite c.

    Examples
    --------
    >>> potential_variance(connectivity=9, resistance=1)
    0.01
    """
    return (1 + connectivity / resistance) ** -2.0


def energy(mean_capacity: float, connectivity: float, resistance: float) -> float:
    """Return the energy per node, Eq. 45: E/N = R I₂(χ)/2(c + R) − Rc I₁²(χ)/2(c + R)².

    Parameters
    ----------
    mean_capacity
        ⟨Λ⟩.
    connectivity
        c, the number of links at a node.
    resistance
        R.

    Returns
    -------
    float
        E/N.

    Examples
    --------
    Where all nodes are short, it agrees with Eq. 50.

    >>> round(float(energy(-2, connectivity=9, resistance=1)), 6)
    2.05
    """
    c = connectivity
    r = resistance
    chi = threshold(mean_capacity, connectivity, resistance)
    return r / (2 * (c + r)) * second_moment(chi) - r * c / (2 * (c + r) ** 2) * first_moment(chi) ** 2


def energy_all_short(mean_capacity: float, connectivity: Numbers, resistance: float) -> Numbers:
    """Return the energy per node when every node is short, Eq. 50: E/N = ⟨Λ⟩²/2 + R/2(c + R).

    Parameters
    ----------
    mean_capacity
        ⟨Λ⟩.
    connectivity
        c, the number of links at a node.
    resistance
        R.

    Returns
    -------
    float or ndarray
        E/N.

    Examples
    --------
    >>> energy_all_short(-2, connectivity=9, resistance=1)
    2.05
    """
    return mean_capacity**2 / 2 + resistance / (2 * (connectivity + resistance))
