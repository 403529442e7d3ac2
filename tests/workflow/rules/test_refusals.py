"""Snakemake stops before any job where going on would lose a file or a setting of the user's."""

import json
import re
import shlex
import shutil

import pytest
from project import QUICK, Project, build_here

pytestmark = pytest.mark.slow


def test_a_build_does_not_replace_the_users_file_of_our_name(tmp_path):
    project, picture = Project(tmp_path), tmp_path / "figures/fig07_maxwell_construction.pdf"
    picture.parent.mkdir()
    picture.write_bytes(b"%PDF-1.4 retouched %%EOF")
    outcome = project.run("figures/fig07", fails=True)
    assert f"A build would replace figures/{picture.name}" in outcome.text and outcome.rules == []
    assert picture.read_bytes() == b"%PDF-1.4 retouched %%EOF"


def test_a_study_that_is_added_below_our_rules_is_refused(tmp_path):
    project = Project(tmp_path)
    project.add_rules('config["studies"]["late"] = {"nodes": 20}\n')
    assert "put `configfile:` above" in project.run("figures/fig07", "--dry-run", fails=True).text


def test_a_pattern_of_archive_include_packs_no_left_over_result(tmp_path, monkeypatch):
    project = Project(tmp_path)
    monkeypatch.chdir(tmp_path)
    shutil.copy(QUICK[1], "config.yaml")  # which has fewer jobs to plan
    build_here(
        {"studies": {"dropped": {"nodes": 20, "samples": 2, "recursion": None}}}, ["dropped"], draw=False
    )
    (tmp_path / "results/figure_data/NOTES.txt").write_text("mine")
    (tmp_path / "archives").mkdir()
    (tmp_path / "archives/earlier.txt").write_text("an earlier archive")
    project.set(archive={"include": ["results/figure_data", "**/*.txt"]})
    printed = project.run("archive", "--dry-run", "--printshellcmds").text
    (own_part,) = shlex.split(re.findall(r" --own-part (.*?) --results ", printed)[0])
    packed = json.loads(own_part)["files"]
    assert [name for name in packed if name.startswith(("results/", "archives/"))] == [
        "results/figure_data/NOTES.txt"
    ]
