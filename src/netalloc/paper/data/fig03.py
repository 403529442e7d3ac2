"""Fig. 3: P(Λ | n_sat)."""

from typing import Any

import xarray as xr

from netalloc.paper.data.common import estimate


def aggregate(s: Any, main: xr.Dataset) -> xr.Dataset:
    counts, width = main.capacity_count, float(main.capacity[1] - main.capacity[0])
    members = counts.sum("capacity")
    typical = members.mean("sample").where(members.any("sample"))
    share = counts.mean("sample") / typical
    # The density is a ratio of two means; this is each sample's term in its linearisation.
    terms = (share + (counts - share * members) / typical) / width
    data = xr.Dataset(estimate("density", terms) | estimate("class_fraction", members / s.nodes))
    return data.transpose("n_saturated", "capacity")
