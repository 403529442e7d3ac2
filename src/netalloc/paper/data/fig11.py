"""Fig. 11: nodes' (Λ, μ) in a scale-free and a regular network."""

from typing import Any

import numpy as np
import xarray as xr

from netalloc.paper.data.common import axis, estimate, evaluate, plateau_remark, point_sets
from netalloc.theory import maxwell


def aggregate(s: Any, scale_free: xr.Dataset, regular: xr.Dataset) -> xr.Dataset:
    degrees = [s.hub_degree, s.connectivity, s.connectivity]
    sets = [*(scale_free.sel(degree=degree, drop=True) for degree in degrees[:2]), regular]
    group = axis("group", ["scale_free_high", "scale_free_low", "regular"])
    data = xr.Dataset(point_sets("group", sets, s.points) | {"degree": group.copy(data=degrees)})
    for name in ("central_slope", "central_spread", "central_scatter"):
        data.update(estimate(name, xr.concat([runs[name] for runs in sets], group)))
    missing = sorted(set(data.degree[data.node_capacity.isnull().all("point")].values.tolist()))
    remarks = [f"No node has degree {degree}." for degree in missing]
    if remark := plateau_remark(s):
        return data.assign_attrs(remark=" ".join([*remarks, remark]))
    capacity = axis("capacity", s.mean_capacity + np.linspace(-5, 5, 501))
    lines = [
        maxwell.potential(capacity.values, s.mean_capacity, s.total_bandwidth, c, s.resistance)
        for c in degrees
    ]
    return data.assign(
        potential_theory=xr.DataArray(lines, {"group": group, "capacity": capacity}),
        central_slope_theory=evaluate(maxwell.slope, s.total_bandwidth, data.degree, s.resistance),
    ).assign_attrs(remark=" ".join(remarks))
