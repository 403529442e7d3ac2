"""What our jobs ask of a cluster, and how they run there. `make test-cluster` tries a real one."""

import os
import re
from pathlib import Path
from types import SimpleNamespace

import pytest
import yaml
from project import QUICK, SNAKEMAKE, Project

from netalloc.config.loading import load_config
from netalloc.workflow.plan.plan import Plan
from netalloc.workflow.rules import config_sources
from netalloc.workflow.rules.params import Params

STUDY = {"nodes": 10, "samples": 2, "recursion": None}


def as_on_a_compute_node(batch):
    wildcards = f"solve:run={batch.folder.name},samples={batch.path.stem}"
    remote = "--allowed-rules", "solve", "--mode", "remote", "--force", "--force-use-threads", "-c1"
    return "--target-jobs", wildcards, *remote


@pytest.mark.slow
def test_a_cluster_job_finishes_what_was_submitted_or_says_why_not(tmp_path):
    project = Project(tmp_path)
    plan = Plan(load_config([], {"fig02": {"resistance": 0.3}}))
    (batch,) = plan.batches("fig02")
    text = project.run(*as_on_a_compute_node(batch), fails=True).text
    assert "was edited after this job was submitted" in text and "Traceback" not in text
    (tmp_path / "fixed.yaml").write_text(yaml.safe_dump(plan.config.with_extras()))
    project.env[config_sources.RESOLVED] = str(tmp_path / "fixed.yaml")
    (tmp_path / "config.yaml").write_text("fig02: {resistance: [broken")
    assert project.run(*as_on_a_compute_node(batch)).solved == [str(batch.path)]


def test_the_submitted_config_is_deleted_when_the_build_ends(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    snakemake = SimpleNamespace(pass_to_jobs=lambda name: None, submits_at_once=lambda: False)
    with config_sources.fixed_for_jobs(snakemake, load_config([])):
        assert (fixed := Path(os.environ[config_sources.RESOLVED])).exists()
    assert not fixed.exists()


def test_only_jobs_that_are_known_to_be_short_share_a_submission(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("mine.py").write_text("def f(*_):\n    return 1\n")
    long = {"nodes": 1_000_000, "bandwidth": [k / 10 for k in range(1, 30)]}
    studies = {"short": STUDY, "long": STUDY | long, "own": STUDY | {"show": "mine.py:f"}}
    plan = Plan(load_config([], {"studies": studies}))
    params = Params(SimpleNamespace(plan_of_batches=lambda folder: plan), None)
    groups = {}
    for name in studies:
        batch = plan.batches(name)[0]
        groups[name] = params.group(SimpleNamespace(run=batch.folder.name, samples=batch.path.stem))
    assert groups == {"short": "solve", "long": None, "own": None}
    (graphs,) = plan.graphs_of(plan.batches("short")[0])
    assert params.group(SimpleNamespace(ensemble=graphs.folder.name, samples=graphs.path.stem)) == "graphs"


@pytest.mark.slow
def test_a_retry_asks_for_more_time_and_memory(tmp_path):
    project = Project(tmp_path)
    (tmp_path / "mine.py").write_text("def f(*_):\n    raise MemoryError\n")
    project.set(studies={"a": STUDY | {"show": "mine.py:f"}})
    text = project.run("results/figure_data/a.nc", "--retries", "2", fails=True).text
    jobs = re.findall(r"rule solve:\n(?: .*\n)*? +resources: (.*)", text)
    for resource in "runtime", "mem_mb":
        first, second, third = (int(re.search(rf"{resource}=(\d+)", job)[1]) for job in jobs)
        assert (second, third) == (2 * first, 4 * first)


@pytest.mark.slow
def test_a_global_container_leaves_our_rules_out(tmp_path):
    project = Project(tmp_path)
    project.edit("Snakefile", "\nreport:", '\ncontainer: "docker://debian"\nreport:')
    listing = "[rule.name for rule in workflow.rules if rule.container_img and rule.shellcmd]"
    project.add_rules(f'rule mine:\n    shell: "true"\n\nprint("wrapped", {listing})\n')
    project.set(style={"formats": ["pdf", "png", "svg"]})
    assert "wrapped ['mine']" in project.run("--list-rules").text


# The least of an executor plugin, which takes each job and never runs it.
EXECUTOR = """
from snakemake_interface_executor_plugins.executors.base import SubmittedJobInfo
from snakemake_interface_executor_plugins.executors.remote import RemoteExecutor
from snakemake_interface_executor_plugins.settings import CommonSettings

common_settings = CommonSettings(non_local_exec=True, implies_no_shared_fs=False, job_deploy_sources=False)

class Executor(RemoteExecutor):
    def run_job(self, job):
        self.report_job_submission(SubmittedJobInfo(job))

    async def check_active_jobs(self, active_jobs):
        for job in active_jobs:
            yield job

    def cancel_jobs(self, active_jobs):
        pass
"""


@pytest.mark.slow
@pytest.mark.skipif(SNAKEMAKE.release < (9, 17), reason="9.9 takes a submitted group for failed")
def test_an_immediate_submission_ends_keeps_its_config_and_says_how_to_go_on(tmp_path):
    (plugin := tmp_path / "plugins/snakemake_executor_plugin_queue").mkdir(parents=True)
    (plugin / "__init__.py").write_text(EXECUTOR)
    project = Project(tmp_path / "project", env={"PYTHONPATH": str(plugin.parent)})
    flags = "--executor", "queue", "--jobs", "2", "--local-cores", "2", "--immediate-submit", "--notemp"
    process = project.start("figures/fig02", "figures/fig03", "figures/fig07", *QUICK, *flags)
    try:
        text = process.communicate(timeout=120)[0]
    finally:
        process.kill()
    assert "run the same command without --immediate-submit" in text
    assert any(project.folder.glob(".snakemake/netalloc/config-*.yaml"))
