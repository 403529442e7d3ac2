"""What one file of the user's does to a process reaches neither another file nor the caller."""

import os
import sys
from functools import partial
from pathlib import Path

import numba
import pytest
from project import build_here

import netalloc

KEYS = {"nodes": 10, "samples": 2, "recursion": None}
study = partial(netalloc.study, progress=False, **KEYS)
LOADS = {
    "first on sys.path": "sys.path.insert(0, os.path.dirname(__file__))\nX = import_module('params').X",
    "as it lies beside": "X = import_module('params').X",
    "from its own folder": "os.chdir(os.path.dirname(__file__))\nsys.path.insert(0, '.')\n"
    "X = import_module('params').X",
}


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def write(file, text):
    Path(file).parent.mkdir(exist_ok=True)
    Path(file).write_text(f"import os, sys\nfrom importlib import import_module\n{text}\n")


@pytest.mark.parametrize("load", LOADS.values(), ids=LOADS)
def test_two_files_each_get_their_own_module_of_one_name(load):
    for name, value in ("m1", 1), ("m2", 22):
        write(f"{name}/params.py", f"X = {value}")
        write(f"{name}/q.py", f"{load}\ndef {name}(*_):\n    return X * import_module('params').X")
    before = os.getcwd(), sys.path[:]
    assert (study(show="m1/q.py:m1").m1, study(show="m2/q.py:m2").m2) == (1, 484)
    both = build_here({"studies": {"a": KEYS | {"show": ["m1/q.py:m1", "m2/q.py:m2"]}}}, ["a"], draw=False)
    assert (both["a"].m1, both["a"].m2) == (1, 484)
    assert (os.getcwd(), sys.path) == before and "params" not in sys.modules


@pytest.mark.parametrize("callers", [".", "other"])
def test_a_file_gets_its_own_module_whatever_the_caller_has_imported(callers, monkeypatch):
    write(f"{callers}/params.py", "X = 99")
    write("m/params.py", "X = 1")
    write("m/q.py", "def f(*_):\n    return import_module('params').X")
    monkeypatch.syspath_prepend(os.path.abspath(callers))
    theirs = __import__("params")
    try:
        assert study(show="m/q.py:f").f == 1
    finally:
        assert sys.modules.pop("params") is theirs


def test_quick_edits_of_a_module_under_files_are_followed(monkeypatch):
    monkeypatch.setattr("sys.dont_write_bytecode", False)
    write("q.py", "X = import_module('params').X\ndef f(*_):\n    return X")
    for value in 5, 6:
        write("params.py", f"X = {value}")
        os.utime("params.py", (1e9, 1e9))
        assert study(show="q.py:f", files="params.py").f == value
    assert not sys.dont_write_bytecode


@pytest.mark.parametrize("file", ["mine.py", "lib/mine.py"])
def test_a_spawned_process_finds_the_users_function(file):
    pool = "ProcessPoolExecutor(1, multiprocessing.get_context('spawn'))"
    top = "import multiprocessing\nfrom concurrent.futures import ProcessPoolExecutor"
    top += "\ndef nine():\n    return 9"
    write(file, f"{top}\ndef f(*_):\n    with {pool} as pool:\n        return pool.submit(nine).result()")
    assert study(show=f"{file}:f").f == 9


def test_a_file_that_is_named_like_a_library_does_not_hide_it():
    write("code/mine.py", "def f(*_):\n    return float(hasattr(import_module('code'), 'interact'))")
    write("wave.py", "def g(*_):\n    return float(hasattr(import_module('wave'), 'Wave_read'))")
    data = study(show=["code/mine.py:f", "wave.py:g"])
    assert (data.f, data.g) == (1, 1)


def test_the_callers_module_is_back_after_a_call_and_keeps_its_parts(monkeypatch, tmp_path):
    (tmp_path / "project").mkdir()
    monkeypatch.chdir(tmp_path / "project")
    write("m/params.py", "X = 1")
    write("../theirs/__init__.py", "")
    write("../theirs/part.py", "")
    write("m/q.py", "def f(*_):\n    import_module('theirs.part')\n    return import_module('params').X")
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setitem(sys.modules, "theirs", __import__("theirs"))
    assert study(show="m/q.py:f").f == 1
    assert sys.modules.pop("theirs.part") is sys.modules["theirs"].part
    monkeypatch.setitem(sys.modules, "params", os)
    assert study(show="m/q.py:f").f == 1 and sys.modules["params"] is os


@pytest.mark.parametrize(("top", "in_call"), [("os.chdir('data')", "pass"), ("", "os.chdir('data')")])
def test_a_function_may_change_the_working_directory(top, in_call, tmp_path):
    Path("data").mkdir()
    Path("data/x.txt").write_text("7")
    write("mine.py", f"{top}\ndef f(*_):\n    {in_call}\n    return float(open('x.txt').read())")
    assert build_here({"studies": {"a": KEYS | {"show": "mine.py:f"}}}, ["a"], draw=False)["a"].f == 7
    assert os.listdir("data") == ["x.txt"] and Path.cwd() == tmp_path


def test_a_function_that_numba_caches_follows_an_edit_of_its_helper():
    kernel = "@numba.njit(cache=True)\ndef kernel():\n    return helper.X"
    write("mine.py", f"import numba, helper\n{kernel}\ndef f(*_):\n    return kernel()")
    before = numba.config.CACHE_DIR
    for value in 1, 22:
        write("helper.py", f"X = {value}")
        assert study(show="mine.py:f").f == value
    assert before == numba.config.CACHE_DIR


def test_a_file_whose_import_has_failed_is_imported_again():
    write("mine.py", "def f(*_):\n    return X\nX = float(open('x.txt').read())")
    with pytest.raises(ValueError, match="FileNotFoundError at line 5"):
        study(show="mine.py:f")
    Path("x.txt").write_text("3")
    assert study(show="mine.py:f").f == 3
