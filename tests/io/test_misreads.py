"""Tables that do not hang together are read anew or refused, and odd but true networks still solve."""

import csv
import pickle
from pathlib import Path

import pytest
from user_files import capacities

from netalloc import open_result

# Solved on paper, for the path from a supply of 5 over a relay to a demand of 2, with W = 1 and R = 0.1.
PATH_ENERGY = pytest.approx(1 / 2 + 1 / 20 + 1 / 22, abs=1e-8)
PATH = "source,target\n1,2\n2,3\n"
BUSES = "id,capacity\n1,5\n2,0\n3,0\n"
ABC = "node,capacity\na,5\nb,0\nc,-2\n"
RELAYS = "--default-capacity=0"


def energy():
    return open_result("out/solution.nc").energy


def refusal(printed):
    return printed.splitlines()[-1]


@pytest.mark.parametrize("heading", ["bus", "node", "station"])
@pytest.mark.parametrize("as_workbook", [False, True])
def test_a_loads_own_number_is_not_taken_for_its_bus(solve, heading, as_workbook):
    def solve_with(loads):
        if not as_workbook:
            return solve({"l.csv": PATH, "b.csv": BUSES, "d.csv": loads}, "--column=node=id")
        sheets = {"lines": PATH, "buses": BUSES, "loads": loads}
        return solve({"w.xlsx": sheets}, "--column=node=id", "--sheet=buses", "--sheet=loads")

    code, said = solve_with(f"id,{heading},demand\n1,3,2\n")
    assert code == 2 and f"'id' and '{heading}'" in said and "the heading node, and delete the other" in said
    assert solve_with("node,demand\n3,2\n")[0] == 0 and energy() == PATH_ENERGY


@pytest.mark.parametrize("heading", ["node", "bus", "load_bus"])
def test_a_bus_counts_despite_a_typo_in_it(solve, heading):
    loads = f"id,{heading},demand\n1,3,1\n2,22,1\n"
    code, said = solve({"l.csv": PATH, "b.csv": BUSES, "d.csv": loads}, "--column=node=id")
    assert code == 2 and f"'id' and '{heading}'" in said


def test_a_bus_counts_in_the_only_table_unless_that_lists_all_nodes_by_their_ids(run):
    said = run(PATH, "--column=node=id", RELAYS, nodes="id,bus,capacity\n1,3,-2\n2,1,5\n", code=2)
    assert "use --column node=bus" in said
    run(PATH, "--column=node=id", nodes="id,bus,capacity\n1,3,5\n2,1,0\n3,2,-2\n")
    assert capacities() == {"1": 5, "2": 0, "3": -2}


def test_a_bus_counts_although_all_loads_are_on_it_and_their_table_comes_first(solve):
    loads = "id,bus,demand\n1,3,1\n2,3,0.5\n3,3,0.5\n"
    code, said = solve({"l.csv": PATH, "d.csv": loads, "b.csv": BUSES}, "--column=node=id")
    assert code == 2 and "'id' and 'bus'" in said


def test_plants_do_not_become_nodes_without_links(solve):
    files = {
        "l.csv": "source,target,bandwidth\nN,S,3\n",
        "plants.csv": "name,bus,p_nom\nN hydro,N,4\nN solar,N,1\n",
        "towns.csv": "node,demand\nS,2\n",
    }
    code, said = solve(files, "--column=node=name", "--column=capacity=p_nom")
    assert code == 2 and "'name' and 'bus'" in said and "use --column node=bus" in said
    assert solve(files, "--column=node=bus", "--column=capacity=p_nom", "--join=add")[0] == 0
    assert energy() == pytest.approx(2 / 11)  # half of 2² R / (1 + R)

    files["stations.csv"] = "name,kV\nN,380\nS,380\n"  # which --column node=bus would not fit
    assert "--column" not in refusal(solve(files, "--column=node=name", "--column=capacity=p_nom")[1])
    files["plants.csv"] = "name,p_nom\nN hydro,4\nN solar,1\nN wind,1\n"
    code, said = solve(files, "--column=node=name", "--column=capacity=p_nom")
    assert code == 2 and "plants.csv and the links of l.csv have hardly a node in common" in said


def test_names_that_are_off_by_one_lose_to_the_index_of_pandas(run):
    nodes = ",name,capacity\n0,1,5\n1,2,0\n2,3,-2\n"
    said = run("source,target\n0,1\n1,2\n", "--column=node=name", RELAYS, nodes=nodes, code=2)
    assert "'name' and column 1" in said


