"""Measure how far one variable of a figure is from the same variable in another build."""

from typing import NamedTuple

import numpy as np
import xarray as xr

from netalloc.config.values import as_config_text
from netalloc.reports.compare.curves import Curve, longest_axis
from netalloc.reports.compare.welch import WelchTest, welch_test

# Differences that mean nothing, as shares of a variable's largest value.
SOLVER_TOLERANCE = 1e-6  # what the solver's tolerance can change
FORMULA_TOLERANCE = 1e-3  # what a formula's numerical error can change


class WorstPoint(NamedTuple):
    """The point at which a variable differs most significantly between two builds."""

    variable: str
    point: dict[str, int]  # its index along each axis
    a: Curve
    b: Curve
    p_value: float  # of the difference at this one point; for exact values, 1 if they agree and else 0
    size: float  # of the difference, in standard errors; for exact values, as a share of the largest

    def __str__(self) -> str:
        first = self.a.value.isel(self.point)
        second = self.b.value.isel(self.point)
        labels = ", ".join(
            f"{dim}={_coordinate_text(first, dim, index)}" for dim, index in self.point.items()
        )
        place = f" at {labels}" if labels else ""
        distance = "neither has an error" if self.a.error is None else f"{self.size:.1f} errors apart"
        return f"{self.variable}{place}: {float(first):.5g} against {float(second):.5g}, {distance}"


def _coordinate_text(value: xr.DataArray, dim: str, index: int) -> str:
    """Return the coordinate of one point along `dim` as text, or its index if the axis has no labels."""
    label = value[dim].item() if dim in value.coords else index
    return f"{label:.4g}" if isinstance(label, float) else as_config_text(label)


class CurvePair(NamedTuple):
    """One variable in both builds, at the same points."""

    name: str
    a: Curve
    b: Curve

    @property
    def scale(self) -> float:
        """The largest finite absolute value in either build, to which tolerances are relative."""
        values = np.abs(np.append(self.a.value.values, self.b.value.values))
        return float(values[np.isfinite(values)].max(initial=0))

    def is_same(self) -> bool:
        """Return whether the two builds' values are equal to within the solver's tolerance."""
        tolerance = SOLVER_TOLERANCE * self.scale + 1e-8
        return np.allclose(self.a.value, self.b.value, rtol=0, atol=tolerance, equal_nan=True)

    def _welch_test(self) -> WelchTest:
        """Return Welch's test of the two curves, with a stand-in error wherever the samples do not scatter.

        A count can be the same in all samples by chance. Its error is then taken to be the amount by which
        one more sample could change the mean.
        """
        least_error = SOLVER_TOLERANCE * self.scale
        test = welch_test(self.a, self.b, least_error)
        has_no_scatter = test.error <= least_error * (1 + 1e-9)
        smaller_values = np.fmin(abs(self.a.value.values), abs(self.b.value.values))
        size = np.nan_to_num(smaller_values).max() or self.scale
        change_by_one_sample = max(size / min(self.a.samples, self.b.samples), least_error)
        return test._replace(error=np.where(has_no_scatter, change_by_one_sample, test.error))

    @np.errstate(all="ignore")
    def worst_point(self) -> WorstPoint | None:
        """Return the point whose difference is most significant, or None if no point can be tested."""
        a, b = self.a.value.values, self.b.value.values
        gap = np.where(a == b, 0, np.abs(a - b))  # equal infinities are no gap
        if self.a.error is None:  # both are exact, so a point either agrees (1) or does not (0)
            size = np.where(np.isinf(gap), np.inf, gap / self.scale)
            p_value = np.where(np.isnan(gap), np.nan, size <= FORMULA_TOLERANCE)
        else:
            test = self._welch_test()
            size, p_value = gap / test.error, test.p_value(gap)
        if np.isnan(p_value).all():
            return None
        # lexsort sorts by its last key first: the smallest p-value, and among equal ones the largest size.
        worst_first = np.lexsort((-np.ravel(size), np.ravel(p_value)))
        place = np.unravel_index(worst_first[0], a.shape)
        point = {str(dim): int(index) for dim, index in zip(self.a.value.dims, place, strict=True)}
        return WorstPoint(self.name, point, self.a, self.b, float(p_value[place]), float(size[place]))

    @np.errstate(all="ignore")
    def detection_limit(self, p_value: float) -> float:
        """Return the largest relative change of a whole curve that the test would miss at this p-value.

        Of a family of curves, the least precise one counts. Curves of zeros are ignored.
        """
        value = self.b.value
        shares = self._welch_test().critical_difference(p_value) / np.abs(value.values)
        shares = np.nan_to_num(shares, nan=np.inf, posinf=np.inf)
        if value.ndim:  # a curve fails as soon as its most precise point does
            shares = shares.min(axis=value.get_axis_num(longest_axis(value)))
        return float(np.max(shares, where=np.isfinite(shares), initial=0))


def has_lost_values(a: xr.DataArray, b: xr.DataArray) -> bool:
    """Return whether one array has NaN where the other has a number.

    An array with 20 or more points along an axis counts as a histogram, a third of whose bins may be empty on
    one side.
    """
    one_sided = np.isnan(a.values) != np.isnan(b.values)
    either = ~(np.isnan(a.values) & np.isnan(b.values))
    is_histogram = max(a.shape, default=1) >= 20
    allowed = either.sum() / 3 if is_histogram else 0
    return bool(one_sided.sum() > allowed)
