"""The flags that a refusal suggests lead to the network that was meant."""

import os
import re
import shlex
import threading
from pathlib import Path

from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from user_files import capacities

from netalloc import open_result

MEANT = {"well": 3, "farm": -2}
MISREAD = re.compile("Which names the nodes|split or chosen wrongly")


def table(columns):
    """Return the CSV text of columns that are given as (heading, cells)."""
    return "".join(f"{','.join(map(str, row))}\n" for row in zip(*([k, *v] for k, v in columns), strict=True))


@st.composite
def untidy_files(draw):
    """Draw files that hold the network MEANT under other headings, and with columns that mislead."""
    node = st.sampled_from(["node", "id", "name", "bus", "code"])
    supply = draw(st.sampled_from(["capacity", "supply", "Generation (MW)"]))
    demand = draw(st.sampled_from(["demand", "load", "Peak demand"]))
    ends = draw(st.sampled_from([("source", "target"), ("from", "to"), ("bus0", "bus1")]))
    if draw(st.booleans()):
        parts = [[(draw(node), ["well", "farm"]), (supply, [3, 0]), (demand, [0, 2])]]
    else:
        parts = [[(draw(node), ["well"]), (supply, [3])], [(draw(node), ["farm"]), (demand, [2])]]
    for columns in parts:
        other = draw(st.sampled_from(["owner", "name", "label", "id", ""]))
        if other and other != columns[0][0]:
            columns.append((other, [f"Old {name}" for name in columns[0][1]]))
    tables = [table(draw(st.permutations(columns))) for columns in parts]
    links = table([(ends[0], ["well"]), (ends[1], ["farm"])])
    if draw(st.booleans()):
        return {"w.xlsx": {"lines": links} | {f"part{k}": text for k, text in enumerate(tables)}}
    return {"l.csv": links} | {f"{k}.csv": text for k, text in enumerate(tables)}


def advice(refusal):
    """Return the flags that a refusal suggests outright: no denial, blank to fill in or "if it has no …"."""
    outright = refusal.split("netalloc: ")[-1].partition("; if it has no header")[0]
    flags = [shlex.split(flag) for flag in re.findall(r"--[a-z-]+ (?:'[^']+'|[^\s,;]+)", outright)]
    return [
        f"{name}={value.rstrip('.')}" for name, value in flags if not re.search(r"=(HEADING)?\.?$", value)
    ]


def follow_advice(solve, files):
    """Add the flags that each refusal suggests, and return whether the files were solved in the end."""
    flags = []
    code, said = solve(files)
    while code and (more := advice(said)):
        assert code == 2 and not {*more} & {*flags}, said
        flags += more
        code, said = solve(files, *flags)
        if any(flag.startswith(("--default-capacity", "--column=node", "--column=target")) for flag in more):
            assert not MISREAD.search(said), (flags, said)
    assert code in (0, 2), said
    return code == 0


@settings(max_examples=300, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(untidy_files())
def test_following_the_advice_gives_the_network_that_was_meant(solve, files):
    if follow_advice(solve, files):
        assert capacities() == MEANT


@st.composite
def grids(draw):
    """Draw a path as power-system programs export it, with its nodes' names and the capacities meant.

    Generators and loads have identifiers of their own, which may be the names of buses by chance.
    """
    n, first = draw(st.integers(3, 6)), draw(st.integers(0, 1))
    buses = draw(st.sampled_from([[str(first + k) for k in range(n)], list("ABCDEF"[:n])]))
    own = draw(st.sampled_from(["id", "name"]))
    on_bus = draw(st.sampled_from(["bus", "node", "Bus ID", "GEN_BUS", "station"]))
    ends = draw(st.sampled_from([("source", "target"), ("from_bus", "to_bus")]))
    files = {"l.csv": table([(ends[0], buses[:-1]), (ends[1], buses[1:])])}
    if draw(st.booleans()):
        files["buses.csv"] = table([(draw(st.sampled_from([own, "node"])), buses), ("kV", [380] * n)])
    meant = dict.fromkeys(buses, 0)
    for file, heading, value in ("gens.csv", "capacity", 5), ("loads.csv", "demand", 2):
        places = draw(st.lists(st.sampled_from(buses), min_size=1, max_size=n, unique=True))
        prefix = draw(st.sampled_from(["", "unit "]))
        identifiers = [f"{prefix}{first + k}" for k in range(len(places))]
        columns = [(own, identifiers), (on_bus, places), (heading, [value] * len(places))]
        files[file] = table(draw(st.permutations(columns)))
        for bus in places:
            meant[bus] += value if heading == "capacity" else -value
    return files, meant


@settings(max_examples=200, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(grids())
def test_the_advice_never_takes_a_units_own_identifier_for_its_bus(solve, grid):
    files, meant = grid
    if follow_advice(solve, files):
        assert capacities() == meant


@st.composite
def bare_lists(draw):
    """Draw a path as a list of links without a header, and a table that lists some or all of its nodes."""
    nodes = draw(st.sampled_from([["1", "2", "3", "4"], ["a", "b", "c", "d"]]))
    line = draw(
        st.sampled_from(
            [
                "{} {}",
                "{},{}",
                "{};{};3,5",
                "{}\t{}\t3,5",
                "{} {} 1\t100",
                "{}\t{} 1 100",
                "{}\tpp\t{}",
                "{} pp {}",
            ]
        )
    )
    title = draw(st.sampled_from(["", "% a comment\n", "My network\n\n", "The roads of 2020, north\n\n"]))
    links = title + "".join(line.format(*nodes[k : k + 2]) + "\n" for k in range(3))
    meant = dict(zip(nodes, [5, 0, 0, -2], strict=True))
    listed = nodes if draw(st.booleans()) else [nodes[0], nodes[-1]]
    return {"l.csv": links, "n.csv": table([("node", listed), ("capacity", map(meant.get, listed))])}, meant


@settings(max_examples=128, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(bare_lists())
def test_the_advice_on_a_list_without_a_header_leads_to_its_links(solve, case):
    files, meant = case
    assert follow_advice(solve, files) and capacities() == meant
    solved, path = open_result("out/solution.nc"), list(meant)
    assert solved.node[solved.source].values.tolist() == path[:-1]
    assert solved.node[solved.target].values.tolist() == path[1:]


def test_advice_that_would_misread_the_files_is_not_given(solve):
    files = {"l.csv": "from,to\n1,2\n2,3\n", "n.csv": "id,station,capacity\n1,3,-2\n2,1,5\n"}
    code, said = solve(files)
    assert code == 2 and "'id' and 'station'" in said and "node=HEADING" in said and not advice(said)
    assert (
        solve(
            files,
            "--column=node=station",
            "--column=source=from",
            "--column=target=to",
            "--default-capacity=0",
        )[0]
        == 0
    )
    files["n.csv"] = "id,owner,capacity\n3,us,-2\n1,them,5\n"
    assert advice(solve(files)[1]) == ["--column=node=id"]


def test_row_names_are_not_made_sources_by_skipping_the_header(run):
    assert "--first-line header" not in run('"from" "to"\n"1" 2 3\n"2" 3 1\n', code=2)


def test_a_pipe_is_not_read_again_to_try_the_advice(run):
    os.mkfifo("pipe")
    threading.Thread(target=Path("pipe").write_text, args=["from,to\n1,2\n2,3\n"], daemon=True).start()
    assert "--column source=from --column target=to" in run(None, name="pipe", code=2)
