"""Claims on the algorithms and the effects of bandwidth (Figs. 1 and 2)."""

import numpy as np
import xarray as xr

from netalloc.paper.claims.criteria import TREND, agrees, exceeds, negated, pair, steps_rise
from netalloc.paper.claims.framework import CORRECTED, Claims, Finding, Results, finding, need
from netalloc.theory import narrow

claims = Claims()


@claims.add(
    1,
    "Message passing and price iteration find the same energy.",
    "largest difference in E/N on one sample: 0",
    "At most 100 times the worst error bound.",
)
def solvers_agree_in_energy(results: Results) -> Finding:
    data, _ = results("fig01", any_costs=True)
    largest = data.energy_disagreement.max()
    return finding(largest, data.worst_error_bound, largest <= 100 * data.worst_error_bound + 1e-14)


@claims.add(
    1,
    "They find the same idle, unsaturated and saturated links.",
    "largest difference in a link fraction on one sample: 0",
    "At most one link.",
)
def solvers_agree_in_links(results: Results) -> Finding:
    data, s = results("fig01", any_costs=True)
    largest = data.link_fraction_disagreement.max()
    return finding(largest, 0, largest * s.nodes * s.connectivity / 2 < 1.5)


def _against_recursion(results: Results, name: str, finite_size: float) -> Finding:
    data, s = results("fig01", any_costs=True)
    need("recursion" in data["method"] and s.recursion["samples"] >= 4, "4 populations of the recursion")
    (simulated, error), (theory, theory_error) = (
        pair(data.sel({"method": m}, drop=True), name) for m in ("price", "recursion")
    )
    return agrees(simulated - theory, np.hypot(error, theory_error), s.samples, finite_size / s.nodes)


@claims.add(
    1,
    "The recursion, Eq. 13, gives the simulated energy.",
    "simulation less recursion: 0",
    "Within z errors and 1/N, at every W and ⟨Λ⟩.",
)
def recursion_gives_energy(results: Results) -> Finding:
    return _against_recursion(results, "energy", 1)


@claims.add(
    1,
    "The recursion gives the simulated link fractions.",
    "simulation less recursion: 0",
    "Within z errors and 3/N, for every state, W and ⟨Λ⟩.",
)
def recursion_gives_links(results: Results) -> Finding:
    return _against_recursion(results, "link_fraction", 3)


def _falls_with_bandwidth(results: Results, name: str, state: str | None = None) -> Finding:
    data, s = results("fig01", any_costs=True)
    if state:
        data = data.sel(link_state=state, mean_capacity=min(s.mean_capacity, key=abs))
        need(abs(data.mean_capacity) <= 0.5, "a mean capacity near 0")
    step, error = pair(data.isel(bandwidth=slice(1, None)), f"{name}_step")
    need(s.bandwidth[0] <= 1, "a bandwidth of 1 or less")
    return negated(steps_rise(-step, error, error.sum("bandwidth"), "bandwidth", s.samples))


PAIRED = f"{TREND} Steps are taken sample by sample."


@claims.add(1, "The energy rises as the bandwidth falls.", "E/N, widest less narrowest: negative", PAIRED)
def energy_rises(results: Results) -> Finding:
    return _falls_with_bandwidth(results, "energy")


@claims.add(
    1, "More links saturate as the bandwidth falls.", "fraction, widest less narrowest: negative", PAIRED
)
def saturation_rises(results: Results) -> Finding:
    return _falls_with_bandwidth(results, "link_fraction", "saturated")


@claims.add(
    1,
    "More links are idle as the bandwidth falls: the bottleneck effect.",
    "fraction, widest less narrowest: negative",
    PAIRED,
)
def idleness_rises(results: Results) -> Finding:
    return _falls_with_bandwidth(results, "link_fraction", "idle")


def _narrow(results: Results) -> tuple[xr.Dataset, int, float]:
    """The runs at W → 0, their samples, and cW, the order of their correction."""
    (_, first), (data, s) = results("fig01"), results("evidence")
    need(first.connectivity * s.narrow_bandwidth <= 0.01, "cW ≤ 0.01")
    return data, first.samples, first.connectivity * s.narrow_bandwidth


@claims.add(
    1, "As W → 0 the energy is that of Eq. 28.", "simulation less Eq. 28: 0", "Within z errors and cW."
)
def narrow_energy(results: Results) -> Finding:
    data, samples, order = _narrow(results)
    return agrees(data.energy - narrow.energy(data.narrow_mean_capacity), data.energy_error, samples, order)


@claims.add(
    1,
    "As W → 0 the idle fraction is that of Eq. 29.",
    "simulation less Eq. 29: 0",
    "Within z errors and cW; tried as printed, then with the sign of the erf reversed.",
)
def narrow_idle_fraction(results: Results) -> Finding:
    data, samples, order = _narrow(results)
    (idle, error), mean = pair(data.sel(link_state="idle"), "link_fraction"), data.narrow_mean_capacity
    need((abs(mean) >= 0.1).any(), "a mean capacity other than 0, where the two signs differ")
    printed = agrees(idle - narrow.idle_fraction_as_printed(mean), error, samples, order)
    mended = agrees(idle - narrow.idle_fraction(mean), error, samples, order)
    return (
        printed
        if printed.holds
        else mended.only(CORRECTED, f"as printed it is off by {abs(printed.measured):.2f}")
    )


@claims.add(
    1, "As W → 0 every link is idle or saturated.", "unsaturated fraction: 0", "Within z errors and cW."
)
def narrow_links_saturate(results: Results) -> Finding:
    data, samples, order = _narrow(results)
    return agrees(*pair(data.sel(link_state="unsaturated"), "link_fraction"), samples, order)


@claims.add(
    1,
    "Setting y_ij = −y_ji speeds up message passing.",
    "mean sweeps without, less with: positive",
    "By more than z errors. A run that reaches the limit of sweeps counts with that limit.",
)
def antisymmetry_helps(results: Results) -> Finding:
    results("fig01", any_costs=True)
    data, s = results("evidence", any_costs=True)
    need(
        data.converged.sel(antisymmetric=1).min() == 1, "a max_sweeps within which message passing converges"
    )
    without, with_it = (
        pair(data.sel(antisymmetric=k, drop=True).mean("bandwidth"), "sweeps") for k in (0, 1)
    )
    stuck = 1 - float(data.converged.sel(antisymmetric=0).mean())
    note = f"without it, {stuck:.0%} of the runs had not converged after {s.max_sweeps} sweeps"
    return exceeds(without, with_it, s.samples)._replace(note=note)


@claims.add(
    2,
    "When the link into a poor node saturates, links behind it fall idle.",
    "links beside a saturated one that carry current at the wide W only: at least 1",
    "An exact count on the solved example.",
)
def bottleneck_example(results: Results) -> Finding:
    data, s = results("fig02", any_costs=True)
    need(len(s.bandwidth) > 1, "two bandwidths")
    tight, wide, links = data.state.values[0], data.state.values[-1], np.array(s.links)
    need((tight == 2).any(), "a link that saturates")
    behind = np.isin(links, links[tight == 2]).any(axis=1)
    count = np.count_nonzero(behind & (tight == 0) & (wide > 0))
    return finding(count, 0, count > 0)
