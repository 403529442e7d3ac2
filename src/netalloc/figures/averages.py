"""Average runs over their samples, evaluate theories beside them, and remark where one is left out."""

from collections.abc import Callable, Mapping

import numpy as np
import xarray as xr
from numpy.typing import ArrayLike

OTHER_COSTS = "The closed forms assume quadratic costs and are left out."
NO_RECURSION = "Eq. 13 is left out: it needs one bandwidth for all links, and R of 1e-5 or more."


def estimate(name: str, values: xr.DataArray) -> dict[str, xr.DataArray]:
    """Return the mean of `values` over samples as `name`, and its standard error as `name`_error.

    Samples that are NaN are skipped. The error is NaN for a single sample.
    """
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
    """Return the mean over samples and its standard error for each named variable of `runs`."""
    return {key: value for name in names for key, value in estimate(name, runs[name]).items()}


def with_recursion(
    terms: Callable[[xr.Dataset], Mapping[str, xr.DataArray]],
    simulated: xr.Dataset,
    recursion: xr.Dataset | None,
) -> xr.Dataset:
    """Average the same quantities over the samples of the simulation and of the recursion (Eq. 13).

    `terms` returns each sample's value of each quantity x. The means are named x and x_recursion, and have
    standard errors. If `recursion` is None, a remark says that Eq. 13 is left out.
    """
    data = xr.Dataset(attrs={"remark": NO_RECURSION} if recursion is None else {})
    for suffix, runs in (("", simulated), ("_recursion", recursion)):
        if runs is None:
            continue
        for name, values in terms(runs).items():
            data.update(estimate(name + suffix, values))
    return data


def remarked(data: xr.Dataset, remark: str) -> xr.Dataset:
    """Return `data` with `remark` added to the remarks under its figure. An empty remark adds nothing."""
    if not remark:
        return data
    return data.assign_attrs(remark=f"{data.attrs.get('remark', '')} {remark}".strip())


def pooled_variance(runs: xr.Dataset) -> xr.DataArray:
    """Return one term a sample, whose mean is the variance of the potentials of all samples together."""
    n = runs.sizes["sample"]
    between = (runs.mean_potential - runs.mean_potential.mean("sample")) ** 2
    return runs.within_variance + between * n / max(n - 1, 1)


def evaluate(function: Callable[..., float], *arguments: xr.DataArray | float) -> xr.DataArray:
    """Apply a function of plain numbers to each element of labelled arrays, which are broadcast together."""
    return xr.apply_ufunc(function, *arguments, vectorize=True, output_dtypes=[float])


def axis(name: str, values: ArrayLike) -> xr.DataArray:
    """Return `values` as a labelled array along the dimension `name`, with themselves as its coordinate."""
    return xr.DataArray(values, {name: values}, name)


def fine_range(name: str, values: ArrayLike, points: int = 241) -> xr.DataArray:
    """Return an evenly spaced axis for a theory line, over the range of `values` or around a single value."""
    low, high = float(np.min(values)), float(np.max(values))
    margin = 0.5 if low == high else 0.0
    return axis(name, np.linspace(low - margin, high + margin, points))


def bin_average(
    density: Callable[[xr.DataArray], xr.DataArray], low: xr.DataArray, high: xr.DataArray
) -> xr.DataArray:
    """Return the mean of `density` over each bin from `low` to `high`, by Gauss–Legendre quadrature."""
    nodes, weights = np.polynomial.legendre.leggauss(5)
    share = xr.DataArray((nodes + 1) / 2, dims="abscissa")
    weight = xr.DataArray(weights / 2, dims="abscissa")
    return (density(low + (high - low) * share) * weight).sum("abscissa")


def potential_bins(runs: xr.Dataset) -> tuple[xr.DataArray, xr.DataArray]:
    """Return the lower and the upper edges of the bins in the runs' histogram of potentials."""
    edges = runs.potential_edge.values
    return xr.DataArray(edges[:-1], dims="potential_bin"), xr.DataArray(edges[1:], dims="potential_bin")
