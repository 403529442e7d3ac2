"""Uneven bandwidths, capacities that see the graph, and single samples."""

import json
import re
from pathlib import Path

import numpy as np
import pytest
import yaml
from legibility import faults
from project import ROOT
from reference import primal
from studies import built, plan, study

import netalloc
from netalloc.config.schema import ConfigError
from netalloc.ensembles import ErdosRenyi, Regular, ScaleFree, draw_sample
from netalloc.measurements.own_code import OwnCodeError

pytestmark = pytest.mark.usefixtures("mine")


UNEVEN = {"graph": "scale_free", "nodes": 60, "min_degree": 2, "bandwidth_law": "mine.py:by_degree"}
TABLE = "source,target,bandwidth\na,b,1\nb,c,5\nc,a,0\nc,d,2\n"


@pytest.mark.parametrize("method", ["newton", "price", "message_passing", "message_passing_forward"])
def test_uneven_solves_agree_with_a_qp_solver(method):
    alphas, widths = [-1, 0.5], [0.2, 0.7]
    keys = {"parameters": {"alpha": alphas}, "bandwidth": widths, "mean_capacity": -0.2, "method": method}
    data = built(**UNEVEN, **keys, samples=1)
    network, noise, _ = draw_sample(1, ScaleFree.checked(60, 3, 2), 0)
    for alpha in alphas:
        weights = np.array([float(network.degree[i] * network.degree[j]) ** alpha for i, j in network.links])
        for width in widths:
            bandwidth = width * weights * len(weights) / weights.sum()
            current, shortage, energy = primal(network, noise - 0.2, bandwidth, 0.1)
            point = data.sel(alpha=alpha, bandwidth=width)
            assert point.energy == pytest.approx(energy / 60, rel=1e-6)
            assert point.mean_shortage == pytest.approx(shortage.mean(), abs=1e-5)
            saturated = np.mean(abs(current) > bandwidth - 1e-5)
            assert point.link_fraction.sel(link_state="saturated") == pytest.approx(saturated, abs=0.011)


def test_weights_may_follow_the_capacities_and_shut_a_link_even_at_an_infinite_bandwidth():
    def between_unlike(network, rng, capacity):
        return np.sign(capacity[network.links]).prod(axis=1) < 0

    network, noise, _ = draw_sample(1, Regular(40, 3), 0)
    is_open = between_unlike(network, None, noise - 0.3)
    for width in 0.2, np.inf:
        data = study(bandwidth_law=between_unlike, bandwidth=width, mean_capacity=-0.3, samples=1)
        energy = primal(network, noise - 0.3, np.where(is_open, width / is_open.mean(), 0), 0.1)[2]
        assert data.energy == pytest.approx(energy / 40, rel=1e-6)


def test_a_point_does_not_depend_on_the_other_mean_capacities_of_its_study():
    def by_need(network, rng, capacity):
        return abs(capacity[network.links]).sum(axis=1)

    alone, in_a_list = (study(bandwidth_law=by_need, mean_capacity=means) for means in (-3, [-4, -3]))
    assert alone.mean_shortage == in_a_list.mean_shortage[1] and alone.energy == in_a_list.energy[1]
    assert alone.link_fraction.equals(in_a_list.link_fraction.sel(mean_capacity=-3, drop=True))


def test_the_total_is_fixed_whatever_the_scale_of_the_weights():
    one = netalloc.sample(
        0, nodes=40, total_bandwidth=1.5, bandwidth_law=lambda _, rng: 1e308 * rng.random(60)
    )
    assert one.bandwidth.mean() == pytest.approx(0.5) and one.bandwidth.std() > 0.2


def test_no_theory_is_drawn_beside_uneven_bandwidths():
    laws, small = ["even", lambda network, rng: rng.random(60)], {"population": 50, "generations": 2}
    keys = {"total_bandwidth": [1, 2], "mean_capacity": -1, "recursion": small | {"samples": 1}}
    data = study(bandwidth_law=laws, show=["energy", "profile", "balanced_fraction"], **keys)
    for name in "energy_recursion", "line_profile":
        assert [bool(each.notnull().any()) for each in data[name]] == [True, False]
    assert "line_balanced_fraction" not in data and data.remark.count("same bandwidth on every link") == 3
    assert data.energy.sel(bandwidth_law="even", drop=True).equals(study(**keys).energy)


