"""Energy and idle fraction under each way of placing the bandwidth."""

from typing import Any

import xarray as xr

from netalloc.paper.data.common import estimates


def aggregate(s: Any, main: xr.Dataset) -> xr.Dataset:
    data = xr.Dataset(
        estimates(main, "energy", "idle_fraction") | {"placement_gap": main.placement_gap.max("sample")}
    )
    return data.assign_attrs(own_costs=1, remark="" if s.quadratic else "This figure keeps quadratic costs.")
