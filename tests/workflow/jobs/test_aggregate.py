"""Figure data are averaged over just the samples that the config asks for."""

import json
import shutil
from pathlib import Path

import pytest

from netalloc.config.loading import load_config
from netalloc.storage import ResultError, open_result
from netalloc.workflow.jobs.aggregate import aggregate
from netalloc.workflow.jobs.solve import solve
from netalloc.workflow.plan.plan import Plan

DATA = "results/figure_data/mine.nc"
STUDY = {"nodes": 20, "samples": 4, "recursion": None}


@pytest.fixture
def job(tmp_path, monkeypatch):
    """The figure's argument, and the batches 0-2, 2-4 and 3-6 of its run."""
    monkeypatch.chdir(tmp_path)
    plan = Plan(load_config([], {"studies": {"mine": STUDY}}))
    folder = plan.batches("mine")[0].folder
    batches = [str(folder / f"{samples}.nc") for samples in ("0-2", "2-4", "3-6")]
    for batch in batches:
        solve(plan.runs[folder].json, batch, "no")
    return plan.data_job("mine"), batches


def test_a_batch_under_the_name_of_another_is_refused(job):
    figure, (first, second, _) = job
    shutil.copy(first, second)
    with pytest.raises(ResultError, match=r"2-4\.nc is not as netalloc wrote it"):
        aggregate(figure, DATA, first, second)
    assert not Path(DATA).exists()


def test_later_samples_do_not_stand_in_for_a_missing_one(job):
    figure, (first, _, third) = job
    with pytest.raises(ResultError, match="lacks some of its first 4 samples"):
        aggregate(figure, DATA, first, third)
    assert not Path(DATA).exists()


def test_figure_data_take_todays_descriptions_and_not_the_stored_ones(job):
    figure, batches = job
    task = json.loads(figure)
    task["grids"]["main"]["descriptions"]["energy"] = "reworded"
    aggregate(json.dumps(task), DATA, *batches)
    assert open_result(batches[0]).energy.long_name == "energy per node, E/N"
    assert open_result(DATA).energy_error.long_name == "standard error of: reworded"
