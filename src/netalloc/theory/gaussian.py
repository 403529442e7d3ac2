"""Integrals of the standard Gaussian that the closed forms share."""

import numpy as np
from scipy.special import ndtr

from netalloc.util.arrays import Numbers


def density(x: Numbers) -> Numbers:
    """Return the density of the standard Gaussian at x."""
    return np.exp(-0.5 * np.square(x)) / np.sqrt(2 * np.pi)


def first_moment(chi: Numbers) -> Numbers:
    """Return I₁(χ) = ⟨max(χ − z, 0)⟩ for a standard Gaussian z, Eq. 46."""
    return density(chi) + chi * ndtr(chi)


def second_moment(chi: Numbers) -> Numbers:
    """Return I₂(χ) = ⟨max(χ − z, 0)²⟩ for a standard Gaussian z, Eq. 47."""
    return chi * density(chi) + (chi**2 + 1) * ndtr(chi)
