"""Reduce a scatter plot to quantiles and slopes, since its single nodes differ between any two seeds."""

from itertools import pairwise

import numpy as np
import xarray as xr

from netalloc.reports.compare.curves import Curve
from netalloc.util.arrays import Array

QUANTILES = [0.02, 0.1, 0.25, 0.5, 0.75, 0.9, 0.98]
GROUP_EDGES = [0, 0.02, 0.1, 0.25, 0.4, 0.6, 0.75, 0.9, 0.98, 1]  # as quantiles of the capacity
FEWEST_NODES = 200  # with fewer, the outermost groups are too small to have a variance


def quantile_curve(nodes: xr.DataArray, network_size: float) -> Curve:
    """Return the quantiles of the nodes' values in a scatter plot, with errors.

    The error has two parts: that of independent nodes, and that of the level which all nodes of a sample
    share, which varies by 1/√N.
    """
    levels = xr.DataArray(QUANTILES, {"quantile": QUANTILES})
    fewest_nodes = nodes.count("point").clip(min=1).min()
    # The share of nodes below a quantile is binomial. From `low` to `high` are six of its standard errors.
    three_errors = 3 * (levels * (1 - levels) / fewest_nodes) ** 0.5
    low, middle, high = (
        xr.apply_ufunc(
            _quantiles_without_nan,
            nodes.astype(float),
            (levels + side * three_errors).clip(0, 1),
            input_core_dims=[["point"], ["quantile"]],
            output_core_dims=[["quantile"]],
            vectorize=True,
        )
        for side in (-1, 0, 1)
    )
    sampling_error = (high - low) / 6
    return Curve(middle, (sampling_error**2 + 1 / network_size) ** 0.5)


def _quantiles_without_nan(values: Array, levels: Array) -> Array:
    """Return the quantiles of the values that are not NaN, or NaN if there are none."""
    known = values[~np.isnan(values)]
    return np.quantile(known, levels) if len(known) else np.full(len(levels), np.nan)


def slope_curve(capacity: xr.DataArray, potential: xr.DataArray, network_size: float) -> Curve:
    """Return the slope dμ/dΛ of a scatter plot between neighbouring groups of nodes, with errors.

    The nodes are grouped by capacity. Unlike μ itself, the slope does not vary with a sample's level.
    """
    value, error = xr.apply_ufunc(
        _slopes_of_one_plot,
        capacity.astype(float),
        potential.astype(float),
        network_size,
        input_core_dims=[["point"], ["point"], []],
        output_core_dims=[["capacity_rank"]] * 2,
        vectorize=True,
    )
    ranks = {"capacity_rank": GROUP_EDGES[1:-1]}
    return Curve(value.assign_coords(ranks), error.assign_coords(ranks))


@np.errstate(all="ignore")
def _slopes_of_one_plot(capacity: Array, potential: Array, network_size: float) -> tuple[Array, Array]:
    """Return dμ/dΛ between groups of nodes of rising capacity, and its error. Too few nodes give NaN."""
    known = np.flatnonzero(~np.isnan(capacity + potential))
    if len(known) < FEWEST_NODES:
        unknown = np.full(len(GROUP_EDGES) - 2, np.nan)
        return unknown, unknown
    ranked = known[np.argsort(capacity[known])]
    groups = [
        ranked[round(low * len(ranked)) : round(high * len(ranked))] for low, high in pairwise(GROUP_EDGES)
    ]
    capacity_step = np.diff([capacity[group].mean() for group in groups])
    slope = np.diff([potential[group].mean() for group in groups]) / capacity_step
    variance_of_mean = np.array([potential[group].var(ddof=1) / len(group) for group in groups])
    sampling_error = np.sqrt(variance_of_mean[1:] + variance_of_mean[:-1]) / capacity_step
    # A finite network has its own slope, and its own place for a corner, each to within a few times 1/√N.
    finite_size_error = 3 * np.hypot(slope, np.gradient(slope)) / np.sqrt(min(network_size, len(known)))
    return slope, np.hypot(sampling_error, finite_size_error)
