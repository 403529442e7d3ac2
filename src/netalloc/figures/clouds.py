"""Single nodes' (Λ, μ) and their means in bins, beside the paper's μ(Λ): what Figs. 9 to 11 share."""

import numpy as np
import xarray as xr

from netalloc.figures.averages import axis
from netalloc.measurements.profile import WIDTH
from netalloc.theory import maxwell
from netalloc.theory.gaussian import density
from netalloc.util.arrays import Array


def _first_points(runs: xr.Dataset, points: int) -> Array:
    """(Λ, μ) of the first nodes of the first samples of one run, padded with NaN."""
    pairs = np.stack([runs.node_capacity.values.ravel(), runs.node_potential.values.ravel()])
    kept = np.full((2, min(points, pairs.shape[1])), np.nan, np.float32)
    present = pairs[:, np.isfinite(pairs[0])][:, :points]
    kept[:, : present.shape[1]] = present
    return kept


def point_sets(dim: str, sets: list[xr.Dataset], points: int) -> dict[str, xr.Variable]:
    capacity, potential = np.stack([_first_points(runs, points) for runs in sets], axis=1)
    return {
        "node_capacity": xr.Variable((dim, "point"), capacity),
        "node_potential": xr.Variable((dim, "point"), potential),
    }


def capacity_axis(mean_capacity: float) -> xr.DataArray:
    return axis("capacity", mean_capacity + np.linspace(-5, 5, 501))


def distance_from_line(runs: xr.Dataset, *setting: float) -> xr.DataArray:
    """Each sample's rms distance from `maxwell.potential`, over all the nodes kept."""
    squares = (runs.node_potential - maxwell.potential(runs.node_capacity.values, *setting)) ** 2
    count = squares.count("point")
    return (squares.sum("point") / count.where(count > 0)) ** 0.5


def profile_theory(offset: xr.DataArray, mean_capacity: float, *setting: float) -> xr.DataArray:
    """`maxwell.potential` averaged over the nodes in each bin."""
    x = offset.values[:, None] + WIDTH * np.linspace(-0.49, 0.49, 50)
    return offset.copy(
        data=np.average(maxwell.potential(mean_capacity + x, mean_capacity, *setting), 1, density(x))
    )
