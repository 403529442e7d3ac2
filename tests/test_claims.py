"""Every criterion passes the stored full-size data and fails on data that is wrong."""

import json

import numpy as np
import pytest
import xarray as xr
from project import ROOT

from netalloc import open_result
from netalloc.paper.verdicts import Results
from netalloc.paper.jobs.claims import CLAIMS
from netalloc.theory import narrow

STORED = {path.stem: open_result(path) for path in (ROOT / "tests/stored/format1/figure_data").glob("*.nc")}
BY_ID = {claim.id: claim for claim in CLAIMS}
NOT_PLAIN = {
    "narrow_idle_fraction": "corrected",
    "variance_scaling": "corrected",
    "potentials_all_short": "qualified",
    "finite_size_exponent": "qualified",
    "donor_threshold": "qualified",
    "hubs_help_small_nodes": "qualified",
    "scale_free_slope": "not reproduced",
}


def plus(amount, **where):
    return lambda a: (
        a + amount * xr.DataArray(np.prod([a[k] == v for k, v in where.items()] or 1, 0), dims=list(where))
    )


def times(factor):
    return lambda a: a * factor


def reverse(dim):
    return lambda a: a.copy(data=a.isel({dim: slice(None, None, -1)}).values)


def shift(dim, bins):
    return lambda a: a.shift({dim: bins}, fill_value=0)


def without_top_peak(a):
    return a.where(a.capacity < -5 + a.n_saturated - 1, 0)


def split_in_two(a):
    return (a.shift(capacity=15, fill_value=0) + a.shift(capacity=-15, fill_value=0)) / 2


