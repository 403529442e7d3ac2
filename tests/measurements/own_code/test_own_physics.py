"""Studies with the user's own graphs, capacities and quantities."""

import importlib
import shutil
import sys
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
import yaml
from project import ROOT, build_here
from reference import primal
from scipy import integrate, stats

import netalloc
from netalloc.cli import main
from netalloc.config.loading import load_config
from netalloc.config.schema import ConfigError
from netalloc.ensembles import ErdosRenyi, Regular, kinds
from netalloc.explore.project import Project
from netalloc.workflow.plan.plan import Plan
from netalloc.workflow.store.reasons import why_stale

study = partial(netalloc.study, progress=False, samples=3, recursion=None, show="energy")
MINE = """
import numpy as np

def ring(nodes, rng, reach=1):
    from lib.steps import steps
    return [(i, (i + step) % nodes) for i in range(nodes) for step in steps(reach)]

def waves(nodes, rng, height):
    return height * np.cos(np.arange(nodes))

def worst(network, capacity, solution):
    return solution.shortage.max()

def swapped(rng, nodes): ...
def short(nodes): ...
"""
OWN = {"graph": "mine.py:ring", "capacity_law": "mine.py:waves", "nodes": 12, "samples": 2}
OWN |= {"parameters": {"reach": [1, 2], "height": 2.5}, "show": ["energy", "mine.py:worst"]}


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("mine.py").write_text(MINE)
    Path("lib").mkdir()
    Path("lib/steps.py").write_text("def steps(reach):\n    return range(1, reach + 1)\n")


def edit(file, old, new):
    assert old in Path(file).read_text()
    Path(file).write_text(Path(file).read_text().replace(old, new))


def built(**studies):
    return build_here({"studies": studies, "style": {"dpi": 20}}, list(studies))


def plan(**studies):
    return Plan(load_config([], {"studies": studies}))


def test_all_three_match_a_qp_solver():
    data = built(a=OWN | {"bandwidth": [0.2, 1]})["a"]
    assert data.worst.dims == ("reach", "bandwidth") and data.worst_error.max() == 0
    for reach in 1, 2:
        network = netalloc.Network.from_networkx(nx.circulant_graph(12, range(1, reach + 1)))
        _, shortage, energy = primal(network, 2.5 * np.cos(np.arange(12)), 0.2, 0.1)
        point = data.sel(reach=reach, bandwidth=0.2)
        assert [point.energy, point.worst] == pytest.approx([energy / 12, shortage.max()], rel=1e-6)
    assert "a function's graph" in data.remark


def test_python_and_the_workflow_draw_the_same_samples(monkeypatch):
    shutil.copy(ROOT / "examples/small_world.py", ".")
    monkeypatch.syspath_prepend(".")
    own = importlib.import_module("small_world")
    monkeypatch.delitem(sys.modules, "small_world")
    keys = {"nodes": 50, "samples": 4, "parameters": {"rewiring": [0, 0.3]}, "keep_samples": True}
    names = {"graph": "small_world", "capacity_law": "student", "show": "gini"}
    stored = built(a=keys | {key: f"small_world.py:{name}" for key, name in names.items()})["a"]
    returned = study(**keys, **{key: getattr(own, name) for key, name in names.items()})
    assert stored.gini_samples.equals(returned.gini_samples) and stored.energy.equals(returned.energy)
    assert len({*stored.gini_samples.values.ravel()}) == 8
    assert stored.gini_error.values == pytest.approx(stats.sem(stored.gini_samples, axis=-1))
    assert not study(**keys, graph=own.small_world, seed=2).energy.equals(returned.energy)


def test_the_recursion_follows_the_users_capacities():
    """At W → 0 every node is alone, so the energy is an integral over the law."""
    data = study(
        capacity_law=lambda nodes, rng: 20 * rng.laplace(size=nodes),
        bandwidth=[1e-6, 10],
        samples=400,
        recursion={"samples": 4},
    )
    alone = integrate.quad(lambda x: x**2 / 2 * stats.laplace.pdf(x, scale=20), -np.inf, 0)[0]
    assert data.energy_recursion[0] == pytest.approx(alone, rel=0.02)
    assert abs(data.energy - data.energy_recursion)[1] < 4 * data.energy_error[1] < 0.04 * data.energy[1]


