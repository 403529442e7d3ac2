"""Compiled kernels on disk."""

import ast
import fcntl
import os
import shutil
import subprocess
import sys

import numpy as np
import pytest
from project import ROOT, Project

from netalloc.kernels import cache, compiler, loaded_code
from netalloc.measurements import histogram
from netalloc.measurements.histogram import _count


def count_with_a_fresh_process_s_kernel():
    kernel, counts = compiler.compiled_kernel(_count.__wrapped__), np.zeros(2, np.int32)
    cache.keep_on_disk(kernel, _count.__wrapped__)
    kernel(np.array([0.5, 1.5, 1.7]), np.ones(3, bool), counts)
    assert counts.tolist() == [1, 2]
    return "loaded" if kernel.stats.cache_hits else "compiled"


@pytest.mark.parametrize(
    "damage", [lambda b: b"", lambda b: b[:-50], lambda b: b[:500] + bytes(99) + b[599:]]
)
def test_a_damaged_file_is_compiled_again_even_without_locks(tmp_path, monkeypatch, damage):
    def no_locks(*arguments):
        raise OSError("no locks available")

    monkeypatch.setattr(cache, "_writable_root", lambda: tmp_path)
    monkeypatch.setattr(fcntl, "flock", no_locks)
    assert [count_with_a_fresh_process_s_kernel() for _ in range(2)] == ["compiled", "loaded"]
    for file in tmp_path.glob("*/*"):
        file.write_bytes(damage(file.read_bytes()))
    assert [count_with_a_fresh_process_s_kernel() for _ in range(2)] == ["compiled", "loaded"]


@pytest.mark.parametrize("other", ["processor", "numba"])
def test_code_for_another_processor_or_numba_is_not_loaded(tmp_path, monkeypatch, other):
    monkeypatch.setattr(cache, "_writable_root", lambda: tmp_path)
    assert [count_with_a_fresh_process_s_kernel() for _ in range(2)] == ["compiled", "loaded"]
    if other == "processor":
        monkeypatch.setattr("numba.core.codegen.CPUCodegen.magic_tuple", lambda self: ("x86_64", "other", ""))
    else:
        monkeypatch.setattr("numba.__version__", "0.0.0")
    assert count_with_a_fresh_process_s_kernel() == "compiled"


