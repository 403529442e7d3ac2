"""The data of Fig. 10: single nodes' (Λ, μ) at several resistances, P(μ), and Eqs. 70–72."""

import numpy as np
import xarray as xr

from netalloc.config.variable_kinds import on_own_grid, scatter_plot
from netalloc.figures.averages import OTHER_COSTS, evaluate, remarked, with_recursion
from netalloc.figures.clouds import capacity_axis, point_sets, profile_theory
from netalloc.figures.fig10 import Settings
from netalloc.measurements.run import Costs
from netalloc.theory import maxwell

BINS = 45

VARIABLES = {
    "quartile_range": "distance between the quartiles of the potential",
    "profile_gap": "mean potential in a bin of capacity, less Eqs. 70-72 where they apply",
}
KINDS = (
    scatter_plot()
    | on_own_grid("potential", "density", "density_recursion")
    | on_own_grid("line_potential", "line_density")
)


def aggregate(s: Settings, costs: Costs, main: xr.Dataset, recursion: xr.Dataset | None = None) -> xr.Dataset:
    """Return Fig. 10's nodes (Λ, μ), mean μ in bins of Λ and P(μ) at each resistance, with Eqs. 70–72."""
    sets = [main.sel(resistance=resistance) for resistance in s.resistance]
    # The width of P(μ) grows with the resistance, so each resistance has its own bins.
    ranges = [np.quantile(runs.node_potential.values.astype(float), [0.002, 0.998]) for runs in sets]
    edges = [np.linspace(low - 1e-5, high + 1e-5, BINS + 1) for low, high in ranges]

    setting = s.mean_capacity, s.total_bandwidth, s.connectivity
    formula = xr.concat(
        [profile_theory(main.capacity_offset, *setting, r) for r in s.resistance], main.resistance
    )

    def sample_terms(runs: xr.Dataset) -> dict[str, xr.DataArray]:
        """Return each sample's P(μ), its mean μ in bins of Λ, and the slope and width of its plateau."""
        counts = [
            [np.histogram(mu, e)[0] / np.diff(e) for mu in samples]
            for samples, e in zip(runs.node_potential.values, edges, strict=True)
        ]
        density = xr.DataArray(counts, dims=("resistance", "sample", "potential_bin"))
        gap = runs.profile - formula if costs.quadratic else runs.profile
        quartiles = runs.node_potential.quantile([0.25, 0.75], "point").drop_vars("quantile")
        named = {name: runs[name] for name in ("central_slope", "central_scatter", "profile")}
        return named | {
            "density": density / runs.node_potential.count("point"),
            "profile_gap": gap,
            "quartile_range": quartiles[1] - quartiles[0],
        }

    data = with_recursion(sample_terms, main, recursion).assign(point_sets("resistance", sets, s.points))
    data["potential"] = ("resistance", "potential_bin"), [(e[1:] + e[:-1]) / 2 for e in edges]
    if not costs.quadratic:
        return remarked(data, OTHER_COSTS)
    data = remarked(data, s.formula_range.remark("Eqs. 70–72"))
    capacity = capacity_axis(s.mean_capacity)
    mu = np.array([np.linspace(e[0], e[-1], 801) for e in edges])
    dims = "resistance", "line_point"
    return data.assign_coords(capacity=capacity).assign(
        potential_theory=(
            ("resistance", "capacity"),
            [maxwell.potential(capacity.values, *setting, r) for r in s.resistance],
        ),
        profile_theory=formula,
        central_slope_theory=evaluate(maxwell.slope, s.total_bandwidth, s.connectivity, data.resistance),
        line_potential=(dims, mu),
        line_density=(
            dims,
            [maxwell.potential_density(m, *setting, r) for m, r in zip(mu, s.resistance, strict=True)],
        ),
    )