def test_a_quantity_gets_the_keys_that_it_names_and_cannot_spoil_the_others():
    def again(network, capacity, solution, bandwidth, resistance, shift):
        energy = primal(network, capacity + shift, bandwidth, resistance)[2] / network.n_nodes
        solution.potential[:] = capacity[:] = network.degree[:] = 0
        return energy

    keys = {"nodes": 20, "total_bandwidth": [0.5, 2], "resistance": 0.7}
    data = study(**keys, show=[again, "profile"], parameters={"shift": 0})
    assert data.again.values == pytest.approx(data.energy.values, rel=1e-6)
    assert data.profile.equals(study(**keys, show="profile").profile)


def test_ensembles_and_networks_as_objects():
    both = study(graph=[Regular(40, 4), ErdosRenyi(30, 2.5)], recursion={"population": 100, "samples": 1})
    assert both.energy[0] == study(nodes=40, connectivity=4).energy
    assert both.energy[1] == study(graph="erdos_renyi", nodes=30, connectivity=2.5).energy
    assert both.energy_recursion.notnull().all()
    club, capacity = nx.karate_club_graph(), np.sin(np.arange(34))
    data = study(graph=club, capacity_law=lambda nodes, rng: capacity)
    assert data.energy == pytest.approx(
        primal(netalloc.Network.from_networkx(club), capacity, 1, 0.1)[2] / 34
    )
    assert "$c=" in netalloc.plot(both).axes[0].get_xticklabels()[0].get_text()


@pytest.mark.parametrize(
    ("file", "old", "new", "solved"),
    [
        ("mine.py", "np.cos", "np.sin", {"a"}),
        ("lib/steps.py", "range(1,", "range(2,", {"a"}),
        ("other.py", "1.0", "2.0", {"b"}),
        ("mine.py", "import numpy as np", "import numpy as np  # a remark", set()),
    ],
)
def test_an_edit_redoes_just_the_studies_that_use_the_file(file, old, new, solved):
    Path("other.py").write_text("def one(network, capacity, solution):\n    return 1.0\n")
    plain = {"nodes": 12, "samples": 2, "recursion": None}
    studies = {"a": OWN, "b": plain | {"show": "other.py:one"}, "c": plain}
    before, first = plan(**studies), built(**studies)
    edit(file, old, new)
    after, second = plan(**studies), built(**studies)
    assert {name for name in studies if before.run_files(name) != after.run_files(name)} == solved
    assert {name for name in studies if not first[name].equals(second[name])} == solved
    edit(file, new, old)
    for name in solved:
        assert why_stale(plan(**studies), [after.targets[name].data]) == f"{file} changed"
    assert not {"mine", "lib", "lib.steps"} & sys.modules.keys()


