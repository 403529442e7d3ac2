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

    def lines(totals: list[float]) -> xr.DataArray:
        settings = zip(totals, degrees, strict=True)
        curves = [
            maxwell.potential(capacity.values, s.mean_capacity, *each, s.resistance) for each in settings
        ]
        return xr.DataArray(curves, {"group": group, "capacity": capacity})

    data["potential_theory"] = lines([s.total_bandwidth] * 3)
    data["central_slope_theory"] = evaluate(maxwell.slope, s.total_bandwidth, data.degree, s.resistance)
    # With one W for all links, a node's total bandwidth is c_i W, not W̃.
    divisor = {"mean_degree": float(scale_free.mean_degree.mean()), "min_degree": s.min_degree}.get(
        s.bandwidth_rule
    )
    if divisor:
        own = [s.total_bandwidth * degree / divisor for degree in degrees[:2]]
        data["own_bandwidth_potential"] = lines([*own, s.total_bandwidth])
    return data.assign_attrs(remark=" ".join(remarks))
