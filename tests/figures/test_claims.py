"""Tests of the verdicts on the full-size data, and that each criterion rejects rivals or contrary data."""

import json
import math

import numpy as np
import pytest
import xarray as xr
from project import ROOT
from scipy.special import ndtr

from netalloc import open_result
from netalloc.claims.table import format_measured, read_rows, tally
from netalloc.claims.verdicts import Results
from netalloc.figures.averages import axis
from netalloc.figures.fig03 import claims as roles
from netalloc.theory import high_connectivity as high
from netalloc.theory import isotonic, maxwell, narrow, plateaus
from netalloc.theory.gaussian import density
from netalloc.util.workflow_files import REFERENCE
from netalloc.workflow.jobs.claims import _claims_page, all_claims, judge_claims

STORED = {path.stem: open_result(path) for path in (REFERENCE / "results/figure_data").glob("*.nc")}
BY_ID = {claim.id: claim for _, claim in all_claims()}
NOT_PLAIN = {
    **dict.fromkeys(["narrow_idle_fraction", "variance_scaling"], "corrected"),
    **dict.fromkeys(["plateau_slope", "hubs_help_small_nodes", "donor_threshold"], "qualified"),
    **dict.fromkeys(["outside_links_saturate", "scale_free_is_better"], "qualified"),
    **dict.fromkeys(["scale_free_slope", "finite_size_exponent"], "qualified"),
}
branch = maxwell.outer_branch


def scaled(formula, factor):
    """Return a rival formula whose values are `factor` times those of `formula`."""
    return lambda *arguments: factor * formula(*arguments)


def widened(formula, factor):
    """Return the density of a quantity that is `factor` times as large as one of density `formula`."""
    return lambda x, *rest: formula(x / factor, *rest) / factor


def scaled_about_mean(formula, factor):
    """Return a rival μ(Λ) that lies `factor` times as far from ⟨Λ⟩ as `formula` does."""
    return lambda capacity, mean, *rest: mean + factor * (formula(capacity, mean, *rest) - mean)


def offset_scaled(formula, factor):
    """Return a rival `limit_profile` that lies `factor` times as far from the capacities' mean."""
    return lambda capacity, total: np.mean(capacity) + factor * (formula(capacity, total) - np.mean(capacity))


def share_scaled(formula, factor):
    """Return a rival `second_plateau` whose share of the nodes is `factor` cubed times as large.

    The claim's errors and 1/c are a quarter of the share, so it only tells a rival that is further off.
    """

    def rival(*arguments):
        plateau = formula(*arguments)
        return plateau._replace(share=factor**3 * plateau.share)

    return rival


def flat_potential(capacity, mean, *rest):
    """Return μ = ⟨Λ⟩ at every capacity, the simplest rival of Eq. 66."""
    return 0 * capacity + mean