@pytest.mark.parametrize(
    ("tables", "flags"),
    [
        ([BUSES.replace("id", "bus"), "id,bus,demand\n1,3,1\n2,3,1\n"], ["--column=node=bus", "--join=add"]),
        ([BUSES.replace("id", "station"), "id,station,demand\n1,3,2\n"], ["--column=node=station"]),
        ([BUSES, "id,bus,demand\n3,3,2\n"], ["--column=node=id"]),
        ([BUSES, "id,x,y,demand\n3,1,2,2\n"], ["--column=node=id"]),
        ([BUSES, "id,zone,demand\n1,1,0\n2,1,0\n3,1,2\n"], ["--column=node=id"]),
        ([BUSES, "node,priority,demand\n3,1,2\n"], ["--column=node=id"]),
        (["id,rank,capacity\n1,3,5\n2,1,0\n3,2,0\n", "id,demand\n3,2\n"], ["--column=node=id"]),
        (["id,zone,capacity\n1,1,5\n3,2,-2\n"], ["--column=node=id", RELAYS]),
        (["node,zone,capacity\n1,1,5\n2,1,0\n3,2,-2\n9,2,0\n"], []),
    ],
)
def test_a_column_that_matches_the_links_by_chance_does_no_harm(solve, tables, flags):
    code, said = solve({"l.csv": PATH} | {f"{k}.csv": text for k, text in enumerate(tables)}, *flags)
    assert code == 0 and energy() == PATH_ENERGY, said


@pytest.mark.parametrize("flags", [[], [RELAYS]])
@pytest.mark.parametrize(
    ("links", "nodes", "finding"),
    [
        (PATH, ABC, "the table lists 'a', 'b', 'c', but the links join '1', '2', '3'"),
        (PATH + "3,4\n", ABC + "1,1\n", "hardly a node in common"),
        ("source,target\nA,B\nB,C\n", ABC, "for 'a', did you mean 'A'"),
        (
            "source,target\na;b;3,5\nb;c;1,5\n",
            ABC,
            "line 2: 'a;b;3' looks like several cells with semicolons",
        ),
        ("source\ttarget\na\tb 1 100\nb\tc 1 200\n", ABC, "'b 1 100' looks like several cells with spaces"),
        ("source\ttarget\tkm\na\tb\t5\na\tc\t5\nb c\t5\n", ABC, "line 4: 'b c' looks like several cells"),
        ("a\tpp\tb\nb\tpp\tc\n", ABC, "2 of the 2 links end at 'pp'"),
        ("a pp b\nb pd c\n", ABC, "--column target=3"),
        ("1 pp 2\n2 pp 3\n", "node,capacity\n1,5\n3,-2\n", "--column target=3"),
        ("1 pp 2\n1 pp 3\n1 pp 4\n", "node,capacity\n1,5\n", "--column target=3"),
        ("1 pp 2\n2 pd 3\n3 pp 4\n4 pd 1\n", "node,capacity\n1,5\n", "--column target=3"),
        ("a pp x\na pp y\n", "node,capacity\na,5\n", "--column target=3"),
        ("a pp b c\nb pp c\n", ABC, "Write one link a line"),
    ],
)
def test_a_trace_of_misread_columns_is_refused_without_the_advice_to_add_nodes(
    run, links, nodes, finding, flags
):
    said = refusal(run(links, *flags, nodes=nodes, code=2))
    assert finding in said and "split or chosen wrongly" in said and "--default-capacity" not in said


def test_the_third_word_as_the_target_gives_links_that_can_be_read_back(run):
    run("a\tpp\tb\nb\tpp\tc\n", "--column", "target=3", nodes=ABC)
    assert energy() == PATH_ENERGY
    with open("out/links.csv") as file:
        assert [(row["source"], row["target"]) for row in csv.DictReader(file)] == [("a", "b"), ("b", "c")]


