"""Many links of fixed bandwidth (Eqs. 30–50). Densities are of (c + R)|y| and (1 + c/R)μ."""

import numpy as np
from scipy.optimize import brentq
from scipy.special import ndtr

from netalloc.arrays import Numbers
from netalloc.theory.gaussian import density, first_moment, second_moment


def _positive_part(x: Numbers) -> Numbers:
    return (x + abs(x)) / 2


def message_curvature(message: Numbers, connectivity: Numbers, resistance: float) -> Numbers:
    """B of a message whose slope is A, Eq. 30."""
    return (message > 0) * resistance / connectivity


def working_point(sent: Numbers, received: Numbers, resistance: float) -> Numbers:
    """y_jk from the messages A_ij and A_jk, Eq. 31."""
    return (sent - received) / resistance


def message_slope(need: Numbers, received: Numbers, connectivity: Numbers, resistance: float) -> Numbers:
    """A_ij from y_ij − Λ_j and the sum of the A_jk, Eq. 32."""
    return _positive_part((need + received / resistance) / (1 + connectivity / resistance))


def mean_field_message(capacity: Numbers, mean: Numbers, connectivity: Numbers, resistance: float) -> Numbers:
    """A_ij from Λ_j and the mean message m_A, Eq. 33."""
    return _positive_part((connectivity * mean - resistance * capacity) / (connectivity + resistance))


def threshold(mean_capacity: float, connectivity: float, resistance: float) -> float:
    """χ = c·m_A/R − ⟨Λ⟩, from Eq. 34. Eq. 35 will not do: for ⟨Λ⟩ > 0, m_A → 0 but c·m_A does not."""

    def imbalance(chi: float) -> float:
        return first_moment(-chi) - mean_capacity - resistance * (chi + mean_capacity) / connectivity

    reach = 10 + abs(mean_capacity) * (2 + connectivity / resistance)
    return brentq(imbalance, -reach, reach, xtol=1e-13)


def mean_shortage(mean_capacity: float, connectivity: float, resistance: float) -> float:
    """m_A, Eq. 34."""
    return (
        resistance
        / (connectivity + resistance)
        * first_moment(threshold(mean_capacity, connectivity, resistance))
    )


def mean_shortage_limit(mean_capacity: Numbers) -> Numbers:
    """m_A, Eq. 35."""
    return _positive_part(-mean_capacity)


def idle_fraction(chi: Numbers) -> Numbers:
    """The weight of δ(y) in Eq. 38."""
    return ndtr(-chi) ** 2


def current_density(current: Numbers, chi: Numbers) -> Numbers:
    """The continuous part of Eq. 38."""
    one_short = 2 * ndtr(-chi) * density(current - chi)
    return one_short + ndtr((2 * chi - current) / np.sqrt(2)) * current_density_all_short(current)


def current_density_all_short(current: Numbers) -> Numbers:
    """Eq. 48."""
    return np.exp(-np.square(current) / 4) / np.sqrt(np.pi)


def surplus_fraction(chi: Numbers) -> Numbers:
    """The weight of δ(μ) in Eq. 42."""
    return ndtr(-chi)


def potential_density(potential: Numbers, chi: Numbers) -> Numbers:
    """The continuous part of Eq. 42."""
    return (potential < 0) * density(potential + chi)


def potential_density_all_short(centred_potential: Numbers) -> Numbers:
    """Eq. 49, of (1 + c/R)(μ − ⟨Λ⟩)."""
    return density(centred_potential)


def potential_variance(connectivity: Numbers, resistance: float) -> Numbers:
    """σ²_μ of Eq. 49."""
    return (1 + connectivity / resistance) ** -2.0


def energy(mean_capacity: float, connectivity: float, resistance: float) -> float:
    """Energy per node, Eq. 45."""
    c, r, chi = connectivity, resistance, threshold(mean_capacity, connectivity, resistance)
    return r / (2 * (c + r)) * second_moment(chi) - r * c / (2 * (c + r) ** 2) * first_moment(chi) ** 2


def energy_all_short(mean_capacity: float, connectivity: Numbers, resistance: float) -> Numbers:
    """Energy per node, Eq. 50."""
    return mean_capacity**2 / 2 + resistance / (2 * (connectivity + resistance))
