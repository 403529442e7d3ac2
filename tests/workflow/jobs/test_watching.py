"""An edit of any file that a study's function reads is followed, with no flag.

All jobs here run in one process, as those of a worker do.
"""

import contextlib
import os
import shutil
import subprocess
import sys
import textwrap
import time
from pathlib import Path

import netCDF4
import pytest
from project import ROOT, adopt, build_here

import netalloc
from netalloc.config.loading import load_config
from netalloc.config.schema import ConfigError
from netalloc.reports.archive.contents import OwnPart, contents
from netalloc.storage import ResultError
from netalloc.util.workflow_files import REFERENCE
from netalloc.workflow.jobs.aggregate import aggregate
from netalloc.workflow.plan.plans import Plans
from netalloc.workflow.store.inventory import Inventory, State
from netalloc.workflow.store.reasons import why_stale
from netalloc.workflow.store.records import matching_record

STUDY = {"nodes": 12, "samples": 2, "recursion": None, "bandwidth": [1, 2], "show": "mine.py:value"}
DATA, PNG = Path("results/figure_data/a.nc"), Path("figures/a.png")


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    (tmp_path / "project").mkdir()
    monkeypatch.chdir(tmp_path / "project")


def write(file, text):
    Path(file).parent.mkdir(parents=True, exist_ok=True)
    Path(file).write_text(str(text))
    time.sleep(0.02)  # a file that is as young as a call counts as written for it


def define(returned, top="", before="", file="mine.py"):
    """A process keeps a user's module by its content, so each test has its own."""
    body = textwrap.indent(f"{before}\nreturn {returned}", "    ")
    imports = "import functools, importlib.util, os, pathlib, sys, numpy as np"
    write(file, f"{imports}\nTEST = {os.getcwd()!r}\n{top}\ndef value(*_):\n{body}\n")


def config(**keys):
    return {"studies": {"a": STUDY | keys}, "style": {"dpi": 20}}


def values(draw=False, **keys):
    return {*build_here(config(**keys), ["a"], draw=draw)["a"].value.values.ravel()}


def inventory(**keys):
    files = [ROOT / "config.yaml", ROOT / "workflow/presets/quick.yaml"]
    return Inventory(Plans(load_config(files, config(**keys))))


def watched():
    return [*matching_record(DATA).user_files]


BY_PATH = (
    "spec = importlib.util.spec_from_file_location('h', 'lib/helper.py')\n"
    "helper = importlib.util.module_from_spec(spec); spec.loader.exec_module(helper)"
)
ON_PATH = "sys.path.insert(0, 'lib')\n"
READINGS = {
    "at each call": ("x.txt", "np.loadtxt('x.txt')", ""),
    "at import": ("x.txt", "X", "X = float(pathlib.Path(__file__).with_name('x.txt').read_text())"),
    "cached": ("x.txt", "load('x.txt')", "load = functools.cache(np.loadtxt)"),
    "outside the project": ("../x.txt", "np.loadtxt('../x.txt')", ""),
    "by importlib": ("lib/helper.py", "importlib.import_module('helper').X", ON_PATH),
    "by its path": ("lib/helper.py", "helper.X", BY_PATH),
    "on sys.path": ("lib/helper.py", "helper.X", ON_PATH + "import helper"),
    "no __init__.py": ("lib/pack/helper.py", "helper.X", ON_PATH + "from pack import helper"),
}


@pytest.mark.parametrize(("file", "returned", "top"), READINGS.values(), ids=READINGS)
def test_an_edit_reaches_every_run_and_no_old_point_is_reused(file, returned, top):
    def set_to(value):  # with one size and one date, by which Python would trust its old bytecode
        write(file, f"X = {value:2}" if file.endswith(".py") else f"{value:2}")
        os.utime(file, (1e9, 1e9))
        time.sleep(0.02)

    search_path, two_runs = list(sys.path), {"resistance": [0.1, 0.2]}
    define(returned, top)
    set_to(1)
    assert values(**two_runs) == {1} and inventory(**two_runs).state(DATA) == State.CURRENT
    set_to(22)
    found = inventory(**two_runs)
    assert len(found.unsolved(found.plans.paper, "a")) == 2 and found.state(DATA) == State.STALE
    assert why_stale(found.plans.paper, [DATA]) == f"{file} changed"
    assert values(**two_runs, bandwidth=[1, 2, 3]) == values(**two_runs, samples=3) == {22}
    assert sys.path == search_path


