"""Fig. 7: Maxwell's construction on Eq. 58."""

from typing import Any

import numpy as np
import xarray as xr
from scipy.integrate import quad

from netalloc.paper.data.common import axis
from netalloc.theory import maxwell
from netalloc.theory.gaussian import density


def aggregate(s: Any) -> xr.Dataset:
    mean, total = s.mean_capacity, s.total_bandwidth
    capacity = axis("capacity", mean + (total + 1.5) * np.linspace(-1, 1, 601))
    data = xr.Dataset({"branch": np.minimum(maxwell.outer_branch(capacity, mean, total), 0)})
    remark = "" if s.quadratic else "These closed forms are those of quadratic costs."
    if mean >= 0 or total <= maxwell.CRITICAL_BANDWIDTH:
        cause = "it is for ⟨Λ⟩ < 0" if mean >= 0 else "Eq. 58 does not turn below W̃ = √(π/2)"
        return data.assign_attrs(remark=f"No construction: {cause}. {remark}", own_costs=1)
    side = axis("side", ["lower", "upper"])
    sign = side.copy(data=[-1.0, 1.0])
    turns, ends = mean + sign * maxwell.turning_point(total), mean + sign * maxwell.half_width(total)

    def area(end: float) -> float:
        return quad(lambda x: density(x - mean) * (maxwell.outer_branch(x, mean, total) - mean), end, mean)[0]

    return data.assign(
        potential_theory=capacity.copy(data=maxwell.potential(capacity.values, mean, total)),
        turning_capacity=turns,
        turning_potential=np.minimum(maxwell.outer_branch(turns, mean, total), 0),
        plateau_end=ends,
        weighted_area=side.copy(data=[area(end) for end in ends.values]),
    ).assign_attrs(remark=remark, own_costs=1)
