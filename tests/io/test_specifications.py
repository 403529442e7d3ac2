"""Graph files are read as their formats define them, and our advice never leads to another network."""

from pathlib import Path

import openpyxl
import pytest

from netalloc import open_result

ABC = "node,capacity\na,5\nb,0\nc,-2\n"
# Solved on paper, for the path from a supply of 5 over a relay to a demand of 2, with R = 0.1.
WIDE = 1 / 2 + 1 / 20 + 1 / 22  # W = 1: the second link is full, and the first carries 10/11
NARROW = 1.5**2 / 2 + 1 / 80 + 1 / 88  # W = 0.5
CUT = 2.0  # nothing reaches the demand
NODES = '<nodes><node id="1"/><node id="2"/><node id="3"/></nodes>'
D3 = '{"nodes": [%s], "links": [{"source": 0, "target": 1}, {"source": 1, "target": 2}]}'


def gexf(edges, graph="", namespace="http://gexf.net/1.3", before="", nodes=NODES):
    return f'<gexf xmlns="{namespace}"><graph {graph}>{before}{nodes}<edges>{edges}</edges></graph></gexf>'


def edges(first="", second=""):
    return f'<edge source="1" target="2" {first}/><edge source="2" target="3" {second}/>'


def energy():
    return pytest.approx(float(open_result("out/solution.nc").energy), abs=1e-8)


def solution(name):
    return open_result("out/solution.nc")[name].values.tolist()


@pytest.mark.parametrize(
    "links",
    [
        *(
            gexf(edges(), namespace=f"http://www.gexf.net/{version}")
            for version in ("1.1draft", "1.2", "1.3")
        ),
        gexf(edges('type="mutual"', 'type="mutual"'), 'defaultedgetype="directed"'),
        gexf(edges(), nodes='<nodes><node id="1"><nodes><node id="2"/><node id="3"/></nodes></node></nodes>'),
        "*Vertices 3\n*Edgeslist\n2 1 3\n",
        '*Network a\n*Vertices 3\n2 2\n*Edges :1 "road"\n1 2\n*Edges :2\n2 3\n'
        "*Vector b\n*Vertices 3\n4\n5\n6\n",
        '*Vertices 3\n1 "same"\n2 "same"\n3 "other"\n*Arcs\n*Edges\n1 2 1 c Blue\n2 3\n',
        "*Vertices 3\n*Matrix\n0 1 0\n1 0 1\n0 1 0\n",
    ],
)
def test_the_path_by_numbers(run, links):
    assert "--direction" not in run(links)
    assert energy() == WIDE


@pytest.mark.parametrize(
    "links",
    [
        '*Vertices 3 1\n1 "b"\n2 "a"\n3 "c"\n*Edges\n1 2\n1 3\n',
        '*Vertices 3 1\n1 "b" 0.1 0.2 0.5 box ic Red\n2 "a"\n3 "c"\n*Matrix\n1 1\n',
        D3 % '{"name": "a"}, {"name": "b"}, {"name": "c"}',
        D3 % '{"id": "a"}, {"id": "b"}, {"id": "c"}',
        '<graphml><graph><node id="a"/><node id="group"><graph><node id="b"/><node id="c"/>'
        '<edge source="b" target="c"/></graph></node><edge source="a" target="b"/></graph></graphml>',
    ],
)
def test_the_path_by_names(run, links):
    run(links, nodes=ABC)
    assert energy() == WIDE


def test_gexf_defaults_values_and_places(run):
    declared = (
        '<attributes class="edge"><attribute id="0" title="bandwidth"><default>0.5</default></attribute>'
        "</attributes>"
    )
    run(gexf(edges(), before=declared))
    assert energy() == NARROW
    value = '<attvalue for="0" value="{}"/>'.format
    first = '<edge source="1" target="2"><attvalues>{}</attvalues></edge><edge source="2" target="3"/>'.format
    placed = NODES.replace('"1"/>', '"1" label="plant"><position x="7.5" y="0"/></node>')
    run(gexf(first(value(3)), before=declared, nodes=placed))
    assert solution("bandwidth") == [3, 0.5] and "plant,7.5" in Path("out/nodes.csv").read_text().replace(
        '"', ""
    )
    assert "changes with time: 3; 4" in run(gexf(first(value(3) + value(4)), before=declared), code=2)


@pytest.mark.parametrize(
    ("links", "cause"),
    [
        (gexf(edges().replace('"3"', '"4"')), "line 1: unknown node '4'"),
        (gexf(edges(), nodes=NODES.replace('"3"', '"2"')), "'2' is repeated"),
        (gexf(edges('type="sideways"')), "not 'sideways'"),
        ("*Vertices 3\n*Edges\n1 2\n2 4\n", "line 4: not valid Pajek; there is no vertex 4"),
        ("*Vertices 3\n*Edges\n1 2\n*Vertices 2\n", "only one network"),
        ("*Vertices 3\n*Matrix\n0 1 0\n", "3 rows of 3 numbers"),
        (D3 % '{"id": 1}, {"id": 2}, {"id": 3}', "unknown node '0'"),
        ("% bip unweighted\n1 2\n1 3\n", "two kinds of node"),
        ("source,target\n", "no link under it"),
    ],
)
def test_faults_are_named(run, links, cause):
    assert cause in run(links, code=2)