def test_a_file_is_imported_once_for_all_jobs_and_each_records_what_that_read():
    top = "X = np.loadtxt('x.txt'); print('1', file=open('imports.txt', 'a'), flush=True); time.sleep(0.02)"
    define("X * len(open('imports.txt').readlines())", f"import time\n{top}")
    write("x.txt", 3)
    assert values(resistance=[0.1, 0.2, 0.3]) == {3}
    runs = Path("results/runs").glob("*/*.nc")
    assert [[*matching_record(run).user_files] for run in runs] == [["x.txt"]] * 3


def test_points_that_are_all_reused_pass_their_files_on():
    define("np.loadtxt('x.txt')")
    write("x.txt", 1)
    assert values() == values(bandwidth=[1]) == {1}
    write("x.txt", 22)
    assert values(bandwidth=[1]) == {22}


def test_a_picture_follows_the_file_even_if_its_runs_and_data_are_gone():
    define("np.loadtxt('x.txt')")
    write("x.txt", 1)
    values(draw=True)
    shutil.rmtree("results")
    assert inventory().state(PNG) == State.CURRENT
    write("x.txt", 22)
    assert inventory().state(PNG) == State.STALE


def test_a_file_that_was_looked_for_in_vain_counts_once_it_exists():
    define("x", before="try: x = float(open('x.txt').read())\nexcept FileNotFoundError: x = 1")
    assert values() == {1} and inventory().state(DATA) == State.CURRENT
    write("x.txt", 22)
    assert values() == {22}


def test_libraries_scratch_files_and_the_functions_own_source_are_not_listed():
    scratch = """
import inspect, json, mimetypes, subprocess, tempfile, wave, networkx
inspect.getsource(value), open(networkx.__file__).read(), open(json.__file__).read(), open(os.devnull).read()
with tempfile.NamedTemporaryFile("w") as file: open(file.name).read()
subprocess.run("echo $$ > out.txt", shell=True); open("out.txt").read()
memo = open("memo.txt").read(); open("memo.tmp", "w").write(memo + "."); os.replace("memo.tmp", "memo.txt")
log = open("log.txt").read(); open("log.txt", "a").write(".")
open("../.cache/x").read(), open("../kernels/mine.f-4.py311.nbi").read()"""
    for file in "memo.txt", "log.txt", "../.cache/x", "../kernels/mine.f-4.py311.nbi", "x.txt":
        write(file, 1)
    define("np.loadtxt('x.txt')", before=scratch)
    assert values() == {1} and watched() == ["x.txt"]


def test_a_missing_folder_on_the_search_path_is_no_input():
    define("1", "sys.path.append('gone')", "[*__import__('importlib.metadata').metadata.distributions()]")
    assert values() == {1} and watched() == []


def test_a_file_that_is_edited_while_a_job_runs_fails_that_job():
    write("x.txt", 1)
    define("x", before="x = np.loadtxt('x.txt'); os.system('echo 22 > x.txt')")
    with pytest.raises(RuntimeError, match=r"x\.txt was edited during the build"):
        values()
    assert not Path("results").exists()


def test_runs_from_before_an_edit_are_not_aggregated():
    define("np.loadtxt('x.txt')")
    write("x.txt", 1)
    values()
    write("x.txt", 22)
    plan = inventory().plans.paper
    with pytest.raises(ResultError, match=r"x\.txt has changed since .* was solved"):
        aggregate(plan.data_job("a"), str(DATA), *map(str, plan.run_files("a")))


