"""Claims on scale-free networks."""

import xarray as xr

from netalloc.figures import evidence, fig11
from netalloc.figures.averages import evaluate
from netalloc.figures.criteria import (
    MATCHES,
    Estimate,
    agrees,
    allowed_errors,
    exceeds,
    pair,
    recursion_matches,
)
from netalloc.paper.verdicts import QUALIFIED, Claims, Finding, Results, need
from netalloc.theory import maxwell

claims = Claims()


def _plateau(results: Results) -> tuple[xr.Dataset, fig11.Settings]:
    data, s = results(fig11.FIGURE)
    need(s.mean_capacity <= -0.9 and s.total_bandwidth >= 2.5, "⟨Λ⟩ ≤ −0.9 and W̃ ≥ 2.5")
    return data, s


@claims.add(
    "The recursion extends to networks of uneven degrees.",
    "simulated slope less the recursion's: 0",
    f"For the slope over |Λ − ⟨Λ⟩| < 1 and the spread over all nodes of a degree. {MATCHES}, and 10/N.",
)
def recursion_gives_scale_free(results: Results) -> Finding:
    data, s = results(fig11.FIGURE, any_costs=True)
    names = ["central_slope", "whole_spread"]
    return recursion_matches(data, names, s.samples, s.recursion.samples, s.nodes)


@claims.add(
    "In a scale-free network, nodes follow Eq. 71 with their own degree.",
    "simulated slope/Eq. 71 − 1: 0",
    "Over |Λ − ⟨Λ⟩| < 1, within z errors and a tenth, for both degrees. The regular network is the control.",
)
def scale_free_slope(results: Results) -> Finding:
    data, s = _plateau(results)
    formula = evaluate(maxwell.slope, s.total_bandwidth, data.degree, s.resistance)
    excess, error = data.central_slope / formula - 1, data.central_slope_error / formula
    found, (high, low, regular) = agrees(excess[:2], error[:2], s.samples, 0.1), excess.values
    note = (
        f"{high:+.0%} at c_i = {s.hub_degree} and {low:+.0%} at c_i = {s.connectivity}; "
        f"{regular:+.0%} in the regular network"
    )
    if regular > max(low, high) > 0.1:
        note += (
            ", so the cause is the low degree of the neighbours, which Eq. 71 takes to be rigid, "
            "and not the hubs"
        )
    return found.noting(note)


def _better_connected(results: Results, name: str) -> Finding:
    data, s = _plateau(results)
    need(s.hub_degree > s.connectivity, "a hub_degree above the connectivity")
    low, high = (
        pair(data.sel(group=group, drop=True), name) for group in ("scale_free_low", "scale_free_high")
    )
    return exceeds(low, high, s.samples)


@claims.add(
    "Well-connected nodes have a smaller slope.",
    "slope, low less high degree: positive",
    "Over |Λ − ⟨Λ⟩| < 1. By more than z errors.",
)
def hubs_have_smaller_slope(results: Results) -> Finding:
    return _better_connected(results, "central_slope")


@claims.add(
    "They also scatter less.",
    "scatter, low less high degree: positive",
    "About a fitted line, over all their nodes. By more than z errors.",
)
def hubs_scatter_less(results: Results) -> Finding:
    return _better_connected(results, "whole_scatter")


def _beats(data: xr.Dataset, name: str, hub_free: Estimate, samples: int) -> tuple[Finding, bool]:
    """Whether the scale-free network is below the regular one in `name`, and below the one without hubs."""
    regular, scale_free = (
        pair(data.sel(group=group, drop=True), name) for group in ("regular", "scale_free_low")
    )
    clear = hub_free[0] - scale_free[0] > allowed_errors(1, samples) * (hub_free[1] + scale_free[1])
    return exceeds(regular, scale_free, samples), bool(clear)


CONTROLLED = (
    "By more than z errors. Qualified unless it also beats a network of the same mean degree without hubs."
)


@claims.add(
    "Nodes of low degree gain from the hubs.",
    "spread of μ over all of them, regular less scale-free: positive",
    CONTROLLED,
)
def hubs_help_small_nodes(results: Results) -> Finding:
    (data, s), (control, _) = _plateau(results), results(evidence.FIGURE)
    found, by_hubs = _beats(data, "whole_spread", pair(control, "hub_free_whole_spread"), s.samples)
    under = {
        rule: float(control.rule_spread.sel(bandwidth_rule=rule, degree=s.connectivity))
        for rule in ("min_degree", "mean_degree")
    }
    note = (
        f"it depends on the bandwidth rule: the spread is {under['min_degree']:.3f} with W = W̃/c_min, "
        f"{under['mean_degree']:.3f} with W = W̃/⟨c⟩, and {float(data.whole_spread[-1]):.3f} in the "
        "regular network"
    )
    if by_hubs or not found.holds:
        return found.noting(note)
    return found.only(
        QUALIFIED,
        f"{note}. Without hubs, at the same mean degree, it is {float(control.hub_free_whole_spread):.3f}",
    )


@claims.add(
    "Scale-free networks allocate better than regular ones, as a whole.",
    "E/N less half the square of the sample's ⟨Λ⟩, regular less scale-free: positive",
    CONTROLLED,
)
def scale_free_is_better(results: Results) -> Finding:
    (data, s), (control, _) = _plateau(results), results(evidence.FIGURE)
    found, by_hubs = _beats(data, "centred_energy", pair(control, "hub_free_energy"), s.samples)
    energies = f"{float(control.hub_free_energy):.4f} without hubs, {float(data.centred_energy[0]):.4f} with"
    return (
        found
        if by_hubs
        else found.only(QUALIFIED, f"only against fewer links; at the same mean degree it is {energies}")
    )