def test_a_long_compilation_says_so_once(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(cache, "_writable_root", lambda: tmp_path)
    monkeypatch.setattr(cache, "_notice", cache._CompilingNotice())
    cache._notice.patience = 0
    count_with_a_fresh_process_s_kernel()
    count_with_a_fresh_process_s_kernel()
    assert capsys.readouterr().err.count("compiling") == 1


def test_a_lock_that_is_never_given_up_is_announced_and_passed(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(cache, "_writable_root", lambda: tmp_path)
    monkeypatch.setattr(cache, "_gave_up", [])
    monkeypatch.setattr(cache, "QUIET_SECONDS", 0.05)
    monkeypatch.setattr(cache, "PATIENCE_SECONDS", 0.2)
    with cache.KernelCache(_count.__wrapped__).compile_lock():
        assert count_with_a_fresh_process_s_kernel() == "compiled"
    said = capsys.readouterr().err
    assert "waiting for another process" in said and "going on alone" in said


@pytest.mark.parametrize("part", ["_reduce", "_rebuild"])
def test_if_numba_changes_kernels_compile_without_the_cache(tmp_path, monkeypatch, capsys, part):
    monkeypatch.setattr(cache, "_writable_root", lambda: tmp_path)
    monkeypatch.delattr(f"numba.core.compiler.CompileResult.{part}")
    cache._warn_of_no_cache.cache_clear()
    assert [count_with_a_fresh_process_s_kernel() for _ in range(2)] == ["compiled", "compiled"]
    assert capsys.readouterr().err.count("cache does not work") == 1


COUNT = """
import importlib, pathlib, numpy as np
from netalloc.measurements import histogram as module
def edit(old, new):
    file = pathlib.Path(module.__file__)
    file.write_text(file.read_text().replace(old, new))
{}
print(module.histogram(np.array([0.5]), 1, np.ones(1, bool))[0])
"""


@pytest.mark.slow
def test_a_kernel_is_filed_under_the_code_that_was_imported(tmp_path):
    project = Project(tmp_path, source=True, env={"NUMBA_CACHE_DIR": str(tmp_path / "kernels")})

    def count(before=""):
        command = [sys.executable, "-c", COUNT.format(before)]
        return int(subprocess.check_output(command, cwd=tmp_path / "src", env=project.env))

    # The edits keep the file's size, so Python's own check of its bytecode could miss them.
    assert count("edit('+= chosen', '-= chosen')") == 1
    assert count() == -1
    assert count("edit('-= chosen', '+= chosen'); importlib.reload(module)") == 1
    assert count() == 1


SOLVE = """
import numpy as np, netalloc
from netalloc import costs
def energy(method="price"):
    network = netalloc.Network([[k, k + 1] for k in range(299)], n_nodes=300)
    solution = netalloc.solve(network, [-1.0] * 299 + [0.5], bandwidth=0.5, resistance=1.0, method=method)
    return solution.energy, solution.iterations
"""
# What IPython's %autoreload does after an edit of the file: it replaces the function's code in place.
AUTORELOAD = """
import inspect
def autoreload(old, new):
    source, names = inspect.getsource(costs.shortage_cost).replace(old, new), dict(vars(costs))
    exec(source, names)
    costs.shortage_cost.__code__ = names["shortage_cost"].__code__
autoreload("return shortage * (friction", "return 1 + shortage * (friction")
"""


def printed(script, **environment):
    command = [sys.executable, "-c", script]
    return ast.literal_eval(subprocess.check_output(command, env=os.environ | environment, text=True))


@pytest.mark.slow
def test_code_that_was_replaced_in_memory_does_not_reach_other_processes(tmp_path):
    empty = {"NUMBA_CACHE_DIR": str(tmp_path)}
    edited = printed(f"{SOLVE}{AUTORELOAD}print(energy())", **empty)[0]
    # The last node gives its 0.5 away, so the cost is a little under 299 / 2.
    assert (
        printed(f"{SOLVE}print(energy())", **empty)[0]
        == pytest.approx(edited - 300)
        == pytest.approx(149.2, abs=0.2)
    )


def test_an_edit_after_the_first_kernel_ends_the_use_of_the_cache_for_good(tmp_path, monkeypatch):
    monkeypatch.setattr(cache, "_writable_root", lambda: tmp_path)
    monkeypatch.setattr(loaded_code, "_changed", set())
    assert count_with_a_fresh_process_s_kernel() == "compiled"
    with monkeypatch.context() as edited:
        edited.setattr(histogram.histogram, "__code__", (lambda *arguments: 0).__code__)
        assert count_with_a_fresh_process_s_kernel() == "compiled"
    assert count_with_a_fresh_process_s_kernel() == "compiled"


@pytest.mark.slow
def test_from_a_zip_file_kernels_are_not_mixed_up_and_digests_are_refused(tmp_path):
    archive = shutil.make_archive(tmp_path / "netalloc", "zip", ROOT / "src")
    both = f"{SOLVE}print([energy('message_passing'), energy('message_passing_forward')])"
    assert printed(both, PYTHONPATH=archive, NUMBA_CACHE_DIR=str(tmp_path)) == printed(both)
    assert not list(tmp_path.glob("netalloc/*/*/*"))
    script = "from netalloc.util.digests import code_digest; code_digest('netalloc.costs')"
    refusal = subprocess.run(
        [sys.executable, "-c", script],
        env=os.environ | {"PYTHONPATH": archive},
        capture_output=True,
        text=True,
    )
    assert "needs its source as plain files" in refusal.stderr
