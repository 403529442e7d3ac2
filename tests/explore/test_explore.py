"""The logic of `netalloc explore`. in_browser.py, which `make test-explore` runs, tests the page."""

from threading import Event

import pytest
import xarray as xr
import yaml
from project import build_here

from netalloc.api.sampling import Stopped
from netalloc.cli import main
from netalloc.config.loading import load_config, merge
from netalloc.config.values import flat, nested
from netalloc.explore.drafts import Drafter
from netalloc.explore.project import Project, files_version
from netalloc.explore.view import without_command_line_advice
from netalloc.measurements.simulation import Simulation
from netalloc.workflow.plan.plan import target_in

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
        without_entries = {"parameters", "labels"}
        assert names >= {*entry.figure.settings.model_fields, "seed", "costs"} - without_entries
    controls = {control.name: control for control in project.controls("fig11")}
    assert (controls["total_bandwidth"].symbol, controls["mean_capacity"].symbol) == ("W̃", "⟨Λ⟩")
    assert controls["bandwidth_rule"].choices == ["mean_degree", "min_degree", "link_degrees"]
    assert min(controls["mean_capacity"].steps) < 0 < min(controls["resistance"].steps)
    assert (controls["cutoff"].text, controls["nodes"].steps) == ("", [])


def test_a_figure_has_controls_for_just_those_keys_of_the_claims_that_change_its_runs(project):
    entry, settings = project.figures["fig08"], project.config.model_dump()
    changing = set()
    for key, value in flat({"claims": settings["claims"]}).items():
        other = [2 * each for each in value] if isinstance(value, list) else 2 * value
        config = load_config([], merge(settings, nested({key: other})))
        changing |= (
            {key} if target_in(config, entry).grids != target_in(project.config, entry).grids else set()
        )
    assert {control.key for control in project.controls("fig08") if "claims" in control.key} == changing


def test_drafts_sharpen_into_the_figure_of_the_offered_scenario(project, measured, tmp_path):
    edit = project.edit("fig03", {"fig03.bandwidth": "0.7", "seed": "3"})
    drafts = list(Drafter().drafts(edit.entry, edit.config, Event()))
    assert [draft.status for draft in drafts] == [
        "Draft: 1 of 50 samples, with a short recursion",
        "Draft: 2 of 50 samples, with a short recursion",
        "Draft: 8 of 50 samples",
        "Draft: 20 of 50 samples",
        "Finished: all 50 samples",
    ]
    assert len(measured) == len(set(measured)) == 50 + 1 + 2  # the short recursion, and the whole one
    assert [file.name for file in tmp_path.iterdir()] == ["config.yaml"]

    offered = yaml.safe_load(project.offer(edit).text)
    assert offered == {"scenarios": {"edit2": {"seed": 3, "fig03": {"bandwidth": 0.7}}}}
    stored = build_here({"seed": 3, "fig03": SMALL | {"bandwidth": 0.7}}, ["fig03"], draw=False)["fig03"]
    xr.testing.assert_identical(stored.drop_attrs(deep=False), drafts[-1].data.drop_attrs(deep=False))


def test_stopped_work_measures_no_more(project, measured):
    edit, stop = project.edit("fig03", {}), Event()
    drafts = Drafter().drafts(edit.entry, edit.config, stop)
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
        ("fig03.nodes", "1e308", "at most"),
        ("fig01.resistance", "1e-6", "too long for this page"),
    ],
)
def test_a_bad_or_costly_value_has_its_message_beside_it(project, key, text, message):
    edit = project.edit(key.split(".")[0], {"seed": "2", key: text})
    assert edit.config is None
    assert list(edit.problems) == [key]
    assert message in edit.problems[key]


