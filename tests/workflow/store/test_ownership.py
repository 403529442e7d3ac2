"""A file that the user has edited, copied or linked is theirs: it is neither replaced nor deleted."""

import contextlib
import shutil
from pathlib import Path

import netCDF4
import pytest

from netalloc.cli import main
from netalloc.config.loading import load_config
from netalloc.util.workflow_files import REFERENCE
from netalloc.workflow.jobs.claims import claims
from netalloc.workflow.plan.plans import Plans
from netalloc.workflow.store.inventory import Inventory, State

pytestmark = pytest.mark.xdist_group("ownership")

VERDICTS, VERDICTS_PAGE = Path("results/claims.csv"), Path("results/claims.md")


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    """The verdicts on the shipped data, which are stamped as if this source had made them."""
    with contextlib.chdir(folder := tmp_path_factory.mktemp("built")):
        plan = inventory().plans.paper
        Path("results/figure_data").mkdir(parents=True)
        for name in plan.names(in_paper=True):
            data = plan.targets[name].data
            with netCDF4.Dataset(shutil.copyfile(REFERENCE / data, data), "r+") as file:
                file.recipe = plan.data_stamp(name)
        claims(str(VERDICTS), str(VERDICTS_PAGE), *map(str, Path("results/figure_data").iterdir()))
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
    assert inventory().state(VERDICTS) == State.FOREIGN and not inventory().may_replace(VERDICTS)
    assert main(["clean"]) == 0 and VERDICTS.read_bytes() == edited