def test_modules_of_one_name_stay_apart_and_packages_work():
    for place, value in ("p", 1), ("q", 2):
        Path(place, "pack").mkdir(parents=True)
        Path(place, "helper.py").write_text(f"VALUE = {value}\n")
        Path(place, "pack/__init__.py").write_text("from .inner import TEN\n")
        Path(place, "pack/inner.py").write_text("TEN = 10\n")
        Path(place, "f.py").write_text(
            "import dataclasses, helper, pack.inner\nfrom . import helper as same\n"
            "@dataclasses.dataclass\nclass Box:\n    x: 'int'\n"
            f"def {place}(*_):\n    return Box(helper.VALUE * pack.TEN + same.VALUE).x\n"
        )
    data = study(nodes=10, show=["p/f.py:p", f"{Path('q/f.py')}:q"])
    assert (data.p, data.q) == (11, 22)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"graph": "watts_strogatz", "nodes": 100}, "a.graph: not one of .* cannot read watts_strogatz"),
        ({"graph": "mine.py"}, "a.graph: name a function"),
        ({"graph": "yours.py:ring"}, "a.graph: cannot read yours.py"),
        ({"graph": "mine.py:rign"}, "a.graph: mine.py has no function rign; did you mean ring"),
        ({"graph": "mine.py:short"}, r"must begin with the arguments \(nodes, rng\), but takes \(nodes\)"),
        ({"graph": "mine.py:swapped"}, r"but takes \(rng, nodes\)"),
        ({"graph": "python:ring"}, "stands for an object in Python"),
        ({"show": "mine.py:short"}, r"a.show: .*\(network, capacity, solution\)"),
        ({"show": ["mine.py:worst", "lib/../mine.py:worst"]}, "the name worst is taken"),
        ({"show": "mine.py:energy"}, "the name energy is taken"),
        ({"capacity_law": "waves"}, "a.capacity_law: must be 'gaussian', .* or a function such as"),
        ({"capacity_law": "mine.py:waves"}, "a.capacity_law: mine.py:waves needs a value for height"),
        ({"graph": "mine.py:ring", "parameters": {"raech": 2}}, "a.parameters.raech: no function .*'reach'"),
        ({"graph": "mine.py:ring", "connectivity": 4}, "a.connectivity: is for"),
        ({"graph": "mine.py:ring", "parameters": {"reach": "0,5"}}, "has a comma"),
        ({"graph": "hub_free", "parameters": {"mean_degree": 2}}, "need min_degree"),
        ({"parameters": {"resistance": 2}}, "resistance is a key of the study"),
        ({"bandwidth": [0, 1], "xscale": "log"}, "log needs positive, finite numbers, but bandwidth has 0"),
        ({"graph": "mine.py:ring", "files": ["grid.nc"]}, "a.files: cannot read grid.nc"),
        ({"files": ["mine.py"]}, "files names what your own functions read, and this study has none"),
        ({"bandwidth": [0, 1], "y": "bandwidth"}, "a map needs two lists"),
    ],
)
def test_mistakes_are_reported_by_the_plan(keys, message):
    with pytest.raises(ConfigError, match=message):
        plan(a=keys)


def test_a_syntax_error_names_its_line():
    edit("lib/steps.py", "return", "retrun")
    with pytest.raises(ConfigError, match=r"a\.graph: lib/steps\.py, line 2"):
        plan(a=OWN)


@pytest.mark.parametrize(
    ("key", "body", "message"),
    [
        ("graph", "1 / 0", "raised ZeroDivisionError at line 3"),
        ("graph", "exit(1)", "raised SystemExit"),
        ("graph", "None", "returned None, not a Network"),
        ("graph", "np.ones((4, 3), int)", r"returned no valid network: .*\(4, 3\)"),
        ("graph", "[(0, 10)]", "returned no valid network: .*out of range"),
        ("graph", "nx.path_graph(9)", "returned 9 nodes, but nodes is 10"),
        ("graph", "nx.path_graph(10, nx.DiGraph)", "returned a directed graph"),
        ("graph", "nx.gnm_random_graph(10, 20)", "gave two results for one seed"),
        ("capacity_law", "np.zeros(11)", r"returned an array of shape \(11,\), not 10 numbers"),
        ("capacity_law", "np.full(10, np.nan)", "returned NaN"),
        ("capacity_law", "np.random.default_rng().random(10)", "gave two results for one seed"),
        ("show", "[1, 2]", r"returned an array of shape \(2,\), not one number"),
        ("show", "'3'", "returned '3', not one number"),
        ("show", "np.inf", "returned an infinite number"),
    ],
)
def test_a_failure_names_the_function_and_the_sample(key, body, message):
    Path("bad.py").write_text(f"import networkx as nx, numpy as np\ndef f(*_):\n    return {body}\n")
    with pytest.raises(ValueError, match=rf"^in sample 0, (at bandwidth 1, )?bad\.py:f {message}"):
        study(nodes=10, **{key: "bad.py:f"})


def test_a_later_sample_is_named_with_its_parameters():
    Path("count.py").write_text(
        "left = [1e999 * 0, 2, 1, 1]\ndef f(network, capacity, solution, q):\n    return left.pop()\n"
    )
    with pytest.raises(ValueError, match=r"^in sample 2, at bandwidth 1, count\.py:f\(q=0\.5\) returned NaN"):
        built(a={"nodes": 10, "samples": 3, "show": "count.py:f", "parameters": {"q": "0.5"}})