@pytest.mark.parametrize(
    ("links", "nodes", "flags", "n_nodes"),
    [
        ("a hub 3\nb hub 1.5\nc hub 2\n", ABC, [], 4),
        ("a hub road\nb hub rail\nc hub road\n", ABC, [], 4),
        ("a hub b\nb hub c\nc hub a\n", ABC + "hub,0\n", [], 4),
        ("1 0 2\n2 0 3\n3 0 1\n", "node,capacity\n1,5\n3,-2\n", [], 4),
        ("1 hub 2\n2 hub 1\n", "node,capacity\n1,5\n2,-2\n", ["--column=bandwidth=3"], 3),
        ("1 hub 2\n2 hub 1\n", "node,capacity\n1,5\n2,-2\n", ["--column=target=2"], 3),
        ("source target via\na hub b\nb hub c\n", ABC, [], 4),
        ("1 x 1\n1 y 2\n2 x 2\n2 z 1\n", "node,capacity\n1,5\n2,5\n", [], 5),
        ("source,target\n1,2\n2,Depot\n2,Depot 2\n", "node,capacity\n1,5\n", [], 4),
        ("source;target\nA;1,2\n1,2;B\n", "node,capacity\nA,5\n", [], 3),
        (PATH, "node,capacity,units\n1,5,1\n3,-3,2\n7,0,3\n", [], 4),
        ("1 x 2\n2 y 1\n", "node,capacity\n1,5\n2,5\n", [], 4),
        ("Hub\tHub 1\nHub\tHub 2\n", "node,capacity\nHub,5\n", [], 3),
        ("source,target\nLee Kim,1\nKim Lee,1\n", "node,capacity\n1,5\n", [], 3),
        ("New York\tBoston\nSan Jose\tBoston\n", "node,capacity\nBoston,5\n", [], 3),
        ('source,target\n"0,1","1,1"\n"1,1","1,0"\n', 'node,capacity\n"0,1",5\n', [], 3),
        ("1 2\t3\n3\t4\n", "node,capacity\n1 2,5\n", [], 3),
        ("a b\n", ABC + "".join(f"lone{k},1\n" for k in range(20)), [], 23),
        ("".join(f"{k} {k + 1}\n" for k in range(50)), "node,capacity\n7,5\n99,1\n", [], 52),
        ("1.0 2.0\n2.0 3.0\n", "node,capacity\n1,5\n3,-2\n", [], 3),
    ],
)
def test_stars_lone_nodes_few_suppliers_and_odd_names_still_solve(run, links, nodes, flags, n_nodes):
    run(links, RELAYS, *flags, nodes=nodes)
    assert len(capacities()) == n_nodes


def test_scattered_numbers_name_nodes_although_another_column_matches_too(solve):
    links = "source,target\n" + "".join(f"{k},{k + 1}\n" for k in range(50))
    files = {"l.csv": links, "b.csv": "id,capacity\n0,5\n", "d.csv": "id,houses,demand\n17,9,1\n44,30,2\n"}
    assert solve(files, "--column=node=id", RELAYS)[0] == 0 and capacities()["44"] == -2


def test_a_further_table_may_list_lone_nodes_only(solve):
    files = {"l.csv": PATH, "b.csv": "node,capacity\n1,5\n2,0\n3,-2\n4,0\n", "d.csv": "node,demand\n4,1\n"}
    assert solve(files)[0] == 0 and capacities() == {"1": 5, "2": 0, "3": -2, "4": -1}


@pytest.mark.parametrize("flags", [[], ["--decimal", ","]])
@pytest.mark.parametrize(
    "links",
    [
        "1;2;7,5\n2;3;0,5\n",
        "1\t2\t7,5\n2\t3\t0,5\n",
        "1 2 7,5\n2 3 0,5\n",
        "% sym weighted\n1 2 4\t1700\n2 3 4\t1800\n",
        "1\t2\t4\n2 3\t4\n",
    ],
)
def test_a_list_is_split_at_the_delimiter_that_leaves_none_in_its_names(run, links, flags):
    run(links, RELAYS, *flags)
    assert energy() == PATH_ENERGY and len(capacities()) == 3


@pytest.mark.parametrize(
    "links",
    [
        "Our grid\n\n1\t2\t0.5\n2\t3\t7.5\n",
        "Our grid\n1 2 0.5\n2 3 7.5\n",
        "Our own grid\n\n1 2 0.5\n2 3 7.5\n",
        "Our grid\n1 2\n2 3\n",
        "Our grid\n\n1 2 4\n2 3 4\n",
        "Grid 2020\n1\t2\n2\t3\n",
        "Lines from north to south,,\nAs of May,,\n,,\n1,2,4\n2,3,4\n",
    ],
)
def test_a_title_above_a_list_of_links_is_skipped_with_a_note(run, links):
    assert "was taken for a title" in run(links)
    assert energy() == PATH_ENERGY