WRONG = {
    "solvers_agree_in_energy": ("fig01", "energy_disagreement", plus(1e-5)),
    "solvers_agree_in_links": ("fig01", "link_fraction_disagreement", plus(0.002)),
    "recursion_gives_energy": ("fig01", "energy", plus(0.004, method="recursion")),
    "recursion_gives_links": (
        "fig01",
        "link_fraction",
        plus(0.015, method="recursion"),
    ),  # the bias of a grid
    "energy_rises": ("fig01", "energy_step", plus(0.01, bandwidth=1.5)),
    "saturation_rises": ("fig01", "link_fraction_step", times(0)),
    "idleness_rises": ("fig01", "link_fraction_step", times(-1)),
    "narrow_energy": ("evidence", "energy", times(1.03)),
    "narrow_idle_fraction": ("evidence", "link_fraction", plus(0.01)),
    "narrow_links_saturate": ("evidence", "link_fraction", plus(0.002)),
    "antisymmetry_helps": ("evidence", "sweeps", reverse("antisymmetric")),
    "bottleneck_example": ("fig02", "state", lambda a: a.clip(min=1)),
    "peak_count_0": ("fig03", "density", split_in_two),
    **{f"peak_count_{n}": ("fig03", "density", without_top_peak) for n in (1, 2, 3)},
    **{f"peak_places_{n}": ("fig03", "density", shift("capacity", 6)) for n in range(4)},
    "unsaturated_nodes_are_gaussian": ("fig03", "density", shift("capacity", 2)),
    "currents_with_surplus": ("fig04", "density", shift("current_bin", 1)),
    "currents_all_short": ("fig04", "density", times(1.1)),
    "shortage_converges_slower": ("fig04", "density", lambda a: a * (1 + (a.mean_capacity > 0))),
    "idle_atom": ("fig04", "link_fraction", plus(0.03)),
    "idle_atom_vanishes": ("fig04", "idle_fraction", plus(0.001)),
    "saturated_atom": ("fig04", "link_fraction", plus(0.001)),
    "energy_with_surplus": ("fig04", "energy", times(1.2)),
    "energy_all_short": ("fig04", "centred_energy", times(1.2)),
    "potentials_with_surplus": ("fig04", "potential_density", shift("potential_bin", -1)),
    "potentials_all_short": ("fig05", "density", shift("potential_bin", 2)),
    "potentials_converge_slower": ("fig05", "density", lambda a: a * 0 + STORED["fig05"].density_theory),
    "variance_scaling": ("fig05", "variance", lambda a: a / a.connectivity),
    "variance_levels_off": ("fig05", "within_variance", lambda a: a * (1 - 0.01 * a.inset_mean_capacity)),
    "mean_shortage": ("fig06", "mean_shortage", times(1.02)),
    "mean_shortage_limit": ("fig06", "mean_shortage", plus(0.02)),
    "finite_size_exponent": ("fig06", "between_variance", lambda a: a * a.nodes**0.5),
    "excess_falls_with_connectivity": ("fig06", "excess_variance", reverse("connectivity")),
    "turning_points": ("fig07", "branch", lambda a: a.copy(data=np.sort(a))),
    "equal_areas": ("fig07", "weighted_area", plus(1e-4, side="upper")),
    "critical_bandwidth": ("fig08", "balanced_fraction", shift("total_bandwidth", 3)),
    "no_cluster_below": ("evidence", "balanced_fraction", plus(0.05)),
    "balanced_fraction": ("evidence", "balanced_fraction", times(0.97)),
    "balanced_fraction_grows": ("evidence", "balanced_fraction", reverse("total_bandwidth")),
    "balanced_fraction_is_universal": ("evidence", "balanced_fraction", plus(0.02, mean_capacity=-1)),
    "plateau_height": ("evidence", "plateau_offset", plus(0.01)),
    "plateau_ends": ("evidence", "plateau_upper", times(1.1)),
    "donor_threshold": ("evidence", "donor_capacity", plus(0.05)),
    "nodes_follow_plateau": ("fig09", "deviation", plus(0.05)),
    "nodes_follow_branch": ("fig09", "deviation", plus(0.3)),
    "scatter_shrinks": ("evidence", "scatter", reverse("connectivity")),
    "plateau_slope": ("fig10", "central_slope", times(1.1)),
    "slope_rises_with_resistance": ("fig10", "central_slope", reverse("resistance")),
    "slope_falls_with_connectivity": ("evidence", "central_slope", reverse("connectivity")),
    "scatter_rises_with_resistance": ("fig10", "central_scatter", lambda a: a * 0 + 0.03),
    "potential_distribution": ("fig10", "density", shift("potential_bin", 4)),
    "hubs_have_smaller_slope": ("fig11", "central_slope", reverse("group")),
    "hubs_scatter_less": ("fig11", "central_scatter", reverse("group")),
    "hubs_help_small_nodes": ("fig11", "central_spread", reverse("group")),
}
# Data under which the paper would be right as printed.
AS_PRINTED = {
    "narrow_idle_fraction": (
        "evidence",
        "link_fraction",
        lambda a: 0 * a + narrow.idle_fraction(-a.narrow_mean_capacity),
    ),
    "variance_scaling": ("fig05", "variance", lambda a: a**0.5),
    "finite_size_exponent": ("fig06", "excess_variance", lambda a: 0 * a + 1 / a.nodes),
    "hubs_help_small_nodes": ("evidence", "hub_free_spread", times(2)),
    "scale_free_slope": ("fig11", "central_slope", lambda a: 0 * a + STORED["fig11"].central_slope_theory),
}


def verdict(claim, name, variable, change):
    changed = STORED[name].assign({variable: change(STORED[name][variable])})
    return BY_ID[claim].judge(Results(STORED | {name: changed})).verdict


def test_the_verdicts_on_the_stored_data():
    verdicts = {claim.id: claim.judge(Results(STORED)).verdict for claim in CLAIMS}
    assert verdicts == dict.fromkeys(BY_ID, "reproduced") | NOT_PLAIN
    assert len(verdicts) == len(CLAIMS)
    assert {claim.figure for claim in CLAIMS} == set(range(1, 12))


@pytest.mark.parametrize("claim", [claim for claim in BY_ID if NOT_PLAIN.get(claim) != "not reproduced"])
def test_wrong_data_fails(claim):
    assert verdict(claim, *WRONG[claim]) == "not reproduced"


@pytest.mark.parametrize("claim", AS_PRINTED)
def test_data_that_follows_the_print_is_reproduced(claim):
    assert verdict(claim, *AS_PRINTED[claim]) == "reproduced"


def test_parameters_outside_a_claims_range_are_inconclusive():
    parameters = json.dumps(json.loads(STORED["fig03"].parameters) | {"connectivity": 4})
    found = BY_ID["peak_count_2"].judge(
        Results(STORED | {"fig03": STORED["fig03"].assign_attrs(parameters=parameters)})
    )
    assert found.verdict == "inconclusive"
    assert "c = 3" in found.note
