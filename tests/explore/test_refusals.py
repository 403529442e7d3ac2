"""The page refuses a bad port, drops keys that it has no control for, and outlasts a bad config."""

import socket
from types import SimpleNamespace

import pytest

from netalloc import figure_data
from netalloc.cli import main
from netalloc.explore.project import Project
from netalloc.explore.server import Server
from netalloc.explore.view import View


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


def test_while_the_config_has_a_mistake_the_page_says_so_and_offers_no_scenario(tmp_path, monkeypatch):
    def run(page, job, caller, show):
        show(SimpleNamespace(png=b"", status="", is_final=True, data=figure_data("fig07")))
        return SimpleNamespace(failure="")

    monkeypatch.chdir(tmp_path)
    view = View(SimpleNamespace(run=run))
    for config, is_sound in ("seed: 2", True), ("seed: two", False):
        (tmp_path / "config.yaml").write_text(config)
        told = {}
        view.stream_figure("page", "fig07", {"fig07.total_bandwidth": "2"}, None, told.update)
        assert ("seed" not in told["panel"]["configMistake"]) == bool(told["draft"]["offer"]) == is_sound
