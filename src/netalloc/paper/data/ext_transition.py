"""The simulated fraction of balanced nodes, with Eq. 68."""

from typing import Any

import xarray as xr

from netalloc.paper.data.common import estimates, evaluate, fine_range, plateau_remark
from netalloc.theory.maxwell import CRITICAL_BANDWIDTH, balanced_fraction


def aggregate(s: Any, main: xr.Dataset) -> xr.Dataset:
    data = xr.Dataset(estimates(main, "balanced_fraction"))
    if remark := plateau_remark(s):
        return data.assign_attrs(remark=remark)
    line = abs(fine_range("line_total_bandwidth", s.total_bandwidth, 601))
    return data.assign(
        line_balanced_fraction=evaluate(balanced_fraction, line), critical_bandwidth=CRITICAL_BANDWIDTH
    )