@pytest.mark.parametrize(
    ("weights", "complaint"),
    [
        (np.ones(40), r"shape \(40,\), not 60 numbers, one for each row"),
        (1.0, "one number, not 60"),
        (np.arange(60) - 1, "negative weight -1 for link 0"),
        (np.zeros(60), "0 for every link"),
        (np.full(60, np.nan), "NaN"),
        (np.full(60, np.inf), "infinite"),
    ],
)
def test_wrong_weights_name_the_function_and_the_sample(weights, complaint):
    def mine(network, rng):
        return weights

    with pytest.raises(OwnCodeError, match=f"in sample 0, python:mine .*{complaint}"):
        study(bandwidth_law=mine, samples=1)


def test_one_wide_link_does_not_widen_the_window_of_the_balanced_nodes():
    def one_wide(network, rng):
        return np.where(np.arange(network.n_links) == 0, 30, 1)

    keys = {"nodes": 2000, "bandwidth": 0.05, "mean_capacity": -3, "show": "balanced_fraction"}
    data = study(bandwidth_law=["even", one_wide], **keys)
    even, uneven = data.balanced_fraction.values
    assert uneven == pytest.approx(even, rel=0.1)


def test_unseeded_weights_are_refused():
    with pytest.raises(OwnCodeError, match="two results for one seed"):
        study(bandwidth_law=lambda network, rng: np.random.default_rng().random(60))


def test_a_files_own_bandwidths_are_scaled_to_the_mean_or_else_remarked_on():
    Path("net.csv").write_text(TABLE)
    one = netalloc.sample(0, graph="net.csv", bandwidth_law="file", bandwidth=0.2, mean_capacity=-0.3)
    assert one.bandwidth == pytest.approx([0.1, 0.5, 0, 0.2])
    data = built(graph="net.csv", bandwidth_law="file", bandwidth=0.2, mean_capacity=-0.3, samples=1)
    assert data.energy == pytest.approx(
        primal(one.network, one.capacity, one.bandwidth, 0.1)[2] / 4, rel=1e-6
    )
    assert "remark" not in data.attrs
    assert "The column bandwidth of net.csv is not used" in built(graph="net.csv").remark
    assert "remark" not in built(graph="net.csv", bandwidth_law="even").attrs
    Path("bare.csv").write_text("source,target\na,b\n")
    assert "remark" not in built(graph="bare.csv").attrs


def test_the_bandwidths_of_a_graph_file_and_of_a_road_network():
    Path("roads.tntp").write_text("<END OF METADATA>\n~ init_node term_node capacity ;\n1 2 10 ;\n2 3 30 ;\n")
    assert netalloc.sample(0, graph="roads.tntp", bandwidth_law="file").bandwidth == pytest.approx([0.5, 1.5])
    graphml = netalloc.sample(0, graph=ROOT / "examples/network.graphml", bandwidth_law="file")
    assert graphml.bandwidth.shape == (2,) and graphml.bandwidth.mean() == pytest.approx(1)


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ("source,target,length\na,b,1\n", "no column named bandwidth, only source, target, length"),
        ("source,target,bandwidth\na,b,1\nb,c,-1\n", "line 3.*zero or more"),
        ("source,target,bandwidth\na,b,1\nb,c,\n", "line 3.*missing"),
        ("source,target,bandwidth\na,b,1\nb,c,inf\n", "line 3.*infinite"),
        ("source,target,bandwidth\na,b,0\n", "every bandwidth is 0"),
        ("source,target,bandwidth\na,b,1\nTotal,,1\n", "line 3.*target is missing"),
    ],
)
def test_a_files_wrong_bandwidths_are_reported_by_the_plan(table, message):
    Path("net.csv").write_text(table)
    with pytest.raises(ConfigError, match=f"studies.a.bandwidth_law: .*net.csv.*{message}"):
        plan(graph="net.csv", bandwidth_law="file")


@pytest.mark.parametrize(
    ("law", "message"),
    [
        ("file", "a graph file, and not regular"),
        ("uneven", "must be 'even', 'file' or a function"),
        ("mine.py:by_degre", "did you mean by_degree"),
        ("mine.py:by_degree", "needs a value for alpha; give it under `parameters`"),
    ],
)
def test_a_wrong_law_is_reported_by_the_plan(law, message):
    with pytest.raises(ConfigError, match=f"studies.a.bandwidth_law: .*{message}"):
        plan(bandwidth_law=law)


