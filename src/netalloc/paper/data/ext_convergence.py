"""The solvers' error against work, and their work against c/R."""

from typing import Any

import xarray as xr

from netalloc.paper.data.common import estimate


def aggregate(s: Any, work: xr.Dataset, trace: xr.Dataset) -> xr.Dataset:
    one = trace.isel(sample=0, resistance=0, drop=True)
    return xr.Dataset(
        estimate("work", work.passes.isel(stop=-1))
        | {"stiffness": work.connectivity / work.resistance, "passes": one.passes, "residual": one.residual},
        attrs={"own_costs": 1, "trace_resistance": float(trace.resistance[0])},
    )
