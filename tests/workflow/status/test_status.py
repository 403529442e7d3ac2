"""What `netalloc status` says, and which files the inventory takes for ours. No Snakemake is needed."""

import contextlib
import os
import re
import shutil
from pathlib import Path

import pytest
from project import ROOT, build_here, build_plan

from netalloc.cli import main
from netalloc.config.loading import load_config, merge
from netalloc.workflow.jobs.csv import csv
from netalloc.workflow.plan.plans import Plans
from netalloc.workflow.status import report as status
from netalloc.workflow.store.inventory import Inventory, State

pytestmark = pytest.mark.xdist_group("status")

SMALL = {"nodes": 40, "samples": 3, "recursion": None}
BUILT = {"fig03": {"nodes": 40, "samples": 3}, "studies": {"mine": SMALL}, "style": {"dpi": 20}}
PICTURE = Path("figures/fig07_maxwell_construction.pdf")
TABLE = Path("results/csv/fig07-side.csv")


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    with contextlib.chdir(folder := tmp_path_factory.mktemp("built")):
        build_here(BUILT, ["fig03", "fig07", "mine"])
        csv("results/figure_data/fig07.nc")
    return folder


@pytest.fixture(autouse=True)
def in_a_copy(built, tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(built, tmp_path / "copy"))


def inventory(**edits):
    files = [ROOT / "config.yaml", ROOT / "workflow/presets/quick.yaml"]
    return Inventory(Plans(load_config(files, merge(BUILT, edits))))


def said(**edits):
    found = inventory(**edits)
    answer = status.compose_status(found, found.plans.all_plans, [])
    return re.sub(" +", " ", answer.status), answer.is_tidy


def test_what_is_built_is_current_and_the_rest_is_missing_in_one_line():
    text, is_tidy = said()
    assert is_tidy and "fig03 current\n" in text and "csv current\n" in text
    (missing,) = [line for line in text.splitlines() if "missing" in line.lower()]
    assert "9 figures of the paper, the claims, 8 extensions, capacity_laws and shortage_costs." in missing
    assert "prune" not in text
    assert re.search(r"To build the paper \(\d+ runs to solve, about \d+ s\): snakemake figures/all$", text)


def test_what_needs_doing_comes_first():
    assert said(studies={"mine": {"resistance": 0.2}})[0].startswith("mine stale resistance 0.1 → 0.2")
    PICTURE.unlink()
    assert said()[0].startswith(f"fig07 missing it lacks {PICTURE}")


def test_prune_is_offered_only_once_an_edit_is_built():
    edit = {"fig03": {"resistance": 0.2}}
    assert "prune" not in said(**edit)[0]
    build_here(merge(BUILT, edit), ["fig03"])
    assert "in 2 files of old graphs and runs. Going back to earlier values would" in said(**edit)[0]
    Path("results/figure_data/fig03.nc").unlink()  # as after Ctrl-C
    assert "prune" not in said(**edit)[0]


def test_a_scenario_is_judged_by_the_figures_that_it_has_built():
    scenarios = {"other": {"seed": 2, "fig07": {"total_bandwidth": 2}}}
    plan = inventory(scenarios=scenarios).plans.scenario("other")
    build_plan(plan, ["fig03", "fig07"])
    assert re.search(
        r"scenarios/other current as far as built; never built: fig01 and \d+ more; `snakemake",
        said(scenarios=scenarios)[0],
    )
    plan.targets["fig07"].picture("png").unlink()
    text = said(scenarios=scenarios)[0]
    assert re.match(r"scenarios/other missing fig07: it lacks \S+png nothing to solve, only to draw\n", text)
    assert text.endswith("up to date: snakemake scenarios/other/figures/fig07")
    text = said(scenarios={"other": {"fig02": {"resistance": 1}}})[0]  # all that it has built is left over
    assert re.search(r"^Missing, never built: .*scenarios/other", text, re.M)


@pytest.mark.parametrize(
    ("edits", "line"),
    [
        ({"fig03": {"resistance": 0.2}}, "fig03 stale resistance 0.1 → 0.2 2 runs to solve, about"),
        ({"fig03": {"samples": 2}}, "fig03 stale samples 3 → 2 nothing to solve, only to draw"),
        ({"seed": 2}, "mine stale seed 1 → 2 1 run to solve"),
        ({"costs": {"friction": 0.5}}, "fig03 stale costs.friction 0 → 0.5"),
        ({"style": {"font_size": 12}}, "fig07 stale style.font_size 9 → 12 nothing to solve, only to draw"),
        ({"fig07": {"total_bandwidth": 2}}, "csv stale fig07: total_bandwidth 3 → 2"),
    ],
)
def test_a_stale_line_names_the_key_and_the_work(edits, line):
    text, is_tidy = said(**edits)
    assert line in text and not is_tidy


