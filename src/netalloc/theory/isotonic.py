"""Maxwell's construction for any law of capacities (Eqs. 56 and 64)."""

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import isotonic_regression

from netalloc.util.arrays import Array, as_floats, require


def limit_profile(capacity: ArrayLike, total_bandwidth: float) -> Array:
    """Return the potential μ(Λ) of each capacity at c = ∞, for any law of capacities.

    With all links saturated, a node has Λ − W̃(2F − 1), F being its rank (Eq. 56). Wherever that falls with
    Λ, Eq. 64 replaces it by its ρ-weighted mean, which is what an isotonic regression does.

    Parameters
    ----------
    capacity
        Capacities in any order. They are taken as the whole law ρ(Λ).
    total_bandwidth
        W̃ = cW.

    Returns
    -------
    ndarray
        μ for each capacity.

    Examples
    --------
    >>> limit_profile([-4, -2.5, -1.5, 3], 2).tolist()
    [-2.5, -2.0, -2.0, 0.0]
    """
    values = as_floats(capacity, "capacity")
    total = as_floats(total_bandwidth, "total_bandwidth")
    require(np.isfinite(values), values, "capacity", "finite")
    require(np.isfinite(total) & (total >= 0), total, "total_bandwidth", "finite and not negative")
    levels, level_of, counts = np.unique(values, return_inverse=True, return_counts=True)
    rank = (np.cumsum(counts) - counts / 2) / values.size
    fit = isotonic_regression(levels - total * (2 * rank - 1), weights=counts).x if values.size else levels
    return np.minimum(fit, 0.0)[level_of].reshape(values.shape)
