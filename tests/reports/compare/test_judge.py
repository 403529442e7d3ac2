"""Other random numbers agree, and a curve that is 10 % off differs."""

import json
from itertools import combinations

import numpy as np
import pytest
import xarray as xr
from project import build_here
from scipy.stats import ttest_ind_from_stats

from netalloc import figure_data
from netalloc.reports.compare.builds import read_build
from netalloc.reports.compare.curves import Curve
from netalloc.reports.compare.difference import has_lost_values
from netalloc.reports.compare.judge import AGREES, DIFFERS, IDENTICAL, judge
from netalloc.reports.compare.welch import welch_test
from netalloc.util.workflow_files import REFERENCE

STORED = read_build(REFERENCE).data
CURVES = [
    ("fig01", "energy", {"method": "price", "mean_capacity": 0}),
    ("fig01", "link_fraction", {"method": "recursion", "link_state": "idle", "mean_capacity": 0}),
    ("fig01", "line_energy", {"mean_capacity": 0}),
    ("fig02", "current", {}),
    ("fig03", "density", {"n_saturated": 1}),
    ("fig04", "density", {"connectivity": 10, "mean_capacity": -5}),
    ("fig05", "density", {"connectivity": 20}),
    ("fig06", "mean_shortage", {"connectivity": 3}),
    ("fig07", "potential_theory", {}),
    ("fig08", "simulated_fraction", {"connectivity": 30}),
    ("fig09", "node_potential", {"panel": STORED["fig09"].panel[0]}),
    ("fig10", "profile", {"resistance": 1}),
    ("fig10", "node_potential", {"resistance": 2}),
    ("fig11", "profile", {"group": STORED["fig11"].group[0]}),
]


def noisy(rng, samples, points):
    values = 1 + rng.normal(size=(samples, points))
    estimate = {"y": ("x", values.mean(0)), "y_error": ("x", values.std(0, ddof=1) / samples**0.5)}
    return xr.Dataset(estimate, {"x": range(points)}, {"parameters": json.dumps({"samples": samples})})


@pytest.mark.parametrize(("name", "variable", "curve"), CURVES)
@pytest.mark.parametrize("factor", [0.9, 1.1])
def test_one_curve_off_by_a_tenth_differs(name, variable, curve, factor):
    edited = STORED[name].copy(deep=True)
    edited[variable].loc[curve] *= factor
    found = judge(edited, STORED[name])
    assert (found.status, found.worst.variable) == (DIFFERS, variable)
    assert all(f"{dim}=" in str(found) for dim in curve)
    a, b = (float(side.value.isel(found.worst.point)) for side in (found.worst.a, found.worst.b))
    assert a == pytest.approx(factor * b)


def test_the_solvers_tolerance_is_no_difference():
    edited = STORED["fig01"].assign(energy=STORED["fig01"].energy + 1e-9)
    assert judge(edited, STORED["fig01"]).status == IDENTICAL
    assert judge(edited.assign(energy=edited.energy + 1e-5), STORED["fig01"]).status == AGREES


@pytest.mark.parametrize(("samples", "points"), [(2, 50), (3, 3000), (200, 1), (200, 3000)])
def test_neither_many_points_nor_few_samples_raise_false_alarms(samples, points):
    rng = np.random.default_rng(samples + points)
    assert {judge(noisy(rng, samples, points), noisy(rng, 8, points)).status for _ in range(30)} == {AGREES}


def test_the_distance_is_in_errors_of_the_difference():
    a = xr.Dataset({"y": 1.0, "y_error": 0.03}, attrs={"parameters": '{"samples": 100}'})
    assert "y: 1 against 1.5, 10.0 errors apart" in str(judge(a, a.assign(y=1.5, y_error=0.04)))


def test_what_cannot_be_compared_is_said():
    data = STORED["fig10"]
    found = judge(data.assign_coords(resistance=[5, 6, 7]), data)
    assert found.status == DIFFERS and "no resistance in common" in str(found)
    assert "only at the common values of resistance" in str(judge(data.isel(resistance=[1]), data))
    assert judge(data.assign(profile=np.nan * data.profile), data).status == DIFFERS


