"""Prepare the data that Figs. 9 to 11 share: single nodes' (Λ, μ), and the paper's μ(Λ) beside them."""

import numpy as np
import xarray as xr

from netalloc.figures.averages import axis
from netalloc.measurements.profile import WIDTH
from netalloc.theory import maxwell
from netalloc.theory.gaussian import density
from netalloc.util.arrays import Array


def _first_points(runs: xr.Dataset, points: int) -> Array:
    """Return Λ and μ, as two rows, of the first `points` nodes that a run kept, padded with NaN."""
    pairs = np.stack([runs.node_capacity.values.ravel(), runs.node_potential.values.ravel()])
    kept = np.full((2, min(points, pairs.shape[1])), np.nan, np.float32)
    present = pairs[:, np.isfinite(pairs[0])][:, :points]
    kept[:, : present.shape[1]] = present
    return kept


def point_sets(dim: str, sets: list[xr.Dataset], points: int) -> dict[str, xr.Variable]:
    """Return Λ and μ of up to `points` nodes of each run in `sets`, along `dim`, for scatter plots."""
    capacity, potential = np.stack([_first_points(runs, points) for runs in sets], axis=1)
    return {
        "node_capacity": xr.Variable((dim, "point"), capacity),
        "node_potential": xr.Variable((dim, "point"), potential),
    }


def capacity_axis(mean_capacity: float) -> xr.DataArray:
    """Return a fine axis of capacities within 5 of the mean, on which to draw a theory line μ(Λ)."""
    return axis("capacity", mean_capacity + np.linspace(-5, 5, 501))


def distance_from_line(runs: xr.Dataset, *setting: float) -> xr.DataArray:
    """Return each sample's rms distance of its kept nodes' potentials from the theory's μ(Λ).

    `setting` holds the arguments of `maxwell.potential` that follow the capacity.
    """
    squares = (runs.node_potential - maxwell.potential(runs.node_capacity.values, *setting)) ** 2
    count = squares.count("point")
    return (squares.sum("point") / count.where(count > 0)) ** 0.5


def profile_theory(offset: xr.DataArray, mean_capacity: float, *setting: float) -> xr.DataArray:
    """Return the theory's μ(Λ) averaged over the Gaussian capacities in each bin, centred at ⟨Λ⟩ + `offset`.

    `setting` holds the arguments of `maxwell.potential` that follow the mean capacity.
    """
    x = offset.values[:, None] + WIDTH * np.linspace(-0.49, 0.49, 50)
    return offset.copy(
        data=np.average(maxwell.potential(mean_capacity + x, mean_capacity, *setting), 1, density(x))
    )
