"""A build is right with Snakemake's documented interface alone, and each convenience can fail by itself."""

import ast
import logging
import re
import shutil
from types import SimpleNamespace

import pytest
import snakemake
from project import ROOT, Project
from snakemake.exceptions import WorkflowError

from netalloc.util.sources import PACKAGE
from netalloc.workflow.rules.conveniences import PLAIN, Conveniences
from netalloc.workflow.rules.refusals import stop

DATA = "results/figure_data/fig07.nc"
DOCUMENTED = {
    "snakemake",  # its version
    "snakemake.exceptions",
    "snakemake.io",
    "snakemake.logging",
}


def test_only_the_conveniences_touch_the_workflow_object():
    modules_of_rules = set((PACKAGE / "workflow/rules").glob("*.py"))
    modules_of_rules.remove(PACKAGE / "workflow/rules/conveniences.py")
    for path in modules_of_rules:
        text = re.sub(r"^if TYPE_CHECKING:\n(?: .*\n)*", "", path.read_text(encoding="utf-8"), flags=re.M)
        nodes = list(ast.walk(ast.parse(text)))
        modules = {node.module for node in nodes if isinstance(node, ast.ImportFrom)}
        modules |= {alias.name for node in nodes if isinstance(node, ast.Import) for alias in node.names}
        assert {name for name in modules if name.startswith("snakemake")} <= DOCUMENTED, path
        assert not re.search(r"walk_stack|_getframe|currentframe|inspect\.stack", text), path
        owners = (node.value for node in nodes if isinstance(node, ast.Attribute))
        assert not [owner for owner in owners if "workflow" in ast.unparse(owner).split(".")[-1]], path
    assert not [
        path for path in (ROOT / "workflow/rules").iterdir() if re.search(r"^ +run:", path.read_text(), re.M)
    ]


def test_a_convenience_that_fails_says_so_once_and_leaves_the_others(monkeypatch, capsys):
    monkeypatch.delenv(PLAIN, raising=False)
    conveniences = Conveniences(SimpleNamespace(output_settings=SimpleNamespace(dryrun=True)))
    assert conveniences.user_rules() is None and conveniences.snakefiles() is None
    assert conveniences.is_dry_run() is True
    (line,) = capsys.readouterr().err.splitlines()
    assert "going on without the list of your rules" in line


def test_the_bar_needs_no_queue_of_log_records_and_the_summary_needs_no_bar(monkeypatch):
    monkeypatch.delenv(PLAIN, raising=False)
    monkeypatch.setattr("sys.stderr.isatty", lambda: True)
    # As in Snakemake 9.11.9.
    monkeypatch.setattr(
        "snakemake.logging.logger_manager", SimpleNamespace(queue_listener=None), raising=False
    )
    handler = logging.Handler()
    handler.name = "DefaultStreamHandler"
    monkeypatch.setattr(logging.getLogger("snakemake.logging"), "handlers", [handler])
    asked = SimpleNamespace(dryrun=False, verbose=False, printshellcmds=False, quiet=None)
    dag = SimpleNamespace(jobid=lambda job: 1, needrun_jobs=lambda: [SimpleNamespace(output=[])])
    conveniences = Conveniences(SimpleNamespace(output_settings=asked, dag=dag))
    assert conveniences.filter_terminal(logging.Filter())
    handler.name = "renamed"
    assert not conveniences.filter_terminal(logging.Filter()) and conveniences.pending_jobs() == [(1, [])]


def test_a_project_that_is_not_on_the_stack_is_taken_to_be_the_working_directory(
    tmp_path, monkeypatch, capsys
):
    monkeypatch.chdir(tmp_path)
    assert Conveniences(SimpleNamespace()).place() == (tmp_path, False, tmp_path, "Snakefile")
    assert "going on without finding a project outside the working directory" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("program", "refusal"),
    [
        (".venv/bin/snakemake", SystemExit),
        ("lib/snakemake/__main__.py", SystemExit),
        ("lib/ipykernel/__main__.py", WorkflowError),
        ("snakemake/build.py", WorkflowError),
        ("", WorkflowError),
    ],
)
def test_a_refusal_ends_snakemakes_command_and_no_other_program(monkeypatch, program, refusal):
    monkeypatch.setattr("sys.argv", [program])
    with pytest.raises(refusal, match="the cause"):
        stop("the cause")


