"""Named edits, which build beside the paper."""

import re
import shutil
import subprocess
import tarfile

import pandas as pd
import pytest
from project import ROOT, Project
from pypdf import PdfReader

from netalloc import open_result
from netalloc.cli import main
from netalloc.config.loading import ConfigError, load_config
from netalloc.config.scenarios import Scenario, check_scenarios, differences, scenario_config
from netalloc.workflow.plan.plan import Plan

TINY = {"nodes": 100, "samples": 6, "recursion": {"population": 50, "generations": 2, "samples": 2}}
STEM = "fig03_capacity_by_saturation"


def planned(edits, **base):
    config = load_config([ROOT / "config.yaml"], base | {"scenarios": {"mine": edits}})
    check_scenarios(config)
    own = scenario_config(config, "mine")
    return Plan(own, Scenario("mine", differences(own, config))), Plan(config)


@pytest.mark.parametrize(
    ("edits", "changed"),
    [
        ({"fig04": {"resistance": 1}}, ["fig04"]),
        ({"fig04": {"resistance": "1e-1"}}, []),
        ({"claims": {"samples": 3}}, ["fig08"]),
        ({"studies": {"new": {}, "capacity_laws": None}}, ["new"]),
    ],
)
def test_which_figures_an_edit_changes(edits, changed):
    plan, paper = planned(edits)
    assert plan.changed_from(paper) == changed


def test_a_seed_changes_only_what_is_random_and_a_style_everything():
    plan, paper = planned({"seed": 2})
    assert set(paper.drawn) - set(plan.changed_from(paper)) == {"fig02", "fig07"}
    plan, paper = planned({"style": {"dpi": 50}})
    assert plan.changed_from(paper) == list(paper.drawn) and plan.runs == paper.runs


def test_a_heading_names_the_keys_of_its_own_figure():
    plan = planned({"seed": 2, "fig04": {"connectivity": [3, 4]}, "claims": {"samples": 3}})[0]
    assert 'Scenario mine: seed = 2, fig04.connectivity = [3, 4]"' in plan.style_of("fig04")
    assert 'Scenario mine: seed = 2, claims.samples = 3"' in plan.style_of("fig08")


@pytest.mark.parametrize(
    ("scenarios", "message"),
    [
        ({"a": {"fig04": {"resistence": 1}}}, "scenarios.a.fig04.resistence: unknown key; did you mean"),
        ({"a": {"fig04": {"resistance": -1}}}, "scenarios.a.fig04.resistance: must be greater"),
        ({"a": {"studies": {"b": {"show": "x"}}}}, "scenarios.a.studies.b.show: must be"),
        ({"a": {"scenarios": {}}}, "scenarios.a.scenarios: a scenario cannot"),
        *(({"a": {key: {}}}, f"scenarios.a.{key}: a scenario cannot") for key in ("own", "about", "archive")),
        ({"a": 3}, "scenarios.a: needs a section"),
        ({"../a": {}}, r"scenarios\.\.\./a: this name may hold only"),
        ({"a": {}, "A": {}}, "scenarios.A: this name is taken"),
    ],
)
def test_mistakes_name_their_whole_key(scenarios, message):
    with pytest.raises(ConfigError, match=message):
        check_scenarios(load_config([], {"scenarios": scenarios}))


def test_a_clash_with_the_config_stops_only_that_scenario():
    config = load_config([ROOT / "config.yaml"], {"fig01": {"connectivity": 300}})
    check_scenarios(config)
    with pytest.raises(ConfigError, match=r"scenarios.quick.fig01: connectivity \(300\) must be less"):
        scenario_config(config, "quick")


def test_the_quick_scenario_is_the_preset():
    preset = load_config([ROOT / "config.yaml", ROOT / "workflow/presets/quick.yaml"])
    assert scenario_config(load_config([ROOT / "config.yaml"]), "quick").model_dump() == preset.model_dump()


def contents(project):
    files = [*project.folder.glob("figures/[!.]*"), *project.folder.glob("results/figure_data/*.nc")]
    return {file: (file.stat().st_mtime_ns, file.read_bytes()) for file in files}


