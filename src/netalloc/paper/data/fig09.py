"""Fig. 9: nodes' (Λ, μ) over Eq. 66."""

from typing import Any

import numpy as np
import xarray as xr

from netalloc.paper.data.common import axis, estimate, plateau_remark, point_sets
from netalloc.theory import maxwell


def aggregate(s: Any, main: xr.Dataset) -> xr.Dataset:
    totals = [s.total_bandwidth, s.inset_total_bandwidth]
    sets = [main.sel(panel=panel) for panel in main.panel]
    data = xr.Dataset(
        point_sets("panel", sets, s.points) | {"total_bandwidth": ("panel", totals)}, {"panel": main.panel}
    )
    if remark := plateau_remark(s):
        return data.assign_attrs(remark=remark)
    capacity = axis("capacity", s.mean_capacity + np.linspace(-5, 5, 501))
    lines = [maxwell.potential(capacity.values, s.mean_capacity, total) for total in totals]
    data["potential_theory"] = xr.DataArray(lines, {"panel": data.panel, "capacity": capacity})
    predicted = [
        maxwell.potential(runs.node_capacity.values, s.mean_capacity, w)
        for runs, w in zip(sets, totals, strict=True)
    ]
    deviation = ((main.node_potential - np.array(predicted)) ** 2).mean("point") ** 0.5
    return data.assign(estimate("deviation", deviation))
