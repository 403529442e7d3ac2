"""Nothing is lost, and nothing partial passes as complete."""

import contextlib
import os
import resource
import signal
import time

import pytest
from project import Project, build_here

TARGET = "results/figure_data/fig03.nc"
TINY = {
    "fig03": {"nodes": 100, "samples": 100, "recursion": {"population": 50, "generations": 2, "samples": 2}}
}
PAUSE = """
import sys, time
def hold(event, arguments):
    if event == "os.rename" and "results/runs" in str(arguments[1]):
        open("paused", "w").close()
        time.sleep(60)
sys.addaudithook(hold)
"""
pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("failures")]


@pytest.fixture(scope="module")
def undisturbed(tmp_path_factory):
    with contextlib.chdir(tmp_path_factory.mktemp("undisturbed")):
        return build_here(TINY, ["fig03"], draw=False)["fig03"]


@pytest.fixture
def project(tmp_path):
    project = Project(tmp_path)
    project.set(**TINY)
    return project


def assert_recovers(project, undisturbed):
    assert project.runs() == []
    assert len(project.run(TARGET).solved) == 2
    assert project.data("fig03").identical(undisturbed)


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGKILL])
def test_stopped_in_mid_write(project, undisturbed, stop):
    # The job is held between writing a run and renaming it, with no edit that would change a digest.
    (project.folder / "sitecustomize.py").write_text(PAUSE)
    project.env["PYTHONPATH"] = str(project.folder)
    process = project.start(
        TARGET, preexec_fn=lambda: signal.signal(signal.SIGINT, signal.default_int_handler)
    )
    while not (project.folder / "paused").exists():
        assert process.poll() is None
        time.sleep(0.1)
    # A terminal interrupts the whole group; a kill reaches Snakemake alone.
    (os.killpg if stop == signal.SIGINT else os.kill)(process.pid, stop)
    text = process.communicate(timeout=40)[0]  # it returns once no worker holds the pipe
    if stop == signal.SIGINT:
        assert "Interrupted" in text and "run the same command" in text and process.returncode == 130
        assert "Traceback" not in text and "failed" not in text and "Error" not in text
    del project.env["PYTHONPATH"]
    if stop == signal.SIGKILL:
        project.run("--unlock")
    assert_recovers(project, undisturbed)


def test_a_full_disk(project, undisturbed):
    def limit_files():
        resource.setrlimit(resource.RLIMIT_FSIZE, (20_000, 20_000))

    project.env["PYTHONDONTWRITEBYTECODE"] = "1"  # under this limit Python keeps half-written bytecode
    assert "is the disk full?" in project.run(TARGET, fails=True, preexec_fn=limit_files).text
    assert not list(project.folder.glob("results/*/*/**/*.partial"))
    assert_recovers(project, undisturbed)


def test_a_truncated_file_and_a_corrupt_run_are_made_again(project, undisturbed):
    name = project.run(TARGET).solved[0]
    for file in (name, TARGET):
        os.truncate(project.folder / file, (project.folder / file).stat().st_size - 100)
    assert project.run(TARGET).solved == [name]
    assert project.data("fig03").identical(undisturbed)

    content = (project.folder / name).read_bytes()
    (project.folder / name).write_bytes(content[:48] + bytes(40) + content[88:])
    outcome = project.run(TARGET)
    assert f"Stale: {name}: it is damaged" in outcome.text and outcome.solved == [name]
    assert project.data("fig03").identical(undisturbed)


def test_an_unconverged_solve_fails_with_its_parameters_and_sample(project):
    project.run("figures/fig03", "--config", "tolerance=1e-30", fails=True)
    log = next(project.folder.glob("logs/solve/*newton*/*.log")).read_text(encoding="utf-8")
    assert "ConvergenceError" in log
    assert 'In sample 0 of {"bandwidth": 1.0' in log
    assert not list(project.folder.glob("figures/*"))


def test_jobs_log_their_progress(tmp_path, monkeypatch, caplog):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("netalloc.workflow.jobs.solve.PROGRESS_SECONDS", 0)
    caplog.set_level("INFO", "netalloc")
    build_here(TINY, ["fig03"], draw=False)
    assert "50 of 100 samples done" in caplog.text
