"""`netalloc solve` on tables as people save them."""

import csv
from pathlib import Path

import networkx as nx
import openpyxl
import pytest

from netalloc import __version__, open_result
from netalloc.cli import main
from netalloc.io.assembly.assemble import Request, read_network
from netalloc.io.outputs import result_files
from netalloc.io.tables import table

NODES = "node,capacity\nZürich,1500.5\n007,-2.25\nNA,-1\n"
LINKS = "source,target,bandwidth\nZürich,007,0.5\nZürich,NA,inf\n"
SOLVE = ["solve", "--nodes", "n.csv", "--links", "l.csv", "--out", "out"]


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write(NODES, LINKS)


def write(nodes, links=LINKS, encoding="utf-8"):
    Path("n.csv").write_bytes(nodes.encode(encoding))
    Path("l.csv").write_bytes(links.encode(encoding))


def rows(name):
    with open(f"out/{name}.csv", encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def test_the_outputs_of_a_case_solved_on_paper(capsys):
    assert main(SOLVE) == 0
    assert [row["node"] for row in rows("nodes")] == ["Zürich", "007", "NA"]
    assert [float(row["shortage"]) for row in rows("nodes")] == pytest.approx([0, 1.75, 1 / 11])
    assert [float(row["current"]) for row in rows("links")] == pytest.approx([0.5, 10 / 11])
    assert [row["state"] for row in rows("links")] == ["saturated", "unsaturated"]
    stored = open_result("out/solution.nc")
    assert stored.potential.sel(node="007") == pytest.approx(-1.75)
    assert stored.multiplier.values == pytest.approx([1.75 - 0.05, 0])
    assert Path("out/network.png").read_bytes().startswith(b"\x89PNG")
    printed = capsys.readouterr().out
    assert "3.25 before, 1.84091 after" in printed
    assert "Zürich – 007 (line 2)" in printed


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (NODES, "utf-8-sig"),
        (NODES.replace("\n", "\r\n"), "cp1252"),
        (NODES.replace("\n", "\r"), "utf-16-le"),
        (NODES.replace(",", "\t"), "utf-16"),
        (NODES.replace(",", ";").replace(".", ","), "cp1252"),
        (NODES.replace(",", ";").replace(".", ",").replace("1500", "1.500"), "utf-8"),
        (NODES.replace("1500.5", '"1,500.5"').replace("-", "−"), "utf-8"),
        (NODES.replace("1500", "1 500").replace("ü", "u\u0308"), "utf-8"),
        ("My grid, 2026\n\n" + NODES.replace("node,capacity", " Node , CAPACITY (MW)") + ",\n\n", "utf-8"),
        ('note,capacity,node\na,1500.5,Zürich\n,,\n"b,\nc",-2.25,007\n,-1e0,NA', "utf-8"),
    ],
)
def test_every_way_of_saving_reads_the_same(text, encoding):
    write(text, encoding=encoding)
    user = read_network(Request(Path("l.csv"), [Path("n.csv")]))
    assert user.names == ["Zürich", "007", "NA"]
    assert user.numbers["capacity"].tolist() == [1500.5, -2.25, -1]


@pytest.mark.parametrize(
    ("nodes", "links", "message"),
    [
        (NODES + "007,1\n", LINKS, "n.csv, line 5: the node '007' is repeated from line 3"),
        (NODES + "x,\n", LINKS, "n.csv, line 5: the capacity is missing"),
        (NODES + "x,NaN\n", LINKS, "n.csv, line 5: the capacity 'NaN' is not a number"),
        (NODES + "x,-inf\n", LINKS, "n.csv, line 5: the capacity must be a supply or a finite demand"),
        (NODES + "x,1,5\n", LINKS, "n.csv, line 5: more cells than the header's 2"),
        (NODES + 'x,"1,5"\n', LINKS, "n.csv, line 5: the capacity '1,5' does not fit"),
        (NODES + '"x,1\ny,2\n', LINKS, "n.csv, line 5: a quotation mark"),
        (
            "node;capacity\nx;1.500\n",
            LINKS,
            "n.csv, line 2: the capacity '1.500' may be a decimal or thousands",
        ),
        ("node,supply\nx,1\n", LINKS, "no column named capacity"),
        ("", LINKS, "n.csv is empty"),
        (NODES + "Total,1497.25\n", LINKS, "n.csv, line 5: 'Total' is the sum of the rows above"),
        (NODES, LINKS + "7,NA,1\n", "l.csv, line 4: unknown node '7'"),
        (NODES, LINKS + "NA,NA,1\n", "l.csv, line 4: a self-loop"),
        (NODES, LINKS + "007,NA,-1\n", "l.csv, line 4: the bandwidth must be zero or more"),
        (NODES, LINKS + "007,NA\n", "l.csv, line 4: the bandwidth is missing"),
        (NODES, LINKS.replace("bandwidth", "bandwith"), "is the column 'bandwith' the bandwidth?"),
    ],
)
def test_bad_tables_give_file_line_and_cause(capsys, nodes, links, message):
    write(nodes, links)
    assert main(SOLVE) == 2
    assert message in capsys.readouterr().err
    assert not Path("out").exists()


