"""No supply or demand is dropped."""

import netCDF4
import openpyxl
import pytest
import xarray as xr
from user_files import capacities, write

from netalloc import open_result

LINE = "source,target\nwell,farm\n"
WELL = "node,capacity\nwell,3\n"
MEANT = {"well": 3, "farm": -2}
# One full link of W = 1 and R = 0.1, and a shortage of 1.
ENERGY = pytest.approx(0.05 + 0.5, abs=1e-8)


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


def test_joined_results_keep_their_names_and_attributes_have_32_bits(solve):
    parts = []
    for well, farm in ("w", "f"), ("well", "farm"):
        solve({"l.csv": f"source,target\n{well},{farm}\n", "a.csv": f"node,capacity\n{well},3\n{farm},-2\n"})
        parts.append(open_result("out/solution.nc")[["potential"]])
    xr.concat(parts, "node").to_netcdf("joined.nc")
    assert list(xr.load_dataset("joined.nc").node.values) == ["w", "f", "well", "farm"]
    with netCDF4.Dataset("out/solution.nc") as file:
        assert (file.format_version.dtype, file.iterations.dtype) == ("int32", "int32")
