"""Claims on the plateau and the nodes around it."""

import numpy as np
import xarray as xr

from netalloc.arrays import Array
from netalloc.figures import fig09
from netalloc.figures.averages import evaluate
from netalloc.figures.criteria import TREND, agrees, falls, pair
from netalloc.figures.evidence.cases import AWAY, cluster_runs, densest, far_from_zero
from netalloc.paper.verdicts import QUALIFIED, Claims, Finding, Results, finding, need
from netalloc.theory import maxwell
from netalloc.theory.maxwell import CRITICAL_BANDWIDTH

claims = Claims()


@claims.add(
    "The plateau lies at μ = ⟨Λ⟩.",
    "median potential of the balanced nodes, less the sample's ⟨Λ⟩: 0",
    f"{AWAY}, within z errors and the plateau's own half-height, RW̃/c.",
)
def plateau_height(results: Results) -> Finding:
    data, s, c = densest(results)
    expected = evaluate(
        lambda mean, total: maxwell.potential(mean, mean, total) - mean,
        data.mean_capacity,
        data.total_bandwidth,
    )
    return agrees(
        data.plateau_offset - expected,
        data.plateau_offset_error,
        s.samples,
        s.resistance * data.total_bandwidth / c,
    )


@claims.add(
    "It ends at the roots of Eq. 67.", "simulated end less the root: 0", f"{AWAY}, within z errors and W̃/c."
)
def plateau_ends(results: Results) -> Finding:
    data, s, c = densest(results)
    ends = xr.concat([-data.plateau_lower, data.plateau_upper], "side")
    errors = xr.concat([data.plateau_lower_error, data.plateau_upper_error], "side")
    return agrees(
        ends - evaluate(maxwell.half_width, data.total_bandwidth), errors, s.samples, data.total_bandwidth / c
    )


@claims.add(
    "Nodes keep a surplus above the Λ_o of Eq. 59.",
    "simulated threshold less Λ_o: 0",
    "At the largest c, within z errors and W̃/c, wherever a sample is seen to have 20 such nodes. "
    "Qualified if that holds only for ⟨Λ⟩ ≤ −0.9.",
)
def donor_threshold(results: Results) -> Finding:
    data, s, c = densest(results, low=0)
    expected = evaluate(maxwell.donor_capacity, data.mean_capacity, data.total_bandwidth)
    seen = data.node_fraction.sel(node_kind="surplus", drop=True) * s.nodes >= 20
    need(seen.any(), "20 donors in a sample")
    data = data.assign(donor_capacity=(data.donor_capacity - expected).where(seen, 0))

    def within(runs: xr.Dataset) -> Finding:
        return agrees(*pair(runs, "donor_capacity"), s.samples, runs.total_bandwidth / c)

    if (everywhere := within(data)).holds:
        return everywhere
    note = f"only for ⟨Λ⟩ ≤ −0.9; nearer to 0 the second plateau moves it by {everywhere.measured:.3f}"
    return within(far_from_zero(data)).only(QUALIFIED, note)


def _residuals(results: Results, above: bool) -> tuple[list[Array], fig09.Settings, float]:
    """The plotted nodes' distances from Eq. 66, in bins of Λ; the settings; and W̃."""
    data, s = results(fig09.FIGURE)
    chosen = (data.total_bandwidth >= 2.5) if above else (data.total_bandwidth < CRITICAL_BANDWIDTH)
    need(s.connectivity >= 10 and s.mean_capacity <= -0.5, "c ≥ 10 and ⟨Λ⟩ ≤ −0.5")
    need(chosen.any(), "W̃ ≥ 2.5" if above else "W̃ below the transition")
    panel = data.isel(panel=int(np.argmax(chosen.values)))
    capacity, total = panel.node_capacity.values.astype(float), float(panel.total_bandwidth)
    need(len(capacity) >= 50_000, "50000 points, so that the tails are seen")
    residual = panel.node_potential.values - maxwell.potential(capacity, s.mean_capacity, total)
    place = np.floor(2 * (capacity - s.mean_capacity))
    return [part for k in np.unique(place) if len(part := residual[place == k]) >= 10], s, total


IN_BINS = "In every bin of Λ, 0.5 wide, that holds 10 nodes"


@claims.add(
    "Well above the transition, the nodes lie almost exactly on Eq. 66.",
    "root mean square distance in μ: small",
    "Below the plateau's half-height RW̃/c plus twice the drift of a sample's mean, 1/√N. "
    f"{IN_BINS}, so is the mean distance, which gives the tails their say.",
)
def nodes_follow_plateau(results: Results) -> Finding:
    bins, s, total = _residuals(results, above=True)
    overall, worst = np.sqrt(np.mean(np.concatenate(bins) ** 2)), max(abs(part.mean()) for part in bins)
    allowed = s.resistance * total / s.connectivity + 2 / s.nodes**0.5
    return finding(overall, 0, max(overall, worst) < allowed).noting(f"the worst bin is off by {worst:.3f}")


@claims.add(
    "Below it, they scatter about Eq. 58.",
    "mean distance in μ, in the worst bin: small",
    f"{IN_BINS}: the curve runs through the cloud, within the standard deviation of nodes about their "
    "bins' means.",
)
def nodes_follow_branch(results: Results) -> Finding:
    bins, _, _ = _residuals(results, above=False)
    scatter = np.concatenate([part - part.mean() for part in bins]).std()
    worst = max(bins, key=lambda part: abs(part.mean()))
    found = finding(worst.mean(), worst.std() / len(worst) ** 0.5, abs(worst.mean()) < scatter)
    return found.noting(f"that deviation is {scatter:.3f}")


@claims.add(
    "That scatter shrinks as c grows.",
    "scatter of μ, largest less smallest c: negative",
    f"For 0.5 ≤ W̃ ≤ 1.25. {TREND}",
)
def scatter_shrinks(results: Results) -> Finding:
    data, s = cluster_runs(results, 0.5, 1.25)
    return falls(*pair(data, "scatter"), "connectivity", s.samples)