@pytest.mark.slow
def test_scenarios_build_beside_the_paper_and_share_its_runs(tmp_path):
    project = Project(tmp_path)
    scenarios = {"narrow": {"fig03": {"bandwidth": 0.5}}, "few": {"fig03": {"samples": 3}}}
    scenarios["column"] = {"fig03": {"bandwidth": 0.5}, "style": {"width": 3.4, "formats": "svg"}}
    project.set(fig03=TINY, style={"dpi": 40}, scenarios=scenarios)
    project.run("figures/fig03")
    paper = contents(project)

    assert project.run("scenarios/narrow/").rules == ["solve", "solve", "aggregate_scenario", "draw_scenario"]
    assert not project.run("scenarios/few", "scenarios/column/figures/fig03").solved
    assert project.run("scenarios/narrow", "scenarios/few", "figures/fig03").rules == []
    assert contents(project) == paper
    column = tmp_path / "scenarios/column/figures"
    (page,) = PdfReader(column / f"{STEM}.pdf").pages
    assert "Scenario column:" in page.extract_text() and "fig03.bandwidth = 0.5" in page.extract_text()
    assert f'width="{3.4 * 72:g}pt"' in (column / f"{STEM}.svg").read_text(encoding="utf-8")
    assert main(["compare", str(tmp_path / "scenarios/narrow"), str(tmp_path)]) == 1
    assert "Deleted 0 files" in project.run("prune").text

    # The same edit of the paper itself gives the same data, and leaves the scenario nothing to change.
    project.set(fig03={"bandwidth": 0.5})
    assert not project.run("figures/fig03").solved
    assert project.data("fig03").identical(
        open_result(tmp_path / "scenarios/narrow/results/figure_data/fig03.nc")
    )
    assert "changes no figure" in project.run("scenarios/narrow", fails=True).text
    assert project.run("scenarios/few", "-n").rules == ["aggregate_scenario", "draw_scenario"]
    assert "did you mean scenarios/few?" in project.run("scenarios/fw", fails=True).text


@pytest.mark.slow
def test_a_cluster_job_finds_the_scenario_of_its_run(tmp_path):
    project = Project(tmp_path)
    project.set(scenarios={"mine": {"fig02": {"resistance": 0.3}}})
    (batch,) = planned({"fig02": {"resistance": 0.3}})[0].batches("fig02")
    remote = "--allowed-rules", "solve", "--mode", "remote", "--force", "-c1"
    job = f"solve:run={batch.folder.name},samples=0-1"
    assert project.run("--target-jobs", job, *remote).solved == [str(batch.path)]


@pytest.mark.xdist_group("quick")
@pytest.mark.slow
def test_a_scenario_and_a_study_go_into_the_archive_and_the_tables(tmp_path, monkeypatch, quick_build):
    project = Project(tmp_path)
    # This spares solving them again.
    shutil.copytree(quick_build.folder / "results/runs", tmp_path / "results/runs")
    small = (ROOT / "workflow/presets/quick.yaml").read_text(encoding="utf-8")
    (tmp_path / "small.yaml").write_text(small + "style: {dpi: 30, formats: [svg]}", encoding="utf-8")
    study = {
        "graph": "erdos_renyi",
        "capacity_law": "uniform",
        "connectivity": [3, 4],
        "bandwidth": [0.1, 0.5],
    }
    project.set(scenarios={"stiff": {"fig04": {"resistance": 1}}}, studies={"uniform_supply": study})
    monkeypatch.chdir(tmp_path)
    project.run("scenarios/stiff", "figures/uniform_supply", "--configfile", "small.yaml")
    project.run("archive", "--configfile", "small.yaml")
    with tarfile.open(next(tmp_path.glob("archives/*"))) as tar:
        packed = {name.partition("/")[2] for name in tar.getnames()}
    pictures = {"figures/uniform_supply.svg", "scenarios/stiff/figures/fig04_current_collapse.pdf"}
    assert pictures < packed and not [name for name in packed if name.startswith("scenarios/quick")]

    (tmp_path / "results/csv").mkdir()
    mine = [tmp_path / "results/csv/mine.csv", tmp_path / "figures/mine.png", *tmp_path.glob("archives/*")]
    for file in mine:
        file.touch()
    project.run("csv", "--configfile", "small.yaml")
    tables = {str(file.relative_to(tmp_path)) for file in tmp_path.rglob("results/csv/*-*.csv")}
    assert tables == {name for name in packed if re.search(r"results/csv/[^.]*-", name)}
    table = pd.read_csv(tmp_path / "results/csv/uniform_supply-bandwidth-connectivity.csv")
    assert table.energy.values == pytest.approx(project.data("uniform_supply").energy.values.T.ravel())

    assert main(["clean"]) == 0
    left = (
        file
        for top in ("results", "figures", "scenarios", "archives")
        for file in tmp_path.glob(f"{top}/**/*")
    )
    assert {file for file in left if file.is_file()} == set(mine)


def test_make_help_lists_every_target():
    listed = re.findall(
        r"^make (\S+) +\w", subprocess.check_output(["make", "help"], cwd=ROOT, text=True), re.M
    )
    assert sorted(listed) == sorted(re.search(r"\.PHONY: (.*)", (ROOT / "Makefile").read_text())[1].split())
