"""Claims on the plateau at finite connectivity."""

import numpy as np
import xarray as xr

from netalloc.ensembles.capacities import capacity_quantile
from netalloc.figures import fig10
from netalloc.figures.averages import evaluate
from netalloc.figures.criteria import (
    CONVERGES,
    MATCHES,
    TREND,
    Estimate,
    both,
    converges,
    exceeds,
    falls,
    pair,
    recursion_matches,
    rises,
)
from netalloc.figures.evidence.cases import cluster_runs
from netalloc.paper.verdicts import QUALIFIED, Claims, Finding, Results, finding, need
from netalloc.theory import maxwell, plateaus

claims = Claims()


WINDOW = "Over |Λ − ⟨Λ⟩| < 1."


def _plateau(results: Results) -> tuple[xr.Dataset, fig10.Settings]:
    data, s = results(fig10.FIGURE)
    need(s.mean_capacity <= -0.9 and s.total_bandwidth >= 2.5, "⟨Λ⟩ ≤ −0.9 and W̃ ≥ 2.5")
    return data, s


@claims.add(
    "The recursion gives the slope and the scatter of the plateau.",
    "simulated slope less the recursion's: 0",
    f"{WINDOW} {MATCHES}, and 10/N.",
)
def recursion_gives_plateau(results: Results) -> Finding:
    data, s = results(fig10.FIGURE, any_costs=True)
    names = ["central_slope", "central_scatter"]
    return recursion_matches(data, names, s.samples, s.recursion.samples, s.nodes)


@claims.add(
    "At large but finite c the plateau has the slope of Eq. 71, exactly so at its centre.",
    "simulated slope/Eq. 71 − 1 at the largest c: tends to 0",
    f"{WINDOW} For W̃ ≥ 1.9, where that window is clear of the corners. {CONVERGES}",
)
def plateau_slope(results: Results) -> Finding:
    data, s = cluster_runs(results, 1.9)
    need(data.total_bandwidth[0] <= 2.2, "a W̃ from 1.9 to 2.2: above that, Eq. 71 cannot be told from R/c")
    formula = evaluate(maxwell.slope, data.total_bandwidth, data.connectivity, s.resistance)
    ratio = data.central_slope / formula
    cases = (
        f"at W̃ = {w:g} it is {float(ratio.sel(total_bandwidth=w)[0, -1]):.2f} times Eq. 71, and "
        f"{plateaus.plateau_slope(w) * maxwell.balanced_fraction(w):.2f} at c = ∞"
        for w in data.total_bandwidth.values
    )
    found = converges(ratio - 1, data.central_slope_error / formula, s.samples)
    return found.noting("links inside the plateau saturate; " + "; ".join(cases))


@claims.add("The slope rises with R.", "slope, largest less smallest R: positive", f"{WINDOW} {TREND}")
def slope_rises_with_resistance(results: Results) -> Finding:
    data, s = _plateau(results)
    return rises(*pair(data, "central_slope"), "resistance", s.samples)


@claims.add(
    "At a fixed total bandwidth, the slope falls with c.",
    "slope, largest less smallest c: negative",
    f"{WINDOW} For W̃ ≥ 1.9. {TREND}",
)
def slope_falls_with_connectivity(results: Results) -> Finding:
    data, s = cluster_runs(results, 1.9)
    return falls(*pair(data, "central_slope"), "connectivity", s.samples)


@claims.add(
    "The scatter about the line rises with R.",
    "scatter, largest less smallest R: positive",
    f"{WINDOW} {TREND}",
)
def scatter_rises_with_resistance(results: Results) -> Finding:
    data, s = _plateau(results)
    return rises(*pair(data, "central_scatter"), "resistance", s.samples)


@claims.add(
    "The corners of the plateau are rounded off, most at the largest R.",
    "mean μ beyond Eqs. 70–72 in the bins of the corners, away from ⟨Λ⟩, at the largest R: positive",
    "By more than z errors and than in the bins half way to the corners, and larger than at any other R.",
)
def corners_are_rounded(results: Results) -> Finding:
    data, s = _plateau(results)
    need(len(s.resistance) > 1 and s.resistance[-1] >= 1, "two resistances, one of them 1 or more")
    ends = evaluate(maxwell.half_width, s.total_bandwidth, s.connectivity, data.resistance)

    def outward(distance: xr.DataArray) -> Estimate:
        upper, lower = (
            data.sel(capacity_offset=sign * distance, method="nearest", drop=True) for sign in (1, -1)
        )
        gap, error = (
            upper.profile_gap.values - lower.profile_gap.values,
            upper.profile_gap_error.values + lower.profile_gap_error.values,
        )
        return ends.copy(data=gap / 2), ends.copy(data=error / 2)

    (gap, error), (half_way, _) = outward(ends), outward(ends / 2)
    largest = gap[-1] == gap.max() and gap[-1] > half_way[-1]
    return both(exceeds((gap[-1], error[-1]), (0, 0), s.samples), finding(gap[-1], error[-1], largest))


@claims.add(
    "P(μ) follows the trend of the theory.",
    "simulated distance between the quartiles of μ/that of Eqs. 70–72, less 1, at the largest c: tends to 0",
    f"For W̃ ≥ 2.5, as in Fig. 10. {CONVERGES} Qualified if at the c of Fig. 10 the two differ by a tenth.",
)
def potential_distribution(results: Results) -> Finding:
    (data, s), (shown, figure) = cluster_runs(results, 2.5), _plateau(results)

    def quartile_range(mean: float, *setting: float) -> float:
        return float(
            np.ptp(maxwell.potential(mean + capacity_quantile("gaussian", [0.25, 0.75]), mean, *setting))
        )

    formula = evaluate(
        quartile_range, data.mean_capacity, data.total_bandwidth, data.connectivity, s.resistance
    )
    found = converges(data.quartile_range / formula - 1, data.quartile_range_error / formula, s.samples)
    setting = figure.mean_capacity, figure.total_bandwidth, figure.connectivity
    wider = float((shown.quartile_range / evaluate(quartile_range, *setting, shown.resistance)).max()) - 1
    note = f"only as c grows: at c = {figure.connectivity} it is up to {wider:.0%} wider"
    return found.only(QUALIFIED, note) if wider >= 0.1 else found


@claims.add(
    "At a fixed total bandwidth, the energy falls as c grows.",
    "E/N less that of the same capacities at c = ∞, largest less smallest c: negative",
    f"At every W̃, and ⟨Λ⟩ ≤ −0.2. {TREND}",
)
def energy_falls_with_connectivity(results: Results) -> Finding:
    data, s = cluster_runs(results)
    return falls(*pair(data, "excess_energy"), "connectivity", s.samples)
