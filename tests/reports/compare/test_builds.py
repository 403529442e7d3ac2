"""A folder whose results cannot be trusted is refused, and not compared."""

import shutil
from pathlib import Path

import pytest
from project import ROOT

from netalloc.config.loading import load_config
from netalloc.reports.compare.builds import read_build
from netalloc.util.workflow_files import REFERENCE
from netalloc.workflow.jobs.aggregate import aggregate
from netalloc.workflow.plan.plans import Plans

DATA = Path("results/figure_data/fig07.nc")


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    DATA.parent.mkdir(parents=True)
    shutil.copyfile(REFERENCE / DATA, DATA)


def test_a_stored_solution_is_not_taken_for_a_figure():
    shutil.copyfile(ROOT / "tests/stored/format1/solution.nc", DATA.with_name("mine.nc"))
    with pytest.raises(ValueError, match=r"mine\.nc is not the data of a figure"):
        read_build(Path())


@pytest.mark.parametrize("row", ["energy_falls,", ",reproduced"])
def test_verdicts_with_an_empty_cell_are_refused(row):
    Path("results/claims.csv").write_text(f"id,verdict\n{row}\n")
    with pytest.raises(ValueError, match="a row has no id or no verdict"):
        read_build(Path())


def test_a_scenario_with_only_left_over_data_says_so():
    scenario = Path("scenarios/mine")
    plan = Plans(load_config([], {"scenarios": {"mine": {"fig07": {"total_bandwidth": 2}}}})).scenario("mine")
    aggregate(plan.data_job("fig07"), str(scenario / DATA))
    Path("config.yaml").write_text("scenarios: {mine: {fig02: {resistance: 0.3}}}")
    with pytest.raises(ValueError, match="no results that follow its config: fig07 is left over"):
        read_build(scenario)
