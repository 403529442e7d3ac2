"""Claims on the plateau at finite connectivity and in scale-free networks (Figs. 10 and 11)."""

from typing import Any

import numpy as np
import xarray as xr

from netalloc.paper.claims.criteria import TREND, agrees, exceeds, falls, pair, rises
from netalloc.paper.claims.framework import QUALIFIED, Claims, Finding, Results, need
from netalloc.paper.claims.plateau import cluster_runs

claims = Claims()
NEXT_ORDER = (
    "Within z errors and 2/c: Eq. 71 takes the neighbours to lie on the line, which is off by order 1/c."
)


def _plateau(results: Results, name: str) -> tuple[xr.Dataset, Any]:
    data, s = results(name)
    need(s.mean_capacity <= -0.9 and s.total_bandwidth >= 2.5, "⟨Λ⟩ ≤ −0.9 and W̃ ≥ 2.5")
    return data, s


def _follows_slope(data: xr.Dataset, connectivity: Any, samples: int) -> Finding:
    slope, error = pair(data, "central_slope")
    return agrees(
        slope / data.central_slope_theory - 1, error / data.central_slope_theory, samples, 2 / connectivity
    )


@claims.add(
    10, "At finite c the plateau has the slope of Eq. 71.", "simulated slope/Eq. 71 − 1: 0", NEXT_ORDER
)
def plateau_slope(results: Results) -> Finding:
    data, s = _plateau(results, "fig10")
    need(s.connectivity >= 10, "c ≥ 10")
    return _follows_slope(data, s.connectivity, s.samples)


@claims.add(10, "The slope rises with R.", "slope, largest less smallest R: positive", TREND)
def slope_rises_with_resistance(results: Results) -> Finding:
    data, s = _plateau(results, "fig10")
    return rises(*pair(data, "central_slope"), "resistance", s.samples)


@claims.add(
    10,
    "At a fixed total bandwidth, the slope falls with c.",
    "slope, largest less smallest c: negative",
    TREND,
)
def slope_falls_with_connectivity(results: Results) -> Finding:
    data, s = cluster_runs(results, 1.9)
    return falls(*pair(data, "central_slope"), "connectivity", s.samples)


@claims.add(
    10, "The scatter about the line rises with R.", "scatter, largest less smallest R: positive", TREND
)
def scatter_rises_with_resistance(results: Results) -> Finding:
    data, s = _plateau(results, "fig10")
    return rises(*pair(data, "central_scatter"), "resistance", s.samples)


@claims.add(
    10,
    "P(μ) follows the trend of the theory.",
    "total variation distance: small",
    "Below 2/c, the order by which the width is off.",
)
def potential_distribution(results: Results) -> Finding:
    data, s = _plateau(results, "fig10")
    need(
        s.connectivity >= 10 and min(s.resistance) / s.connectivity > 3 / s.nodes**0.5,
        "c ≥ 10, and R/c above 3/√N",
    )
    curves = [data.sel(resistance=resistance) for resistance in s.resistance]
    width = data.potential.diff("potential_bin").mean("potential_bin")
    theory = np.array([np.interp(c.potential, c.line_potential, c.line_density) for c in curves])
    gap, error = (
        (a.sum("potential_bin") * width / 2) for a in (abs(data.density - theory), data.density_error)
    )
    return agrees(gap, 0, s.samples, 2 / s.connectivity)._replace(uncertainty=float(error.max()))


@claims.add(
    11,
    "In a scale-free network, nodes follow Eq. 71 with their own degree.",
    "simulated slope/Eq. 71 − 1: 0",
    NEXT_ORDER,
)
def scale_free_slope(results: Results) -> Finding:
    data, s = _plateau(results, "fig11")
    data = data.drop_sel(group="regular")
    slopes = zip(data.degree.values, data.central_slope.values, data.central_slope_theory.values, strict=True)
    note = "; ".join(f"c_i = {c}: {measured:.4f} against {theory:.4f}" for c, measured, theory in slopes)
    return _follows_slope(data, data.degree, s.samples)._replace(note=note)


def _better_connected(results: Results, name: str) -> Finding:
    data, s = _plateau(results, "fig11")
    need(s.hub_degree > s.connectivity, "a hub_degree above the connectivity")
    low, high = (
        pair(data.sel(group=group, drop=True), name) for group in ("scale_free_low", "scale_free_high")
    )
    return exceeds(low, high, s.samples)


@claims.add(
    11,
    "Well-connected nodes have a smaller slope.",
    "slope, low less high degree: positive",
    "By more than z errors.",
)
def hubs_have_smaller_slope(results: Results) -> Finding:
    return _better_connected(results, "central_slope")


@claims.add(
    11, "They also scatter less.", "scatter, low less high degree: positive", "By more than z errors."
)
def hubs_scatter_less(results: Results) -> Finding:
    return _better_connected(results, "central_scatter")


@claims.add(
    11,
    "Nodes of low degree gain from the hubs.",
    "spread of μ, regular less scale-free: positive",
    "By more than z errors. Qualified unless they also beat a network of the same mean degree without hubs.",
)
def hubs_help_small_nodes(results: Results) -> Finding:
    (data, s), (control, _) = _plateau(results, "fig11"), results("evidence")
    regular, scale_free = (
        pair(data.sel(group=group, drop=True), "central_spread") for group in ("regular", "scale_free_low")
    )
    found, hub_free = exceeds(regular, scale_free, s.samples), pair(control, "hub_free_spread")
    if (
        hub_free[0] - hub_free[1] > scale_free[0] + scale_free[1]
        and exceeds(hub_free, scale_free, s.samples).holds
    ):
        return found
    spreads = f"{hub_free[0]:.3f} without hubs, {scale_free[0]:.3f} with"
    return found.only(
        QUALIFIED, f"only against a network of lower mean degree; at the same one the spread is {spreads}"
    )
