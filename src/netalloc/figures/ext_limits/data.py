"""The data of `ext_limits`: our two corrections to the paper at c = ∞."""

import xarray as xr

from netalloc.figures.averages import OTHER_COSTS, estimate, estimates, evaluate, remarked
from netalloc.figures.ext_limits import Settings
from netalloc.measurements.run import Costs
from netalloc.theory import maxwell, plateaus

VARIABLES = {
    "slope_ratio": "slope over |Lambda - <Lambda>| < 1, divided by Eq. 71",
    "slope_ratio_limit": "that ratio at infinite connectivity",
    "donor_capacity_limit": "Lambda_o at infinite connectivity",
    "balanced_fraction_limit": "share of the nodes on the second plateau at infinite connectivity",
}


def aggregate(s: Settings, costs: Costs, main: xr.Dataset, second: xr.Dataset) -> xr.Dataset:
    """Return the plateau's slope, Λ_o and the second plateau's share at each c, and their limits at c = ∞."""
    formula = evaluate(maxwell.slope, main.total_bandwidth, main.connectivity, s.resistance)
    data = xr.Dataset(
        estimate("slope_ratio", main.central_slope / formula)
        | estimates(second, "donor_capacity", "balanced_fraction", "largest_cluster")
    )
    if not costs.quadratic:
        return remarked(data, OTHER_COSTS)
    if s.mean_capacity < 0:
        data["slope_ratio_limit"] = evaluate(plateaus.slope_ratio, data.total_bandwidth)
    if s.mean_capacity >= 0 or data.slope_ratio_limit.isnull().any():
        data = remarked(data, "The slope has a limit only for ⟨Λ⟩ < 0 and a plateau wider than the window.")
    setting = s.second_mean_capacity, s.second_total_bandwidth
    if s.second_mean_capacity >= 0:
        return remarked(data, "The second plateau is for ⟨Λ⟩ < 0 and is left out.")
    limit = plateaus.second_plateau(*setting)
    data = data.assign(
        donor_capacity_theory=maxwell.donor_capacity(*setting), donor_capacity_limit=limit.donor_capacity
    )
    if s.second_total_bandwidth > maxwell.CRITICAL_BANDWIDTH:
        return remarked(
            data, "Above the transition the fullest window holds the main plateau, not the second."
        )
    return data.assign(balanced_fraction_limit=limit.share)
