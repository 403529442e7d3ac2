"""A figure's variables as values with errors, which is how they can be held against another build's."""

from typing import NamedTuple

import numpy as np
import xarray as xr

from netalloc.config import variable_kinds
from netalloc.util.arrays import Array

COUNTS = "samples", "recursion_samples"  # a mean has both attributes if one of its methods is the recursion


class Curve(NamedTuple):
    value: xr.DataArray
    error: xr.DataArray | None  # None if it is exact; NaN where it is not known
    samples: float = np.inf


def curve(data: xr.Dataset, name: str) -> Curve:
    """Of any variable but the nodes of a scatter plot."""
    value = data[name].astype(float)
    if data[name].attrs["kind"] == variable_kinds.EXACT:
        return Curve(value, None)
    mean = data[name].attrs.get("source", name)
    if f"{mean}_error" not in data or mean not in data:
        return without_errors(value)
    error = data[f"{mean}_error"]
    # A line has other axes than the mean that it is drawn from, and takes the largest error along those.
    error = error.max([dim for dim in error.dims if dim not in value.dims]).broadcast_like(value)
    fewest = min(count for key, count in data[mean].attrs.items() if key in COUNTS)
    return Curve(value, _steadied(error.transpose(*value.dims)), fewest)


def without_errors(value: xr.DataArray) -> Curve:
    return Curve(value, xr.full_like(value, np.nan))


def longest_axis(value: xr.DataArray) -> str:
    """The one that a curve is taken to run along."""
    return str(max(reversed(value.dims), key=value.sizes.__getitem__))


def _steadied(error: xr.DataArray) -> xr.DataArray:
    """No smaller than the rms of five neighbours, since a few samples can agree by chance."""
    if not error.ndim:
        return error
    window = {longest_axis(error): min(5, max(error.shape))}
    return error.clip(min=(error**2).rolling(window, center=True, min_periods=1).mean() ** 0.5)


def at_common_points(a: Curve, b: Curve) -> tuple[Curve, Curve] | None:
    """None if they have other axes, or no point in common."""
    if {*a.value.dims} != {*b.value.dims}:
        return None
    errors = (0 * each.value if each.error is None else each.error for each in (a, b))
    try:
        aligned = xr.align(a.value, b.value, *errors, join="inner")
    except ValueError:  # an axis without labels has another length
        return None
    x, y, x_error, y_error = (each.transpose(*a.value.dims) for each in aligned)
    if not x.size:
        return None
    if a.error is None and b.error is None:
        return Curve(x, None), Curve(y, None)
    return Curve(x, x_error, a.samples), Curve(y, y_error, b.samples)


def on_one_grid(a: Curve, b: Curve, a_grid: xr.DataArray, b_grid: xr.DataArray) -> tuple[Curve, Curve]:
    """Both on the first one's bins. A formula cannot be moved exactly, so it is then left without errors."""
    a_grid, b_grid, _ = xr.align(a_grid, b_grid, a.value, join="inner")
    if np.allclose(a_grid, b_grid, rtol=1e-7, atol=1e-7, equal_nan=True):
        return a, b
    if b.error is None:
        return without_errors(a.value), without_errors(b.value)
    bins = [a_grid.dims[-1]]
    value, error = xr.apply_ufunc(
        _interpolated,
        *(a_grid, b_grid, b.value, b.error),
        input_core_dims=[bins] * 4,
        output_core_dims=[bins] * 2,
        vectorize=True,
    )
    return a, Curve(value.transpose(*a.value.dims), error.transpose(*a.value.dims), b.samples)


@np.errstate(all="ignore")
def _interpolated(to: Array, x: Array, y: Array, error: Array) -> tuple[Array, Array]:
    """y(to) and its error. A straight line between two bins misses by a share of the second difference."""
    share = np.minimum(np.abs(to - x) / np.gradient(x), 1)
    bend = np.abs(np.diff(y, 2, prepend=y[0], append=y[-1]))
    value = np.interp(to, x, y, left=np.nan, right=np.nan)
    return value, np.hypot(np.interp(to, x, error), share * np.interp(to, x, bend))
