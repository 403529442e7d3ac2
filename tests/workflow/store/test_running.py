"""A build shows that it is running for just as long as its process holds its mark."""

import fcntl

import pytest

from netalloc.workflow.store.running import MARKS, BuildMark, running_build


@pytest.fixture
def mark(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    mark = BuildMark()
    mark.set()
    yield mark
    mark.clear()


def test_a_mark_counts_for_others_until_it_is_cleared(mark):
    assert running_build() and not running_build(own=mark)
    mark.clear()
    assert not running_build() and not [*MARKS.iterdir()]


def test_the_mark_of_a_killed_build_does_not_count_unless_it_ran_on_another_machine(mark):
    mark.clear()
    (MARKS / mark.name).touch()
    assert not running_build()
    (MARKS / "0@login2").touch()
    assert f"started on login2. If it is not, delete {MARKS}/0@login2" in running_build()


def test_without_locks_any_mark_counts(mark, monkeypatch):
    def unsupported(*_):
        raise OSError(38, "Function not implemented")

    mark.clear()
    monkeypatch.setattr(fcntl, "flock", unsupported)
    mark.set()
    assert "If it is not, delete" in running_build()