def test_the_command_names_only_what_is_stale():
    text = said(fig03={"resistance": 0.2}, fig07={"total_bandwidth": 2})[0]
    command = text.splitlines()[-1].split("snakemake ")[1].split()
    assert command[:2] == ["figures/fig03", "figures/fig07"] and str(TABLE) in command
    assert all(target.startswith("results/csv/fig07") for target in command[2:])


def test_edited_code_and_a_damaged_file(monkeypatch):
    os.truncate(PICTURE, 2000)
    assert f"fig07 stale {PICTURE} is damaged nothing to solve, only to draw" in said()[0]
    monkeypatch.setattr(
        "netalloc.workflow.plan.stamps.picture_modules", lambda entry: ("netalloc.util.text",)
    )
    assert "fig03 stale its code changed nothing to solve, only to draw" in said()[0]


def test_a_dropped_study_is_left_over_and_once_that_is_removed_its_runs_can_be_pruned():
    text, is_tidy = said(studies={"mine": None})
    listed = re.findall(r"^ (\S+)$", text, re.M)
    assert listed == ["results/figure_data/mine.nc", "figures/mine.pdf", "figures/mine.png"]
    assert not is_tidy and "prune" not in text
    for file in listed:
        Path(file).unlink()
    assert "in 1 file of old graphs and runs" in said(studies={"mine": None})[0]


@pytest.mark.parametrize(
    "name", ["figures/fig07_submitted.pdf", "figures/fig04_current_collapse.png.pdf", "figures/old_study.pdf"]
)
def test_a_copy_under_another_name_is_the_users(name):
    shutil.copy(PICTURE, name)
    assert inventory().state(Path(name)) == State.FOREIGN and said()[1]


def test_our_name_with_other_content_is_the_users():
    PICTURE.write_bytes(b"%PDF-1.4 retouched %%EOF")
    with TABLE.open("a") as file:
        file.write("my own row\n")
    assert inventory().state(PICTURE) == inventory().state(TABLE) == State.EDITED
    text, is_tidy = said()
    assert f"fig07 edited {PICTURE} was edited" in text and f"csv edited {TABLE} was edited" in text
    assert not is_tidy
    assert not {PICTURE, TABLE} & {*inventory().all_our_files(0)}


def test_csv_keeps_the_users_table_of_the_same_name():
    shutil.rmtree(TABLE.parent)
    TABLE.parent.mkdir()
    TABLE.write_text("measured,by,me\n")
    with pytest.raises(FileExistsError, match=f"would replace {TABLE}"):
        csv("results/figure_data/fig07.nc")
    assert list(TABLE.parent.iterdir()) == [TABLE] and TABLE.read_text() == "measured,by,me\n"


def files():
    return {path for path in Path().rglob("*") if path.is_file()}


def test_clean_removes_all_of_ours_and_none_of_the_users(capsys):
    ours, run = files(), next(Path("results/runs").glob("*/*.nc"))
    copies = {"figures/fig07_submitted.pdf": PICTURE, run.with_name("0-99.nc"): run}
    copies["results/figure_data/fig07_old.nc"] = "results/figure_data/fig07.nc"
    notes = "results/figure_data/NOTES.txt", "logs/notebook.md", "logs/mine.log", "results/csv/fig07-mine.csv"
    for name in (*notes, "scenarios/quick/results/claims.xlsx", "archives/a.tar.gz", "report.html"):
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        Path(name).write_text("mine")
    for name, source in copies.items():
        shutil.copy(source, name)
    Path("config.yaml").write_text("fig10: {nodes: 200.000}")  # a slip must not matter here
    theirs = files() - ours

    assert main(["clean", "-n"]) == 0 and files() == ours | theirs
    assert f"Would remove {PICTURE}\n" in capsys.readouterr().out
    assert main(["clean"]) == 0 and files() == theirs
    assert f"Removed {sum('.records' not in path.parts for path in ours)} files" in capsys.readouterr().out


def test_clean_is_refused_during_a_build(capsys):
    Path(".snakemake/locks").mkdir(parents=True)
    Path(".snakemake/locks/0.output.lock").touch()
    before = files()
    assert main(["clean"]) == 1 and files() == before
    assert "a build is running" in capsys.readouterr().err


def test_compare_shows_a_picture_only_beside_its_own_data(built):
    build_here(BUILT | {"fig07": {"total_bandwidth": 2}}, ["fig07"], draw=False)
    assert main(["compare", ".", str(built), "--out", "changes.html"]) == 1
    page = Path("changes.html").read_text(encoding="utf-8")
    pictures = re.findall(r'<img[^>]*src="([^"]+)"', page)
    assert len(set(pictures)) == len(pictures) >= 2 and "drawn now from its data" in page
