"""How far one variable of a figure is from the same variable in another build."""

from typing import NamedTuple

import numpy as np
import xarray as xr

from netalloc.config.values import written
from netalloc.reports.compare.curves import Curve, longest_axis
from netalloc.reports.compare.welch import Test, welch

# As shares of a variable's largest value.
SAME = 1e-6  # what the solver's tolerance can change
QUADRATURE = 1e-3  # what a formula's numerical error can change


class Worst(NamedTuple):
    """The point at which two curves are furthest apart."""

    variable: str
    point: dict[str, int]
    a: Curve
    b: Curve
    chance: float  # of so large a difference at one point; 0 or 1 for an exact value
    size: float  # of the difference, in errors or else in parts of the largest value

    def __str__(self) -> str:
        first = self.a.value.isel(self.point)
        second = self.b.value.isel(self.point)
        labels = ", ".join(f"{dim}={_label(first, dim, index)}" for dim, index in self.point.items())
        place = f" at {labels}" if labels else ""
        distance = "neither has an error" if self.a.error is None else f"{self.size:.1f} errors apart"
        return f"{self.variable}{place}: {float(first):.5g} against {float(second):.5g}, {distance}"


def _label(value: xr.DataArray, dim: str, index: int) -> str:
    label = value[dim].item() if dim in value.coords else index
    return f"{label:.4g}" if isinstance(label, float) else written(label)


class Pair(NamedTuple):
    """One variable in both builds, at the same points."""

    name: str
    a: Curve
    b: Curve

    @property
    def scale(self) -> float:
        values = np.abs(np.append(self.a.value.values, self.b.value.values))
        return float(values[np.isfinite(values)].max(initial=0))

    def is_same(self) -> bool:
        tolerance = SAME * self.scale + 1e-8
        return np.allclose(self.a.value, self.b.value, rtol=0, atol=tolerance, equal_nan=True)

    def _test(self) -> Test:
        test = welch(self.a, self.b, SAME * self.scale)
        # Counts can be the same in all samples by chance. Then one more sample could change the mean by this:
        size = np.nan_to_num(np.fmin(abs(self.a.value.values), abs(self.b.value.values))).max() or self.scale
        by_one_sample = max(size / min(self.a.samples, self.b.samples), SAME * self.scale)
        has_no_scatter = test.error <= SAME * self.scale * (1 + 1e-9)
        return test._replace(error=np.where(has_no_scatter, by_one_sample, test.error))

    @np.errstate(all="ignore")
    def worst(self) -> Worst | None:
        """None if no point has an error to be judged by."""
        x, y = self.a.value.values, self.b.value.values
        gap = np.where(x == y, 0, np.abs(x - y))  # equal infinities are no gap
        if self.a.error is None:
            size = np.where(np.isinf(gap), np.inf, gap / self.scale)
            chance = np.where(np.isnan(gap), np.nan, size <= QUADRATURE)
        else:
            test = self._test()
            size, chance = gap / test.error, test.chance(gap)
        if np.isnan(chance).all():
            return None
        place = np.unravel_index(np.lexsort((-np.ravel(size), np.ravel(chance)))[0], x.shape)
        point = {str(dim): int(index) for dim, index in zip(self.a.value.dims, place, strict=True)}
        return Worst(self.name, point, self.a, self.b, float(chance[place]), float(size[place]))

    @np.errstate(all="ignore")
    def largest_unseen(self, chance: float) -> float:
        """The share by which its bluntest curve must be off for some point to fail. Curves of zeros aside."""
        value = self.b.value
        shares = np.nan_to_num(
            self._test().smallest_seen(chance) / np.abs(value.values), nan=np.inf, posinf=np.inf
        )
        if value.ndim:
            shares = shares.min(axis=value.get_axis_num(longest_axis(value)))
        return float(np.max(shares, where=np.isfinite(shares), initial=0))


def has_lost_values(a: xr.DataArray, b: xr.DataArray) -> bool:
    """Whether one side has no number where the other has one. A third of a histogram's bins may be empty."""
    one_sided = np.isnan(a.values) != np.isnan(b.values)
    either = ~(np.isnan(a.values) & np.isnan(b.values))
    is_histogram = max(a.shape, default=1) >= 20
    return bool(one_sided.sum() > (either.sum() / 3 if is_histogram else 0))
