"""No supply or demand is dropped, and the flags that a refusal suggests lead to the right network."""

import re
import shlex
from pathlib import Path

import netCDF4
import openpyxl
import pytest
import xarray as xr
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from netalloc import open_result
from netalloc.cli import main
from netalloc.io.outputs import result_files

LINE = "source,target\nwell,farm\n"
WELL = "node,capacity\nwell,3\n"
MEANT = {"well": 3, "farm": -2}
# One full link of W = 1 and R = 0.1, and a shortage of 1.
ENERGY = pytest.approx(0.05 + 0.5, abs=1e-8)


@pytest.fixture
def solve(tmp_path, monkeypatch, capsys):
    """Give a function that writes files, solves them, and returns the exit code and what was printed.

    The files are given by name, each as a text or as the texts of a workbook's sheets.
    """
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(result_files, "draw_picture", lambda path, *rest: path.touch())

    def run(files, *flags):
        for name, content in files.items():
            write(name, content)
        nodes = [word for name in files if name != "l.csv" for word in ("--nodes", name)]
        links = "l.csv" if "l.csv" in files else next(iter(files))
        code = main(["solve", "--links", links, *nodes, "--out", "out", *flags])
        return code, "".join(capsys.readouterr())

    return run


def write(name, content):
    """Write a text file, or a workbook if `content` maps the titles of sheets to CSV texts."""
    if isinstance(content, str):
        Path(name).write_text(content, encoding="utf-8")
        return
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, text in content.items():
        sheet = book.create_sheet(title)
        for line in text.splitlines():
            sheet.append(
                [float(cell) if re.fullmatch(r"[-\d.]+", cell) else cell for cell in line.split(",")]
            )
    book.save(name)


def capacities():
    data = open_result("out/solution.nc")
    return dict(zip(data.node.values, data.capacity.values, strict=True))


def test_a_demand_counts_beside_any_other_column(solve):
    assert solve({"l.csv": LINE, "a.csv": WELL, "b.csv": "node,demand,owner\nfarm,2,co-op\n"})[0] == 0
    assert open_result("out/solution.nc").energy == ENERGY


@pytest.mark.parametrize("again", [[], ["--nodes", "w.xlsx"]])
def test_sheets_of_supplies_and_demands_are_refused_until_both_are_named(solve, again):
    book = {"w.xlsx": {"lines": LINE, "gens": WELL, "loads": "node,demand\nfarm,2\n"}}
    code, said = solve(book, "--default-capacity=0", *again)
    assert code == 2 and "--sheet gens --sheet loads" in said
    assert solve(book, "--sheet=gens", "--sheet=loads", *again)[0] == 0 and capacities() == MEANT
    said = solve(book, "--sheet=gens", "--default-capacity=0", *again)[1]
    assert "the sheet 'loads'" in said and "NO NODE HAS A DEMAND" in said


def test_a_hidden_sheet_of_demands_is_mentioned(solve):
    write("w.xlsx", {"gens": "node,capacity\nwell,3\nfarm,0\n", "loads": "node,demand\nfarm,2\n"})
    book = openpyxl.load_workbook("w.xlsx")
    book["loads"].sheet_state = "hidden"
    book.save("w.xlsx")
    assert "the sheet 'loads'" in solve({"l.csv": LINE}, "--nodes=w.xlsx")[1]


@pytest.mark.parametrize(
    ("first", "second", "flags", "named"),
    [
        ("id,capacity\nwell,3\nfarm,0\n", "id,node,demand\nwell,farm,2\n", ["node=id"], "'id' and 'node'"),
        (
            "node,supply\nwell,3\n",
            "node,capacity,supply\nfarm,-2,0\n",
            ["capacity=supply"],
            "'supply' and 'cap",
        ),
        ("node,capacity,load\nwell,3,9\n", "node,demand\nfarm,2\n", ["demand="], "'demand' of b.csv"),
        ("node,supply\nwell,3\n", "node,generation\nfarm,1\n", ["capacity=supply"], "'generation'"),
        ("node,capacity\nwell,3\nfarm,0\n", "node,MW\nfarm,2\n", [], "--column demand=MW"),
        ("node,capacity,PeakLoads\nwell,3,0\nfarm,0,2 MW\n", "node,x,y\nfarm,1,1\n", [], "demand=PeakLoads"),
    ],
)
def test_a_column_or_table_that_would_be_dropped_is_refused(solve, first, second, flags, named):
    code, said = solve(
        {"l.csv": LINE, "a.csv": first, "b.csv": second}, *(f"--column={each}" for each in flags)
    )
    assert code == 2 and named in said.splitlines()[-1]


def test_a_total_under_one_of_several_tables_is_no_node(solve):
    code, said = solve({"l.csv": LINE, "a.csv": WELL, "b.csv": "node,demand\nfarm,2\nTotal,2\n"})
    assert code == 2 and "b.csv, line 3: 'Total' is the sum" in said


def test_a_table_of_other_numbers_and_a_column_of_zeros_do_no_harm(solve):
    files = {
        "l.csv": LINE,
        "a.csv": "node,capacity,load\nwell,3,0\nfarm,-2,0\n",
        "b.csv": "node,kV\nwell,20\n",
    }
    code, said = solve(files)
    assert (code, capacities()) == (0, MEANT) and "'kV' is not used" in said and "NO NODE" not in said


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


@settings(max_examples=300, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(untidy_files())
def test_following_the_advice_gives_the_network_that_was_meant(solve, files):
    flags = []
    while (outcome := solve(files, *flags))[0] and (more := advice(outcome[1])):
        assert not {*more} & {*flags}, outcome[1]
        flags += more
    assert outcome[0] == 2 or capacities() == MEANT, (flags, outcome[1])


def test_joined_results_keep_their_names_and_attributes_have_32_bits(solve):
    parts = []
    for well, farm in ("w", "f"), ("well", "farm"):
        solve({"l.csv": f"source,target\n{well},{farm}\n", "a.csv": f"node,capacity\n{well},3\n{farm},-2\n"})
        parts.append(open_result("out/solution.nc")[["potential"]])
    xr.concat(parts, "node").to_netcdf("joined.nc")
    assert list(xr.load_dataset("joined.nc").node.values) == ["w", "f", "well", "farm"]
    with netCDF4.Dataset("out/solution.nc") as file:
        assert (file.format_version.dtype, file.iterations.dtype) == ("int32", "int32")
