"""A file with several readings gives the right network, or a refusal that says how to choose."""

import re
import shlex
import subprocess
import sys
import zipfile
from pathlib import Path

import openpyxl
import pytest

from netalloc import open_result

ABC = "node,capacity\nA,5\nB,0\nC,-2\n"
# With W = 1 and R = 0.1 the second link is full, and the first carries 10/11.
PATH = pytest.approx(1 / 2 + 1 / 20 + 1 / 22, abs=1e-8)


def result(name):
    return open_result("out/solution.nc")[name].values


def energy():
    return open_result("out/solution.nc").energy


def suggested(error):
    """Return each flag that an error message suggests, as a list of arguments."""
    return [shlex.split(flag) for flag in re.findall(r"--[a-z-]+ (?:'[^']+'|[^\s,;]+)", error)]


def workbook(hidden=(), **sheets):
    """Write l.xlsx, with a sheet of rows for each keyword."""
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        sheet.sheet_state = "hidden" if title in hidden else "visible"
        for row in rows:
            sheet.append(row)
    book.active = len(sheets) - 1
    book.save("l.xlsx")


def test_it_starts_by_saying_how_it_read_each_file(run):
    links = "Lines of 2020\nFrom,To,Bandwidth (MW),owner\nA,B,1,us\nB,C,1,them\n"
    printed = run(links, "--column=source=From", "--column=target=To", nodes=ABC)
    assert "--column source=From --column target=To" in run(links, nodes=ABC, code=2)
    (line,) = re.findall("read l.txt.*", printed)
    for part in (
        "header in line 2",
        "source = 'From'",
        "bandwidth = 'Bandwidth (MW)'",
        "'owner'",
        "skips line 1",
    ):
        assert part in line
    assert "no header" in run("A B\nB C\n", nodes=ABC)


def test_links_in_series_save_what_more_bandwidth_saves(run):
    run("A,B\nB,C\n", "--friction", "10", nodes=ABC)
    assert result("multiplier") == pytest.approx([0, 0.9], abs=1e-7)


def test_gml_as_igraph_writes_it(run):
    run(
        """Creator "igraph" Version 1 graph [ directed 0
        node [ id 0 name "A" ] node [ id 1 name "B" ] node [ id 2 name "C" ]
        edge [ source 2 target 1 resistance 2e-05 bandwidth 1e+09 label "route directed 1 north" ]
        edge [ source 1 target 0 resistance 3 bandwidth Inf ] ]""",
        nodes=ABC,
    )
    assert result("resistance").tolist() == [2e-5, 3]
    assert result("bandwidth").tolist() == [1e9, float("inf")]
    assert (result("current") < 0).all()
    assert "route directed 1 north" in Path("out/links.csv").read_text()


@pytest.mark.parametrize(
    "links",
    [
        "# Format: source target weight\n1 2 1\n2 3 1\n",
        "source,target\n1.0,2\n2,3.0\n",
        "1.000e+00 2.000e+00\n2.000e+00 3.000e+00\n",
        "source,target\n1,2\n# 1,3\n2,3\n",
        "<END OF METADATA>\n~\tinit_node\tterm_node\tlength\t;\n\t1\t\t2\t6\t9\t;\n\t2\t\t3\t4\t9\t;\n",
        "1 2 {'weight': 4}\n2 3 {}\n",
        "*Vertices 3\n*Edges\n1 2\n2 3\n",
        "%%MatrixMarket matrix coordinate pattern symmetric\n3 3 2\n2 1\n3 2\n",
    ],
)
def test_the_path_as_people_write_it(run, links):
    run(links)
    assert energy() == PATH


@pytest.mark.parametrize("end", ["\r", "\r\n"])
def test_a_graph_file_with_other_line_ends(run, end):
    lines = ["*Vertices 3", '1 "A"', '2 "B"', '3 "C"', "*Edges", "1 2", "2 3", ""]
    run(end.join(lines), nodes="node,capacity\nA,5\nB,0\nC,-2\n", name="l.net")
    assert energy() == PATH


def test_a_list_without_a_header_keeps_its_first_link(run):
    run("plant junction 3\njunction town 3\n", nodes="node,capacity\nplant,5\njunction,0\ntown,-2\n")
    assert energy() == PATH


def test_a_count_line_is_a_question(run):
    links, nodes = "4 3\n1 2\n2 3\n3 4\n", "node,capacity\n1,5\n2,0\n3,0\n4,-2\n"
    as_link, as_counts = suggested(run(links, nodes=nodes, code=2))
    run(links, *as_counts, nodes=nodes)
    assert energy() == pytest.approx(0.630152672, abs=1e-8)
    run(links, *as_link, nodes=nodes)
    assert len(result("current")) == 4


def test_a_row_that_may_be_a_comment_is_a_question(run):
    links = "source,target\nA,B\n#A,C\nB,C\n"
    as_comment, _ = suggested(run(links, nodes=ABC, code=2))
    assert "skips line 3" in run(links, *as_comment, nodes=ABC)
    assert energy() == PATH
    run("source,target\n#1,B\nB,C\n", nodes=ABC.replace("A", "#1"))
    assert energy() == PATH