def test_capacities_may_depend_on_the_degree_and_then_have_no_recursion():
    def rich_hubs(nodes, rng, network):
        return network.degree - network.degree.mean()

    data = study(graph="erdos_renyi", capacity_law=rich_hubs, samples=1, recursion={"population": 50})
    network = draw_sample(1, ErdosRenyi(40, 3), 0).network
    assert data.energy == pytest.approx(
        primal(network, rich_hubs(40, None, network), 1, 0.1)[2] / 40, rel=1e-6
    )
    assert "energy_recursion" not in data and "capacities that do not depend on the graph" in data.remark


def test_a_law_of_release_0_5_keeps_its_own_meaning_of_the_word_network(mine):
    mine.write_text("def law(nodes, rng, network='grid'):\n    return [-len(network)] * nodes")
    assert set(netalloc.sample(0, capacity_law="mine.py:law").capacity) == {-4}
    assert set(netalloc.sample(0, capacity_law="mine.py:law", parameters={"network": "ab"}).capacity) == {-2}


def test_a_sample_is_the_one_that_the_workflow_measured():
    keys = UNEVEN | {"capacity_law": "uniform", "show": ["energy", "mine.py:m2"], "x": "alpha", "samples": 3}
    data = built(**keys, parameters={"alpha": [-1, 1]}, bandwidth=[0.2, 0.5], keep_samples=True)
    one = netalloc.sample(2, **keys, parameters={"alpha": 1}, bandwidth=0.5, progress=False)
    point = data.sel(alpha=1, bandwidth=0.5, sample=2)
    assert point.m2_samples == np.mean(one.solution.shortage**2)
    energy = primal(one.network, one.capacity, one.bandwidth, 0.1)[2]
    assert point.energy_samples == pytest.approx(energy / 60, rel=1e-6)


def test_a_sample_needs_single_values_and_an_index():
    with pytest.raises(ValueError, match="bandwidth: one sample needs one value"):
        netalloc.sample(0, bandwidth=[1, 2])
    for index in -1, 0.5, True:
        with pytest.raises(ValueError, match="whole number from 0"):
            netalloc.sample(index)
    with pytest.raises(OwnCodeError, match="in sample 7, python:lambda returned one number"):
        netalloc.sample(7, bandwidth_law=lambda network, rng: 1)


@pytest.mark.parametrize("graph", ["mine.py:pairs", "net.csv"])
def test_draw_sample_takes_the_stored_parameters_of_ones_own_graph(mine, graph):
    Path("net.csv").write_text(TABLE)
    mine.write_text("def pairs(nodes, rng):\n    return rng.permutation(nodes).reshape(-1, 2)")
    data = built(graph=graph, samples=2)
    stored = json.loads(netalloc.open_result(next(Path().glob("results/runs/*/*.nc"))).parameters)
    drawn, expected = draw_sample(1, stored["ensemble"], 1), netalloc.sample(1, graph=graph)
    assert (drawn.network.links == expected.network.links).all() and (drawn.noise == expected.capacity).all()
    with pytest.raises(ValueError, match=r"use netalloc.sample"):
        draw_sample(1, json.loads(data.parameters), 1)


def test_the_worked_example_of_the_manual(monkeypatch):
    page = (ROOT / "docs/own-functions.md").read_text(encoding="utf-8")
    (block,) = re.findall(r"```yaml\n(studies:\n  uneven_bandwidths:.*?)```", page, re.S)
    assert len(block.splitlines()) <= 12
    keys = yaml.safe_load(block)["studies"]["uneven_bandwidths"] | {"nodes": 2000, "samples": 8}
    monkeypatch.chdir(ROOT)
    data = netalloc.study(**keys, progress=False)
    assert data.energy.idxmin("alpha") == -0.25 and "remark" not in data.attrs
    assert data.lack.sel(alpha=-0.25, lack_at=16) < 0.5 * data.lack.sel(alpha=-0.25, lack_at=2)
    assert data.lack.sel(alpha=-1, lack_at=8) > 0.8 * data.lack.sel(alpha=-1, lack_at=2)
    assert not faults(netalloc.plot(data)) and not faults(netalloc.plot(data, width=3.4))
    shown = {"np": np}  # the functions as the page prints them
    exec(re.search(r"```python\n(def by_degree.*?)```", page, re.S)[1], shown)
    functions = {"bandwidth_law": shown["by_degree"], "show": ["energy", shown["lack"]]}
    assert netalloc.study(**keys | functions, progress=False).equals(data)
