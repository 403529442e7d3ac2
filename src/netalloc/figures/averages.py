"""Averages over samples, and the remarks with which a theory steps aside."""

from collections.abc import Callable, Mapping

import numpy as np
import xarray as xr
from numpy.typing import ArrayLike

OTHER_COSTS = "The closed forms assume quadratic costs and are left out."
NO_RECURSION = "Eq. 13 is left out: it needs one bandwidth for all links, and R of 1e-5 or more."


def estimate(name: str, values: xr.DataArray) -> dict[str, xr.DataArray]:
    """The mean over samples and its standard error, which is NaN for a single sample."""
    # In numpy: xarray's arithmetic would align the labels at each step, which is most of an aggregation.
    samples = values.transpose("sample", ...).values.astype(float)
    present = ~np.isnan(samples)
    count = present.sum(axis=0)
    with np.errstate(all="ignore"):
        mean = np.where(present, samples, 0.0).sum(axis=0) / count
        squares = np.where(present, (samples - mean) ** 2, 0.0).sum(axis=0)
        error = np.sqrt(squares / (count - 1) / count)
    labels = values.isel(sample=0, drop=True).drop_attrs(deep=False).assign_attrs(samples=len(samples))
    return {name: labels.copy(data=mean), f"{name}_error": labels.copy(data=error)}


def estimates(runs: xr.Dataset, *names: str) -> dict[str, xr.DataArray]:
    return {key: value for name in names for key, value in estimate(name, runs[name]).items()}


def with_recursion(
    terms: Callable[[xr.Dataset], Mapping[str, xr.DataArray]],
    simulated: xr.Dataset,
    recursion: xr.Dataset | None,
) -> xr.Dataset:
    """`terms` gives each sample's values. Their estimates are x, and by the recursion x_recursion."""
    data = xr.Dataset(attrs={"remark": NO_RECURSION} if recursion is None else {})
    for suffix, runs in (("", simulated), ("_recursion", recursion)):
        for name, values in (terms(runs) if runs is not None else {}).items():
            data.update(estimate(name + suffix, values))
    return data


def remarked(data: xr.Dataset, remark: str) -> xr.Dataset:
    """With one more remark under the figure, unless it is empty."""
    if not remark:
        return data
    return data.assign_attrs(remark=f"{data.attrs.get('remark', '')} {remark}".strip())


def pooled_variance(runs: xr.Dataset) -> xr.DataArray:
    """Each sample's term of the variance of all potentials together."""
    n = runs.sizes["sample"]
    between = (runs.mean_potential - runs.mean_potential.mean("sample")) ** 2
    return runs.within_variance + between * n / max(n - 1, 1)


def evaluate(function: Callable[..., float], *arguments: xr.DataArray | float) -> xr.DataArray:
    """A scalar function over labelled arrays."""
    return xr.apply_ufunc(function, *arguments, vectorize=True, output_dtypes=[float])


def axis(name: str, values: ArrayLike) -> xr.DataArray:
    return xr.DataArray(values, {name: values}, name)


def fine_range(name: str, values: ArrayLike, points: int = 241) -> xr.DataArray:
    """An axis for a theory line, over the range of `values` or around their single value."""
    low, high = float(np.min(values)), float(np.max(values))
    margin = 0.5 * (low == high)
    return axis(name, np.linspace(low - margin, high + margin, points))


def bin_average(
    density: Callable[[xr.DataArray], xr.DataArray], low: xr.DataArray, high: xr.DataArray
) -> xr.DataArray:
    """A density averaged over bins, by Gauss–Legendre quadrature."""
    nodes, weights = np.polynomial.legendre.leggauss(5)
    share = xr.DataArray((nodes + 1) / 2, dims="abscissa")
    weight = xr.DataArray(weights / 2, dims="abscissa")
    return (density(low + (high - low) * share) * weight).sum("abscissa")


def potential_bins(runs: xr.Dataset) -> tuple[xr.DataArray, xr.DataArray]:
    edges = runs.potential_edge.values
    return xr.DataArray(edges[:-1], dims="potential_bin"), xr.DataArray(edges[1:], dims="potential_bin")
