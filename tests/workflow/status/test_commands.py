"""`netalloc status` and `netalloc clean` do nothing unless they know the project and its config."""

from pathlib import Path

import pytest

from netalloc.cli import main
from netalloc.workflow.status.inquiry import Answer


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("project").mkdir()
    Path("project/Snakefile").touch()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["status"], "has no Snakefile"),
        (["status", "project", "--configfile", "mine.yaml"], "mine.yaml: there is no such file"),
        (["clean", "nowhere"], "nowhere is no folder"),
    ],
)
def test_a_missing_project_or_config_file_is_named(arguments, message, capsys):
    assert main(arguments) != 0 and message in capsys.readouterr().err


def test_nothing_is_removed_if_snakemake_does_not_tell_its_folder(monkeypatch, capsys):
    """With `workdir:`, a file of the same name in the project's folder would be another file."""
    Path("old.nc").touch()
    monkeypatch.setattr(
        "netalloc.workflow.status.commands.ask_snakefile", lambda *_: Answer(left_over=["old.nc"])
    )
    assert main(["clean", "--left-over"]) != 0 and Path("old.nc").exists()
    assert "does not tell which folder" in capsys.readouterr().err
