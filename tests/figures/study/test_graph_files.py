"""A figure reads a user's file as `netalloc solve` does."""

from pathlib import Path

import networkx as nx
import pytest
from project import build_here
from reference import primal
from studies import built

import netalloc

pytestmark = pytest.mark.usefixtures("mine")

TWO_ALONE = nx.Graph([(1, 3)])
TWO_ALONE.add_nodes_from([0, 2])


@pytest.mark.parametrize(
    ("file", "write"),
    [
        ("g.gml", nx.write_gml),
        ("g.graphml", nx.write_graphml),
        ("g.gexf", nx.write_gexf),
        ("g.net", nx.write_pajek),
    ],
)
def test_lone_nodes_are_kept_and_count_in_the_energy(file, write):
    write(TWO_ALONE, file)
    one = netalloc.sample(0, graph=file, mean_capacity=-1)
    assert (one.network.n_nodes, one.network.n_links) == (4, 1)
    data = built(graph=str(Path(file).absolute()), mean_capacity=-1, samples=1)
    assert data.energy == pytest.approx(primal(one.network, one.capacity, 1.0, 0.1)[2] / 4, rel=1e-6)
    assert "2 of the nodes" in data.remark and f"had no link in {file}" in data.remark


def test_nodes_are_numbered_as_the_links_name_them():
    graph = nx.empty_graph(["lone", "c", "b", "a"], nx.DiGraph)
    graph.add_edges_from([("b", "c"), ("a", "b")])
    nx.write_graphml(graph, "g.graphml")
    assert netalloc.sample(0, graph="g.graphml").network.links.tolist() == [[0, 2], [1, 0]]


@pytest.mark.parametrize(
    ("text", "note"),
    [
        ("1 2\n2 1\n2 3\n3 2\n", "2 pairs of nodes, such as '1' and '2', are listed both ways in l.txt"),
        ("source,target,oneway\n1,2,yes\n2,3,no\n", "makes 1 of its links one-way"),
        ("source,target,in_service\n1,2,True\n2,3,False\n", "switches off 1 rows, but all were used"),
        ("source,target\n1,2\n2.0,3\n", "such as '2.0' to '2'"),
        ("Our grid\n\n1\t2\n2\t3\n", "'Our grid' in l.txt was taken for a title"),
    ],
)
def test_the_notes_of_solve_stand_under_the_figure(text, note):
    Path("l.txt").write_text(text)
    remark = built(graph="l.txt", samples=1).remark
    assert note in remark and "--" not in remark
    assert netalloc.sample(0, graph="l.txt").network.n_nodes == 3


def test_the_figure_on_given_networks_has_the_notes_too():
    nx.write_gml(nx.disjoint_union(nx.cycle_graph(6), nx.empty_graph(1)), "g.gml")
    keys = {"networks": [], "link_tables": ["g.gml"], "samples": 2, "bandwidth": [0.5, 1]}
    data = build_here({"ext_topologies": keys, "style": {"dpi": 20}}, ["ext_topologies"])["ext_topologies"]
    assert data.n_nodes.max() == 7 and "had no link in g.gml" in data.remark


@pytest.mark.parametrize(
    "text",
    [
        "% sym\n1 2 4\t1700\n2 3 4\t1800\n",
        "a b 4\t1700\nb c 4\t1800\n",
        "a;b;3,5\na;c;1,5\n",
        "a b\nb c\n",
        "Town 1,Town 2\nTown 2,Town 3\n",
    ],
)
def test_a_list_is_split_as_solve_splits_it(text):
    Path("l.txt").write_text(text)
    network = netalloc.sample(0, graph="l.txt").network
    assert (network.n_nodes, network.n_links) == (3, 2)


def test_a_kind_of_link_is_no_node_but_the_centre_of_a_star_is():
    Path("kinds.sif").write_text("1 pp 2\n2 pp 3\n")
    with pytest.raises(ValueError, match="looks like a kind of link"):
        netalloc.sample(0, graph="kinds.sif")
    Path("star.txt").write_text("a hub 1\nb hub 2\nc hub 2\n")
    assert sorted(netalloc.sample(0, graph="star.txt").network.degree) == [1, 1, 1, 3]
