"""Values given by label reach the node or link of that label."""

import networkx as nx
import pandas as pd
import pytest

from netalloc import Network, solve

CURRENTS = pytest.approx([15 / 11, 1.5])
CAPACITY = {"town": -2, "plant": 5, "junction": 0}


@pytest.fixture
def graph():
    graph = nx.Graph([("plant", "junction", {"limit": 3}), ("junction", "town", {"limit": 1.5})])
    nx.set_node_attributes(graph, CAPACITY, "supply")
    return graph


@pytest.mark.parametrize(
    "capacity",
    [CAPACITY, pd.Series(CAPACITY), pd.Series(CAPACITY).to_xarray(), "supply", pd.Series([5, 0, -2])],
)
def test_nodes(graph, capacity):
    assert solve(graph, capacity, 1.5).current == CURRENTS


def test_numbered_nodes_go_by_their_numbers():
    assert solve(nx.Graph([(2, 0), (0, 1)]), pd.Series([0, -2, 5]), 1.5).current == CURRENTS
    assert solve(Network([[0, 1], [1, 2]]), pd.Series({2: -2, 0: 5, 1: 0}), 1.5).current == CURRENTS


@pytest.mark.parametrize("form", [dict, pd.Series])
def test_links_in_either_order(graph, form):
    assert (
        solve(graph, CAPACITY, form({("town", "junction"): 1.5, ("plant", "junction"): 3})).current
        == CURRENTS
    )
    assert solve(graph, CAPACITY, "limit").current == CURRENTS
    # A bias from the town is one against the current.
    bias = form({("town", "junction"): 0.3, ("plant", "junction"): 0})
    assert solve(graph, CAPACITY, 3, bias=bias).energy == solve(graph, CAPACITY, 3, bias=[0, -0.3]).energy


def test_parallel_links_by_key():
    graph = nx.MultiGraph([("a", "b"), ("a", "b")])
    assert solve(graph, [9, -9], {("a", "b", 1): 2, ("a", "b", 0): 1}).current.tolist() == [1, 2]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (
            {"capacity": pd.Series({"town": -2, "plant": 5, "junktion": 0})},
            "no value for the node 'junction'",
        ),
        ({"capacity": CAPACITY | {"farm": -1}}, "'farm', which is no node"),
        ({"capacity": "suply"}, "the node 'plant' has no attribute 'suply'"),
        ({"bandwidth": {("plant", "junction"): 1}}, "no value for the link"),
        ({"bandwidth": {("plant", "junction"): 1, ("junction", "town"): 1, ("plant", "town"): 1}}, "no link"),
        (
            {"bandwidth": {("junction", "plant"): 1, ("junction", "town"): 1}, "reverse_bandwidth": 0},
            "no value",
        ),
    ],
)
def test_labels_that_do_not_fit_are_named(graph, arguments, message):
    with pytest.raises(ValueError, match=message):
        solve(graph, **{"capacity": CAPACITY, **arguments})
