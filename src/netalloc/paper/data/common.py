"""Averages over samples, and the remarks with which a theory steps aside.

Each figure's module has `aggregate(section, **runs)`, with one argument for each grid in its plan.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
import xarray as xr

from netalloc.arrays import Array

OTHER_COSTS = "The closed forms assume quadratic costs and are left out."
NO_RECURSION = "Eq. 13 is left out: at this c/R its population would take too long to settle."


def estimate(name: str, values: xr.DataArray) -> dict[str, xr.DataArray]:
    """The mean over samples and its standard error, which is NaN for a single sample."""
    count = values.count("sample")
    mean = values.sum("sample") / count.where(count > 0)
    variance = ((values - mean) ** 2).sum("sample") / (count - 1).where(count > 1)
    return {name: mean, f"{name}_error": (variance / count) ** 0.5}


def estimates(runs: xr.Dataset, *names: str) -> dict[str, xr.DataArray]:
    return {key: value for name in names for key, value in estimate(name, runs[name]).items()}


def pooled_variance(runs: xr.Dataset) -> xr.DataArray:
    """Each sample's term of the variance of all potentials together."""
    n = runs.sizes["sample"]
    between = (runs.mean_potential - runs.mean_potential.mean("sample")) ** 2
    return runs.within_variance + between * n / max(n - 1, 1)


def evaluate(function: Callable[..., Any], *arguments: Any) -> xr.DataArray:
    """A scalar function over labelled arrays."""
    return xr.apply_ufunc(function, *arguments, vectorize=True, output_dtypes=[float])


def axis(name: str, values: Any) -> xr.DataArray:
    return xr.DataArray(values, {name: values}, name)


def fine_range(name: str, values: Any, points: int = 241) -> xr.DataArray:
    """An axis for a theory line, over the range of `values` or around their single value."""
    low, high = float(np.min(values)), float(np.max(values))
    margin = 0.5 * (low == high)
    return axis(name, np.linspace(low - margin, high + margin, points))


def bin_average(density: Callable[[Any], Any], low: Any, high: Any) -> Any:
    """A density averaged over bins, by Gauss–Legendre quadrature."""
    nodes, weights = np.polynomial.legendre.leggauss(5)
    return sum(w / 2 * density(low + (high - low) * (x + 1) / 2) for x, w in zip(nodes, weights, strict=True))


def potential_bins(runs: xr.Dataset) -> tuple[xr.DataArray, xr.DataArray]:
    edges = runs.potential_edge.values
    return xr.DataArray(edges[:-1], dims="potential_bin"), xr.DataArray(edges[1:], dims="potential_bin")


def first_points(runs: xr.Dataset, points: int) -> Array:
    """(Λ, μ) of the first nodes of the first samples of one run, padded with NaN."""
    pairs = np.stack([runs.node_capacity.values.ravel(), runs.node_potential.values.ravel()])
    kept = np.full((2, min(points, pairs.shape[1])), np.nan, np.float32)
    present = pairs[:, np.isfinite(pairs[0])][:, :points]
    kept[:, : present.shape[1]] = present
    return kept


def point_sets(dim: str, sets: list[xr.Dataset], points: int) -> dict[str, Any]:
    pairs = np.stack([first_points(runs, points) for runs in sets], axis=1)
    return {"node_capacity": ((dim, "point"), pairs[0]), "node_potential": ((dim, "point"), pairs[1])}


def plateau_remark(s: Any) -> str:
    """Why μ(Λ) has no theory here, or nothing if it has."""
    if not s.quadratic:
        return OTHER_COSTS
    if s.mean_capacity >= 0:
        return "The paper's μ(Λ) is for ⟨Λ⟩ < 0 and is left out."
    return ""
