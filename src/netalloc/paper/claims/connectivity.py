"""Claims on high connectivity at a fixed bandwidth (Figs. 4–6)."""

from typing import Any

import numpy as np
import xarray as xr

from netalloc.paper.claims.criteria import CONVERGES, TREND, agrees, converges, distance, exceeds, falls, pair
from netalloc.paper.claims.framework import CORRECTED, QUALIFIED, Claims, Finding, Results, need
from netalloc.paper.data.common import evaluate
from netalloc.theory import high_connectivity as theory

claims = Claims()
SHORT = -0.5  # at or below this mean capacity, every node of a well-connected network is short
DISTANCE = "∫|P − theory| at the largest c: tends to 0"


def _currents(results: Results, short: bool) -> tuple[xr.Dataset, Any]:
    data, s = results("fig04")
    chosen = (
        (data.mean_capacity <= SHORT) if short else (data.mean_capacity >= 0.05) & (data.mean_capacity <= 1.5)
    )
    need(chosen.any(), f"a mean capacity {f'of {SHORT} or less' if short else 'between 0.05 and 1.5'}")
    need(
        len(s.connectivity) < 2 or s.connectivity[-2] * s.bandwidth >= 6, "cW ≥ 6, so that few links saturate"
    )
    return data.sel(mean_capacity=chosen), s


def _current_distance(data: xr.Dataset) -> tuple[xr.DataArray, xr.DataArray]:
    return distance(data, "density", data.current_bin_width, "current_bin")


def _approaches(gap: tuple[xr.DataArray, xr.DataArray], samples: int) -> Finding:
    limit, trend = converges(*gap, samples), falls(*gap, "connectivity", samples)
    return limit if trend.holds else limit._replace(verdict=trend.verdict)


APPROACHES = f"The distance falls with c. {CONVERGES}"


@claims.add(4, "For ⟨Λ⟩ > 0 the rescaled currents approach Eq. 38 as c grows.", DISTANCE, APPROACHES)
def currents_with_surplus(results: Results) -> Finding:
    data, s = _currents(results, short=False)
    return _approaches(_current_distance(data), s.samples)


@claims.add(4, "For ⟨Λ⟩ < 0 they approach the Gaussian of Eq. 48.", DISTANCE, APPROACHES)
def currents_all_short(results: Results) -> Finding:
    data, s = _currents(results, short=True)
    return _approaches(_current_distance(data), s.samples)


@claims.add(
    4,
    "The currents depend more on c for negative ⟨Λ⟩ than for positive.",
    "distance from theory at the smallest c, negative less positive ⟨Λ⟩: positive",
    "By more than z errors, for every pair of mean capacities.",
)
def shortage_converges_slower(results: Results) -> Finding:
    (short, s), (rich, _) = _currents(results, short=True), _currents(results, short=False)
    first = (d.isel(connectivity=0) for d in (short.rename(mean_capacity="short"), rich))
    high, low = map(_current_distance, first)
    return exceeds(high, low, s.samples)


@claims.add(
    4,
    "For ⟨Λ⟩ > 0 the atom at y = 0 has the weight H²(χ).",
    "simulation less H²(χ) at the largest c: tends to 0",
    CONVERGES,
)
def idle_atom(results: Results) -> Finding:
    data, s = _currents(results, short=False)
    idle, error = pair(data.sel(link_state="idle"), "link_fraction")
    return converges(idle - theory.idle_fraction(data.threshold), error, s.samples)


@claims.add(
    4,
    "The atom at y = 0 vanishes as ⟨Λ⟩ becomes negative.",
    "idle fraction at the lowest ⟨Λ⟩: 0",
    "Within z errors and 1/N, at every c.",
)
def idle_atom_vanishes(results: Results) -> Finding:
    data, s = results("fig04")
    need(s.inset_mean_capacity[0] <= -3, "a mean capacity of −3 or less")
    return agrees(*pair(data.isel(inset_mean_capacity=0), "idle_fraction"), s.samples, 1 / s.nodes)