@pytest.mark.slow
def test_a_module_reads_its_own_config_with_the_conveniences_off(tmp_path):
    Project(tmp_path / "paper").set(fig07={"total_bandwidth": 2})
    outer = Project(tmp_path, copy=False, plain=True)
    (tmp_path / "config.yaml").write_text("fig07: {total_bandwidth: 5}")
    outer.add_rules('module paper:\n    snakefile: "paper/Snakefile"\n\nuse rule * from paper as paper_*\n')
    outer.run(DATA)
    assert '"total_bandwidth": 2.0' in outer.data("fig07").parameters


@pytest.mark.slow
def test_on_a_tested_version_no_convenience_is_lacking(tmp_path):
    project = Project(tmp_path)
    text = project.run("figures/fig07", "-f").text + project.run("archive", "prune", "-n").text
    assert "going on without" not in text and "last one tested" not in text and "Wrote figures/fig07" in text


def with_snakemake_changed(tmp_path, change):
    (tmp_path / "sitecustomize.py").write_text(f"import sys\nif 'snakemake' in sys.orig_argv:\n    {change}")
    return Project(tmp_path, env={"PYTHONPATH": str(tmp_path)})


@pytest.mark.slow
def test_a_newer_snakemake_is_warned_of_and_an_older_one_refused(tmp_path):
    project = with_snakemake_changed(tmp_path, "import snakemake; snakemake.__version__ = '9.270.0'")
    assert project.run(DATA).text.count("Snakemake 9.270.0 is newer than") == 1
    project.edit("sitecustomize.py", "9.270.0", "9.8.1")
    lines = project.run("-n", fails=True).text.splitlines()
    (line,) = (each for each in lines if "profile" not in each and "greedy" not in each)  # 9.17 prints it too
    assert "need Snakemake 9.9 or later, and this is 9.8.1" in line


@pytest.mark.slow
def test_a_build_goes_on_without_what_this_snakemake_lacks(tmp_path):
    project = with_snakemake_changed(
        tmp_path, "import snakemake.api, snakemake.workflow as w; del w.Workflow.register_resource"
    )
    text = project.run("figures/fig07").text
    (line,) = re.findall(r"going on without .*", text)
    assert "the memory limit" in line and snakemake.__version__ in line
    assert "Wrote figures/fig07" in text


@pytest.mark.slow
def test_the_config_in_all_its_layers_and_what_is_refused(tmp_path):
    project = Project(tmp_path, plain=True)
    project.set(fig07={"total_bandwidth": 2.5}, style={"dpi": 20})
    (tmp_path / "mine.yaml").write_text("seed: 5\nfig07: {mean_capacity: -4}")
    project.add_rules('configfile: "mine.yaml"')
    assert "Wrote" not in project.run("figures/fig07", "--config", "fig07={mean_capacity: -3}").text
    assert project.data("fig07").parameters == '{"total_bandwidth": 2.5, "mean_capacity": -3.0}'
    assert project.data("fig07").seed == "5"
    assert "Nothing was pruned" in project.run("prune", fails=True).text
    assert "No archive was made" in project.run("archive", fails=True).text


@pytest.mark.slow
@pytest.mark.parametrize("plain", [False, True])
def test_a_job_runs_exactly_when_its_output_is_stale(tmp_path, plain):
    project = Project(tmp_path, plain=plain)
    project.run(DATA)
    for value, meanwhile in enumerate(["-n", "--touch", "forget"], start=4):
        project.set(fig07={"total_bandwidth": value})
        if meanwhile == "forget":
            shutil.rmtree(tmp_path / ".snakemake")
        else:
            project.run(DATA, meanwhile)
        # Snakemake's other triggers would see the edit too, and hide a fault of ours.
        assert project.run(DATA, "--rerun-triggers", "mtime").rules == ["aggregate"]
        assert f'"total_bandwidth": {value}.0' in project.data("fig07").parameters
    assert project.run(DATA).rules == []

    project.set(fig07={"total_bandwidth": 2})
    project.run(DATA, "-n")
    project.set(fig07={"total_bandwidth": 6})
    assert project.run(DATA).rules == []
