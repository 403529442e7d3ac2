"""Claims on the balanced cluster."""

import xarray as xr

from netalloc.figures import fig08
from netalloc.figures.averages import evaluate
from netalloc.figures.criteria import TREND, agrees, pair, rises
from netalloc.figures.evidence.cases import AWAY, cluster_runs, densest, far_from_zero
from netalloc.paper.verdicts import IDENTITY, QUALIFIED, Claims, Finding, Results, finding, need
from netalloc.theory import maxwell, plateaus
from netalloc.theory.maxwell import CRITICAL_BANDWIDTH

claims = Claims()


@claims.add(
    "Eq. 68 has a solution other than 0 from W̃ = √(π/2) on.",
    "first W̃ with f_bal > 0, less √(π/2): 0",
    "Within the step of the drawn curve.",
    IDENTITY,
)
def critical_bandwidth(results: Results) -> Finding:
    data, s = results(fig08.FIGURE)
    need(s.max_total_bandwidth > 1.3, "a curve that reaches past the transition")
    first = int((data.balanced_fraction > 1e-6).argmax("total_bandwidth"))
    below, above = data.total_bandwidth.values[[first - 1, first]]
    return finding(above - CRITICAL_BANDWIDTH, above - below, below - 1e-9 <= CRITICAL_BANDWIDTH <= above)


@claims.add(
    "Below the transition there is no balanced cluster.",
    "f_bal at the largest c: tends to 0",
    "For W̃ ≤ 1, below 5/c within z errors: chance joins a share of order 1/c. "
    "Qualified if that holds only for ⟨Λ⟩ ≤ −0.9.",
)
def no_cluster_below(results: Results) -> Finding:
    data, s = cluster_runs(results, 0, 1)
    data = data.isel(connectivity=-1)

    def none_in(runs: xr.Dataset) -> Finding:
        return agrees(*pair(runs, "balanced_fraction"), s.samples, 5 / s.connectivity[-1])

    if (everywhere := none_in(data)).holds:
        return everywhere
    mean, total = float(data.mean_capacity[-1]), float(data.total_bandwidth[-1])
    note = (
        f"only for ⟨Λ⟩ ≤ −0.9; at {mean:g} a second plateau, at μ = 0⁻, holds "
        f"{float(data.balanced_fraction[-1, -1]):.1%} of the nodes "
        f"({plateaus.second_plateau(mean, total).share:.1%} at c = ∞)"
    )
    return none_in(far_from_zero(data)).only(QUALIFIED, note)


@claims.add(
    "Above it, the balanced fraction is that of Eq. 68.",
    "largest cluster of unsaturated links, less Eq. 68: 0",
    f"{AWAY}, within z errors and 1/c.",
)
def balanced_fraction(results: Results) -> Finding:
    data, s, c = densest(results)
    expected = evaluate(maxwell.balanced_fraction, data.total_bandwidth)
    return agrees(data.balanced_fraction - expected, data.balanced_fraction_error, s.samples, 1 / c)


@claims.add(
    "It grows with the total bandwidth.", "f_bal, largest less smallest W̃: positive", f"{AWAY}. {TREND}"
)
def balanced_fraction_grows(results: Results) -> Finding:
    data, s, _ = densest(results)
    return rises(*pair(data, "balanced_fraction"), "total_bandwidth", s.samples)


@claims.add(
    "It is the same for all negative ⟨Λ⟩.",
    "difference between mean capacities: 0",
    f"{AWAY}, within z errors.",
    IDENTITY,
)
def balanced_fraction_is_universal(results: Results) -> Finding:
    data, s, _ = densest(results)
    need(data.sizes["mean_capacity"] > 1, "two negative mean capacities in claims")
    (first, error), (rest, other) = (
        pair(data.isel(mean_capacity=k), "balanced_fraction") for k in (0, slice(1, None))
    )
    return agrees(rest - first, error + other, s.samples)
