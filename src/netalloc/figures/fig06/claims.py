"""Claims on the mean shortage and on finite sizes."""

import numpy as np
import xarray as xr

from netalloc.figures import fig06
from netalloc.figures.averages import evaluate
from netalloc.figures.criteria import CONVERGES, ORDER, TREND, agrees, both, falls, pair
from netalloc.figures.evidence.scaling import CASES, ratio_converges, scaling_runs
from netalloc.paper.verdicts import Claims, Finding, Results, need
from netalloc.theory import high_connectivity as theory

claims = Claims()


def _shortage(results: Results) -> tuple[xr.Dataset, fig06.Settings]:
    data, s = results(fig06.FIGURE)
    need(len(s.connectivity) > 1 and s.connectivity[-2] * s.bandwidth >= 6, "two connectivities with cW ≥ 6")
    return data, s


@claims.add(
    "The mean shortage m_A follows Eq. 34.",
    "simulation/Eq. 34 − 1 at the largest c: tends to 0",
    f"{CASES} {CONVERGES}",
    source="Eq. 34",
)
def mean_shortage(results: Results) -> Finding:
    runs, samples = scaling_runs(results)
    expected = evaluate(theory.mean_shortage, runs.mean_capacity, runs.connectivity, runs.resistance)
    return ratio_converges(runs, "mean_shortage", expected, samples)


@claims.add(
    "It approaches max(−⟨Λ⟩, 0), Eq. 35.",
    "simulation less Eq. 35 at the largest c: tends to 0",
    "At every ⟨Λ⟩ of Fig. 6 and its two largest c, within z errors and 4R/c.",
    source="Eq. 35",
)
def mean_shortage_limit(results: Results) -> Finding:
    data, s = _shortage(results)
    data = data.isel(connectivity=[-2, -1])
    gap = data.mean_shortage - theory.mean_shortage_limit(data.mean_capacity)
    allowed = ORDER * s.resistance / data.connectivity
    last, before = (agrees(gap[:, k], data.mean_shortage_error[:, k], s.samples, allowed[k]) for k in (1, 0))
    return both(last, before)


def _sizes(results: Results) -> tuple[xr.Dataset, fig06.Settings]:
    data, s = results(fig06.FIGURE)
    need(
        s.inset_mean_capacity <= -3 and s.inset_nodes[-1] >= 10 * s.inset_nodes[0],
        "⟨Λ⟩ ≤ −3 and a decade of sizes",
    )
    return data, s


@claims.add(
    "σ²_μ − (1 + c/R)⁻² falls as N grows, and can be fitted by powers of N.",
    "exponent of the part that depends on N: the paper gives none, sample means give −1",
    f"Between the smallest and largest N, −1 within z errors at every c; and the whole excess falls. {TREND}",
    source="§6.1.4",
)
def finite_size_exponent(results: Results) -> Finding:
    data, s = _sizes(results)
    span = np.log(s.inset_nodes[-1] / s.inset_nodes[0])
    value, error = pair(data.isel(nodes=[0, -1]), "between_variance")
    exponent = np.log(abs(value.isel(nodes=1) / value.isel(nodes=0))) / span
    found = agrees(exponent + 1, (error / abs(value)).sum("nodes") / span, s.samples)
    found = both(
        found._replace(measured=found.measured - 1), falls(*pair(data, "excess_variance"), "nodes", s.samples)
    )
    fits = f"{data.exponent.min():.2f} to {data.exponent.max():.2f}"
    return found.noting(f"finite c leaves a floor at any N, so fits to the whole excess give {fits}")


@claims.add(
    "That difference is larger at low connectivity.",
    "at the largest N, largest less smallest c: negative",
    TREND,
    source="§6.1.4",
)
def excess_falls_with_connectivity(results: Results) -> Finding:
    data, s = _sizes(results)
    return falls(*pair(data.isel(nodes=-1), "excess_variance"), "connectivity", s.samples)