@claims.add(
    4,
    "An atom at |y| = W appears at small c and goes as c grows.",
    "saturated fraction, largest less smallest c: negative",
    f"{TREND} At the largest c it is 0 within z errors and 1/N.",
)
def saturated_atom(results: Results) -> Finding:
    data, s = _currents(results, short=True)
    need(s.connectivity[0] * s.bandwidth <= 5, "a connectivity with cW ≤ 5")
    atom, error = pair(data.sel(link_state="saturated"), "link_fraction")
    trend, gone = (
        falls(atom, error, "connectivity", s.samples),
        agrees(atom[:, -1], error[:, -1], s.samples, 1 / s.nodes),
    )
    return trend if gone.holds else gone


@claims.add(
    4,
    "For ⟨Λ⟩ > 0 the energy approaches Eq. 45.",
    "simulation/Eq. 45 − 1 at the largest c: tends to 0",
    CONVERGES,
)
def energy_with_surplus(results: Results) -> Finding:
    data, s = _currents(results, short=False)
    expected = evaluate(theory.energy, data.mean_capacity, data.connectivity, s.resistance)
    return converges(data.energy / expected - 1, data.energy_error / expected, s.samples)


@claims.add(
    4,
    "For ⟨Λ⟩ < 0 the energy exceeds ⟨Λ⟩²/2 by R/2(c + R), Eq. 50.",
    "simulated excess/that of Eq. 50 − 1 at the largest c: tends to 0",
    f"⟨Λ⟩ is each sample's own. {CONVERGES}",
)
def energy_all_short(results: Results) -> Finding:
    data, s = _currents(results, short=True)
    expected = theory.energy_all_short(0.0, data.connectivity, s.resistance)
    return converges(data.centred_energy / expected - 1, data.centred_energy_error / expected, s.samples)


@claims.add(
    5, "For ⟨Λ⟩ > 0 the rescaled potentials approach Eq. 42, with its atom at 0.", DISTANCE, APPROACHES
)
def potentials_with_surplus(results: Results) -> Finding:
    data, s = _currents(results, short=False)
    gap, error = distance(data, "potential_density", data.potential_bin_width, "potential_bin")
    atom = abs(data.surplus_fraction - theory.surplus_fraction(data.threshold))
    return _approaches((gap + atom, error + data.surplus_fraction_error), s.samples)


def _potentials(results: Results) -> tuple[xr.Dataset, Any]:
    data, s = results("fig05")
    need(s.mean_capacity <= SHORT, f"a mean capacity of {SHORT} or less")
    need(len(s.connectivity) > 1 and s.connectivity[-2] * s.bandwidth >= 6, "two connectivities with cW ≥ 6")
    return data, s


def _potential_distance(data: xr.Dataset) -> tuple[xr.DataArray, xr.DataArray]:
    return distance(data, "density", data.potential_bin_width, "potential_bin")


@claims.add(
    5,
    "For ⟨Λ⟩ < 0 they approach the Gaussian of Eq. 49.",
    DISTANCE,
    f"{APPROACHES} Qualified if the samples' means add a tenth or more to the variance of Eq. 49.",
)
def potentials_all_short(results: Results) -> Finding:
    data, s = _potentials(results)
    found, added = (
        _approaches(_potential_distance(data), s.samples),
        1 / (s.nodes * float(data.variance_theory[-1])),
    )
    note = f"only with each sample centred on its own mean: pooling adds 1/N, {added:.1f} times its variance"
    return found if added < 0.1 else found.only(QUALIFIED, note)


@claims.add(
    5,
    "The potentials depend more on c than the currents do.",
    "distance from theory at the smallest c, potentials less currents: positive",
    "By more than z errors.",
)
def potentials_converge_slower(results: Results) -> Finding:
    (potentials, s), (currents, other) = _potentials(results), _currents(results, short=True)
    need(s.connectivity[0] == other.connectivity[0], "the same smallest c in Figs. 4 and 5")
    high, low = (
        _potential_distance(potentials.isel(connectivity=0)),
        _current_distance(currents.isel(connectivity=0)),
    )
    return exceeds(high, low, s.samples)


