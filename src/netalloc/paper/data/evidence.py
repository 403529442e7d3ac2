"""The averages that the claims need and no figure shows."""

from typing import Any

import xarray as xr

from netalloc.paper.data.common import estimate, estimates

BALANCE = (
    "balanced_fraction",
    "plateau_offset",
    "plateau_lower",
    "plateau_upper",
    "donor_capacity",
    "central_slope",
    "scatter",
)


def aggregate(
    s: Any, narrow: xr.Dataset, antisymmetry: xr.Dataset, balance: xr.Dataset, hub_free: xr.Dataset
) -> xr.Dataset:
    return xr.Dataset(
        estimates(narrow, "energy", "link_fraction")
        | estimates(antisymmetry, "sweeps", "converged")
        | estimates(balance, *BALANCE)
        | estimate("hub_free_spread", hub_free.central_spread.isel(degree=0, drop=True))
    )
