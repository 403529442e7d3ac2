"""Each use of Snakemake's internals, on a workflow that has nothing else of ours.

`filter_terminal` is tested with the progress bar, and Ctrl-C with the other failures.
"""

import re

import pytest
from project import Project

SNAKEFILE = """
import threading
from pathlib import Path
from netalloc.paper.internals import Internals, is_dry_run, never_made
from snakemake.iocontainers import Wildcards

configfile: "directive.yaml"
inner = Internals(workflow)
inner.limit_local_jobs(123)
print("read", inner.root == Path.cwd(), inner.in_module, inner.has_own_config, inner.has_prefix,
    inner.plans_anew, *inner.directive_files(), *inner.command_line_files(),
    inner.command_line_values())
print("dry", is_dry_run(workflow))

def stale(wildcards):
    print("forced", *inner.forced_by_user())
    inner.force([Path("stale"), Path("elsewhere")])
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
    inner.lift_rate_limit()
    print("pending", *sorted(str(path) for job in inner.pending_jobs() for path in job.outputs))
onsuccess:
    print("timers", sum(isinstance(each, threading.Timer) for each in threading.enumerate()))
    print("touches", inner.only_touches())
onerror:
    print("failed", inner.some_job_failed())
"""


@pytest.fixture
def project(tmp_path):
    files = {"Snakefile": SNAKEFILE, "directive.yaml": "a: 1", "given.yaml": "b: 1", "kept": "", "stale": ""}
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    return Project(tmp_path, copy=False, env={"FAIL": ""})


def test_a_build(project):
    outcome = project.run("-c1", "--configfile", "given.yaml", "--config", "key=2")
    given = project.folder / "given.yaml"
    assert f"read True False False False False directive.yaml {given} {{'key': 2}}" in outcome.text
    assert outcome.rules == ["forced", "all"]
    assert all(line in outcome.text for line in ("forced\n", "pending stale\n", "touches False", "timers 0"))
    assert re.search(r"Provided resources: mem_mb=.*123", outcome.text)


def test_a_dry_run_is_known_while_the_snakefile_is_read(project):
    assert "dry True" in project.run("-n").text
    assert "dry False" in project.run("-c1").text


def test_touching_forcing_and_failing(project):
    text = project.run("-c1", "--touch", "-R", "forced").text
    assert "touches True" in text and "forced stale\n" in text
    project.env["FAIL"] = "1"
    assert "failed True" in project.run("-c1", fails=True).text