# claim → the formula that it compares with, how that is scaled, and its simplest rival.
FORMULAS = {
    "narrow_energy": (narrow, "energy", scaled, lambda mean: mean**2 / 2),
    "narrow_idle_fraction": (narrow, "idle_fraction", scaled, ndtr),
    **{
        f"peak_places_{n}": (roles, "stated_places", scaled, lambda n: np.arange(-n, n + 1, 2) / 2)
        for n in (1, 2)
    },
    "message_curvature": (high, "message_curvature", scaled, lambda a, c, r: 0 * a + r / c),
    "working_points": (high, "working_point", scaled, lambda sent, heard, r: sent / r),
    "message_slope": (high, "message_slope", scaled, lambda need, heard, c, r: heard / c),
    "mean_field_message": (
        high,
        "mean_field_message",
        scaled,
        lambda capacity, mean, c, r: 0 * capacity + mean,
    ),
    "currents_with_surplus": (
        high,
        "current_density",
        widened,
        lambda y, chi: high.current_density_all_short(y) + 0 * chi,
    ),
    "currents_all_short": (high, "current_density_all_short", widened, lambda y: 2 * density(y)),
    "idle_atom": (high, "idle_fraction", scaled, lambda chi: ndtr(-chi)),
    "energy_with_surplus": (high, "energy", scaled, lambda mean, c, r: r / (2 * (c + r))),
    "energy_all_short": (high, "energy_all_short", scaled, lambda mean, c, r: r / (c + r)),
    "potentials_with_surplus": (
        high,
        "potential_density",
        widened,
        lambda mu, chi: (mu < 0) * density(mu) + 0 * chi,
    ),
    "potentials_all_short": (
        high,
        "potential_density_all_short",
        widened,
        lambda x: np.exp(-abs(x) * 2**0.5) / 2**0.5,
    ),
    "variance_scaling": (high, "potential_variance", scaled, lambda c, r: (1 + c / r) ** -3.0),
    "mean_shortage": (high, "mean_shortage", scaled, lambda mean, c, r: max(-mean, 0) + r / c),
    "mean_shortage_limit": (high, "mean_shortage_limit", scaled, lambda mean: -mean),
    "skewed_plateau": (
        isotonic,
        "limit_profile",
        offset_scaled,
        lambda capacity, total: 0 * capacity + capacity.mean(),
    ),
    "balanced_fraction": (maxwell, "balanced_fraction", scaled, lambda total: math.erf(total / 2**0.5)),
    "plateau_height": (maxwell, "potential", scaled, lambda capacity, mean, total: 0.0),
    "plateau_ends": (maxwell, "half_width", scaled, lambda total: total),
    "donor_threshold": (maxwell, "donor_capacity", scaled, lambda mean, total: total),
    "nodes_follow_plateau": (maxwell, "potential", scaled_about_mean, flat_potential),
    "nodes_follow_branch": (
        maxwell,
        "potential",
        scaled_about_mean,
        lambda x, mean, total: np.minimum(mean + 0.35 * (x - mean), 0),
    ),
    "plateau_slope": (maxwell, "slope", scaled, lambda total, c, r: r / (c * total)),
    "plateau_end_potentials": (maxwell, "slope", scaled, lambda total, c, r: r / c),
    "second_plateau": (
        plateaus,
        "second_plateau",
        share_scaled,
        lambda *_: plateaus.SecondPlateau(0, 0, 0.0),
    ),
}
# claim → the data of the recursion that it compares with, and the paper's formula as their rival.
RECURSIONS = {
    "recursion_gives_energy": (
        "fig01",
        "energy_recursion",
        lambda d: d.energy_theory + 0 * d.energy_recursion,
    ),
    "free_energy_is_energy": ("fig01", "free_energy", lambda d: d.energy_theory + 0 * d.free_energy),
    "recursion_gives_links": (
        "fig01",
        "link_fraction_recursion",
        lambda d: d.link_fraction_recursion + 0.015,
    ),  # a grid's bias
    "recursion_gives_roles": (
        "fig03",
        "density_recursion",
        lambda d: density(d.capacity + 5) + 0 * d.density,
    ),
    "recursion_gives_currents": ("fig04", "density_recursion", lambda d: d.density_theory),
    "recursion_gives_potentials": ("fig05", "density_recursion", lambda d: d.density_theory + 0 * d.density),
    "recursion_gives_plateau": ("fig10", "central_slope_recursion", lambda d: d.central_slope_theory),
    "recursion_gives_scale_free": ("fig11", "central_slope_recursion", lambda d: d.central_slope_theory),
}


def plus(amount, **where):
    """Return a function that adds `amount` to an array, everywhere or only at the coordinates `where`."""
    return lambda a: (
        a + amount * xr.DataArray(np.prod([a[k] == v for k, v in where.items()] or 1, 0), dims=list(where))
    )


def times(factor):
    """Return a function that multiplies an array by `factor`."""
    return lambda a: a * factor


def reverse(dim):
    """Return a function that reverses an array's values along `dim`, and keeps its coordinates."""
    return lambda a: a.copy(data=a.isel({dim: slice(None, None, -1)}).values)


def shift(dim, bins):
    """Return a function that moves an array's values by `bins` along `dim`, and fills in zeros."""
    return lambda a: a.shift({dim: bins}, fill_value=0)


def without_top_peak(a):
    """Return Fig. 3's densities with the peak at the highest capacity cut off."""
    return a.where(a.capacity < -5 + a.n_saturated - 1, 0)


def split_in_two(a):
    """Return Fig. 3's densities with each peak split into two, 30 bins apart."""
    return (a.shift(capacity=15, fill_value=0) + a.shift(capacity=-15, fill_value=0)) / 2


