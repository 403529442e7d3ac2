"""The command that our rules call, and the processes that do its jobs."""

import inspect
import os
import pkgutil
import re
import signal
import stat
import subprocess
import sys
import time
from pathlib import Path

import psutil
import pytest
from project import ROOT, Project

from netalloc.workflow.workers import command, handover, pool

# A job that notes which process ran it.
JOBS = """
import os, sys, tempfile, time, types

def note(path, seconds, *more):
    with open(path, "a") as file:
        print(os.getpid(), os.environ["OMP_NUM_THREADS"], len(more), file=file)
    time.sleep(float(seconds))
    with open("variables", "w") as file:
        print(os.environ.get("MINE"), AT_START, tempfile.gettempdir(), file=file)

AT_START = os.environ.get("MINE")
sys.modules["my_job"] = types.SimpleNamespace(note=note)
"""


@pytest.fixture
def workers(tmp_path, monkeypatch):
    (tmp_path / "sitecustomize.py").write_text(JOBS)
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    monkeypatch.setenv("OMP_NUM_THREADS", "8")
    monkeypatch.chdir(tmp_path)
    yield (made := pool.Workers())
    made.close()


def start(address, *flags, path="seen", seconds="0"):
    job = "my_job:note", "--log", "job.log", "--path", path, "--seconds", seconds, "--more"
    return subprocess.Popen(
        [sys.executable, "-I", "-S", command.__file__, "--workers", address, *job, *flags],
        env=os.environ,  # without what readline has set behind its back
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.default_int_handler),
    )


def noted(address, *flags):
    """The job's process, its threads and the number of its further arguments."""
    assert start(address, *flags).wait() == 0
    return tuple(map(int, Path("seen").read_text().splitlines()[-1].split()))


def started_long_job(address):
    """The command, and the process of its worker."""
    worker = noted(address)[0]
    client = start(address, seconds="60")
    while len(Path("seen").read_text().splitlines()) < 2:
        time.sleep(0.01)
    return client, worker


def has_ended(process):
    try:
        os.kill(process, 0)
    except ProcessLookupError:
        return True
    return False


def test_a_worker_keeps_to_one_thread_serves_many_jobs_and_ends_with_the_build(workers):
    address = workers.address()
    first = noted(address)
    assert first[1] == 1 and noted(address) == first
    assert stat.S_IMODE(address.parent.stat().st_mode) == 0o700
    workers.close()
    assert has_ended(first[0]) and not address.parent.exists()
    alone = noted(address)
    assert alone[0] != first[0] and alone[1] == 1


def test_a_worker_that_started_ahead_follows_into_the_working_folder(workers, tmp_path, monkeypatch):
    before = set(psutil.Process().children())
    workers.start_one()
    (tmp_path / "workdir").mkdir()
    monkeypatch.chdir(tmp_path / "workdir")
    (ahead,) = set(psutil.Process().children()) - before
    assert noted(workers.address())[0] == ahead.pid
    assert not (tmp_path / "seen").exists()


def test_a_worker_that_has_run_a_users_file_serves_that_file_alone(workers):
    jobs = [("--user-code", code) for code in ("", "a", "b", "", "a", "b", "")]
    ours, a, b, ours_later, *again = (noted(workers.address(), *flags)[0] for flags in jobs)
    assert a == ours and len({a, b, ours_later}) == 3 and again == [a, b, ours_later]


def test_the_worker_that_has_been_idle_longest_makes_room(workers, monkeypatch):
    monkeypatch.setattr(pool, "machine_memory", lambda: 2e9)  # room for two
    a, b, c = (noted(workers.address(), "--user-code", code)[0] for code in "abc")
    assert not has_ended(b) and not has_ended(c)
    noted(workers.address(), "--user-code", "d")
    assert has_ended(a)


