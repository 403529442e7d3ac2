"""Public files as they come: other headings, other formats, directions, and columns that must come back."""

import csv
from pathlib import Path

import networkx as nx
import numpy as np
import openpyxl
import pytest
from reference import lattice

from netalloc import open_result
from netalloc.cli import main
from netalloc.io import command
from netalloc.io.outputs import picture, result_files

SUPPLIES = "node,capacity\n3,-2\n1,5\n2,0\n"
PATH = pytest.approx([15 / 11, 1.5])  # the currents of 1–2–3 with bandwidths 3 and 1.5
GML = """graph [
  node [ id 1 label "plant" graphics [ x 0 y 0 ] ] node [ id 2 label "hub" ] node [ id 3 label "town" ]
  edge [ source 1 target 2 bandwidth 3 ] edge [ source 2 target 3 bandwidth 1.5 ]
]"""
TNTP = """<NUMBER OF NODES> 3\t\t
<ORIGINAL HEADER>~ \tInit node \tTerm node \tCapacity \t;
<END OF METADATA>\t\t


~\tinit_node\tterm_node\tcapacity\tlength\t;
\t1\t2\t3\t6\t;
\t2\t1\t9\t6\t;
\t2\t3\t1.5\t4\t;
\t3\t2\t9\t4\t;
"""


def column(name, table="links"):
    with open(f"out/{table}.csv", encoding="utf-8-sig", newline="") as file:
        return [row[name] for row in csv.DictReader(file)]


def currents():
    return list(map(float, column("current")))


@pytest.mark.parametrize(
    ("links", "flags"),
    [
        ("source  target bandwidth (MW)\n1 2   3 \n  2\t3 1.5\n", []),
        ("# source target bandwidth\n1 2 3\n2 3 1.5\n", []),
        ("% a bare list\n1 2 3\n2 3 1.5\n", ["--column", "bandwidth=3"]),
        ("1,2\n2,3\n", ["--bandwidth", "1.5"]),
        ('"source","target","bandwidth"\r\n"1","2",3\r\n"2","3",1.5\r\n', []),
        (
            "bus0,bus1,s_nom,bandwidth\n1,2,3,0\n2,3,1.5,0\n",
            ["--column=source=bus0", "--column=target=bus1", "--column=bandwidth=s_nom"],
        ),
        (GML, []),
        (TNTP, ["--direction", "pairs"]),
    ],
)
def test_every_format_gives_the_same_currents(run, links, flags):
    run(links, *flags)
    assert currents() == PATH


def test_a_workbook_with_both_tables(run):
    run(GML)
    Path("out/solution.xlsx").rename("both.xlsx")
    assert main(["solve", "--nodes", "both.xlsx", "--links", "both.xlsx", "--out", "out"]) == 0
    assert currents() == PATH
    book = openpyxl.Workbook()
    for row in (["My links"], [], ["Source", "Target", "Bandwidth"], [1, 2, 3], [2.0, 3, 1.5]):
        book.active.append(row)
    book.save("l.xlsx")
    assert "(row 5)" in run(None, name="l.xlsx")
    assert currents() == PATH


def graphml(graph):
    return "\n".join(nx.generate_graphml(graph))


def test_a_graph_file_with_labels_and_a_table_of_some_supplies(run):
    graph = nx.Graph([("n0", "n1", {"bandwidth": 3, "owner": "A & B"}), ("n1", "n2", {"bandwidth": 1.5})])
    nx.set_node_attributes(graph, {"n0": "plant", "n1": "hub", "n2": "town"}, "label")
    for supplies in ("node,capacity\ntown,-2\nplant,inf\n", "node,capacity\nn2,-2\nn0,5\n"):
        said = run(graphml(graph), nodes=supplies)
        assert "hub – town" in said and "1 nodes are not in n.csv" in said
        assert currents() == PATH
    assert (column("owner"), column("target_name")) == (["A & B", ""], ["hub", "town"])
    assert "did you mean 'town'" in run(None, nodes="node,capacity\ntonw,-2\n", code=2)


@pytest.mark.parametrize(
    ("attributes", "message"),
    [
        ({"bandwidth (MW)": 1, "bandwidth (MWh)": 2}, "two columns are named bandwidth"),
        ({"bandwith": 1}, "--column bandwidth=bandwith"),
    ],
)
def test_graphml_keys_are_checked_like_columns(run, attributes, message):
    assert message in run(graphml(nx.Graph([(1, 2, attributes), (2, 3, attributes)])), code=2)


def test_node_tables_are_joined(run):
    Path("buses.csv").write_text("name,x,y\n1,0,0\n2,1,0\n3,1,1\n")
    run(
        "1 2\n2 3\n",
        "--nodes",
        "buses.csv",
        "--column",
        "node=name",
        "--bandwidth",
        "1.5",
        nodes="node,capacity\n3,-2\n1,5\n",
    )
    assert currents() == PATH
    assert (column("y", "nodes"), column("capacity", "nodes")) == (["0", "0", "1"], ["5.0", "0.0", "-2.0"])


def test_nodes_that_only_the_links_name(run):
    assert "--default-capacity 0" in run("1 2\n2 3\n", nodes="1 5\n3 -2\n", code=2)
    run(None, "--default-capacity", "0", "--bandwidth", "1.5", nodes="1 5\n3 -2\n")
    assert currents() == PATH


def test_a_missing_column_gets_the_flag_that_mends_it(run):
    said = run("name,bus0,bus1\na,1,2\n", code=2)
    assert "found name, bus0, bus1" in said and "--column source=bus0 --column target=bus1" in said
    assert "no column named s_nom" in run("source,target\n1,2\n", "--column", "bandwidth=s_nom", code=2)


