"""The page takes only a port that it can have, and only the keys that it has controls for."""

import socket

import pytest

from netalloc.cli import main
from netalloc.explore.project import Project
from netalloc.explore.server import Server


def test_a_port_out_of_range_is_refused(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    assert main(["explore", "--port", "65536"]) != 0
    assert "--port must be between 1 and 65535" in capsys.readouterr().err


def test_a_port_that_is_taken_is_named():
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        with pytest.raises(ValueError, match=f"cannot listen on port {port}"):
            Server(port, view=None)


def test_a_kept_edit_of_a_key_that_the_figure_lacks_is_dropped(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    project = Project()
    edit = project.edit("fig07", {"fig07.total_bandwidth": "2", "fig03.resistance": "0.5"})
    assert project.changes_in_words(edit) == "fig07.total_bandwidth = 2"
