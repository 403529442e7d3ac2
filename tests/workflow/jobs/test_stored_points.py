"""A stored batch lends its points to a new one only if it is what its path says."""

import shutil
from pathlib import Path

import pytest
from project import build_here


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
