"""A project may keep its Snakefile and its config where Snakemake's own conventions put them."""

import shutil
import subprocess

import pytest
from project import ROOT, Project
from rocrate.rocrate import ROCrate

from netalloc.cli import main

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("quick")]

SNAKEFILE = """
configfile: "config/config.yaml"

from netalloc.paper import RULES

include: RULES
"""


@pytest.fixture
def project(quick_build, tmp_path):
    """The quick build's figures, with that preset as config/config.yaml."""
    project = Project(tmp_path / "project", copy=False)
    for folder in "results", "figures":
        unwanted = shutil.ignore_patterns("graphs", "ext_*", "csv", "article.pdf")
        shutil.copytree(quick_build.folder / folder, project.folder / folder, ignore=unwanted)
    (project.folder / "config").mkdir()
    shutil.copy(ROOT / "workflow/presets/quick.yaml", project.folder / "config/config.yaml")
    return project


def test_the_usual_layout_builds_shows_its_status_and_is_archived(project, tmp_path, capsys):
    (project.folder / "workflow").mkdir()
    (project.folder / "workflow/Snakefile").write_text(SNAKEFILE)
    (project.folder / "mine.py").write_text("def f(*_):\n    return 3\n")
    with (project.folder / "config/config.yaml").open("a") as config:
        config.write("studies: {a: {nodes: 10, samples: 2, show: 'mine.py:f', bandwidth: [1, 2]}}\n")
    assert main(["status", str(project.folder)]) == 0
    assert "snakemake figures/all" not in capsys.readouterr().out  # which it advises with another config
    assert len(project.run("figures/a").solved) == 1
    git = ["git", "-C", project.folder, "-c", "user.name=a", "-c", "user.email=a@example.org"]
    for arguments in ["init"], ["add", "workflow"], ["commit", "-m", "first"]:
        subprocess.run([*git, *arguments], check=True, capture_output=True)

    assert project.run("archive").solved == []
    unpacked = project.unpack_archive(tmp_path / "elsewhere")
    assert ROCrate(unpacked.folder).mainEntity.id == "workflow/Snakefile"
    assert (unpacked.folder / "provenance/commit.txt").exists() and not (
        unpacked.folder / "config.yaml"
    ).exists()
    assert "an edit of `config/config.yaml`" in (unpacked.folder / "ARCHIVE.md").read_text(encoding="utf-8")
    assert unpacked.run("figures/all", "figures/a").rules == []

    project.edit("config/config.yaml", "bandwidth: [1, 2]}}", "bandwidth: [1, 3]}}")
    main(["compare", str(project.folder), str(unpacked.folder)])
    assert "a is stale: bandwidth" in capsys.readouterr().out


def test_the_main_entity_of_an_archive_is_the_snakefile_that_was_named(project, tmp_path):
    (project.folder / "paper.smk").write_text(SNAKEFILE)
    project.run("archive", "-s", "paper.smk")
    unpacked = project.unpack_archive(tmp_path / "elsewhere")
    crate = ROCrate(unpacked.folder)
    assert crate.mainEntity.id == "paper.smk"
    assert all((unpacked.folder / part.id).exists() for part in crate.data_entities)
