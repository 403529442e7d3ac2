"""The data of `ext_placement`: the energy and idle fraction under each way of placing the bandwidth."""

import xarray as xr

from netalloc.config.variable_kinds import single
from netalloc.figures.averages import estimates
from netalloc.figures.ext_placement import Settings
from netalloc.measurements.run import Costs

KINDS = {"placement_gap": single()}


def aggregate(s: Settings, costs: Costs, main: xr.Dataset) -> xr.Dataset:
    """Return the mean energy and the fractions of idle and unused links under each placement of bandwidth."""
    data = xr.Dataset(
        estimates(main, "energy", "idle_fraction", "unused_fraction")
        | {"placement_gap": main.placement_gap.max("sample")}
    )
    return data.assign_attrs(
        own_costs=1, remark="" if costs.quadratic else "This figure keeps quadratic costs."
    )
