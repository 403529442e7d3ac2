"""Fig. 8: the fraction of balanced nodes, Eq. 68."""

from typing import Any

import numpy as np
import xarray as xr

from netalloc.paper.data.common import axis, evaluate
from netalloc.theory.maxwell import CRITICAL_BANDWIDTH, balanced_fraction


def aggregate(s: Any) -> xr.Dataset:
    # The curve leaves zero as a square root, so points crowd in just above the transition.
    onset = CRITICAL_BANDWIDTH + np.linspace(0, 0.3, 31) ** 2
    values = np.union1d(np.linspace(0, s.max_total_bandwidth, 401), onset[onset < s.max_total_bandwidth])
    return xr.Dataset(
        {
            "balanced_fraction": evaluate(balanced_fraction, axis("total_bandwidth", values)),
            "critical_bandwidth": CRITICAL_BANDWIDTH,
        },
        attrs={
            "remark": "" if s.quadratic else "This closed form is that of quadratic costs.",
            "own_costs": 1,
        },
    )
