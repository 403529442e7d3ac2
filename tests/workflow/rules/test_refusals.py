"""Snakemake stops before any job where going on would lose a file or a setting of the user's."""

import json
import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest
from project import QUICK, Project, build_here
from snakemake.exceptions import WorkflowError

from netalloc.workflow.rules.conveniences import Conveniences, Place
from netalloc.workflow.rules.preconditions import refuse_what_cannot_work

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


CACHED = """
rule below:
    input: "results/figure_data/fig07.nc"
    output: "below.txt"
    cache: True
    shell: "touch {output}"

rule apart:
    output: "apart.txt"
    cache: True
    shell: "touch {output}"
"""


def test_caching_is_refused_only_for_a_rule_below_ours(tmp_path):
    project = Project(tmp_path)
    project.env["SNAKEMAKE_OUTPUT_CACHE"] = str(tmp_path)
    project.add_rules(CACHED)
    assert "The rule below cannot use --cache" in project.run("below", "--cache", fails=True).text
    project.run("apart", "figures/fig07", "-n", "--cache")
    project.run("below", "-n")


def test_a_default_storage_provider_is_refused():
    settings = SimpleNamespace(default_storage_provider="s3")
    config = SimpleNamespace(replace_workflow_config=False)
    snakemake = Conveniences(SimpleNamespace(storage_settings=settings, config_settings=config))
    place = Place(Path(), False, Path(), "Snakefile")
    with pytest.raises(WorkflowError, match="no --default-storage-provider"):
        refuse_what_cannot_work(snakemake, place)
    settings.default_storage_provider = None
    refuse_what_cannot_work(snakemake, place)


def test_a_read_only_folder_of_results_is_named(tmp_path):
    # Root may write anywhere, unless it gives up that right.
    as_user = ["setpriv", "--bounding-set=-dac_override"] if os.getuid() == 0 else []
    if as_user and (not shutil.which("setpriv") or subprocess.run([*as_user, "true"]).returncode):
        pytest.skip("root cannot be kept from writing")

    def build(*arguments):
        command = [*as_user, sys.executable, "-m", "snakemake", *arguments]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
        assert "Traceback" not in done.stderr
        return done.returncode, done.stderr

    Project(tmp_path).run(data := "results/figure_data/fig07.nc")
    for folder in "results", "results/figure_data":
        (tmp_path / folder).chmod(0o555)
    assert build(data)[0] == 0
    code, text = build(data, "--config", "fig07={total_bandwidth: 2}")
    assert code and "the folder results/figure_data is read-only" in text
    (tmp_path / "results/figure_data/.records/fig07.nc.jsonl").unlink()
    code, text = build(data)
    assert code and "cannot keep a copy" in text
