"""Each use of Snakemake's internals, on a workflow that has nothing else of ours.

`filter_terminal` is tested with the progress bar, and Ctrl-C with the other failures.
"""

import pytest
from project import Project

SNAKEFILE = """
from pathlib import Path
from netalloc.paper.internals import Internals, never_made
from snakemake.iocontainers import Wildcards

configfile: "directive.yaml"
snakemake = Internals(workflow)
snakemake.limit_local_jobs(123)
print("read", snakemake.root == Path.cwd(), snakemake.in_module, snakemake.has_own_config, snakemake.has_prefix,
    snakemake.plans_anew, *snakemake.directive_files(), *snakemake.command_line_files(),
    snakemake.command_line_values())

def stale(wildcards):
    print("forced", *snakemake.forced_by_user())
    snakemake.force([Path("stale"), Path("elsewhere")])
    return ["kept"]

rule all:
    input: "stale"
rule forced:
    input: stale
    output: "stale"
    shell: "test -z $FAIL && touch {output}"
rule spared:
    input: never_made(Path("gone"))
    output: "kept"
    shell: "false"
rule never:
    output: "gone"
    shell: "false"
rule unasked:
    output: "elsewhere"
    shell: "false"
onstart:
    print("pending", *sorted(str(path) for job in snakemake.pending_jobs() for path in job.outputs))
onsuccess:
    print("touches", snakemake.only_touches())
onerror:
    print("failed", snakemake.some_job_failed())
"""


@pytest.fixture
def project(tmp_path):
    files = {"Snakefile": SNAKEFILE, "directive.yaml": "a: 1", "given.yaml": "b: 1", "kept": "", "stale": ""}
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    return Project(tmp_path, copy=False, env={"FAIL": ""})


def test_a_build(project):
    outcome = project.run("-c1", "--configfile", "given.yaml", "--config", "c=2")
    assert "read True False False False False directive.yaml given.yaml {'c': 2}" in outcome.text
    assert outcome.rules == ["forced", "all"]
    assert all(
        line in outcome.text for line in ("forced\n", "pending stale\n", "touches False", "mem_mb=123")
    )


def test_touching_forcing_and_failing(project):
    text = project.run("-c1", "--touch", "-R", "forced").text
    assert "touches True" in text and "forced stale\n" in text
    project.env["FAIL"] = "1"
    assert "failed True" in project.run("-c1", fails=True).text