# The other claims state a trend, a count or an absence, and get data that say otherwise.
CONTRARY = {
    "solvers_agree_in_energy": ("fig01", "energy_disagreement", plus(1e-5)),
    "solvers_agree_in_links": ("fig01", "link_fraction_disagreement", plus(0.002)),
    "energy_rises": ("fig01", "energy_step", plus(0.01, bandwidth=1.5)),
    "saturation_rises": ("fig01", "link_fraction_step", times(0)),
    "idleness_rises": ("fig01", "link_fraction_step", times(-1)),
    "narrow_links_saturate": ("evidence", "link_fraction", plus(0.002)),
    "antisymmetry_helps": ("evidence", "sweeps", reverse("antisymmetric")),
    "bottlenecks_make_extremes": ("fig01", "large_shortage_step", times(-1)),
    "outside_links_saturate": ("evidence", "outside_unsaturated", plus(0.01)),
    "anharmonic_behaves_alike": ("evidence", "anharmonic_link_step", times(-1)),
    "friction_uses_nodes_up": ("evidence", "used_up_fraction", times(0)),
    "transition_place": ("evidence", "transition_fraction", reverse("transition_connectivity")),
    "no_construction_if_positive": ("evidence", "capped_profile", times(0)),
    "bottleneck_example": ("fig02", "state", lambda a: a.clip(min=1)),
    "peak_count_0": ("fig03", "density", split_in_two),
    **{f"peak_count_{n}": ("fig03", "density", without_top_peak) for n in (1, 2, 3)},
    "peak_places_0": ("fig03", "density", shift("capacity", 2)),
    "peak_places_3": ("fig03", "density", shift("capacity", 9)),
    "unsaturated_nodes_are_gaussian": ("fig03", "density", shift("capacity", 2)),
    "shortage_converges_slower": ("fig04", "density", lambda a: a * (1 + (a.mean_capacity > 0))),
    "idle_atom_vanishes": ("fig04", "idle_fraction", plus(0.001)),
    "saturated_atom": ("fig04", "link_fraction", plus(0.001)),
    "potentials_converge_slower": ("fig05", "density", lambda a: a * 0 + STORED["fig05"].density_theory),
    "variance_levels_off": ("fig05", "within_variance", lambda a: a * (1 - 0.01 * a.inset_mean_capacity)),
    "finite_size_exponent": ("fig06", "excess_variance", lambda a: a * a.nodes**0.5),
    "excess_falls_with_connectivity": ("fig06", "excess_variance", reverse("connectivity")),
    "turning_points": ("fig07", "branch", lambda a: a.copy(data=np.sort(a))),
    "equal_areas": ("fig07", "weighted_area", plus(1e-4, side="upper")),
    "critical_bandwidth": ("fig08", "balanced_fraction", shift("total_bandwidth", 3)),
    "no_cluster_below": ("evidence", "central_fraction", plus(0.05)),
    "balanced_fraction_grows": ("evidence", "balanced_fraction", reverse("total_bandwidth")),
    "balanced_fraction_is_universal": ("evidence", "balanced_fraction", plus(0.02, mean_capacity=-1)),
    "scatter_shrinks": ("evidence", "scatter", reverse("connectivity")),
    "slope_rises_with_resistance": ("fig10", "central_slope", reverse("resistance")),
    "slope_falls_with_connectivity": ("evidence", "central_slope", reverse("connectivity")),
    "scatter_rises_with_resistance": ("fig10", "central_scatter", lambda a: a * 0 + 0.03),
    "corners_are_rounded": ("fig10", "profile_gap", times(0)),
    "energy_falls_with_connectivity": ("evidence", "excess_energy", reverse("connectivity")),
    "hubs_have_smaller_slope": ("fig11", "central_slope", reverse("group")),
    "hubs_scatter_less": ("fig11", "whole_scatter", reverse("group")),
    "hubs_help_small_nodes": ("fig11", "whole_spread", reverse("group")),
    "scale_free_is_better": ("fig11", "centred_energy", reverse("group")),
}
# Data under which the paper would be right as printed.
AS_PRINTED = {
    "narrow_idle_fraction": (
        "evidence",
        "link_fraction",
        lambda a: 0 * a + narrow.idle_fraction(-a.narrow_mean_capacity),
    ),
    "variance_scaling": ("evidence", "scaling_variance", lambda a: a**0.5),
    "outside_links_saturate": ("evidence", "outside_unsaturated", times(0.1)),
    "scale_free_slope": ("fig11", "central_slope", lambda a: STORED["fig11"].central_slope_theory),
    "finite_size_exponent": ("fig06", "power_law", lambda a: STORED["fig06"].excess_variance),
    "scale_free_is_better": ("evidence", "hub_free_energy", times(2)),
    "hubs_help_small_nodes": ("evidence", "hub_free_whole_spread", times(2)),
}
# “Follow” allows the nodes' own scatter, so it tells a half, but not a fifth.
FOLLOWED = ["potential_distribution", "scale_free_slope"]
# The formulas that contain c and R, with the values of those at which they are judged.
SCALING, MESSAGES, PLATEAU = ([10, 20, 40], [0.1, 1]), ([8, 16, 32], [1, 3]), ([30, 60, 120], [0.1, 1])
WITH_C_AND_R = {
    **dict.fromkeys(["message_curvature", "message_slope", "mean_field_message"], MESSAGES),
    **dict.fromkeys(
        ["energy_with_surplus", "energy_all_short", "variance_scaling", "mean_shortage"], SCALING
    ),
    "plateau_slope": PLATEAU,
}
RESCALED = ["currents_with_surplus", "currents_all_short", "potentials_with_surplus", "potentials_all_short"]


