"""Claims on messages, currents and energy at high connectivity."""

from collections.abc import Callable

import xarray as xr

from netalloc.figures import evidence, fig04
from netalloc.figures.averages import estimate, evaluate
from netalloc.figures.criteria import (
    APPROACHES,
    CONVERGES,
    DENSITY_MATCHES,
    DISTANCE,
    TREND,
    agrees,
    approaches,
    both,
    converges,
    density_matches,
    exceeds,
    falls,
    matches,
    pair,
)
from netalloc.figures.fig04.cases import current_distance, currents
from netalloc.measurements.messages import Messages
from netalloc.paper.verdicts import Claim, Claims, Finding, Results, finding, need
from netalloc.theory import high_connectivity as theory

claims = Claims()


def _add_message_claim(
    name: str, statement: str, measured: str, formula: Callable[[xr.Dataset, float], xr.DataArray]
) -> None:
    def check(results: Results) -> Finding:
        data, s = results(evidence.FIGURE)
        data = data[[*Messages.VARIABLES]].rename(
            message_connectivity="connectivity", message_sample="sample"
        )
        real, predicted = data[measured], formula(data, s.messages.resistance)
        slope = estimate("slope", (real * predicted).sum("message") / (real**2).sum("message") - 1)
        misfit = (
            ((real - predicted) ** 2).sum(["message", "sample"]) / (real**2).sum(["message", "sample"])
        )[-1]
        found = converges(slope["slope"], slope["slope_error"], s.samples)
        return both(found, finding(misfit, 0, misfit < 0.1)).noting(
            f"it leaves {float(misfit):.1%} unexplained"
        )

    expected = "slope of the formula on the converged messages, less 1, at the largest c: tends to 0"
    criterion = f"{CONVERGES} It also explains nine tenths of their mean square. The bandwidth is infinite."
    claims.append(Claim(name, f"At high connectivity, {statement}.", expected, criterion, check))


_add_message_claim(
    "message_curvature",
    "B is that of Eq. 30",
    "sent_curvature",
    lambda m, r: theory.message_curvature(m.sent_slope, m.connectivity, r),
)
_add_message_claim(
    "working_points",
    "the currents follow from the messages by Eq. 31",
    "heard_current",
    lambda m, r: theory.working_point(m.sent_slope, m.heard_slope, r),
)
_add_message_claim(
    "message_slope",
    "A is that of Eq. 32",
    "sent_slope",
    lambda m, r: theory.message_slope(m.drawn_current - m.sender_capacity, m.heard_sum, m.connectivity, r),
)
_add_message_claim(
    "mean_field_message",
    "A depends on the node's capacity alone, Eq. 33",
    "sent_slope",
    lambda m, r: theory.mean_field_message(m.sender_capacity, m.mean_slope, m.connectivity, r),
)


@claims.add(
    "The recursion gives the distribution of currents, at any c.",
    "simulation less recursion, as a share of the peak: 0",
    f"{DENSITY_MATCHES} The atoms agree within z errors and 10/N.",
)
def recursion_gives_currents(results: Results) -> Finding:
    data, s = results(fig04.FIGURE, any_costs=True)
    sizes = s.samples, s.recursion.samples
    found = density_matches(data, "current_bin", *sizes, s.nodes)
    return both(
        found,
        matches(pair(data, "link_fraction"), pair(data, "link_fraction_recursion"), *sizes, 10 / s.nodes),
    )


@claims.add("For ⟨Λ⟩ > 0 the rescaled currents approach Eq. 38 as c grows.", DISTANCE, APPROACHES)
def currents_with_surplus(results: Results) -> Finding:
    data, s = currents(results, short=False)
    return approaches(current_distance(data, short=False), s.samples)


@claims.add("For ⟨Λ⟩ < 0 they approach the Gaussian of Eq. 48.", DISTANCE, APPROACHES)
def currents_all_short(results: Results) -> Finding:
    data, s = currents(results, short=True)
    return approaches(current_distance(data, short=True), s.samples)


@claims.add(
    "The currents depend more on c for negative ⟨Λ⟩ than for positive.",
    "distance from theory at the smallest c, negative less positive ⟨Λ⟩: positive",
    "By more than z errors, for every pair of mean capacities.",
)
def shortage_converges_slower(results: Results) -> Finding:
    (short, s), (rich, _) = currents(results, short=True), currents(results, short=False)
    high = current_distance(short.isel(connectivity=0).rename(mean_capacity="short"), short=True)
    return exceeds(high, current_distance(rich.isel(connectivity=0), short=False), s.samples)


@claims.add(
    "For ⟨Λ⟩ > 0 the atom at y = 0 has the weight H²(χ).",
    "simulation less H²(χ) at the largest c: tends to 0",
    CONVERGES,
)
def idle_atom(results: Results) -> Finding:
    data, s = currents(results, short=False)
    idle, error = pair(data.sel(link_state="idle"), "link_fraction")
    return converges(idle - theory.idle_fraction(data.threshold), error, s.samples)


@claims.add(
    "The atom at y = 0 vanishes as ⟨Λ⟩ becomes negative.",
    "idle fraction at the lowest ⟨Λ⟩: 0",
    "Within z errors and 1/N, at every c.",
)
def idle_atom_vanishes(results: Results) -> Finding:
    data, s = results(fig04.FIGURE)
    need(s.inset_mean_capacity[0] <= -3, "a mean capacity of −3 or less")
    return agrees(*pair(data.isel(inset_mean_capacity=0), "idle_fraction"), s.samples, 1 / s.nodes)


@claims.add(
    "An atom at |y| = W appears at small c and goes as c grows.",
    "saturated fraction, largest less smallest c: negative",
    f"{TREND} At the largest c it is 0 within z errors and 1/N.",
)
def saturated_atom(results: Results) -> Finding:
    data, s = currents(results, short=True)
    need(s.connectivity[0] * s.bandwidth <= 5, "a connectivity with cW ≤ 5")
    atom, error = pair(data.sel(link_state="saturated"), "link_fraction")
    trend, gone = (
        falls(atom, error, "connectivity", s.samples),
        agrees(atom[:, -1], error[:, -1], s.samples, 1 / s.nodes),
    )
    return trend if gone.holds else gone


@claims.add(
    "For ⟨Λ⟩ > 0 the energy approaches Eq. 45.",
    "simulation/Eq. 45 − 1 at the largest c: tends to 0",
    CONVERGES,
)
def energy_with_surplus(results: Results) -> Finding:
    data, s = currents(results, short=False)
    expected = evaluate(theory.energy, data.mean_capacity, data.connectivity, s.resistance)
    return converges(data.energy / expected - 1, data.energy_error / expected, s.samples)


@claims.add(
    "For ⟨Λ⟩ < 0 the energy exceeds ⟨Λ⟩²/2 by R/2(c + R), Eq. 50.",
    "simulated excess/that of Eq. 50 − 1 at the largest c: tends to 0",
    f"⟨Λ⟩ is each sample's own. {CONVERGES}",
)
def energy_all_short(results: Results) -> Finding:
    data, s = currents(results, short=True)
    expected = theory.energy_all_short(0.0, data.connectivity, s.resistance)
    return converges(data.centred_energy / expected - 1, data.centred_energy_error / expected, s.samples)
