"""A stored batch lends its points to a new one only if it is what its path says."""

import shutil
from pathlib import Path

import pytest
from project import build_here

from netalloc.config.loading import load_config
from netalloc.workflow.jobs.stored_points import known_points
from netalloc.workflow.plan.plan import Plan


def energies(bandwidth, **config):
    study = {"nodes": 40, "samples": 3, "recursion": None, "bandwidth": bandwidth}
    return build_here(config | {"studies": {"mine": study}}, ["mine"], draw=False)["mine"].energy


@pytest.fixture
def clean_build(tmp_path, monkeypatch):
    """The energies that a build finds in an empty folder. The test goes on in another empty folder."""
    monkeypatch.chdir(tmp_path)
    expected = energies([1, 2, 3])
    shutil.rmtree("results")
    return expected


def test_a_batch_that_was_copied_over_another_lends_no_points(clean_build):
    energies([1, 2])
    (ours,) = Path().glob("results/runs/*/*.nc")
    energies([1, 2], seed=2)
    (of_another_seed,) = {*Path().glob("results/runs/*/*.nc")} - {ours}
    shutil.copy(of_another_seed, ours)
    assert energies([1, 2, 3]).equals(clean_build)


def test_a_batch_that_was_renamed_to_other_samples_lends_no_points(clean_build):
    energies([1, 2])
    (batch,) = Path().glob("results/runs/*/0-3.nc")
    batch.rename(batch.with_name("1-4.nc"))
    assert energies([1, 2, 3]).equals(clean_build)


def test_a_sound_batch_of_another_seed_lends_no_points(clean_build):
    energies([1, 2], seed=2)
    assert energies([1, 2, 3]).equals(clean_build)


def test_a_job_opens_only_the_runs_that_differ_from_its_own_in_their_sweep(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    opened, read_bytes = [], Path.read_bytes
    study = {"nodes": 12, "samples": 1, "recursion": None, "resistance": [0.1, 0.2, 0.3, 0.4]}
    build_here({"studies": {"mine": study | {"bandwidth": [1]}}}, ["mine"], draw=False)
    plan = Plan(load_config([], {"studies": {"mine": study | {"bandwidth": [1, 2]}}}))
    batch = plan.batches("mine")[-1]
    monkeypatch.setattr(Path, "read_bytes", lambda path: opened.append(path) or read_bytes(path))
    assert [*known_points(plan.runs[batch.folder], batch).points[0]] == [1]
    assert len([path for path in opened if path.suffix == ".nc"]) == 1