def rival_factors(seed, connectivity=(1,), resistance=(1,), count=16):
    """Return random (a, p, q) whose factor a·c^p·R^q is over 20 % from 1 at some of these c and R.

    Every other one is nearly 1 at one point.
    """
    rng, found = np.random.default_rng(seed), []
    while len(found) < count:
        p, q = rng.choice([0, 0, 0, 0.1, -0.1, 0.5, -0.5, 1, -1, 2, -2, 3, -3], 2)
        shape = np.outer(np.power(connectivity, p, dtype=float), np.power(resistance, q, dtype=float))
        a = (
            10 ** rng.uniform(-4, 4)
            if len(found) % 2
            else 1.4 ** rng.uniform(-1, 1) / rng.choice(shape.ravel())
        )
        if abs(a * shape - 1).max() > 0.2:
            found.append((a, p, q))
    return found


def verdict(claim, name="fig01", variable="energy", change=lambda a: a):
    """Return a claim's verdict on the stored data, after `change` to one variable of the figure `name`."""
    changed = STORED[name].assign({variable: change(STORED[name][variable])})
    return BY_ID[claim].judge(Results(STORED | {name: changed})).verdict


def test_the_verdicts_and_the_docs_table_of_them():
    rows = judge_claims(Results(STORED))
    assert {row["id"]: row["verdict"] for row in rows} == dict.fromkeys(BY_ID, "reproduced") | NOT_PLAIN
    assert len(rows) == len(BY_ID)
    assert all(row["source"].startswith(("§", "Eq")) for row in rows)
    assert rows == read_rows((REFERENCE / "results/claims.csv").read_text(encoding="utf-8"))
    assert _claims_page(rows).split("\n", 2)[2] in (ROOT / "docs/verdicts.md").read_text(encoding="utf-8")
    for line in (ROOT / "docs/replication.md").read_text(encoding="utf-8").splitlines():
        assert "| **" not in line or line.split("| **")[1] in _claims_page(rows)


def test_every_claim_is_challenged_and_the_released_ones_remain():
    assert {*FORMULAS, *RECURSIONS, *CONTRARY, *FOLLOWED, *AS_PRINTED} == set(BY_ID)
    assert set((ROOT / "tests/stored/format1/claim_ids.txt").read_text().split()) <= set(BY_ID)


@pytest.mark.parametrize("factor", [0.8, 1.2, None])
@pytest.mark.parametrize("claim", FORMULAS)
def test_a_scaled_formula_and_the_simplest_rival_fail(monkeypatch, claim, factor):
    module, name, scale, rival = FORMULAS[claim]
    monkeypatch.setattr(module, name, scale(getattr(module, name), factor) if factor else rival)
    assert verdict(claim) == "not reproduced"


