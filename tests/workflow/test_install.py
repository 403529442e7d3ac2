"""netalloc as installed from a wheel or from git, away from the checkout."""

import json
import os
import re
import runpy
import shlex
import shutil
import subprocess
import sys
from importlib import resources

import numpy as np
import pandas as pd
import pytest
import yaml
from project import QUICK, ROOT, Project
from reference import primal

from netalloc import Network, study
from netalloc.ensembles import Regular, draw_sample
from netalloc.workflow.scaffold import INSTALLED, WORKFLOW, files_under

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("quick")]
PIP = [sys.executable, "-m", "pip", "install", "--quiet", "--no-deps", "--no-build-isolation", "--target"]


def call(*command, **options):
    return subprocess.run(command, check=True, capture_output=True, text=True, **options).stdout


def netalloc(site, *arguments):
    return call(
        site / "bin/netalloc", *arguments, env=os.environ | {"PYTHONPATH": str(site)}, cwd=site.parent
    )


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("wheel")
    call(sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", folder, cwd=ROOT)
    call(*PIP, folder / "site", *folder.glob("*.whl"))
    return folder / "site"


def test_init_lays_out_a_working_project_and_keeps_the_users_files(site, tmp_path):
    netalloc(site, "init", tmp_path)
    assert not (tmp_path / "src").exists()
    project = Project(tmp_path, copy=False, env={"PYTHONPATH": str(site)})
    project.set(fig03={"nodes": 100, "samples": 3})
    assert "Kept your" in netalloc(site, "init", tmp_path)
    assert "claims" in project.run("--dry-run").rules
    project.set(studies={"mine": {"nodes": 100, "bandwidth": [0.2, 1], "samples": 3, "recursion": None}})
    project.run("figures/mine")
    assert project.picture("mine").startswith(b"\x89PNG")
    samples = [draw_sample(1, Regular(100, 3), index) for index in range(3)]
    expected = [np.mean([primal(s.network, s.noise, w, 0.1)[2] / 100 for s in samples]) for w in (0.2, 1)]
    assert project.data("mine").energy.values == pytest.approx(expected, rel=1e-7)


@pytest.mark.skipif(not shutil.which("git"), reason="needs git")
def test_installing_from_git(tmp_path):
    repository = Project(tmp_path / "repository", source=True).folder
    for name in ("pyproject.toml", "README.md"):
        shutil.copy(ROOT / name, repository)
    identity = "-c", "user.name=test", "-c", "user.email=test@example.invalid", "-c", "commit.gpgsign=false"
    for arguments in (["init"], ["add", "."], [*identity, "commit", "-m", "all"]):
        call("git", *arguments, cwd=repository)
    # The docs' command as printed, with this repository's path.
    (printed,) = re.findall(
        r"^pip install (.*?)(?: +#.*)?$", (ROOT / "docs/install.md").read_text("utf-8"), re.M
    )
    call(*PIP, tmp_path / "site", *shlex.split(printed.replace("/path/to/netalloc", str(repository))))
    netalloc(tmp_path / "site", "init", tmp_path / "paper")
    thin = {*files_under(ROOT, *WORKFLOW)} - {*files_under(ROOT, *INSTALLED[1:])}
    assert {*files_under(tmp_path / "paper", *WORKFLOW)} == thin


@pytest.mark.parametrize("group", ["backbone", "caida/2024-08"])
def test_the_command_matches_a_qp_solver_on_the_largest_real_networks(site, tmp_path, group):
    stored = [
        json.loads(file.read_bytes()) for file in (resources.files("topohub") / "data" / group).iterdir()
    ]
    largest, rng = max(stored, key=lambda topology: len(topology["nodes"])), np.random.default_rng(0)
    nodes, links = pd.DataFrame({"node": [n["id"] for n in largest["nodes"]]}), pd.DataFrame(largest["edges"])
    nodes["capacity"] = rng.normal(0, 2000, len(nodes)) * (rng.random(len(nodes)) < 0.4)
    links["bandwidth"], links["resistance"] = 10 ** rng.uniform([0, -4], [4, 0], (len(links), 2)).T
    nodes.to_csv(tmp_path / "n.csv", index=False)
    links[["source", "target", "bandwidth", "resistance"]].to_csv(tmp_path / "l.csv", index=False)
    netalloc(
        site, "solve", "--nodes", tmp_path / "n.csv", "--links", tmp_path / "l.csv", "--out", tmp_path / "out"
    )

    ends = np.column_stack([pd.Index(nodes.node).get_indexer(links[end]) for end in ("source", "target")])
    current, shortage, _ = primal(
        Network(ends, len(nodes)), nodes.capacity / 2000, links.bandwidth / 2000, links.resistance
    )
    assert pd.read_csv(tmp_path / "out/nodes.csv").shortage.values / 2000 == pytest.approx(shortage, abs=1e-6)
    # A current is as sharply defined as it is costly, so Clarabel's error grows as 1/√R.
    difference = pd.read_csv(tmp_path / "out/links.csv").current / 2000 - current
    assert (difference.abs() * links.resistance**0.5).max() < 1e-5


def test_the_example_of_ones_own_physics_builds_and_rebuilds_from_its_archive(site, tmp_path, quick_build):
    page = (ROOT / "docs/own-functions.md").read_text(encoding="utf-8")
    studies = yaml.safe_load(re.findall(r"```yaml\n(.*?)```", page, re.S)[0])["studies"]
    netalloc(site, "init", tmp_path / "mine")
    project = Project(tmp_path / "mine", copy=False, env={"PYTHONPATH": str(site)})
    shutil.copytree(quick_build.folder / "results/runs", project.folder / "results/runs")
    project.set(studies=studies)
    project.run("figures/small_world", *QUICK)
    stored, keys = project.data("small_world"), studies["small_world"]
    own = runpy.run_path(ROOT / "examples/small_world.py")
    functions = {"graph": own["small_world"], "show": ["balanced_fraction", own["gini"]]}
    assert study(**keys | functions, progress=False).equals(stored)
    # A ring cannot even out its capacities, whatever its bandwidth; a random graph can.
    widest = stored.balanced_fraction.isel(total_bandwidth=-1)
    assert widest[0] < 0.5 and widest[-1] > 0.9

    project.run("archive", *QUICK)
    unpacked = project.unpack_archive(tmp_path / "unpacked")
    assert list(unpacked.folder.glob("results/csv/small_world-rewiring-total_bandwidth.csv"))
    (unpacked.folder / "results/figure_data/small_world.nc").unlink()
    assert unpacked.run("figures/small_world").solved == []
    assert unpacked.data("small_world").equals(stored)