@pytest.mark.parametrize(
    "links",
    [
        "<END OF METADATA>\n~\tinit_node\tterm_node\t;\n\t2\t1\t;\n\t3\t2\t;\n",
        "% asym unweighted\n% 2 3 3\n2 1\n3 2\n",
        "# Directed graph (each unordered pair of nodes is saved once)\n2\t1\n3\t2\n",
        "*Vertices 3\n*Arcslist\n2 1\n3 2\n",
        "*Vertices 3\n*Matrix\n0 0 0\n1 0 0\n0 1 0\n",
        gexf('<edge source="2" target="1"/><edge source="3" target="2"/>', 'defaultedgetype="directed"'),
    ],
)
def test_a_format_that_says_it_is_directed_gets_the_note(run, links):
    assert "l.txt is directed" in run(links)
    assert energy() == WIDE
    run(links, "--direction", "one-way")
    assert energy() == CUT


@pytest.mark.parametrize("direction", ["one-way", "pairs"])
@pytest.mark.parametrize(
    "links",
    [
        gexf('<edge source="2" target="1"/><edge source="2" target="3" type="directed"/>'),
        gexf(
            '<edge source="2" target="1" type="mutual"/><edge source="2" target="3"/>',
            'defaultedgetype="directed"',
        ),
        "*Vertices 3\n*Edges\n2 1\n*Arcs\n2 3\n",
        "Source,Target,Type\n2,1,Undirected\n2,3,Directed\n",
        "source,target,oneway\n2,1,False\n2,3,True\n",
    ],
)
def test_a_file_with_both_kinds_keeps_each_links_own(run, links, direction):
    assert "--direction one-way" in run(links)
    run(links, "--direction", direction)
    assert solution("reverse_bandwidth") == [1, 0] and energy() == WIDE


@pytest.mark.parametrize("header", ["Node \tX \tY \t;\n", "node\tx\ty\t\n", ""])
def test_the_coordinates_of_a_road_network(run, header):
    end = "\t \t; \n" if header else "\n"
    Path("places.tntp").write_text(
        header + end.join(["1 \t0.0 \t \t0", "2 \t1.5 \t \t0", "3 \t1.5 \t \t7", ""])
    )
    run("1 2\n2 3\n", "--nodes", "places.tntp")
    assert "1.5,7" in Path("out/nodes.csv").read_text()


@pytest.mark.parametrize(
    "sheets", [[], ["--sheet", "Bus"], ["--sheet", "Line"], ["--sheet", "Bus", "--sheet", "Line"]]
)
def test_a_workbook_gives_nodes_and_links_from_different_sheets(run, sheets):
    book = openpyxl.Workbook()
    for title, rows in {
        "Bus": [("id", "x", "y"), (1, 0, 0), (2, 1, 0), (3, 1, 1)],
        "Line": [("id", "source", "target"), ("L1", 1, 2), ("L2", 2, 3)],
    }.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save("grid.xlsx")
    run(None, "--nodes", "grid.xlsx", "--column", "node=id", *sheets, name="grid.xlsx")
    assert energy() == WIDE


def test_several_generators_and_loads_on_a_node_are_added_up(run):
    Path("loads.csv").write_text("node;demand\n3;1,5\n1;1\n3;0,5\n")
    nodes = "node,capacity,plant\n1,2,wind\n2,0,\n1,4,coal\n"
    assert "--join add" in run("1 2\n2 3\n", nodes=nodes + "3,-2,\n", code=2)
    run(None, "--nodes", "loads.csv", "--join", "add", nodes=nodes)
    assert solution("capacity") == [5, 0, -2] and energy() == WIDE
    assert "wind; coal" in Path("out/nodes.csv").read_text()


@pytest.mark.parametrize(
    ("header", "advice"),
    [
        ("uid,u,bus1,bus2", "--column source=bus1 --column target=bus2"),
        ("name,bus2,bus0,bus1", "--column source=bus0 --column target=bus1"),
        ("data_source,x,from_id,to_id", "--column source=from_id --column target=to_id"),
        ("u,v,bus1,bus2", "--column source=HEADING --column target=HEADING"),
        ("u,resource,a,to", "--column source=HEADING --column target=HEADING"),
    ],
)
def test_the_ends_are_advised_only_as_a_pair(run, header, advice):
    assert advice in run(f"{header}\n0,1,2,3\n1,1,3,1\n", code=2)


def test_other_advice_names_a_column_only_if_it_is_the_likely_one(run):
    assert "--column node=HEADING" in run("1 2\n2 3\n", nodes="id,bus,capacity\n1,3,-2\n3,1,5\n", code=2)
    said = run(None, nodes="node,generation,load\n1,5,0\n2,0,0\n3,0,2\n", code=2)
    assert "--column capacity=generation --column demand=load" in said
    assert "--column" not in run("source,target,rating\n1,2,good\n2,3,poor\n")


