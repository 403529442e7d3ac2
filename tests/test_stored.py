"""Files of format 1, as released. Never regenerate them: every later version must open them as they are.

The figure data are those of the paper-size build, with the scatter plots cut to 100 points.
"""

import json
import os
import pickle
import subprocess
import sys

import netCDF4
import pytest
from project import ROOT

from netalloc import open_result
from netalloc.storage import Variable, write_result

STORED = ROOT / "tests/stored/format1"


@pytest.mark.parametrize("path", sorted(STORED.parent.rglob("*.nc")), ids=lambda path: path.stem)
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


def test_a_pickled_solution_of_the_release_still_works():
    solution = pickle.loads((STORED / "solution.pickle").read_bytes())
    assert solution.state.tolist() == [1, 2]
    assert solution.multiplier == pytest.approx([0, 0.2136], abs=1e-4)


def test_a_pickled_solution_with_friction_still_works():
    """Release 0.3.0 had kept the limits of its potentials, in a class that has another name now."""
    solution = pickle.loads((STORED / "solution_with_friction.pickle").read_bytes())
    assert solution.multiplier == pytest.approx([1 + 1.5 - 0.1 * 0.5])  # ψ′(ξ) − Ry


def test_a_file_held_open_for_writing_can_be_read(tmp_path):
    write_result(tmp_path / "held.nc", {"x": Variable((), 1.0, "a number")}, {})
    hold = "import netCDF4, sys; f = netCDF4.Dataset('held.nc', 'a'); print(flush=True); sys.stdin.read()"
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen(
        [sys.executable, "-c", hold],
        cwd=tmp_path,
        env=os.environ | {"HDF5_USE_FILE_LOCKING": "TRUE"},
        **pipes,
    ) as other:
        other.stdout.readline()
        assert open_result(tmp_path / "held.nc").x == 1


@pytest.mark.parametrize(
    "content",
    [b"node,capacity\n", (STORED / "run.nc").read_bytes()[:3000], b""],
    ids=["text", "cut", "empty"],
)
def test_only_a_damaged_file_is_to_be_deleted(tmp_path, content):
    (tmp_path / "x.nc").write_bytes(content)
    with pytest.raises(ValueError, match=r"x\.nc is") as caught:
        open_result(tmp_path / "x.nc")
    assert ("Delete it" in str(caught.value)) == (not content.startswith(b"node"))


def test_files_open_from_a_pool_of_threads():
    # In a process of its own, since netCDF4 in threads ends in a segmentation fault.
    script = f"""
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from netalloc import open_result
files = sorted(Path({str(STORED)!r}).rglob("*.nc"))
with ThreadPoolExecutor(8) as pool:
    together = list(pool.map(open_result, files * 5))
print(all(a.identical(b) for a, b in zip(together, list(map(open_result, files)) * 5)))
"""
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "True\n"