def test_the_advice_on_a_first_line_works_below_a_title(run):
    links = "Our grid\nx\ty\t1\ny\tz\tfar\nz\t1\t2\n"
    run(links, "--first-line=data", RELAYS)
    assert set(capacities()) == {"1", "2", "3", "x", "y", "z"}
    assert "--first-line header" in run("Our own grid\n1 2 4\n2 3 4\n", code=2)
    run(None, "--first-line=header")
    assert energy() == PATH_ENERGY


@pytest.mark.parametrize(
    "links",
    [
        "V1 V2\n1 1 2\n2 2 3\n",  # R leaves out the heading of its row numbers
        ",a,b,km\n0,x,y,1.5\n1,y,z,2.5\n",
        "node,capacity\n1,5\n2,3\n",
        "to from\n1 2\n2 3\n",
        "id from to\n1\t1\t2\n2\t2\t3\n",
        "x y\nx 1\n1 2\n",
        "x y\n\nv w\n\n1 2\n",
        "x|y\nx|z 1\n",
        "Town 1,Town 2\nTown 3,Town 2\n",
        "Town 1\tTown 2\nTown 3\tTown 2\n",
        "Town 1\tPort\nFarm\tPort\n",
        "Nr,Von,Nach\n\n1,2,3\n2,3,1\n",
        "a,b,bandwidth\n\n1,2,0.5\n2,3,0.5\n",
        "7\n1 2\n2 3\n",
    ],
)
def test_a_header_or_a_link_is_not_taken_for_a_title(run, links):
    assert "no column named source and target" in run(links, RELAYS, code=2)


def test_a_control_byte_is_harmless_in_a_label_and_named_in_a_node(run):
    run(PATH, nodes="node,name,capacity\n1,we\x02ll,5\n2,pump,0\n3,farm,-2\n")
    assert energy() == PATH_ENERGY
    said = run("source,target\n1,2\n2\x02,3\n", RELAYS, code=2)
    assert "line 3: the source '2\\x02' holds a control character" in said


def test_a_binary_file_is_still_another_format(run):
    Path("links.pickle").write_bytes(pickle.dumps([(1, 2), (2, 3)]))
    assert "a format that netalloc does not read" in run(None, name="links.pickle", code=2)


def test_a_column_that_hardly_matches_loses_even_under_the_heading_node(run):
    said = run(PATH, RELAYS, nodes="node,code,capacity\nplant,1,5\ntown,3,-2\n", code=2)
    assert "use --column node=code" in said


def test_the_heading_node_is_clearer_than_bus(solve):
    files = {"l.csv": PATH, "b.csv": BUSES.replace("id", "bus"), "d.csv": "bus,node,demand\n1,3,2\n"}
    assert "'bus' and 'node'" in solve(files, "--column=node=bus")[1]


def test_a_graph_file_says_itself_what_its_nodes_are(run):
    nodes = "".join(f'<node id="{k}"><data key="b">{k % 3 + 1}</data></node>' for k in (1, 2, 3))
    links = '<edge source="1" target="2"/><edge source="2" target="3"/>'
    run(f'<graphml><key id="b" for="node" attr.name="bus"/><graph>{nodes}{links}</graph></graphml>')
    assert energy() == PATH_ENERGY
    run("x;y;1 2 {}\nx;z;1 2 {}\n", nodes="node,capacity\n2,5\n")
    assert len(capacities()) == 3


@pytest.mark.parametrize(
    ("links", "n_nodes"),
    [
        ("x y 0.5\n\n2 w 1.5\nw u 2.5\n", 5),  # a gap does not make a link a title
        ("Our grid\n# of 2020\n1\t2\n2\t3\n", 3),
        ("1 2 old,low road\n2 3 new,high road\n", 3),
    ],
)
def test_links_at_the_top_of_a_list_are_kept(run, links, n_nodes):
    run(links, RELAYS, nodes="node,capacity\n2,5\n")
    assert len(capacities()) == n_nodes


@pytest.mark.parametrize(
    ("links", "finding"),
    [
        ("from,to,2020\n1,2,5\n2,3,5\n", "--column source=from"),
        (",1,2\n1,0,1\n2,1,0\n", "no column named source and target"),
        ("0 1 0\n1 0 1\n0 1 0\n", "looks like an adjacency matrix"),
    ],
)
def test_a_header_with_numbers_and_a_matrix_are_no_lists(run, links, finding):
    assert finding in run(links, RELAYS, code=2)
