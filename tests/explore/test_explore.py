"""The logic of `netalloc explore`. in_browser.py, which `make test-explore` runs, tests the page itself."""

from threading import Event

import pytest
import xarray as xr
import yaml
from project import build_here

from netalloc import ConvergenceError, open_result
from netalloc.cli import main
from netalloc.explore.controls import slider_steps, slider_values
from netalloc.explore.drafts import Drafts
from netalloc.explore.project import Project
from netalloc.explore.view import View
from netalloc.jobs.sampling import Stopped
from netalloc.measurements.example import Example
from netalloc.measurements.simulation import Simulation

SMALL = {"nodes": 100, "samples": 50, "recursion": {"population": 300, "generations": 12, "samples": 2}}


@pytest.fixture
def project(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    config = {"fig03": SMALL, "studies": {"mine": {"nodes": 50}}, "scenarios": {"edit1": {"seed": 2}}}
    (tmp_path / "config.yaml").write_text(yaml.safe_dump(config))
    return Project()


@pytest.fixture
def measured(monkeypatch):
    """The run and the index of every sample that is measured."""
    calls, measure = [], Simulation.measure

    def counted(run, index, draw):
        calls.append((run, index))
        return measure(run, index, draw)

    monkeypatch.setattr(Simulation, "measure", counted)
    return calls


def test_every_key_of_every_figure_has_a_control(project):
    assert {"fig01", "ext_hubs", "mine"} <= set(project.figures)
    for name, entry in project.figures.items():
        names = {control.name.split(".")[0] for control in project.controls(name)}
        assert names >= {*entry.figure.settings.model_fields, "seed", "costs"} - {"parameters"}  # it has none
    controls = {control.name: control for control in project.controls("fig11")}
    assert controls["total_bandwidth"].symbol == r"\tilde W"
    assert controls["mean_capacity"].symbol == r"\langle\Lambda\rangle"
    assert controls["bandwidth_rule"].choices == ["mean_degree", "min_degree", "link_degrees"]
    assert -0.37 in slider_steps(controls["mean_capacity"], -0.37)
    assert (slider_values([0.5, 2.0]), slider_values(3), slider_values([0.1] * 9)) == ([0.5, 2.0], [], [])


def test_drafts_sharpen_into_the_figure_of_the_offered_scenario(project, measured, tmp_path):
    edit = project.edit("fig03", {"fig03.bandwidth": "0.7", "seed": "3"})
    drafts = list(Drafts().of(edit.entry, edit.config, Event()))
    assert [draft.status for draft in drafts] == [
        "Draft: 1 of 50 samples, with a short recursion",
        "Draft: 2 of 50 samples, with a short recursion",
        "Draft: 8 of 50 samples",
        "Draft: 20 of 50 samples",
        "Finished: all 50 samples",
    ]
    assert len(measured) == len(set(measured)) == 50 + 1 + 2  # the short recursion, and the whole one
    assert [file.name for file in tmp_path.iterdir()] == ["config.yaml"]

    offered = yaml.safe_load(project.scenario(edit))
    assert offered == {"scenarios": {"edit2": {"seed": 3, "fig03": {"bandwidth": 0.7}}}}
    stored = build_here({"seed": 3, "fig03": SMALL | {"bandwidth": 0.7}}, ["fig03"], draw=False)["fig03"]
    xr.testing.assert_identical(stored.drop_attrs(deep=False), drafts[-1].data.drop_attrs(deep=False))


def test_stopped_work_measures_no_more(project, measured):
    edit, stop = project.edit("fig03", {}), Event()
    drafts = Drafts().of(edit.entry, edit.config, stop)
    next(drafts)
    stop.set()
    so_far = len(measured)
    with pytest.raises(Stopped):
        next(drafts)
    assert len(measured) == so_far


@pytest.mark.parametrize(
    ("key", "text", "message"),
    [
        ("fig03.resistance", "-1", "greater than 0"),
        ("fig03.resistance", "[1,", "fig03.resistance"),
        ("fig03.resistance", "!!python/name:os.getcwd", "fig03.resistance"),
        ("fig03.nodes", "101", "even"),
        ("fig03.nodes", "1e12", "GB of memory"),
        ("fig01.resistance", "1e-6", "too long for this page"),
    ],
)
def test_a_bad_or_costly_value_has_its_message_beside_it(project, key, text, message):
    edit = project.edit(key.split(".")[0], {"seed": "2", key: text})
    assert edit.config is None
    assert list(edit.problems) == [key]
    assert message in edit.problems[key]


def test_a_newer_edit_silences_the_older_and_is_what_downloads(project, tmp_path):
    view, shown = View(project), []
    older, newer = (
        view.follow(
            project.edit("fig07", {"fig07.total_bandwidth": text}), lambda *panes: shown.append(panes)
        )
        for text in ("2", "4")
    )
    newer()
    assert [heading for heading, _ in shown[-1]] == ["Finished", "At the paper's values"]
    count = len(shown)
    older()
    assert len(shown) == count
    (tmp_path / "downloaded.nc").write_bytes(view.netcdf())
    assert '"total_bandwidth": 4.0' in open_result(tmp_path / "downloaded.nc").parameters
    assert view.pdf().startswith(b"%PDF")


def test_a_solve_that_does_not_converge_leaves_no_picture(project, monkeypatch):
    def give_up(run, index, draw):
        raise ConvergenceError("newton stopped", 0.3, 100)

    view, shown = View(project), []
    view.follow(project.edit("fig02", {}), lambda draft, _: shown.append(draft))()
    assert shown[-1][1].startswith(b"\x89PNG")
    monkeypatch.setattr(Example, "measure", give_up)
    view.follow(project.edit("fig02", {"fig02.resistance": "1"}), lambda draft, _: shown.append(draft))()
    assert shown[-1] == ("No figure for these values: newton stopped", None)


def test_the_command_names_a_missing_folder(capsys):
    assert main(["explore", "no/such/folder"]) == 2
    assert "is not a folder" in capsys.readouterr().err