@pytest.mark.parametrize(
    ("errors", "samples"), [((0.1, 0.02), (50, 3)), ((0.1, 0.1), (4, 5)), ((0.01, 0.3), (200, 6))]
)
def test_the_chance_is_that_of_welchs_test(errors, samples):
    a, b = (
        Curve(xr.DataArray(0.0), xr.DataArray(error), n) for error, n in zip(errors, samples, strict=True)
    )
    sides = [(mean, error * n**0.5, n) for mean, error, n in zip((0, 0.7), errors, samples, strict=True)]
    expected = ttest_ind_from_stats(*sides[0], *sides[1], equal_var=False).pvalue
    assert welch_test(a, b).p_value(0.7) == pytest.approx(expected, rel=1e-9)


@pytest.mark.parametrize("resistance", [0.02, 0.3])
def test_a_plateau_of_another_slope_differs(resistance):
    found = judge(figure_data("fig09", resistance=resistance, seed=2, progress=False), STORED["fig09"])
    assert (found.status, found.worst.variable) == (DIFFERS, "slope of node_potential")


@pytest.mark.parametrize("name", ["fig09", "fig10", "fig11"])
def test_a_scatter_plot_is_compared_as_pairs(name):
    data, mean = STORED[name], json.loads(STORED[name].parameters)["mean_capacity"]
    shuffled = data.node_potential.isel(point=np.random.default_rng(0).permutation(data.sizes["point"]))
    mirrored = data.node_capacity.copy(data=2 * mean - data.node_capacity.values)
    for edited in data.assign(node_potential=shuffled), data.assign(node_capacity=mirrored):
        assert judge(edited, data).status == DIFFERS


def test_a_lost_variable_differs_unless_an_older_release_lacks_it():
    data = STORED["fig01"]
    found = judge(data.drop_vars(["energy", "link_fraction"]), data)
    assert (found.status, str(found)) == (DIFFERS, "the first build lacks energy, link_fraction")
    older = data.drop_vars(["surplus_step", "surplus_step_error"]).assign_attrs(netalloc_version="0.2.0")
    found = judge(data, older)
    assert found.status == IDENTICAL and "netalloc 0.2.0 has no surplus_step" in str(found)


def test_values_and_errors_that_are_no_numbers_do_not_agree():
    data = STORED["fig01"]
    for kept in (data.energy == data.energy.max(), data.energy < data.energy.max()):
        assert judge(data.assign(energy=data.energy.where(kept)), data).status == DIFFERS
    edited = data.copy(deep=True)
    edited.energy.values[...] *= 10
    edited.energy_error.values[...] = np.nan
    assert judge(edited, data).worst.variable == "energy"
    edited.energy.attrs["samples"] = 1  # which rightly has no error
    assert judge(edited, data).worst.variable == "energy"


@pytest.mark.slow
def test_more_samples_and_a_single_one_agree():
    for samples in (1, 3, 30):
        data = figure_data("ext_placement", samples=samples, bandwidth=[0.1, 0.4], seed=3, progress=False)
        assert judge(data, STORED["ext_placement"]).status == AGREES


@pytest.mark.slow
def test_other_seeds_agree_with_the_quick_preset(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    names = [name for name in STORED if name.startswith("fig")]
    builds = [build_here({"seed": seed}, names, draw=False) for seed in (1, 2, 3)]
    for a, b in combinations(builds, 2):
        found = {name: judge(a[name], b[name]).status for name in names}
        assert found == dict.fromkeys(names, AGREES) | {"fig02": IDENTICAL, "fig07": IDENTICAL}


@pytest.mark.parametrize(
    ("bins", "empty", "is_lost"), [(30, 10, False), (30, 11, True), (30, 27, True), (5, 1, True)]
)
def test_a_third_of_a_histogram_may_be_empty_on_one_side(bins, empty, is_lost):
    whole = xr.DataArray(np.ones(bins))
    assert has_lost_values(whole, whole.where(np.arange(bins) >= empty)) == is_lost
