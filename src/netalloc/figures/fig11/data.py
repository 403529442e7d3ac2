"""The data of Fig. 11: single nodes' (Λ, μ) in a scale-free and a regular network."""

import xarray as xr

from netalloc.config.variable_kinds import scatter_plot
from netalloc.figures.averages import OTHER_COSTS, axis, estimate, evaluate, remarked, with_recursion
from netalloc.figures.clouds import capacity_axis, distance_from_line, point_sets
from netalloc.figures.fig11 import Settings
from netalloc.measurements.run import Costs
from netalloc.theory import maxwell

GROUPS = ["scale_free_high", "scale_free_low", "regular"]
NAMES = "central_slope", "central_spread", "central_scatter", "whole_spread", "whole_scatter", "profile"

VARIABLES = {
    "group": "network, and degree of the nodes kept",
    "own_bandwidth_potential": "potential by Eqs. 70-72 with the total bandwidth of the node itself",
    "own_total_bandwidth": "c_i W of the nodes kept",
    "deviation": "root mean square distance of the potentials from Eqs. 70-72, over all nodes kept",
    "centred_energy": "energy per node of the whole network, less half the square of its mean capacity",
}
KINDS = scatter_plot()


def _stack_groups(s: Settings, scale_free: xr.Dataset, regular: xr.Dataset) -> xr.Dataset:
    """Stack the runs of Fig. 11's three groups of nodes: hubs, low-degree nodes and the regular network."""
    sets = [*(scale_free.sel(degree=degree, drop=True) for degree in (s.hub_degree, s.connectivity)), regular]
    names = [*NAMES, "node_capacity", "node_potential", "energy", "sample_capacity"]
    return xr.concat([runs[names] for runs in sets], axis("group", GROUPS))


def aggregate(
    s: Settings,
    costs: Costs,
    scale_free: xr.Dataset,
    regular: xr.Dataset,
    scale_free_recursion: xr.Dataset | None = None,
    regular_recursion: xr.Dataset | None = None,
) -> xr.Dataset:
    """Return Fig. 11's nodes (Λ, μ), slopes and spreads for each of its three groups, with Eqs. 70–72."""
    degrees = [s.hub_degree, s.connectivity, s.connectivity]
    runs = _stack_groups(s, scale_free, regular)
    recursion = None
    if scale_free_recursion is not None and regular_recursion is not None:
        recursion = _stack_groups(s, scale_free_recursion, regular_recursion)
    group = runs.group
    sets = [runs.sel(group=name) for name in GROUPS]
    data = with_recursion(lambda stacked: {name: stacked[name] for name in NAMES}, runs, recursion)
    data = data.assign(point_sets("group", sets, s.points)).assign(degree=("group", degrees))
    data.update(estimate("centred_energy", runs.energy - runs.sample_capacity**2 / 2))
    for name, degree in zip(GROUPS[:2], degrees[:2], strict=True):
        shown = int(data.node_capacity.sel(group=name).count())
        if not shown:
            data = remarked(data, f"No node has degree {degree}.")
        elif shown < s.points:
            data = remarked(
                data, f"Of degree {degree} there are only {shown} of the {s.points} points asked for."
            )
    if not costs.quadratic:
        return remarked(data, OTHER_COSTS)
    data = remarked(data, s.formula_range.remark("Eqs. 70–72"))
    capacity = capacity_axis(s.mean_capacity)
    distances = [
        distance_from_line(nodes, s.mean_capacity, s.total_bandwidth, degree, s.resistance)
        for nodes, degree in zip(sets, degrees, strict=True)
    ]
    data.update(estimate("deviation", xr.concat(distances, "group")))

    def theory_lines(totals: list[float]) -> xr.DataArray:
        """Return μ(Λ) by Eqs. 70–72 for each group of nodes, at its degree and its W̃ in `totals`."""
        curves = [
            maxwell.potential(capacity.values, s.mean_capacity, total, degree, s.resistance)
            for total, degree in zip(totals, degrees, strict=True)
        ]
        return xr.DataArray(curves, {"group": group, "capacity": capacity})

    data["potential_theory"] = theory_lines([s.total_bandwidth] * 3)
    data["central_slope_theory"] = evaluate(maxwell.slope, s.total_bandwidth, data.degree, s.resistance)
    # With one W for all links, a node's total bandwidth is c_i W, not W̃.
    divisors = {"mean_degree": float(scale_free.mean_degree.mean()), "min_degree": s.min_degree}
    divisor = divisors.get(s.bandwidth_rule)
    if divisor:
        own = [s.total_bandwidth * degree / divisor for degree in degrees[:2]]
        data["own_total_bandwidth"] = "group", [*own, s.total_bandwidth]
        data["own_bandwidth_potential"] = theory_lines([*own, s.total_bandwidth])
    return data
