"""A file that the user has edited, copied or linked is theirs: it is neither replaced nor deleted."""

import contextlib
import os
import shutil
from pathlib import Path

import netCDF4
import pytest
from project import adopt, build_here

from netalloc.cli import main
from netalloc.config.loading import load_config
from netalloc.reports.compare.builds import read_build
from netalloc.util.workflow_files import REFERENCE
from netalloc.workflow.jobs.claims import claims
from netalloc.workflow.jobs.csv import csv
from netalloc.workflow.plan.plans import Plans
from netalloc.workflow.store.inventory import Inventory, State
from netalloc.workflow.store.labels import Label

pytestmark = pytest.mark.xdist_group("ownership")

VERDICTS, VERDICTS_PAGE = Path("results/claims.csv"), Path("results/claims.md")
TABLE, INDEX = Path("results/csv/fig07-side.csv"), Path("results/csv/README.md")
STUDY, STUDY_DATA = {"nodes": 20, "samples": 3, "recursion": None}, Path("results/figure_data/mine.nc")


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    """A study, and the shipped data, stamped as if this source had made them, with verdicts and tables."""
    with contextlib.chdir(folder := tmp_path_factory.mktemp("built")):
        plan = inventory().plans.paper
        Path("results/figure_data").mkdir(parents=True)
        for name in plan.names(in_paper=True):
            data = plan.targets[name].data
            with netCDF4.Dataset(shutil.copyfile(REFERENCE / data, data), "r+") as file:
                file.recipe = plan.data_stamp(name)
            adopt(data, plan.data_stamp(name))
        claims(str(VERDICTS), str(VERDICTS_PAGE), *map(str, Path("results/figure_data").glob("*.nc")))
        csv("results/figure_data/fig07.nc")
        build_here({"studies": {"mine": STUDY}}, ["mine"], draw=False)
    return folder


@pytest.fixture(autouse=True)
def in_a_copy(built, tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(built, tmp_path / "copy"))


def inventory(**config):
    return Inventory(Plans(load_config([], config)))


def test_verdicts_as_they_were_written_are_ours():
    assert inventory().state(VERDICTS) == State.CURRENT
    assert inventory(seed=2).state(VERDICTS) == State.STALE and inventory(seed=2).may_replace(VERDICTS)
    assert main(["clean"]) == 0 and not VERDICTS.exists() and not VERDICTS_PAGE.exists()


def test_edited_verdicts_are_the_users():
    edited = VERDICTS.read_bytes().replace(b",reproduced,", b",I doubt it,", 1)
    VERDICTS.write_bytes(edited)
    assert inventory().state(VERDICTS) == State.EDITED and not inventory().may_replace(VERDICTS)
    assert main(["clean"]) == 0 and VERDICTS.read_bytes() == edited
    assert not inventory().may_replace(VERDICTS)  # nor once claims.md is gone


def test_compare_leaves_out_verdicts_on_other_data():
    Path("config.yaml").touch()
    assert read_build(Path()).claims
    build_here({"fig07": {"total_bandwidth": 2}}, ["fig07"], draw=False)
    assert read_build(Path()).claims == {}


def removed_by_clean():
    return set(inventory().all_our_files(started=0))


@pytest.mark.parametrize("content", ["my own row\n", ""])
def test_no_build_may_replace_a_table_that_the_user_has_rewritten(content):
    assert inventory().may_replace(TABLE)
    TABLE.write_text(content)
    assert not inventory().may_replace(TABLE)


def test_a_copy_of_all_results_among_the_scenarios_is_the_users():
    shutil.copytree("results", "scenarios/backup/results")
    assert [path for path in removed_by_clean() if path.is_relative_to("scenarios")] == []


def test_files_of_a_scenario_with_a_mistake_are_not_taken_for_ours():
    shutil.copytree("results", "scenarios/odd/results")
    found = inventory(scenarios={"odd": {"fig03": {"nodes": 10**12}}})
    assert [path for path in found.all_our_files(started=0) if path.is_relative_to("scenarios")] == []


@pytest.mark.parametrize("path", [STUDY_DATA, INDEX, Path("logs/job.log")], ids=str)
def test_a_link_to_a_file_that_the_user_has_moved_away_is_theirs(path):
    Path("logs").mkdir()
    Path("logs/job.log").write_text(Label("logs/job.log").text)
    assert path in removed_by_clean()
    path.symlink_to(path.rename("kept").absolute())
    assert path not in removed_by_clean()


def test_a_copy_of_the_tables_index_is_the_users():
    (folder := Path("scenarios/backup", INDEX.parent)).mkdir(parents=True)
    assert Path(shutil.copy(INDEX, folder)) not in removed_by_clean()


def test_a_copy_of_a_log_is_the_users():
    Path("logs").mkdir()
    for name in "logs/job.log", "logs/job_that_failed.log":
        Path(name).write_text(Label("logs/job.log").text)
    assert [path.name for path in removed_by_clean() if path.suffix == ".log"] == ["job.log"]


def test_the_report_of_another_workflow_is_the_users():
    Path("report.html").write_text("<title>Snakemake Report</title> Variant calling")
    assert Path("report.html") not in removed_by_clean()


def test_a_table_of_release_0_4_is_ours_only_if_it_is_listed_and_not_edited_since():
    shutil.rmtree(TABLE.parent)
    TABLE.parent.mkdir()
    (TABLE.parent / ".written").write_text("untouched.csv\nedited.csv\n")
    os.utime(TABLE.parent / ".written", (200, 200))
    for name, date in {"untouched.csv": 100, "edited.csv": 300, "unlisted.csv": 100}.items():
        (TABLE.parent / name).write_text("a,b\n")
        os.utime(TABLE.parent / name, (date, date))
    tables = [path.name for path in removed_by_clean() if path.match("csv/*.csv")]
    assert tables == ["untouched.csv"]


def the_batch():
    (batch,) = Path("results/runs").glob("*/0-3.nc")
    return batch


def test_a_file_of_the_users_at_the_path_of_a_batch_is_neither_replaced_nor_pruned():
    the_batch().write_text("my own numbers")
    assert not inventory(studies={"mine": STUDY}).may_replace(the_batch())
    assert inventory().unused([], started=0) == []


def test_prune_does_not_follow_a_link_to_runs_that_are_kept_elsewhere():
    folder = the_batch().parent
    assert inventory().unused([], started=0) == [the_batch()]
    folder.symlink_to(folder.rename("shelf").absolute())
    assert inventory().unused([], started=0) == []


def test_prune_takes_only_scratch_files_of_batches_that_earlier_builds_left():
    folder = the_batch().parent
    the_batch().unlink()
    (mine := folder.with_name("my_runs")).mkdir()
    abandoned = folder / ".0-3.nc.0123abcd.partial"
    dates = {abandoned: 100, folder / ".3-6.nc.0123abcd.partial": 300}
    dates |= {folder / ".notes.txt.0123abcd.partial": 100, mine / abandoned.name: 100}
    for path, date in dates.items():
        path.touch()
        os.utime(path, (date, date))
    assert inventory().unused([], started=200) == [abandoned]


def test_fewer_samples_are_not_cut_from_a_damaged_batch():
    fewer = inventory(studies={"mine": STUDY | {"samples": 2}})
    assert fewer.unsolved(fewer.plans.paper, "mine") == []
    os.truncate(the_batch(), 2000)
    assert [batch.path.name for batch in fewer.unsolved(fewer.plans.paper, "mine")] == ["0-2.nc"]
