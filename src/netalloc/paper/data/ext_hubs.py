"""The spread of Fig. 11(b) across networks and bandwidth rules."""

from typing import Any

import xarray as xr

from netalloc.paper.data.common import estimate, estimates


def aggregate(s: Any, main: xr.Dataset, regular: xr.Dataset) -> xr.Dataset:
    spread = estimates(main.isel(degree=0, drop=True), "central_spread")
    return xr.Dataset(spread | estimate("regular_spread", regular.central_spread))