@pytest.mark.parametrize(
    ("source", "target", "message"),
    [
        ("0.0", "1.0", None),
        ("null", "1", "needs a source"),
        ("NaN", "1", "0 to 1, but one has nan"),
        ("0", "2", "0 to 1, but one has 2"),
        ('"0"', '"1"', "neither a node's name nor its place"),
    ],
)
def test_a_link_of_d3_never_invents_a_node(run, source, target, message):
    link = f'{{"source": {source}, "target": {target}}}'
    text = f'{{"nodes": [{{"name": "a"}}, {{"name": "b"}}], "links": [{link}]}}'
    supplies = "node,capacity\na,1\nb,-1\n"
    said = run(text, "--default-capacity", "0", nodes=supplies, name="d3.json", code=2 if message else 0)
    assert (message or "2 nodes, 1 link") in said


ABC_LISTED = '*Vertices 3\n1 "a"\n2 "b"\n3 "c"\n'
WEIGHT = "--column=bandwidth=weight"


@pytest.mark.parametrize(
    "links",
    [
        '*Vertices 3\n2 "b"\n1 "a"\n3 "c"\n*Matrix\n0 1 0\n1 0 1\n0 1 0\n',
        '*Vertices 3\n001 "a"\n002 "b"\n003 "c"\n*Edges\n1 2 1\n02 3 1\n',
        '*Vertices 3\n001 "a"\n03 "c"\n2 "b"\n*Edges\n1 2\n2 3\n',
        f"{ABC_LISTED}*Edgeslist\n1 2\n2 -3\n",
        f"{ABC_LISTED}*Edges\n1 2 c Blue\n2 3 1\n",
    ],
)
def test_pajek_goes_by_the_numbers_of_its_vertices(run, links):
    run(links, WEIGHT, nodes=ABC)
    assert energy() == WIDE


def test_a_link_without_a_weight_has_1(run):
    for links in gexf(edges('weight="4"')), "*Vertices 3\n*Edges\n1 2 4\n2 3\n":
        run(links, WEIGHT)
        assert solution("bandwidth") == [4, 1]
    run(gexf(edges()), WEIGHT)
    assert solution("bandwidth") == [1, 1]


@pytest.mark.parametrize("rest", ["1/2", "c Blue 0.5", "nan"])
def test_a_weight_that_cannot_be_read_does_not_pass_for_1(run, rest):
    assert "line 3" in run(f"*Vertices 3\n*Edges\n1 2 {rest}\n2 3\n", WEIGHT, code=2)


def test_a_weight_that_changes_with_time_is_refused_for_that(run):
    declared = '<attributes class="edge"><attribute id="weight" title="weight"/></attributes>'
    edge = '<edge source="1" target="2" weight="9"><attvalue for="weight" value="0.5" start="1"/></edge>'
    refusal = run(gexf(edge, before=declared), WEIGHT, code=2).splitlines()[-1]
    assert "changes with time" in refusal and "--column" not in refusal


def test_a_colour_may_come_before_a_place_and_nothing_else_may(run):
    listed = '*Vertices 3\n1 "a" {} Blue 0.25 0.75 circle\n2 "b"\n3 "c"\n*Edges\n1 2\n2 3\n'
    run(listed.format("ic"), nodes=ABC)
    header, first = Path("out/nodes.csv").read_text().splitlines()[:2]
    assert {"ic": '"Blue"', "x": "0.25", "y": "0.75"}.items() <= {
        *zip(header.split(","), first.split(","), strict=True)
    }
    assert "where a key should" in run(listed.format("tint"), nodes=ABC, code=2)


@pytest.mark.parametrize(
    ("links", "count"),
    [
        ('*Vertices 3\n*Edges :1 "road"\n1 2\n*Edges :2 "rail"\n2 3\n', 2),
        ("*Vertices 3\n*Edges\n1: 1 2 1\n2: 2 3 1\n", 2),
        ("*Vertices 3\n*Matrix\n0 1 0\n1 0 0\n0 0 0\n*Matrix\n0 0 0\n0 0 1\n0 1 0\n", 2),
        (gexf(edges('kind="road"', 'kind="rail"')), 2),
        ("*Vertices 3\n*Arcs\n1 2\n*Edges\n2 3\n", 1),
    ],
)
def test_merged_relations_are_mentioned(run, links, count):
    assert ("2 relations" in run(links)) == (count == 2) and energy() == WIDE


def test_a_space_in_a_namespace_does_no_harm(run):
    graph = f"<graph>{NODES.replace('nodes>', 'x:y>')}{edges()}</graph>"
    run(f'<graphml xmlns="http://graphml.graphdrawing.org/xmlns" xmlns:x="urn:x ">{graph}</graphml>')
    assert energy() == WIDE