def test_columns_that_are_passed_over_are_named(run):
    nodes = "node,capacity,demand\n1,5,0\n2,0,0\n3,0,2\n"
    said = run("source,target,capacity\n1,2,3\n2,3,1.5\n", nodes=nodes, code=2)
    assert "--column demand=demand" in said
    assert "--column bandwidth=capacity" in run(None, "--column", "demand=demand", nodes=nodes)
    assert "is not used" not in run(
        None, "--column", "bandwidth=capacity", "--column", "demand=demand", nodes=nodes
    )
    assert currents() == PATH


def test_all_self_loops_are_reported_at_once(run):
    said = run("source,target\n1,1\n1,2\n3,3\n2,3\n", code=2)
    assert "line 2 ('1'), line 4 ('3')" in said and "--drop-self-loops" in said
    assert "(line 5)" in run(None, "--drop-self-loops", "--bandwidth", "1.5")
    assert currents() == PATH


def test_directions(run):
    nodes, links = "node,capacity\nA,-500\nB,500\n", "source,target,bandwidth\nA,B,50\nB,A,20\n"
    assert "--direction" in run(links, nodes=nodes)
    assert "--direction" not in run(links, "--direction", "ignore", nodes=nodes)
    assert currents() == [-50, 20]
    run(links, "--direction", "one-way", nodes=nodes)
    assert currents() == [0, 20]
    run(links, "--direction", "pairs", nodes=nodes)
    assert (currents(), open_result("out/solution.nc").reverse_bandwidth) == ([-20], 20)
    run("source,target,reverse_bandwidth,bias\nA,B,inf,0.5\n", "--resistance", "1", nodes=nodes)
    assert currents() == pytest.approx([-(500 - 0.5) / 2])
    assert "is directed" in run(graphml(nx.DiGraph([("A", "B")])), nodes=nodes)
    assert "the same resistance" in run(
        "source,target,resistance\nA,B,1\nB,A,2\n", "--direction=pairs", nodes=nodes, code=2
    )


def test_extra_columns_come_back_as_they_went_in(run):
    long = "x" * 200_000
    links = f"source,target,State,Current (A),code,state,note\n1,2,TX,-1.5E-05,007,on,{long}\n"
    links += "2,3,NM,2,1_0,off,<&\x01>\n"
    assert "cuts cells" in run(links, "--bandwidth", "1.5")
    assert [column(name) for name in ("State", "Current (A)", "code", "state_given", "note")] == [
        ["TX", "NM"],
        ["-1.5E-05", "2"],
        ["007", "1_0"],
        ["on", "off"],
        [long, "<&\x01>"],
    ]
    header, first, second = openpyxl.load_workbook("out/solution.xlsx")["links"].values
    assert header[-3:] == ("current", "state", "multiplier")
    assert first[3:5] == (-1.5e-5, "007")
    assert second[-1] == pytest.approx(0.2136, abs=1e-4) == float(column("multiplier")[1])


def test_long_inputs_show_progress_and_say_what_is_skipped(run, monkeypatch):
    monkeypatch.setattr(command, "LONG_INPUT", 10)
    monkeypatch.setattr(result_files, "MAX_WORKBOOK_ROWS", 2)
    said = run("1 2\n2 3\n")
    assert "solving 3 nodes and 2 links" in said and "solution.xlsx is skipped" in said


@pytest.mark.parametrize(("placed", "most"), [(True, 20_000), (False, 20_000), (True, 300), (False, 300)])
def test_the_picture_shows_where_the_bottlenecks_are(run, monkeypatch, placed, most):
    figures = []
    monkeypatch.setattr(
        result_files, "draw_picture", lambda path, *rest: figures.append(picture._build_figure(*rest))
    )
    monkeypatch.setattr(picture, "MAX_LINKS", most)
    rows = (f"{i},{-50 if i == 47 else 1},{i % 20},{i // 20}" for i in range(400))
    nodes = "\n".join([f"node,capacity,{'x,y' if placed else 'a,b'}", *rows])
    run("\n".join(f"{i} {j}" for i, j in lattice(20).links), nodes=nodes)
    (figure,) = figures
    names = [text.get_text() for text in figure.legends[1].get_texts()]
    assert len(names) == 4 and all("47" in name.split(":")[0] for name in names)
    dots = figure.axes[0].collections[-1]
    poorest = dots.get_offsets()[dots.get_array().argmax()]
    marks = np.array(
        [mark.xy for mark in figure.axes[0].texts if mark.get_text() in "1234" and mark.get_text()]
    )
    assert np.hypot(*(marks - poorest).T).max() < 1.2  # they lie on its own links
    assert tuple(poorest) == (7, 2) or not placed
    *links, suppliers, _ = figure.axes[0].collections
    assert len(suppliers.get_offsets()) > 20 and len(dots.get_offsets()) == 1
    if placed or most > 300:  # otherwise the part that is shown is small, and its links are arrows
        assert links[2].get_zorder() > dots.get_zorder()  # the saturated ones


def test_a_link_is_drawn_wider_for_more_current(run, monkeypatch):
    figures = []
    monkeypatch.setattr(
        result_files, "draw_picture", lambda path, *rest: figures.append(picture._build_figure(*rest))
    )
    # A chain that is fed from one end, whose links carry less and less.
    nodes = "\n".join(["node,capacity", "0,100", *(f"{i},-0.01" for i in range(1, 200))])
    run("\n".join(f"{i} {i + 1}" for i in range(199)), nodes=nodes)
    widths = figures[0].axes[0].collections[1].get_linewidths()
    assert (np.diff(widths) <= 0).all() and widths[0] > 2 * widths[-1]
