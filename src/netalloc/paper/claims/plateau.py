"""Claims on Maxwell's construction and the balanced cluster (Figs. 7–9)."""

from typing import Any

import numpy as np
import xarray as xr
from scipy.special import ndtr

from netalloc.paper.claims.criteria import TREND, agrees, falls, pair, rises
from netalloc.paper.claims.framework import QUALIFIED, Claims, Finding, Results, finding, need
from netalloc.paper.data.common import evaluate
from netalloc.theory import maxwell
from netalloc.theory.maxwell import CRITICAL_BANDWIDTH

claims = Claims()


def _construction(results: Results) -> xr.Dataset:
    data, _ = results("fig07")
    need(
        "plateau_end" in data and (data.turning_potential < 0).all(),
        "W̃ > √(π/2), and turning points below μ = 0",
    )
    return data


@claims.add(
    7, "Above W̃ = √(π/2), Eq. 58 has turning points.", "turns of the drawn curve: 2", "An exact count."
)
def turning_points(results: Results) -> Finding:
    slopes = np.sign(np.diff(_construction(results).branch.values))
    turns = np.count_nonzero(np.diff(slopes[slopes != 0]))
    return finding(turns, 0, turns == 2)


@claims.add(
    7,
    "A plateau at ⟨Λ⟩ makes the areas A and B, weighted by ρ(Λ), equal.",
    "A/B − 1: 0",
    "Within 10⁻⁶, by quadrature.",
)
def equal_areas(results: Results) -> Finding:
    lower, upper = _construction(results).weighted_area.values
    return finding(lower / upper - 1, 1.5e-8, abs(lower / upper - 1) < 1e-6)


@claims.add(
    8,
    "Eq. 68 has a solution other than 0 from W̃ = √(π/2) on.",
    "first W̃ with f_bal > 0, less √(π/2): 0",
    "Within the step of the drawn curve.",
)
def critical_bandwidth(results: Results) -> Finding:
    data, s = results("fig08")
    need(s.max_total_bandwidth > 1.3, "a curve that reaches past the transition")
    first = int((data.balanced_fraction > 1e-6).argmax("total_bandwidth"))
    below, above = data.total_bandwidth.values[[first - 1, first]]
    return finding(above - CRITICAL_BANDWIDTH, above - below, below - 1e-9 <= CRITICAL_BANDWIDTH <= above)


def cluster_runs(results: Results, low: float = 0.0, high: float = np.inf) -> tuple[xr.Dataset, Any]:
    """The runs at growing c, with ⟨Λ⟩ negative and W̃ between low and high."""
    data, s = results("evidence")
    data = data.sel(total_bandwidth=slice(low, high), mean_capacity=slice(None, -0.2))
    need(
        data.sizes["total_bandwidth"] and data.sizes["mean_capacity"],
        f"⟨Λ⟩ ≤ −0.2 and {low} ≤ W̃ ≤ {high} in claims",
    )
    need(s.connectivity[-1] >= 50 and s.resistance <= 0.5, "c ≥ 50 and R ≤ 0.5 in claims")
    return data, s


def _densest(results: Results, low: float = 1.45) -> tuple[xr.Dataset, Any, int]:
    """The largest c, away from the transition, where corrections are of order 1/c."""
    data, s = cluster_runs(results, low, 3.2)
    return data.isel(connectivity=-1), s, s.connectivity[-1]


def _far_from_zero(data: xr.Dataset) -> xr.Dataset:
    """Nearer to ⟨Λ⟩ = 0, many nodes gather just below μ = 0 and form a cluster of their own."""
    need(data.mean_capacity[0] <= -0.9, "⟨Λ⟩ ≤ −0.9 in claims")
    return data.sel(mean_capacity=slice(None, -0.9))


@claims.add(
    8,
    "Below the transition there is no balanced cluster.",
    "f_bal at the largest c: tends to 0",
    "For W̃ ≤ 1 and ⟨Λ⟩ ≤ −0.9, below 5/c within z errors: chance joins a share of order 1/c.",
)
def no_cluster_below(results: Results) -> Finding:
    data, s = cluster_runs(results, 0, 1)
    data = _far_from_zero(data.isel(connectivity=-1))
    return agrees(*pair(data, "balanced_fraction"), s.samples, 5 / s.connectivity[-1])


@claims.add(
    8,
    "Above it, the balanced fraction is that of Eq. 68.",
    "largest cluster of unsaturated links, less Eq. 68: 0",
    "At the largest c, within z errors and 1/c.",
)
def balanced_fraction(results: Results) -> Finding:
    data, s, c = _densest(results)
    expected = evaluate(maxwell.balanced_fraction, data.total_bandwidth)
    return agrees(data.balanced_fraction - expected, data.balanced_fraction_error, s.samples, 1 / c)


