"""Laws of the capacities, each with mean 0 and variance 1."""

import math
from typing import Literal, get_args

import numpy as np
from numpy.typing import ArrayLike

from netalloc.util.arrays import Array

CapacityLaw = Literal["gaussian", "uniform", "exponential", "bimodal"]
PEAK = 0.95  # the bimodal law is two equal Gaussians at ±PEAK


def from_gaussian(law: CapacityLaw, noise: Array) -> Array:
    """Map standard Gaussian noise to the same quantiles of another law of capacities.

    So all laws share a sample's random numbers.
    """
    if law == "gaussian":
        return noise
    from scipy.special import log_ndtr, ndtr  # slow to import, and the paper does without

    if law == "uniform":
        return math.sqrt(3) * (2 * ndtr(noise) - 1)
    if law == "exponential":
        return -log_ndtr(-noise) - 1
    if law == "bimodal":
        x, width = np.linspace(-4, 0, 8001), math.sqrt(1 - PEAK**2)
        below = (ndtr((x - PEAK) / width) + ndtr((x + PEAK) / width)) / 2
        return -np.sign(noise) * np.interp(log_ndtr(-np.abs(noise)), np.log(below), x)
    raise ValueError(f"the capacity law must be one of {', '.join(get_args(CapacityLaw))}, not {law!r}")


def capacity_quantile(law: CapacityLaw | Array, probability: ArrayLike) -> Array:
    """Return quantiles of Λ − ⟨Λ⟩ under a law of capacities. Every named law has mean 0 and variance 1.

    Parameters
    ----------
    law
        "gaussian", "uniform", "exponential" or "bimodal"; or equally likely values, in ascending order.
    probability
        Shares of the nodes, between 0 and 1.

    Returns
    -------
    ndarray
        The value below which each share lies.

    Examples
    --------
    >>> capacity_quantile("uniform", [0, 0.5, 1]).round(3)
    array([-1.732,  0.   ,  1.732])
    """
    if isinstance(law, np.ndarray):
        return law[np.minimum(np.multiply(probability, len(law)).astype(int), len(law) - 1)]
    from scipy.special import ndtri

    return from_gaussian(law, ndtri(probability))