@pytest.mark.parametrize("factor", [0.8, 1.2, None])
@pytest.mark.parametrize("claim", RECURSIONS)
def test_a_scaled_recursion_and_the_papers_formula_fail(claim, factor):
    name, variable, rival = RECURSIONS[claim]
    assert (
        verdict(claim, name, variable, times(factor) if factor else lambda a: rival(STORED[name]))
        == "not reproduced"
    )


@pytest.mark.parametrize("claim", FORMULAS)
@pytest.mark.slow
def test_generated_rivals_fail(monkeypatch, claim):
    module, name, scale, _ = FORMULAS[claim]
    formula, seed = getattr(module, name), list(FORMULAS).index(claim)
    if claim in WITH_C_AND_R:
        made = [
            lambda *x, a=a, p=p, q=q: a * x[-2] ** float(p) * x[-1] ** float(q) * formula(*x)
            for a, p, q in rival_factors(seed, *WITH_C_AND_R[claim], 30)
        ]
        made.append(lambda *x: formula(*x[:-1], 1 / x[-1]))
    elif claim in RESCALED:
        c, r = axis("connectivity", SCALING[0]), axis("resistance", SCALING[1])
        made = [widened(formula, a * c**p * r**q) for a, p, q in rival_factors(seed, *SCALING, 30)]
    elif claim == "working_points":
        made = [
            lambda *x, a=a, q=q: a * x[-1] ** q * formula(*x)
            for a, _, q in rival_factors(seed, [1], MESSAGES[1])
        ]
    else:
        made = [scale(formula, a) for a, _, _ in rival_factors(seed, count=8)]
    for k, rival in enumerate(made):
        monkeypatch.setattr(module, name, rival)
        assert verdict(claim) == "not reproduced", k


@pytest.mark.parametrize("factor", [0, 0.5, 2.5, 100])
@pytest.mark.parametrize("claim", FOLLOWED)
def test_nodes_do_not_follow_a_line_of_another_slope(monkeypatch, claim, factor):
    monkeypatch.setattr(maxwell, "potential", scaled_about_mean(maxwell.potential, factor))
    assert verdict(claim) == "not reproduced"


def test_for_positive_mean_capacity_a_wrong_branch_fails(monkeypatch):
    for factor in (0.8, 1.2):
        monkeypatch.setattr(maxwell, "outer_branch", scaled(branch, factor))
        assert verdict("no_construction_if_positive") == "not reproduced"


@pytest.mark.parametrize("claim", CONTRARY)
def test_contrary_data_fail(claim):
    assert verdict(claim, *CONTRARY[claim]) == "not reproduced"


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


WINDOW_CLAIMS = "no_cluster_below", "transition_place", "second_plateau", "outside_links_saturate"


@pytest.mark.parametrize(
    ("claim", "name", "edit", "reason"),
    [
        *(
            (claim, "evidence", {"resistance": 0.4}, "window of 12RW")
            for claim in (*WINDOW_CLAIMS, "balanced_fraction", "plateau_ends")
        ),
        ("transition_place", "evidence", {"resistance": 0.01}, "R ≥ 0.1"),
        ("message_curvature", "evidence", {"messages": {"second_resistance": 10}}, "R ≤ 4"),
        ("peak_count_1", "fig03", {"resistance": 0.01}, "merge"),
        ("peak_count_1", "fig03", {"bandwidth": 0.8}, "merge"),
        ("peak_places_1", "fig03", {"resistance": 0.2}, "outwards"),
        ("peak_places_1", "fig03", {"bandwidth": 1.2}, "outwards"),
        ("saturated_atom", "fig04", {"resistance": 3}, "R ≤ 0.1"),
        ("shortage_converges_slower", "fig04", {"resistance": 3}, "R ≤ 0.1"),
        ("shortage_converges_slower", "fig04", {"bandwidth": 0.6}, "W ≥ 0.8"),
        ("shortage_converges_slower", "fig04", {"nodes": 2000, "samples": 30}, "noise"),
        ("potential_distribution", "fig10", {"total_bandwidth": 2.5}, "W̃ from 3"),
        ("corners_are_rounded", "fig10", {"total_bandwidth": 6}, "W̃ from 3"),
        ("potential_distribution", "fig10", {"connectivity": 5}, "c ≥ 10"),
        ("potential_distribution", "fig10", {"resistance": [0.1, 1, 10]}, "c ≥ 5R"),
    ],
)
def test_a_criterion_is_not_applied_where_its_allowance_fails(claim, name, edit, reason):
    parameters = json.dumps(json.loads(STORED[name].parameters) | edit)
    found = BY_ID[claim].judge(Results(STORED | {name: STORED[name].assign_attrs(parameters=parameters)}))
    assert found.verdict == "inconclusive" and reason in found.note


