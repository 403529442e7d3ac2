"""Integrals of the standard Gaussian that the closed forms share."""

from typing import Any

import numpy as np
from scipy.special import ndtr


def density(x: Any) -> Any:
    return np.exp(-0.5 * np.square(x)) / np.sqrt(2 * np.pi)


def first_moment(chi: Any) -> Any:
    """I₁(χ) = ⟨max(χ − z, 0)⟩, Eq. 46."""
    return density(chi) + chi * ndtr(chi)


def second_moment(chi: Any) -> Any:
    """I₂(χ) = ⟨max(χ − z, 0)²⟩, Eq. 47."""
    return chi * density(chi) + (chi**2 + 1) * ndtr(chi)