def test_another_code_page_must_be_named(capsys):
    write(NODES.replace("Zürich", "Łódź"), LINKS.replace("Zürich", "Łódź"), "cp1250")
    assert main(SOLVE) == 2
    assert "--encoding" in capsys.readouterr().err
    assert main([*SOLVE, "--encoding", "cp1250"]) == 0
    assert rows("nodes")[0]["node"] == "Łódź"


def test_names_are_never_formulas_and_results_can_be_read_back():
    write(*(text.replace("NA", "=1+$x^$") for text in (NODES, LINKS)))
    assert main(SOLVE) == 0
    assert rows("nodes")[2]["node"] == rows("links")[1]["target"] == "'=1+$x^$"
    cells = [
        (cell.value, cell.data_type) for cell in openpyxl.load_workbook("out/solution.xlsx")["nodes"]["A"]
    ]
    assert cells[2:] == [("007", "s"), ("=1+$x^$", "s")]
    assert main(["solve", "--nodes", "out/nodes.csv", "--links", "out/links.csv", "--out", "again"]) == 0
    assert Path("again/links.csv").read_bytes() == Path("out/links.csv").read_bytes()


def test_inputs_and_strangers_are_never_overwritten(capsys):
    Path("n.csv").rename("nodes.csv")
    assert main(["solve", "--nodes", "nodes.csv", "--links", "l.csv", "--out", "."]) == 2
    assert "is an input" in capsys.readouterr().err
    write(NODES)
    assert main([*SOLVE[:-1], "."]) == 2
    assert Path("nodes.csv").read_text(encoding="utf-8") == NODES


def test_failures_have_their_own_exit_codes_and_leave_nothing(monkeypatch, capsys):
    def full_disk(*arguments):
        raise OSError("No space left on device")

    assert main([*SOLVE, "--max-iterations", "0"]) == 3
    assert main([*SOLVE, "--resistance", "0"]) == 2
    monkeypatch.setattr(result_files, "draw_picture", full_disk)
    assert main(SOLVE) == 1
    monkeypatch.setattr(result_files, "draw_picture", lambda *arguments: bytearray(2**62))
    assert main(SOLVE) == 1
    assert "out of memory" in capsys.readouterr().err
    monkeypatch.setattr(table, "MAX_BYTES", 10)
    assert main(SOLVE) == 2
    assert "past the limit" in capsys.readouterr().err
    assert sorted(path.name for path in Path().iterdir()) == ["l.csv", "n.csv"]


def test_graphml(capsys):
    graph = nx.MultiDiGraph(edge_default={"bandwidth": 0.25})
    graph.add_nodes_from([("007", {"capacity": -3.0}), ("Zürich", {"capacity": 5})])
    graph.add_edges_from([("Zürich", "007", {"bandwidth": 0.5}), ("007", "Zürich", {})])
    nx.write_graphml(graph, "g.graphml")
    assert main(["solve", "--graphml", "g.graphml", "--out", "out"]) == 0
    assert [float(row["current"]) for row in rows("links")] == [-0.25, 0.5]
    text = Path("g.graphml").read_text(encoding="utf-8")
    Path("g.graphml").write_text(text, encoding="utf-16")
    assert main(["solve", "--graphml", "g.graphml", "--out", "out"]) == 0
    for broken, cause in (
        (text.replace('target="007"', 'target="7"'), "unknown node '7'"),
        (text[:-30], "not valid XML"),
    ):
        Path("g.graphml").write_text(broken, encoding="utf-8")
        assert main(["solve", "--graphml", "g.graphml", "--out", "other"]) == 2
        assert cause in capsys.readouterr().err


def test_version(capsys):
    with pytest.raises(SystemExit, match="0"):
        main(["--version"])
    assert capsys.readouterr().out == f"netalloc {__version__}\n"
