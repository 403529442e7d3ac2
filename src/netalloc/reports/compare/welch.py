"""Welch's test of whether two means agree, at every point of a curve."""

from typing import NamedTuple

import numpy as np
from scipy.special import stdtr, stdtrit

from netalloc.reports.compare.curves import Curve
from netalloc.util.arrays import Array


class Test(NamedTuple):
    error: Array  # of the difference; NaN where neither side has one
    degrees_of_freedom: Array

    def chance(self, difference: Array) -> Array:
        """Of so large a difference, if the true means are equal."""
        return 2 * stdtr(self.degrees_of_freedom, -np.abs(difference) / self.error)

    def smallest_seen(self, chance: float) -> Array:
        """The difference that has this chance."""
        return -stdtrit(self.degrees_of_freedom, chance / 2) * self.error


def _variance_and_freedom(own: Curve, other: Curve) -> tuple[Array, Array]:
    """Of one side's mean. Without an error, it counts as one sample with the other side's scatter."""
    assert own.error is not None and other.error is not None
    is_known = ~np.isnan(own.error.values)
    borrowed = other.error.values**2 * (other.samples if np.isfinite(other.samples) else 1)
    return np.where(is_known, own.error.values**2, borrowed), np.where(
        is_known, own.samples, other.samples
    ) - 1.0


@np.errstate(all="ignore")
def welch(a: Curve, b: Curve, least_error: float = 0.0) -> Test:
    a_variance, a_freedom = _variance_and_freedom(a, b)
    b_variance, b_freedom = _variance_and_freedom(b, a)
    variance = a_variance + b_variance
    # The Welch–Satterthwaite equation. A borrowed scatter adds no freedom to that of the side it came from.
    freedom = variance**2 / (a_variance**2 / a_freedom + b_variance**2 / b_freedom)
    has_both = np.isfinite(np.asarray(a.error) + np.asarray(b.error)) & (variance > 0)
    freedom = np.where(has_both, freedom, np.minimum(a_freedom, b_freedom))
    return Test(np.sqrt(variance + least_error**2), np.minimum(freedom, 1e9))
