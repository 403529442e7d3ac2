"""The data of Fig. 9: single nodes' (Λ, μ), and Eq. 66."""

import xarray as xr

from netalloc.config.variable_kinds import scatter_plot
from netalloc.figures.averages import OTHER_COSTS, estimate, remarked
from netalloc.figures.clouds import capacity_axis, distance_from_line, point_sets
from netalloc.figures.fig09 import Settings
from netalloc.measurements.run import Costs
from netalloc.theory import maxwell

VARIABLES = {
    "panel": "panel of the figure",
    "deviation": "root mean square distance of the potentials from Eq. 66, over all nodes kept",
}
KINDS = scatter_plot()


def aggregate(s: Settings, costs: Costs, main: xr.Dataset) -> xr.Dataset:
    """Return the nodes (Λ, μ) of Fig. 9's panels, the curve of Eq. 66, and their rms distance from it."""
    totals = [s.total_bandwidth, s.inset_total_bandwidth]
    sets = [main.sel(panel=panel) for panel in main.panel]
    data = xr.Dataset(point_sets("panel", sets, s.points), {"panel": main.panel}).assign(
        total_bandwidth=("panel", totals)
    )
    if not costs.quadratic:
        return remarked(data, OTHER_COSTS)
    data = remarked(data, s.formula_range.remark("Eq. 66"))
    capacity = capacity_axis(s.mean_capacity)
    lines = [maxwell.potential(capacity.values, s.mean_capacity, total) for total in totals]
    data["potential_theory"] = xr.DataArray(lines, {"panel": data.panel, "capacity": capacity})
    distances = [distance_from_line(runs, s.mean_capacity, w) for runs, w in zip(sets, totals, strict=True)]
    return data.assign(estimate("deviation", xr.concat(distances, "panel")))
