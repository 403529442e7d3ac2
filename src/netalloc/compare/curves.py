"""A figure's variables as values with errors, which is how they can be held against another build's."""

import re
from typing import NamedTuple

import numpy as np
import xarray as xr

from netalloc.arrays import Array
from netalloc.compare.builds import parameters

QUANTILES = [0.02, 0.1, 0.25, 0.5, 0.75, 0.9, 0.98]
# Drawn from values with errors, and so no more certain than those.
_DRAWN_FROM = {
    "line_energy": "energy_recursion",
    "line_link_fraction": "link_fraction_recursion",
    "power_law": "excess_variance",
}
# These depend on the random numbers and have no error: the course of one solve, single messages, and bounds.
_SINGLE_DIMS = {"stop", "message_sample"}
_SINGLE = re.compile(r".*_disagreement|placement_gap")
# Bins and grids that follow the range of the data, and what is measured on them.
_ON_OWN_GRID = {
    "potential": ["density", "density_recursion", "potential_density", "potential_density_recursion"],
    "current": ["current_density", "current_density_recursion"],
    "line_potential": ["line_density"],
}


class Curve(NamedTuple):
    value: xr.DataArray
    error: xr.DataArray | None  # None if it is exact; NaN where it is not known
    samples: float = np.inf


def curves(data: xr.Dataset) -> dict[str, Curve]:
    settings = parameters(data)
    names = [str(name) for name, each in data.data_vars.items() if each.dtype.kind in "fiub"]
    return {name: _curve(data, name, settings) for name in names if not name.endswith("_error")}


def _curve(data: xr.Dataset, name: str, settings: dict[str, object]) -> Curve:
    value, source = data[name].astype(float), _DRAWN_FROM.get(name, name)
    if "point" in value.dims:
        return _cloud(value, float(np.min(np.asarray(settings.get("nodes", np.inf)))))
    if f"{source}_error" in data:
        error = data[f"{source}_error"]
        error = error.max([dim for dim in error.dims if dim not in value.dims]).broadcast_like(value)
        counts = {key: n for key, n in settings.items() if key.endswith("samples") and isinstance(n, int)}
        counts |= {"samples": int(data.attrs["samples"])} if "samples" in data.attrs else {}
        own = [n for key, n in counts.items() if key.startswith("recursion") == source.endswith("_recursion")]
        return Curve(value, _steadied(error.transpose(*value.dims)), min(own or counts.values(), default=2))
    if _SINGLE.fullmatch(name) or _SINGLE_DIMS & {*value.dims}:
        return Curve(value, xr.full_like(value, np.nan))
    return Curve(value, None)


def along(value: xr.DataArray) -> str:
    """The axis that a curve runs along: its longest."""
    return str(max(reversed(value.dims), key=value.sizes.__getitem__))


def _steadied(error: xr.DataArray) -> xr.DataArray:
    """A few samples can agree by chance, most of all in a bin with few counts, and then show no error."""
    if not error.ndim:
        return error
    typical = (error**2).rolling({along(error): min(5, max(error.shape))}, center=True, min_periods=1).mean()
    return error.clip(min=typical**0.5)


def _cloud(nodes: xr.DataArray, network_size: float) -> Curve:
    """Single nodes differ between any two seeds, so their quantiles are compared.

    To the error of independent nodes comes that of the level they share, which wanders by 1/√N.
    """
    levels = xr.DataArray(QUANTILES, {"quantile": QUANTILES})
    reach = 3 * (levels * (1 - levels) / nodes.count("point").clip(min=1).min()) ** 0.5
    low, middle, high = (
        nodes.quantile((levels + side * reach).clip(0, 1).values, "point").assign_coords(quantile=QUANTILES)
        for side in (-1, 0, 1)
    )
    return Curve(middle, (((high - low) / 6) ** 2 + 1 / network_size) ** 0.5)


def on_common_grids(pairs: dict[str, tuple[Curve, Curve]]) -> dict[str, tuple[Curve, Curve]]:
    """Where the grids differ, the second curve is moved onto the first grid, and formulas are left out."""
    pairs = dict(pairs)
    for name, measured in _ON_OWN_GRID.items():
        if name not in pairs:
            continue
        grid, other = (curve.value for curve in pairs[name])
        measured = [
            each for each in measured if each in pairs and {*pairs[each][0].value.dims} == {*grid.dims}
        ]
        if not measured or np.allclose(grid, other, rtol=1e-7, atol=1e-7, equal_nan=True):
            continue
        for each in name, *measured:
            a, b = pairs[each]
            if b.error is None:
                pairs[each] = a._replace(error=np.nan * a.value), b._replace(error=np.nan * b.value)
            else:
                axis = [grid.dims[-1]]
                value, error = xr.apply_ufunc(
                    _moved,
                    grid,
                    other,
                    b.value,
                    b.error,
                    input_core_dims=[axis] * 4,
                    output_core_dims=[axis] * 2,
                    vectorize=True,
                )
                pairs[each] = (
                    a,
                    Curve(value.transpose(*a.value.dims), error.transpose(*a.value.dims), b.samples),
                )
    return pairs


def _moved(to: Array, x: Array, y: Array, error: Array) -> tuple[Array, Array]:
    """A straight line between two bins misses by a share of the second difference."""
    share = np.minimum(np.abs(to - x) / np.gradient(x), 1)
    bend = np.abs(np.diff(y, 2, prepend=y[0], append=y[-1]))
    value = np.interp(to, x, y, left=np.nan, right=np.nan)
    return value, np.hypot(np.interp(to, x, error), share * np.interp(to, x, bend))
