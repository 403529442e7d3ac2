"""Scatter plots. Single nodes differ between any two seeds, so statistics of the cloud are compared."""

from itertools import pairwise

import numpy as np
import xarray as xr

from netalloc.reports.compare.curves import Curve
from netalloc.util.arrays import Array

QUANTILES = [0.02, 0.1, 0.25, 0.5, 0.75, 0.9, 0.98]
GROUP_EDGES = [0, 0.02, 0.1, 0.25, 0.4, 0.6, 0.75, 0.9, 0.98, 1]  # as ranks of the capacity
FEWEST_NODES = 200  # for the outer groups to have a scatter


def quantiles(nodes: xr.DataArray, network_size: float) -> Curve:
    """To the error of independent nodes comes that of the level they share, which wanders by 1/√N."""
    levels = xr.DataArray(QUANTILES, {"quantile": QUANTILES})
    three_errors = 3 * (levels * (1 - levels) / nodes.count("point").clip(min=1).min()) ** 0.5
    low, middle, high = (
        xr.apply_ufunc(
            _quantiles,
            nodes.astype(float),
            (levels + side * three_errors).clip(0, 1),
            input_core_dims=[["point"], ["quantile"]],
            output_core_dims=[["quantile"]],
            vectorize=True,
        )
        for side in (-1, 0, 1)
    )
    return Curve(middle, (((high - low) / 6) ** 2 + 1 / network_size) ** 0.5)


def _quantiles(values: Array, levels: Array) -> Array:
    known = values[~np.isnan(values)]
    return np.quantile(known, levels) if len(known) else np.full(len(levels), np.nan)


def slopes(capacity: xr.DataArray, potential: xr.DataArray, network_size: float) -> Curve:
    """dμ/dΛ between neighbouring groups of nodes. Unlike μ, it does not wander with a sample's level."""
    value, error = xr.apply_ufunc(
        _slopes,
        *(capacity.astype(float), potential.astype(float), network_size),
        input_core_dims=[["point"], ["point"], []],
        output_core_dims=[["capacity_rank"]] * 2,
        vectorize=True,
    )
    ranks = {"capacity_rank": GROUP_EDGES[1:-1]}
    return Curve(value.assign_coords(ranks), error.assign_coords(ranks))


@np.errstate(all="ignore")
def _slopes(capacity: Array, potential: Array, network_size: float) -> tuple[Array, Array]:
    known = np.flatnonzero(~np.isnan(capacity + potential))
    if len(known) < FEWEST_NODES:
        return (np.full(len(GROUP_EDGES) - 2, np.nan),) * 2
    ranked = known[np.argsort(capacity[known])]
    groups = [
        ranked[round(low * len(ranked)) : round(high * len(ranked))] for low, high in pairwise(GROUP_EDGES)
    ]
    run = np.diff([capacity[group].mean() for group in groups])
    slope = np.diff([potential[group].mean() for group in groups]) / run
    noise = np.array([potential[group].var(ddof=1) / len(group) for group in groups])
    # A finite network has its own slope, and its own place for a corner, each to within a few times 1/√N.
    own = 3 * np.hypot(slope, np.gradient(slope)) / np.sqrt(min(network_size, len(known)))
    return slope, np.hypot(np.sqrt(noise[1:] + noise[:-1]) / run, own)