@claims.add(8, "It grows with the total bandwidth.", "f_bal, largest less smallest W̃: positive", TREND)
def balanced_fraction_grows(results: Results) -> Finding:
    data, s, _ = _densest(results)
    return rises(*pair(data, "balanced_fraction"), "total_bandwidth", s.samples)


@claims.add(
    8,
    "It is the same for all negative ⟨Λ⟩.",
    "difference between mean capacities: 0",
    "At the largest c, within z errors.",
)
def balanced_fraction_is_universal(results: Results) -> Finding:
    data, s, _ = _densest(results)
    need(data.sizes["mean_capacity"] > 1, "two negative mean capacities in claims")
    (first, error), (rest, other) = (
        pair(data.isel(mean_capacity=k), "balanced_fraction") for k in (0, slice(1, None))
    )
    return agrees(rest - first, error + other, s.samples)


@claims.add(
    9,
    "The plateau lies at μ = ⟨Λ⟩.",
    "median potential of the balanced nodes, less the sample's ⟨Λ⟩: 0",
    "At the largest c, within z errors and the plateau's own half-height, RW̃/c.",
)
def plateau_height(results: Results) -> Finding:
    data, s, c = _densest(results)
    return agrees(*pair(data, "plateau_offset"), s.samples, s.resistance * data.total_bandwidth / c)


@claims.add(
    9,
    "It ends at the roots of Eq. 67.",
    "simulated end less the root: 0",
    "At the largest c, within z errors and W̃/c.",
)
def plateau_ends(results: Results) -> Finding:
    data, s, c = _densest(results)
    ends = xr.concat([-data.plateau_lower, data.plateau_upper], "side")
    errors = xr.concat([data.plateau_lower_error, data.plateau_upper_error], "side")
    return agrees(
        ends - evaluate(maxwell.half_width, data.total_bandwidth), errors, s.samples, data.total_bandwidth / c
    )


@claims.add(
    9,
    "Nodes keep a surplus above the Λ_o of Eq. 59.",
    "simulated threshold less Λ_o: 0",
    "At the largest c, within z errors and W̃/c, wherever a sample has 20 such nodes. "
    "Qualified if that holds only for ⟨Λ⟩ ≤ −0.9.",
)
def donor_threshold(results: Results) -> Finding:
    data, s, c = _densest(results, low=0)
    expected = evaluate(maxwell.donor_capacity, data.mean_capacity, data.total_bandwidth)
    seen = ndtr(data.mean_capacity - expected) * s.nodes >= 20
    need(seen.any(), "20 donors in a sample")
    data = data.assign(donor_capacity=(data.donor_capacity - expected).where(seen, 0))

    def within(runs: xr.Dataset) -> Finding:
        return agrees(*pair(runs, "donor_capacity"), s.samples, runs.total_bandwidth / c)

    if (everywhere := within(data)).holds:
        return everywhere
    note = f"only for ⟨Λ⟩ ≤ −0.9; nearer to 0 the difference reaches {everywhere.measured:.3f}"
    return within(_far_from_zero(data)).only(QUALIFIED, note)


def _overlap(results: Results, above: bool) -> tuple[xr.Dataset, Any]:
    data, s = results("fig09")
    chosen = (data.total_bandwidth >= 2.5) if above else (data.total_bandwidth < CRITICAL_BANDWIDTH)
    need("deviation" in data and s.connectivity >= 10 and s.mean_capacity <= -0.5, "c ≥ 10 and ⟨Λ⟩ ≤ −0.5")
    need(chosen.any(), "W̃ ≥ 2.5" if above else "W̃ below the transition")
    return data.sel(panel=chosen), s


@claims.add(
    9,
    "Well above the transition, the nodes lie almost exactly on Eq. 66.",
    "root mean square distance in μ: small",
    "Below the plateau's half-height RW̃/c plus twice the drift of a sample's mean, 1/√N.",
)
def nodes_follow_plateau(results: Results) -> Finding:
    data, s = _overlap(results, above=True)
    found = agrees(
        data.deviation, 0, s.samples, s.resistance * data.total_bandwidth / s.connectivity + 2 / s.nodes**0.5
    )
    return found._replace(uncertainty=float(data.deviation_error.max()))


@claims.add(
    9,
    "Below it, they scatter about Eq. 58.",
    "root mean square distance in μ: small",
    "Below W̃/√c, the noise in a sum of c saturated currents.",
)
def nodes_follow_branch(results: Results) -> Finding:
    data, s = _overlap(results, above=False)
    found = agrees(data.deviation, 0, s.samples, data.total_bandwidth / s.connectivity**0.5)
    return found._replace(uncertainty=float(data.deviation_error.max()))


@claims.add(9, "That scatter shrinks as c grows.", "scatter of μ, largest less smallest c: negative", TREND)
def scatter_shrinks(results: Results) -> Finding:
    data, s = cluster_runs(results, 0.5, 1.25)
    return falls(*pair(data, "scatter"), "connectivity", s.samples)