def test_a_quantitys_rng_depends_on_the_seed_and_the_sample_and_not_on_the_sweep():
    Path("noisy.py").write_text(
        "def f(network, capacity, solution, rng):\n    return rng.standard_normal()\n"
    )
    keys = {"nodes": 10, "samples": 200, "recursion": None, "keep_samples": True, "show": "noisy.py:f"}
    built(a=keys | {"bandwidth": [1]})
    extended = built(a=keys | {"bandwidth": [0.5, 1]})["a"]
    assert extended.f_samples.equals(study(**keys, bandwidth=[0.5, 1]).f_samples)
    assert "remark" not in extended.attrs
    assert stats.kstest(extended.f_samples[0], "norm").pvalue > 1e-3
    assert not np.isin(study(**keys, seed=2).f_samples, extended.f_samples).any()


def test_a_quantitys_rng_is_not_that_of_the_capacities():
    def difference(network, capacity, solution, rng):
        return abs(rng.random(len(capacity)) - capacity).max()

    assert study(capacity_law=lambda nodes, rng: rng.random(nodes), show=difference).difference > 0.5


def test_a_parameter_called_rng_is_still_passed():
    assert study(show=lambda *_, rng: rng, parameters={"rng": 3}, nodes=10)["lambda"] == 3


@pytest.mark.parametrize(
    ("returned", "is_remarked"),
    [("np.random.rand()", True), ("RNG.random()", True), ("1 + 1e-14 * RNG.random()", False)],
)
def test_a_quantity_that_gives_two_results_builds_with_a_remark(returned, is_remarked):
    top = "import numpy as np\nRNG = np.random.default_rng(0)"
    Path("noisy.py").write_text(f"{top}\ndef f(*_):\n    return {returned}\n")
    keys = {"nodes": 10, "samples": 2, "recursion": None, "show": "noisy.py:f"}
    for sweep in [1, 2], [2]:  # the second solves nothing
        remark = built(a=keys | {"bandwidth": sweep})["a"].attrs.get("remark", "")
        assert ("f gave two results for one sample" in remark and "rng" in remark) == is_remarked


def test_capacities_whose_mean_is_not_0_are_remarked_on():
    assert "have a mean of 0.5" in study(capacity_law=lambda n, rng: rng.random(n), samples=5).remark
    assert "remark" not in study(capacity_law=lambda n, rng: rng.random(n) - 0.5, samples=5).attrs


def test_only_a_job_runs_the_code(capsys):
    config = {"studies": {"a": OWN}, "style": {"dpi": 20}}
    built(a=OWN)
    Path("config.yaml").write_text(yaml.safe_dump(config, sort_keys=False))
    edit("mine.py", "import numpy as np", "import numpy as np\nopen('ran', 'w')\ndef unnamed(*_): return 1")
    assert main(["compare", ".", "."]) == 0
    assert "a is stale: mine.py changed" in capsys.readouterr().out
    netalloc.plot("results/figure_data/a.nc")
    page = Project()
    assert page.edit("a", {"studies.a.parameters.height": "3", "studies.a.show": "mine.py:worst"}).config
    for key in "show", "graph", "capacity_law":
        refused = page.edit("a", {f"studies.a.{key}": "mine.py:unnamed"})
        assert "only the functions that config.yaml names" in refused.problems[f"studies.a.{key}"]
    assert not Path("ran").exists()


def test_another_order_of_show_needs_the_same_runs():
    Path("other.py").write_text("def one(network, capacity, solution):\n    return 1.0\n")
    show = ["mine.py:worst", "profile", "other.py:one"]
    first, second = (plan(a=OWN | {"show": order}) for order in (show, show[::-1]))
    assert first.run_files("a") == second.run_files("a") and first.data_stamp("a") != second.data_stamp("a")


def test_a_half_made_ensemble_says_what_it_lacks(monkeypatch):
    monkeypatch.setattr(kinds, "_KINDS", dict(kinds._KINDS))

    @dataclass(frozen=True)
    class Ring(kinds.Ensemble):
        kind = "ring"

    with pytest.raises(ValueError, match="ring needs a class method `checked`"):
        study(graph=Ring(10))
    Ring.checked = classmethod(lambda cls, nodes: cls(nodes))
    with pytest.raises(NotImplementedError, match="ring needs `degree_law` or `average_degree`"):
        study(graph=Ring(10))
    Ring.average_degree = 2
    with pytest.raises(NotImplementedError, match="ring needs a method `draw`"):
        study(graph=Ring(10))