@pytest.mark.parametrize(
    "demands", ["node,demand\nC,2\n", "node,demand\nA,0\nB,0\nC,2\n", "node,capacity\nC,-2\n"]
)
def test_supplies_and_demands_in_two_tables_both_count(run, demands):
    Path("d.csv").write_text(demands)
    assert "not used" not in run("A,B\nB,C\n", "--nodes", "d.csv", nodes="node,capacity\nA,5\nB,0\n")
    assert energy() == PATH


def test_a_hidden_sheet_is_read_only_if_asked_for(run):
    header = ["source", "target"]
    workbook(hidden=["old"], old=[header, [1, 3]], new=[header, [1, 2], [2, 3]])
    assert "sheet 'new'" in run(None, name="l.xlsx")
    assert energy() == PATH
    run(None, "--sheet", "old", name="l.xlsx")
    assert len(result("current")) == 1
    workbook(hidden=["old"], old=[header, [1, 3]], notes=[["to", "do"], ["a", "b"]])
    assert "'old' (hidden)" in run(None, name="l.xlsx", code=2)
    workbook(summer=[header, [1, 3]], winter=[header, [1, 2], [2, 3]])
    run(None, *suggested(run(None, name="l.xlsx", code=2))[1], name="l.xlsx")
    assert energy() == PATH


def test_text_that_looks_like_a_number_stays_text(run):
    run("source,target,a,b,c,d\n1,2,12.10,1E5,+41,12.1\n2,3,,,,\n")
    assert [*openpyxl.load_workbook("out/solution.xlsx")["links"].values][1][2:6] == (
        "12.10",
        "1E5",
        "+41",
        12.1,
    )


def test_a_formula_without_a_value_is_called_that(run):
    workbook(links=[["source", "target", "bandwidth"], [1, 2, 1], [2, 3, "=C2*2"]])
    assert re.search("row 3.*formula with no stored value", run(None, name="l.xlsx", code=2))


@pytest.mark.parametrize(
    ("heading", "cells"), [("Type", ("Directed", "Directed")), ("in_service", ("True", "False"))]
)
def test_a_column_that_changes_the_meaning_gets_a_note(run, heading, cells):
    assert f"the column '{heading}'" in run(f"Source,Target,{heading}\n1,2,{cells[0]}\n2,3,{cells[1]}\n")


def test_the_flag_fills_the_bandwidths_that_are_missing(run):
    links = "source,target,bandwidth\n1,2,3\n2,3,\n"
    assert "--bandwidth" in run(links, code=2)
    assert re.search("1 .*bandwidth", run(links, "--bandwidth", "0.5"))
    assert result("bandwidth").tolist() == [3, 0.5]


def test_yed_labels_and_positions(run):
    shape = '<y:ShapeNode><y:Geometry x="{}" y="0"/><y:NodeLabel>{}</y:NodeLabel></y:ShapeNode>'
    shape = f'<data key="d">{shape}</data>'
    nodes = "".join(f'<node id="n{k}">{shape.format(40 * k, name)}</node>' for k, name in enumerate("ABC"))
    printed = run(
        '<graphml xmlns="http://graphml.graphdrawing.org/xmlns" xmlns:y="http://www.yworks.com/xml/graphml">'
        f'<key for="node" id="d" yfiles.type="nodegraphics"/><graph edgedefault="undirected">{nodes}'
        '<edge source="n0" target="n1"/><edge source="n1" target="n2"/></graph></graphml>',
        nodes=ABC,
    )
    assert energy() == PATH
    assert "B – C" in printed
    assert "80" in Path("out/nodes.csv").read_text()


@pytest.mark.parametrize(
    "links", ["graph G { 1 -- 2; 2 -- 3 }", "p edge 3 2\ne 1 2\ne 2 3\n", "<html></html>"]
)
def test_other_formats_are_refused_as_such(run, links):
    assert "a format that netalloc does not read" in run(links, code=2)


def six_million_rows(path):
    workbook(links=[["source", "target"], [1, 2]])
    with (
        zipfile.ZipFile("l.xlsx") as small,
        zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, True, 1) as large,
    ):
        for name in small.namelist():
            row = b"<row><c><v>1</v></c><c><v>2</v></c></row>"
            large.writestr(name, small.read(name).replace(b"</sheetData>", row * 6_000_000 + b"</sheetData>"))


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces the cap")
@pytest.mark.parametrize(
    ("write", "cause"),
    [
        (lambda path: path.write_text("graph [ " + "a [ " * 2000 + "] " * 2001), "nested more than 50 deep"),
        (
            lambda path: path.write_text("source,target" + ",c" * 20_000 + "\n1,2" + ",0" * 20_000),
            "1,?000 columns",
        ),
        (six_million_rows, "100 MB once unpacked"),
    ],
)
@pytest.mark.slow
def test_files_past_the_limits_are_refused_under_a_cap_on_memory(run, write, cause):
    run("1,2\n")
    write(Path("large"))
    program = (
        "import resource, sys; resource.setrlimit(resource.RLIMIT_DATA, (2**30, 2**30));"
        "from netalloc.cli import main; sys.exit(main(sys.argv[1:]))"
    )
    arguments = "solve", "--nodes", "n.csv", "--links", "large", "--out", "out"
    done = subprocess.run([sys.executable, "-c", program, *arguments], capture_output=True, text=True)
    assert done.returncode == 2
    assert re.search(cause, done.stderr)
    assert len(done.stderr.splitlines()) < 4
