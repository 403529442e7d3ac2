"""Claims on the potentials at high connectivity."""

import xarray as xr

from netalloc.figures import fig05
from netalloc.figures.criteria import (
    APPROACHES,
    CONVERGES,
    DENSITY_MATCHES,
    DISTANCE,
    Estimate,
    agrees,
    approaches,
    converges,
    density_matches,
    distance,
    exceeds,
    pair,
)
from netalloc.figures.fig04.cases import SHORT, current_distance, currents
from netalloc.paper.verdicts import CORRECTED, IDENTITY, QUALIFIED, Claims, Finding, Results, need
from netalloc.theory import high_connectivity as theory

claims = Claims()


@claims.add(
    "The recursion gives the distribution of potentials, at any c.",
    "simulation less recursion, as a share of the peak: 0",
    f"{DENSITY_MATCHES} Each sample is centred on its own mean.",
)
def recursion_gives_potentials(results: Results) -> Finding:
    data, s = results(fig05.FIGURE, any_costs=True)
    return density_matches(data, "potential_bin", s.samples, s.recursion.samples, s.nodes)


@claims.add("For ⟨Λ⟩ > 0 the rescaled potentials approach Eq. 42, with its atom at 0.", DISTANCE, APPROACHES)
def potentials_with_surplus(results: Results) -> Finding:
    data, s = currents(results, short=False)
    gap, error = distance(
        pair(data, "potential_density"),
        lambda mu: theory.potential_density(mu, data.threshold),
        data.rescaled_potential,
        data.potential_bin_width,
        "potential_bin",
    )
    atom = abs(data.surplus_fraction - theory.surplus_fraction(data.threshold))
    return approaches((gap + atom, error + data.surplus_fraction_error), s.samples)


def _potentials(results: Results) -> tuple[xr.Dataset, fig05.Settings]:
    data, s = results(fig05.FIGURE)
    need(s.mean_capacity <= SHORT, f"a mean capacity of {SHORT} or less")
    need(len(s.connectivity) > 1 and s.connectivity[-2] * s.bandwidth >= 6, "two connectivities with cW ≥ 6")
    return data, s


def _potential_distance(data: xr.Dataset) -> Estimate:
    bins = data.rescaled_potential, data.potential_bin_width
    return distance(pair(data, "density"), theory.potential_density_all_short, *bins, "potential_bin")


@claims.add(
    "For ⟨Λ⟩ < 0 they approach the Gaussian of Eq. 49.",
    DISTANCE,
    f"{APPROACHES} Qualified if the samples' means add a tenth or more to the variance of Eq. 49.",
)
def potentials_all_short(results: Results) -> Finding:
    data, s = _potentials(results)
    found, added = (
        approaches(_potential_distance(data), s.samples),
        1 / (s.nodes * float(data.variance_theory[-1])),
    )
    note = f"only with each sample centred on its own mean: pooling adds 1/N, {added:.1f} times its variance"
    return found if added < 0.1 else found.only(QUALIFIED, note)


@claims.add(
    "The potentials depend more on c than the currents do.",
    "distance from theory at the smallest c, potentials less currents: positive",
    "By more than z errors.",
)
def potentials_converge_slower(results: Results) -> Finding:
    (potentials, s), (flows, other) = _potentials(results), currents(results, short=True)
    need(s.connectivity[0] == other.connectivity[0], "the same smallest c in Figs. 4 and 5")
    high, low = (
        _potential_distance(potentials.isel(connectivity=0)),
        current_distance(flows.isel(connectivity=0), short=True),
    )
    return exceeds(high, low, s.samples)


@claims.add(
    "The variance of the shortage scales as (1 + c/R)⁻¹.",
    "formula/simulated variance − 1 at the largest c: tends to 0",
    f"{CONVERGES} Tried as printed, then with the exponent −2 of Eq. 49.",
)
def variance_scaling(results: Results) -> Finding:
    data, s = _potentials(results)
    variance, error = pair(data, "variance")

    def against(formula: xr.DataArray) -> Finding:
        return converges(formula / variance - 1, formula * error / variance**2, s.samples)

    printed = against(1 / (1 + data.connectivity / s.resistance))
    mended = against(theory.potential_variance(data.connectivity, s.resistance))
    return (
        printed
        if printed.holds
        else mended.only(CORRECTED, "it is the width that scales so, not the variance")
    )


@claims.add(
    "σ²_μ stops depending on ⟨Λ⟩ once that is negative enough.",
    "relative change between the two lowest ⟨Λ⟩: 0",
    "Within z errors, at every c.",
    IDENTITY,
)
def variance_levels_off(results: Results) -> Finding:
    data, s = results(fig05.FIGURE)
    need(
        len(s.inset_mean_capacity) > 1 and s.inset_mean_capacity[1] <= -2, "two mean capacities of −2 or less"
    )
    (lowest, error), (second, other) = (
        pair(data.isel(inset_mean_capacity=k, drop=True), "within_variance") for k in (0, 1)
    )
    return agrees(second / lowest - 1, (error + other) / lowest, s.samples)
