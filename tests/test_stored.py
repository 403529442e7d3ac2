"""Files of format 1, as released. Never regenerate them: every later version must open them as they are.

The figure data are those of the paper-size build, with the scatter plots cut to 100 points.
"""

import json

import netCDF4
import pytest
from project import ROOT

from netalloc import open_result
from netalloc.storage import Variable, write_result

STORED = ROOT / "tests/stored/format1"


@pytest.mark.parametrize("path", sorted(STORED.rglob("*.nc")), ids=lambda path: path.stem)
def test_a_stored_file_opens_whole(path):
    with netCDF4.Dataset(path) as raw:
        assert set(raw.variables) <= set(open_result(path).variables)
        assert raw.format_version == 1


def test_stored_numbers_keep_their_meaning():
    energy = open_result(STORED / "figure_data/fig01.nc").energy
    assert energy.sel({"method": "price", "mean_capacity": 0, "bandwidth": 1}) == pytest.approx(
        0.0240, abs=3e-4
    )
    run = open_result(STORED / "run.nc")
    assert run.capacity_count.sum() == json.loads(run.parameters)["ensemble"]["nodes"] * run.sizes["sample"]
    assert open_result(STORED / "solution.nc").shortage.sel(node="Lugano") == pytest.approx(1.5)


def test_a_later_format_asks_for_an_upgrade(tmp_path):
    write_result(tmp_path / "later.nc", {"x": Variable((), 1.0, "a number")}, {})
    with netCDF4.Dataset(tmp_path / "later.nc", "a") as raw:
        raw.format_version = 99
    with pytest.raises(ValueError, match="upgrade netalloc"):
        open_result(tmp_path / "later.nc")
