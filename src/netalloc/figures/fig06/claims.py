"""Claims on the mean shortage and on finite sizes."""

import numpy as np
import xarray as xr

from netalloc.figures import fig06
from netalloc.figures.averages import evaluate
from netalloc.figures.criteria import CONVERGES, TREND, agrees, converges, falls, pair
from netalloc.paper.verdicts import QUALIFIED, Claims, Finding, Results, need
from netalloc.theory import high_connectivity as theory

claims = Claims()


def _shortage(results: Results) -> tuple[xr.Dataset, fig06.Settings]:
    data, s = results(fig06.FIGURE)
    need(len(s.connectivity) > 1 and s.connectivity[-2] * s.bandwidth >= 6, "two connectivities with cW ≥ 6")
    return data, s


@claims.add(
    "The mean shortage m_A follows Eq. 34.",
    "simulation/Eq. 34 − 1 at the largest c: tends to 0",
    f"For ⟨Λ⟩ ≤ 1.5. {CONVERGES}",
)
def mean_shortage(results: Results) -> Finding:
    data, s = _shortage(results)
    # For ⟨Λ⟩ ≥ 0, m_A is itself of order 1/c, so it is the ratio that has a correction of that order.
    data = data.sel(mean_capacity=slice(None, 1.5))
    expected = evaluate(theory.mean_shortage, data.mean_capacity, data.connectivity, s.resistance)
    return converges(data.mean_shortage / expected - 1, data.mean_shortage_error / expected, s.samples)


@claims.add(
    "It approaches max(−⟨Λ⟩, 0), Eq. 35.", "simulation less Eq. 35 at the largest c: tends to 0", CONVERGES
)
def mean_shortage_limit(results: Results) -> Finding:
    data, s = _shortage(results)
    return converges(
        data.mean_shortage - theory.mean_shortage_limit(data.mean_capacity),
        data.mean_shortage_error,
        s.samples,
    )


def _sizes(results: Results) -> tuple[xr.Dataset, fig06.Settings]:
    data, s = results(fig06.FIGURE)
    need(
        s.inset_mean_capacity <= -3 and s.inset_nodes[-1] >= 10 * s.inset_nodes[0],
        "⟨Λ⟩ ≤ −3 and a decade of sizes",
    )
    return data, s


@claims.add(
    "σ²_μ − (1 + c/R)⁻² falls as a power of N.",
    "exponent of the part that depends on N: the paper gives none, sample means give −1",
    "Between the smallest and largest N, −1 within z errors at every c. Qualified unless the whole excess "
    "falls so too.",
)
def finite_size_exponent(results: Results) -> Finding:
    data, s = _sizes(results)
    span = np.log(s.inset_nodes[-1] / s.inset_nodes[0])

    def inverse(name: str) -> Finding:
        value, error = pair(data.isel(nodes=[0, -1]), name)
        exponent = np.log(abs(value.isel(nodes=1) / value.isel(nodes=0))) / span
        found = agrees(exponent + 1, (error / abs(value)).sum("nodes") / span, s.samples)
        return found._replace(measured=found.measured - 1)

    whole, fits = inverse("excess_variance"), f"{data.exponent.min():.2f} to {data.exponent.max():.2f}"
    note = f"only above a floor that finite c leaves at any N; fits to the whole excess give {fits}"
    return whole if whole.holds else inverse("between_variance").only(QUALIFIED, note)


@claims.add(
    "That difference is larger at low connectivity.",
    "at the largest N, largest less smallest c: negative",
    TREND,
)
def excess_falls_with_connectivity(results: Results) -> Finding:
    data, s = _sizes(results)
    return falls(*pair(data.isel(nodes=-1), "excess_variance"), "connectivity", s.samples)
