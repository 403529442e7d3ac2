"""Nothing is lost, and nothing partial passes as complete."""

import os
import resource
import signal
import time

import pytest
from project import Project

TARGET = "results/figure_data/fig03.nc"
pytestmark = pytest.mark.xdist_group("failures")


def tiny(folder):
    project = Project(folder)
    project.set(fig03={"nodes": 100, "samples": 100})
    return project


@pytest.fixture(scope="module")
def undisturbed(tmp_path_factory):
    project = tiny(tmp_path_factory.mktemp("undisturbed"))
    project.run(TARGET)
    return project.data("fig03")


@pytest.fixture
def project(tmp_path):
    return tiny(tmp_path)


def assert_recovers(project, undisturbed):
    assert project.runs() == []
    assert len(project.run(TARGET).solved) == 1
    assert project.data("fig03").identical(undisturbed)


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGKILL])
def test_stopped_in_mid_write(project, undisturbed, stop):
    write, pause = "stored[...] = array", "; file.sync(); open('paused', 'w'); __import__('time').sleep(60)"
    project.edit("src/netalloc/storage.py", write, write + pause)
    process = project.start(
        TARGET, preexec_fn=lambda: signal.signal(signal.SIGINT, signal.default_int_handler)
    )
    while not (project.folder / "paused").exists():
        assert process.poll() is None
        time.sleep(0.1)
    os.killpg(process.pid, stop)
    process.communicate()
    project.edit("src/netalloc/storage.py", pause, "")
    if stop == signal.SIGKILL:
        project.run("--unlock")
    assert_recovers(project, undisturbed)


def test_a_full_disk(project, undisturbed):
    def limit_files():
        resource.setrlimit(resource.RLIMIT_FSIZE, (20_000, 20_000))

    assert "is the disk full?" in project.run(TARGET, fails=True, preexec_fn=limit_files).text
    assert not list(project.folder.glob("results/runs/*/.*"))
    assert_recovers(project, undisturbed)


def test_a_truncated_file_is_named_with_its_remedy(project, undisturbed):
    (name,) = project.run(TARGET).solved
    os.truncate(project.folder / name, 5000)
    text = project.run(TARGET, fails=True).text
    assert f"{name} is truncated or damaged" in text
    assert "Delete it" in text
    (project.folder / name).unlink()
    assert_recovers(project, undisturbed)


def test_an_unconverged_solve_fails_with_its_parameters_and_sample(project):
    project.run("figures/fig03", "--config", "tolerance=1e-30", fails=True)
    log = next(project.folder.glob("logs/solve/*/*.log")).read_text(encoding="utf-8")
    assert "ConvergenceError" in log
    assert 'In sample 0 of {"bandwidth": 1.0' in log
    assert not list(project.folder.glob("figures/*"))


def test_jobs_log_their_progress(project):
    project.edit("src/netalloc/paper/jobs/run.py", "PROGRESS_SECONDS = 5", "PROGRESS_SECONDS = 0")
    project.run(TARGET)
    assert "50 of 100 samples done" in next(project.folder.glob("logs/solve/*/*.log")).read_text(
        encoding="utf-8"
    )
