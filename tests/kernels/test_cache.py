"""Compiled kernels on disk."""

import fcntl

import numpy as np
import pytest

from netalloc.kernels import cache, compiler
from netalloc.measurements.histogram import _count


def count_with_a_fresh_process_s_kernel():
    kernel, counts = compiler.compiled_kernel(_count.__wrapped__), np.zeros(2, np.int32)
    kernel(np.array([0.5, 1.5, 1.7]), np.ones(3, bool), counts)
    assert counts.tolist() == [1, 2]
    return "loaded" if kernel.stats.cache_hits else "compiled"


@pytest.mark.parametrize(
    "damage", [lambda b: b"", lambda b: b[:-50], lambda b: b[:500] + bytes(99) + b[599:]]
)
def test_a_damaged_file_is_compiled_again_even_without_locks(tmp_path, monkeypatch, damage):
    def no_locks(*arguments):
        raise OSError("no locks available")

    monkeypatch.setattr(cache, "_root", lambda: tmp_path)
    monkeypatch.setattr(fcntl, "flock", no_locks)
    assert [count_with_a_fresh_process_s_kernel() for _ in range(2)] == ["compiled", "loaded"]
    for file in tmp_path.glob("*/*"):
        file.write_bytes(damage(file.read_bytes()))
    assert [count_with_a_fresh_process_s_kernel() for _ in range(2)] == ["compiled", "loaded"]


def test_a_long_compilation_says_so_once(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(cache, "_root", lambda: tmp_path)
    monkeypatch.setattr(compiler, "_notice", compiler._Notice())
    compiler._notice.patience = 0
    count_with_a_fresh_process_s_kernel()
    count_with_a_fresh_process_s_kernel()
    assert capsys.readouterr().err.count("compiling") == 1