@pytest.mark.parametrize(
    ("typed", "wrong"),
    [
        ({"nodes": "1001", "bandwidth": "0.7"}, ["nodes"]),
        ({"nodes": "1001", "resistance": "x", "bandwidth": "-1"}, ["nodes", "resistance", "bandwidth"]),
        ({"nodes": "1001", "resistance": "x", "connectivity": "4"}, ["resistance"]),
    ],
)
def test_each_wrong_value_has_its_own_message(project, typed, wrong):
    edit = project.edit("fig03", {f"fig03.{name}": text for name, text in typed.items()})
    assert list(edit.problems) == [f"fig03.{name}" for name in wrong]
    assert all(name in edit.problems[f"fig03.{name}"] for name in wrong)


def test_sliders_that_meet_stand_for_one_value_unless_repeats_mean_something(project):
    typed = {
        "fig02.bandwidth": "[0.5, 0.5]",
        "fig02.capacity": "[1, 1, -1]",
        "fig02.links": "[[0, 1], [1, 2]]",
    }
    settings = project.edit("fig02", typed).config.fig02
    assert (settings.bandwidth, settings.capacity) == ([0.5], [1, 1, -1])


def test_advice_that_the_page_cannot_follow_is_dropped():
    stiff = "price stopped; it needs about 9 sweeps a digit, so raise max_iterations or use method='newton'"
    assert without_command_line_advice(stiff) == "price stopped; it needs about 9 sweeps a digit"
    assert (
        without_command_line_advice("a.csv has two readings; give --decimal comma. See it.")
        == "a.csv has two readings. See it."
    )


def test_the_command_names_a_missing_folder(capsys):
    assert main(["explore", "no/such/folder"]) == 2
    assert "is not a folder" in capsys.readouterr().err


def test_a_pasted_scenario_is_offered_no_more(project):
    offer = project.offer(project.edit("fig03", {"seed": "2"}))
    assert offer == ("edit1", "snakemake scenarios/edit1/figures/fig03\n", True)


def test_a_study_starts_with_the_keys_that_it_sets_and_few_choices_are_a_menu(project):
    controls = {control.name: control for control in project.controls("mine")}
    assert [name for name, control in controls.items() if not control.group] == ["nodes"] == [*controls][:1]
    assert controls["method"].choices[:2] == ["newton", "price"] and controls["method"].takes_more
    assert controls["xscale"].choices == ["", "linear", "log"] and not controls["xscale"].takes_more
    assert "lattice" in controls["graph"].choices
    for control in controls.values():
        for word in control.choices if control.name in ("keep_samples", "capacity_law", "method") else []:
            assert project.edit("mine", {control.key: word}).config


def with_study(folder, **keys):
    (folder / "config.yaml").write_text(yaml.safe_dump({"studies": {"mine": keys}}))
    return Project()


def test_the_version_follows_a_studys_files_even_while_one_is_broken(project, tmp_path):
    files = {
        "mine.py": "import helper\ndef one(network, capacity, solution): ...",
        "helper.py": "",
        "a.csv": "a,b",
    }
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    project = with_study(tmp_path, graph="a.csv", show="mine.py:one")
    named = project.user_files("mine", {})
    assert project.user_files("mine", {"studies.mine.graph": "b.csv"}) == ["b.csv", "mine.py"]
    versions = [files_version(named)]
    for name, text in (
        ("a.csv", "a,c"),
        ("helper.py", "x = 1"),
        ("helper.py", "x = ="),
        ("helper.py", "x = 2"),
    ):
        (tmp_path / name).write_text(text)
        versions.append(files_version(named))
    assert len(set(versions)) == 5


def test_a_typed_value_is_not_blamed_for_a_mistake_in_the_project(project, tmp_path):
    costly = with_study(tmp_path, nodes=1e7, samples=1000)
    edit = costly.edit("mine", {"studies.mine.bandwidth": "0.5"})
    assert not edit.problems and "too long for this page" in edit.obstacle
    assert list(costly.edit("mine", {"studies.mine.bandwidth": "x"}).problems) == ["studies.mine.bandwidth"]
    assert "even" in costly.edit("mine", {"studies.mine.nodes": "201"}).problems["studies.mine.nodes"]
    assert costly.edit("mine", {"studies.mine.nodes": "100"}).config