@pytest.mark.parametrize(
    ("claim", "name", "axis_name"),
    [("idle_atom", "evidence", "scaling_mean_capacity"), ("currents_with_surplus", "fig04", "mean_capacity")],
)
def test_eq_38_is_not_judged_very_near_or_far_above_a_mean_capacity_of_0(claim, name, axis_name):
    means = [{0.1: 0.05, 0.5: 1.5}.get(mean, mean) for mean in STORED[name][axis_name].values]
    found = BY_ID[claim].judge(Results(STORED | {name: STORED[name].assign_coords({axis_name: means})}))
    assert found.verdict == "inconclusive" and "from 0.1 to 0.5" in found.note


@pytest.mark.parametrize(
    ("measured", "error", "shown"),
    [
        (0.7, 0.006, "0.700 ± 0.006"),
        (-0.0002, 0.00097, "0.000 ± 0.001"),
        (1470.2, 130, "1470 ± 130"),
        (3, 0, "3"),
        (4e-16, 9e-10, "4e-16 ± 9e-10"),
    ],
)
def test_a_value_ends_at_the_first_digit_of_its_error(measured, error, shown):
    assert format_measured({"measured": str(measured), "uncertainty": str(error)}) == shown


def starting_early(total, formula=maxwell.balanced_fraction):
    """Return a rival f_bal that starts at W̃ = 1.19, and is Eq. 68 from 1.35 on, where we simulate."""
    return formula(total) if total >= 1.35 else formula(1.35) * math.sqrt(max(total - 1.19, 0) / 0.16)


@pytest.mark.parametrize(
    "rival",
    [
        starting_early,
        lambda total: max(1 - math.exp(-2.9 * (total - 1.07)), 0),  # fits Eq. 68 at W̃ = 1, 1.5, 2 and 3
        *(
            lambda total, formula=maxwell.balanced_fraction, shift=shift: formula(max(total + shift, 0))
            for shift in (-0.15, -0.05, -0.01, 0.01, 0.05, 0.15)
        ),
    ],
)
def test_a_transition_elsewhere_fails(monkeypatch, rival):
    monkeypatch.setattr(maxwell, "balanced_fraction", rival)
    assert verdict("transition_place") == "not reproduced"


@pytest.mark.parametrize(
    ("claim", "variable", "change"),
    [
        ("donor_threshold", "donor_capacity", plus(100, mean_capacity=-0.2)),
        ("donor_threshold", "donor_capacity", plus(0.1, mean_capacity=-0.2)),
        ("outside_links_saturate", "outside_unsaturated", plus(0.1, mean_capacity=-0.2)),
        ("plateau_slope", "central_slope", lambda a: a * (1 + 0.3 * (a.total_bandwidth == 2))),
    ],
)
def test_a_failing_case_is_qualified_only_as_far_as_our_correction_goes(claim, variable, change):
    assert verdict(claim, "evidence", variable, change) == "not reproduced"


@pytest.mark.parametrize(("claim", "name"), [("plateau_slope", "fig10"), ("scale_free_slope", "fig11")])
def test_a_steeper_slope_is_qualified_only_if_the_recursion_gives_it(claim, name):
    assert verdict(claim, name, "central_slope_recursion", times(0.95)) == "not reproduced"


def test_a_bug_is_an_error_and_no_statement_about_physics(monkeypatch, caplog):
    monkeypatch.delattr(narrow, "energy")
    rows = judge_claims(Results(STORED))
    assert [row["id"] for row in rows if row["verdict"] in ("error", "inconclusive")] == ["narrow_energy"]
    assert "1 could not be checked" in tally(
        rows
    ) and "CRASHED, which is a bug and no result: narrow_energy" in tally(rows)
    assert "Traceback" in caplog.text and "AttributeError" in caplog.text