def test_a_job_has_the_variables_of_its_command_from_the_start(workers, tmp_path, monkeypatch):
    def seen(**variables):
        for name, value in variables.items():
            monkeypatch.setenv(name, str(value))
        return noted(workers.address())[0], Path("variables").read_text().split()

    (tmp_path / "other").mkdir()
    first, variables = seen(MINE="a=b", TMPDIR=tmp_path)
    assert variables == ["a=b", "a=b", str(tmp_path)]
    assert seen(TMPDIR=tmp_path / "other") == (first, ["a=b", "a=b", str(tmp_path / "other")])
    assert seen(MINE="c")[1][:2] == ["c", "c"]


def test_with_the_workers_off_a_job_runs_in_the_process_of_its_command(workers, monkeypatch):
    monkeypatch.setenv("NETALLOC_WORKERS", "0")
    process = start(workers.address())
    assert process.wait() == 0 and Path("seen").read_text().split()[0] == str(process.pid)


@pytest.mark.parametrize("variable", ["TMPDIR", "TMP"])
def test_the_socket_opens_however_deep_the_temporary_folder_lies(workers, variable, tmp_path, monkeypatch):
    (tmp_path / ("x" * 100) / "tmp").mkdir(parents=True)
    monkeypatch.chdir(tmp_path / ("x" * 100))
    for name in "TMPDIR", "TEMP", "TMP":
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setenv(variable, "tmp")
    monkeypatch.setattr("tempfile.tempdir", None)
    assert noted(workers.address()) == noted(workers.address())


def test_a_large_job_gets_the_memory_of_idle_workers(workers):
    idle = noted(workers.address())[0]
    noted(workers.address(), "--mem-mb", str(pool.LARGE_MB + 1))
    assert has_ended(idle)


def test_arguments_that_no_command_could_hold(workers):
    many = [f"results/runs/{'x' * 100}/{k}.nc" for k in range(30_000)]
    assert noted(workers.address(), *handover.fit_in_command(many))[2] == len(many)


def test_a_failed_or_killed_job_is_an_error_and_the_next_one_runs(workers, capfd):
    assert start(workers.address(), path="no/such/folder").wait() == 1
    assert "FileNotFoundError" in Path("job.log").read_text()
    client, victim = started_long_job(workers.address())
    os.kill(victim, signal.SIGKILL)
    assert client.wait() == 1 and "signal 9" in capfd.readouterr().err
    assert noted(workers.address())[0] != victim


def test_a_job_ends_with_its_command(workers):
    client, worker = started_long_job(workers.address())
    client.send_signal(signal.SIGINT)
    assert client.wait(timeout=30) == 130 and has_ended(worker)


def test_each_rule_names_a_function_that_takes_exactly_its_flags():
    rules = "".join(path.read_text(encoding="utf-8") for path in (ROOT / "workflow/rules").glob("*.smk"))
    commands = re.findall(r'"\{params\.netalloc\} (\S+) (.*?)--log ', rules, re.S)
    assert len(commands) == rules.count('"{params.netalloc}') >= 10
    of_the_pool = {"mem_mb", "keep", "user_code"}
    for job, rest in commands:
        flags = {flag.replace("-", "_") for flag in re.findall(r"--([\w-]+)", rest)} - of_the_pool
        assert flags == set(inspect.signature(pkgutil.resolve_name(job)).parameters), job


@pytest.mark.slow
def test_a_build_needs_no_profile_and_its_command_can_be_pasted(tmp_path):
    project, data = Project(tmp_path / "it's {here}"), "results/figure_data/fig07.nc"
    text = project.run(data, "--workflow-profile", "none", "--cores", "1", "-p").text
    built = project.data("fig07")
    assert built.plateau_end.mean() == pytest.approx(-5)
    (project.folder / data).unlink()
    subprocess.run(
        re.search(r"^(?:Shell command: )?(.*command\.py.*)", text, re.M)[1],
        shell=True,
        cwd=project.folder,
        check=True,
    )
    assert project.data("fig07").identical(built)
