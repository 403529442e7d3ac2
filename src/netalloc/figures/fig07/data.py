"""The data of Fig. 7: Maxwell's construction on Eq. 58."""

import numpy as np
import xarray as xr
from scipy.integrate import quad

from netalloc.figures.averages import axis
from netalloc.figures.fig07 import Settings
from netalloc.measurements.run import Costs
from netalloc.theory import maxwell
from netalloc.theory.gaussian import density

VARIABLES = {
    "side": "below or above the mean capacity",
    "branch": "potential by Eq. 58",
    "turning_capacity": "capacity at which Eq. 58 turns",
    "turning_potential": "potential at which Eq. 58 turns",
    "plateau_end": "Lambda_< and Lambda_>, Eq. 67",
    "weighted_area": "area between Eq. 58 and the plateau, weighted by the density of capacities",
}


def aggregate(s: Settings, costs: Costs) -> xr.Dataset:
    """Return Fig. 7's curve of Eq. 58 and, if it has them, its turning points, plateau and areas A and B."""
    mean, total = s.mean_capacity, s.total_bandwidth
    capacity = axis("capacity", mean + (total + 1.5) * np.linspace(-1, 1, 601))
    data = xr.Dataset({"branch": np.minimum(maxwell.outer_branch(capacity, mean, total), 0)})
    remark = "" if costs.quadratic else "These closed forms are those of quadratic costs."
    if total <= maxwell.CRITICAL_BANDWIDTH:
        cause = "No construction: Eq. 58 does not turn below W̃ = √(π/2)."
        return data.assign_attrs(remark=f"{cause} {remark}", own_costs=1)
    data["potential_theory"] = capacity.copy(data=maxwell.potential(capacity.values, mean, total))
    if mean >= 0:
        cause = "The plateau would lie above μ = 0, so Eq. 66 is cut off there."
        return data.assign_attrs(remark=f"{cause} {remark}", own_costs=1)
    side = axis("side", ["lower", "upper"])
    sign = side.copy(data=[-1.0, 1.0])
    turns = mean + sign * maxwell.turning_point(total)
    ends = mean + sign * maxwell.half_width(total)

    def weighted_area(end: float) -> float:
        """Integrate ρ(Λ) times the height of Eq. 58 above the plateau, from the plateau's `end` to ⟨Λ⟩."""
        return quad(lambda x: density(x - mean) * (maxwell.outer_branch(x, mean, total) - mean), end, mean)[0]

    return data.assign(
        turning_capacity=turns,
        turning_potential=np.minimum(maxwell.outer_branch(turns, mean, total), 0),
        plateau_end=ends,
        weighted_area=side.copy(data=[weighted_area(end) for end in ends.values]),
    ).assign_attrs(remark=remark, own_costs=1)
