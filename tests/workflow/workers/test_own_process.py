"""A job in a build behaves like a process of its own, or says how to get one."""

import csv
import os
import pty
import select
import subprocess
import sys
from contextlib import suppress

import psutil
import pytest
from project import Project

pytestmark = pytest.mark.slow

STUDY = {"nodes": 10, "samples": 2, "recursion": None}
DATA = "results/figure_data/a.nc"


def with_function(folder, returned, before="pass", **options):
    project = Project(folder, **options)
    (folder / "mine.py").write_text(f"import os, tempfile\ndef f(*_):\n    {before}\n    return {returned}\n")
    project.set(studies={"a": STUDY | {"show": "mine.py:f"}})
    return project


def test_what_a_file_does_to_its_process_reaches_no_other_files_job_and_none_of_ours(tmp_path):
    project = Project(tmp_path)
    for name, value in ("m1", 1), ("m2", 22):
        (tmp_path / name).mkdir()
        (tmp_path / name / "params.py").write_text(f"X = {value}")
        (tmp_path / name / "q.py").write_text(
            "import importlib, os, sys, numpy\n"
            "sys.path.insert(0, os.path.dirname(__file__))\n"
            "numpy.mark = getattr(numpy, 'mark', 0) + importlib.import_module('params').X\n"
            "sys.modules['xarray'] = None  # which aggregation needs\n"
            "sys.modules['netalloc.workflow.jobs.aggregate'] = None\n"
            "def f(*_):\n    return numpy.mark\n"
        )
        project.set(studies={name: STUDY | {"show": f"{name}/q.py:f", "resistance": [0.1, 0.2]}})
    project.run("results/figure_data/m1.nc", "results/figure_data/m2.nc", "--cores", "1")
    assert [*project.data("m1").f.values, *project.data("m2").f.values] == [1, 1, 22, 22]


def test_jobs_see_the_shells_prefix_and_the_resource_tmpdir(tmp_path):
    project = with_function(tmp_path, "float(os.environ['MINE']) + tempfile.gettempdir().endswith('scratch')")
    project.add_rules('shell.prefix("export MINE=10; ")\n')
    (tmp_path / "scratch").mkdir()
    project.run(DATA, "--set-resources", f"solve:tmpdir='{tmp_path}/scratch'")
    assert project.data("a").f == 11


def test_with_the_workers_off_limits_and_benchmarks_hold(tmp_path):
    limits = "os.nice(0) * 1000 + __import__('resource').getrlimit(7)[0]"  # 7 is the number of open files
    project = with_function(tmp_path, limits, "__import__('time').sleep(0.5)", env={"NETALLOC_WORKERS": "0"})
    project.add_rules(
        'shell.prefix("ulimit -n 321; nice -n 19 ")\n\n'
        'use rule solve as timed_solve with:\n    benchmark: "benchmarks/{run}/{samples}.tsv"\n\n'
        "ruleorder: timed_solve > solve\n"
    )
    project.run(DATA)
    assert project.data("a").f == 19_321
    with next(tmp_path.glob("benchmarks/*/*.tsv")).open() as file:
        (measured,) = csv.DictReader(file, delimiter="\t")
    assert float(measured["max_rss"]) > 50  # megabytes; the command alone has 9


def test_a_number_of_workers_is_refused(tmp_path):
    text = Project(tmp_path, env={"NETALLOC_WORKERS": "4"}).run("figures/fig07", fails=True).text
    assert "NETALLOC_WORKERS is 4" in text and "--cores" in text


@pytest.mark.parametrize("stop", ["breakpoint()", "input()"])
def test_a_debugger_in_a_worker_fails_with_advice(tmp_path, stop):
    assert "NETALLOC_WORKERS=0 snakemake" in with_function(tmp_path, "1", stop).run(DATA, fails=True).text


def test_with_the_workers_off_a_debugger_has_the_terminal(tmp_path):
    project, (ours, theirs) = with_function(tmp_path, "x[0]", "x = [1]; breakpoint()"), pty.openpty()
    process = subprocess.Popen(
        [sys.executable, "-m", "snakemake", DATA, "--cores", "1"],
        cwd=tmp_path,
        env=os.environ | {"NETALLOC_WORKERS": "0"},
        stdin=theirs,
        stdout=theirs,
        stderr=theirs,
    )
    os.write(ours, b"x[0] = 5\ncontinue\n" * 3)  # the first of the two samples is measured twice
    shown = b""
    while process.poll() is None:
        if select.select([ours], [], [], 0.1)[0]:
            shown += os.read(ours, 4096)
    os.close(ours), os.close(theirs)
    assert process.returncode == 0 and b"(Pdb)" in shown and b"% |" not in shown
    assert project.data("a").f == 5


def test_a_process_that_a_function_leaves_running_ends_with_the_build(tmp_path):
    started = "__import__('subprocess').Popen(['sleep', '60']).pid"
    project = with_function(tmp_path, f"globals().get('PID') or globals().setdefault('PID', {started})")
    project.run(DATA)
    with suppress(psutil.NoSuchProcess):
        assert psutil.Process(int(project.data("a").f)).status() == psutil.STATUS_ZOMBIE
