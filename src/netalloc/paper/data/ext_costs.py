"""Fig. 1 under each kind of cost, with the kinds of node."""

from typing import Any

import xarray as xr

from netalloc.paper.data.common import NO_RECURSION, estimate, estimates

NAMES = "energy", "link_fraction", "node_fraction"


def aggregate(s: Any, main: xr.Dataset, recursion: xr.Dataset | None = None) -> xr.Dataset:
    data = xr.Dataset(estimates(main, *NAMES), attrs={"own_costs": 1})
    if recursion is None:
        return data.assign_attrs(remark=NO_RECURSION)
    for name in NAMES:
        data.update(estimate(f"{name}_theory", recursion[name]))
    return data