def write_netcdf(file, value):
    Path(file).parent.mkdir(exist_ok=True)
    with netCDF4.Dataset(file, "w") as data:
        data.x = value


@pytest.mark.parametrize("named", ["grids/a.nc", "grids"])
def test_the_key_files_names_what_cannot_be_seen(named):
    define("X", "import netCDF4\nwith netCDF4.Dataset('grids/a.nc') as data: X = data.x")
    for value in 1, 22:
        write_netcdf("grids/a.nc", value)
        assert values(files=[named]) == {value} and watched() == ["grids/a.nc"]
        assert {*netalloc.study(**STUDY, files=named, progress=False).value.values} == {value}


def test_a_file_that_appears_in_a_named_folder_is_followed_and_named():
    define("np.loadtxt('data/x.txt') if os.path.exists('data/x.txt') else 1")
    write("data/README", "")
    assert values(files="data") == {1}
    write("data/x.txt", 22)
    assert why_stale(inventory(files="data").plans.paper, [DATA]) == "data/x.txt is new"
    assert values(files="data") == {22}


@pytest.mark.parametrize("named", [".", "..", "results", "figures/", "results/runs"])
def test_the_key_files_may_not_name_a_folder_of_outputs(named):
    define("1")
    with pytest.raises(ConfigError, match=r"(?s)files.*holds netalloc's own outputs"):
        values(files=named)


def test_a_function_that_passes_over_an_archives_edited_copy_is_told_so():
    define("np.loadtxt('../x.txt')")
    write("../x.txt", 1)
    write("user_files/outside/up/x.txt", 22)
    with pytest.raises(RuntimeError, match=r"Have the function read user_files/outside/up/x\.txt"):
        values()


def test_a_notebook_gets_no_hook():
    define("1")
    script = (
        "import sys, netalloc\n"
        "sys.addaudithook(lambda event, _: event == 'sys.addaudithook' and print('hooked'))\n"
        f"netalloc.study(**{STUDY!r}, progress=False)"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == ""


@pytest.mark.parametrize("absolute", [False, True], ids=["relative", "absolute"])
def test_an_unpacked_archive_is_current_and_rebuilds_without_the_files_outside(absolute, tmp_path):
    outside = tmp_path / "shared" if absolute else Path("../shared")
    top = "import steps\nX = np.loadtxt(pathlib.Path(__file__).resolve().with_name('x.txt'))"
    define("X + steps.Y + np.loadtxt('z.txt')", top, file=outside / "mine.py")
    write(outside / "steps.py", "Y = 10")
    write(outside / "x.txt", 1)
    write(outside / "links.csv", f"source,target\na,b\nb,{tmp_path.name}\n")
    write_netcdf("grid.nc", 0)
    write("z.txt", 100)
    keys = {"graph": [f"{outside}/links.csv"], "show": f"{outside}/mine.py:value", "files": ["grid.nc"]}
    keys["nodes"] = None
    assert values(draw=True, **keys) == {111}
    plan = inventory(**keys).plans.paper
    verdicts = adopt(shutil.copy(REFERENCE / "results/claims.csv", Path("results/claims.csv")))
    results = [*plan.figure_files(["a"]), *plan.run_files("a")]
    packed = contents(Path(), plan.config, OwnPart(), [verdicts, *results])
    assert "z.txt" in packed.caveats[0] and "outside the project" in packed.caveats[1]

    unpacked = tmp_path / "elsewhere/unpacked"
    for name, member in packed.members.items():
        if not name.startswith("src/"):
            (unpacked / name).parent.mkdir(parents=True, exist_ok=True)
            (unpacked / name).write_bytes(member.encode() if isinstance(member, str) else member.read_bytes())
    shutil.rmtree(outside)
    with contextlib.chdir(unpacked):
        found = Inventory(Plans(load_config([Path("config.yaml")])))
        assert {found.state(path) for path in results} == {State.CURRENT}
        write(next(Path("user_files").rglob("x.txt")), 2)
        assert found.state(DATA) == State.STALE and values(**keys) == {112}