@claims.add(
    5,
    "The variance of the shortage scales as (1 + c/R)⁻¹.",
    "exponent between the two largest c: −1 as printed, −2 by Eq. 49",
    "Within z errors and 5/c of the smaller c, the size of the first correction, but at most 1/2.",
)
def variance_scaling(results: Results) -> Finding:
    data, s = _potentials(results)
    (variance, error), c = pair(data.isel(connectivity=[-2, -1]), "variance"), s.connectivity[-2:]
    need(c[0] >= 10, "two connectivities of 10 or more")
    span = np.log((s.resistance + c[1]) / (s.resistance + c[0]))
    exponent, spread = float(np.log(variance[1] / variance[0])) / span, float((error / variance).sum()) / span
    printed, mended = (
        agrees(exponent + k, spread, s.samples, 5 / c[0])._replace(measured=exponent) for k in (1, 2)
    )
    return (
        printed
        if printed.holds
        else mended.only(CORRECTED, "it is the width that scales so, not the variance")
    )


@claims.add(
    5,
    "σ²_μ stops depending on ⟨Λ⟩ once that is negative enough.",
    "relative change between the two lowest ⟨Λ⟩: 0",
    "Within z errors, at every c.",
)
def variance_levels_off(results: Results) -> Finding:
    data, s = results("fig05")
    need(
        len(s.inset_mean_capacity) > 1 and s.inset_mean_capacity[1] <= -2, "two mean capacities of −2 or less"
    )
    (lowest, error), (second, other) = (
        pair(data.isel(inset_mean_capacity=k, drop=True), "within_variance") for k in (0, 1)
    )
    return agrees(second / lowest - 1, (error + other) / lowest, s.samples)


def _shortage(results: Results) -> tuple[xr.Dataset, Any]:
    data, s = results("fig06")
    need(len(s.connectivity) > 1 and s.connectivity[-2] * s.bandwidth >= 6, "two connectivities with cW ≥ 6")
    return data, s


@claims.add(
    6,
    "The mean shortage m_A follows Eq. 34.",
    "simulation/Eq. 34 − 1 at the largest c: tends to 0",
    CONVERGES,
)
def mean_shortage(results: Results) -> Finding:
    data, s = _shortage(results)
    # For ⟨Λ⟩ ≥ 0, m_A is itself of order 1/c, so it is the ratio that has a correction of that order.
    data = data.sel(mean_capacity=slice(None, 1.5))
    expected = data.mean_shortage_theory
    return converges(data.mean_shortage / expected - 1, data.mean_shortage_error / expected, s.samples)


@claims.add(
    6, "It approaches max(−⟨Λ⟩, 0), Eq. 35.", "simulation less Eq. 35 at the largest c: tends to 0", CONVERGES
)
def mean_shortage_limit(results: Results) -> Finding:
    data, s = _shortage(results)
    return converges(
        data.mean_shortage - theory.mean_shortage_limit(data.mean_capacity),
        data.mean_shortage_error,
        s.samples,
    )


def _sizes(results: Results) -> tuple[xr.Dataset, Any]:
    data, s = results("fig06")
    need(
        s.inset_mean_capacity <= -3 and s.inset_nodes[-1] >= 10 * s.inset_nodes[0],
        "⟨Λ⟩ ≤ −3 and a decade of sizes",
    )
    return data, s


@claims.add(
    6,
    "σ²_μ − (1 + c/R)⁻² falls as a power of N.",
    "exponent of the part that depends on N: the paper gives none, sample means give −1",
    "Between the smallest and largest N, −1 within z errors at every c. "
    "Qualified unless the whole excess falls so too.",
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
    6,
    "That difference is larger at low connectivity.",
    "at the largest N, largest less smallest c: negative",
    TREND,
)
def excess_falls_with_connectivity(results: Results) -> Finding:
    data, s = _sizes(results)
    return falls(*pair(data.isel(nodes=-1), "excess_variance"), "connectivity", s.samples)
