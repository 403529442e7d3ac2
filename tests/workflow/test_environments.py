"""Ordinary surroundings: notebooks, odd paths, file systems, terminals and clusters."""

import os
import pty
import re
import shutil
import subprocess
import sys
import termios
from pathlib import Path

import pytest
from project import QUICK, ROOT, SNAKEMAKE, Project

from netalloc.cli import main

pytestmark = pytest.mark.slow

SOLVE = "solve", "--nodes", "examples/nodes.csv", "--links", "examples/links.csv", "--out", "solved"
NO_LOCKS = """
#include <errno.h>
int flock(int descriptor, int operation) { errno = ENOLCK; return -1; }
"""


def command(project, *arguments):
    script = Path(sys.executable).with_name("netalloc")
    return subprocess.run(
        [script, *arguments], cwd=project.folder, env=project.env, capture_output=True, text=True
    )


def test_a_notebooks_backend_latex_an_equals_sign_and_no_locks(tmp_path):
    env = {"MPLBACKEND": "module://matplotlib_inline.backend_inline", "HDF5_USE_FILE_LOCKING": "TRUE"}
    if shutil.which("cc"):
        subprocess.run(
            ["cc", "-shared", "-fPIC", "-xc", "-", "-o", tmp_path / "no.so"],
            input=NO_LOCKS.encode(),
            check=True,
        )
        env["LD_PRELOAD"] = str(tmp_path / "no.so")
    project = Project(tmp_path / "R=0.1", env=env, source=True)
    (project.folder / "matplotlibrc").write_text("text.usetex: True")
    project.set(style={"colors": ["red", "blue"]})
    (project.folder / "venv").symlink_to(sys.prefix)
    python = project.folder / "venv/bin/python"
    subprocess.run(
        [python, "-m", "snakemake", "figures/fig02"], cwd=project.folder, env=project.env, check=True
    )
    assert project.picture("fig02").startswith(b"\x89PNG")
    assert command(project, *SOLVE).returncode == 0


def test_without_the_compiler_there_is_one_line(tmp_path):
    project = Project(tmp_path, env={"NUMBA_DISABLE_JIT": "1"})
    refusal = command(project, *SOLVE)
    assert (
        refusal.returncode == 2 and refusal.stderr.count("\n") == 1 and "NUMBA_DISABLE_JIT" in refusal.stderr
    )
    text = project.run("figures/fig03", fails=True).text
    assert "NUMBA_DISABLE_JIT" in text and "Traceback" not in text


def test_a_near_miss_of_a_target_is_suggested(tmp_path):
    for asked, meant in {
        "figures/fig3": "figures/fig03",
        "figures/fig1": "figures/fig01",
        "fig03": "figures/fig03",
        "figures/fig03.png": "figures/fig03_capacity_by_saturation.png",
        "figures/fig07.pdf": "figures/fig07_maxwell_construction.pdf",
    }.items():
        assert f"did you mean {meant}?" in Project(tmp_path).run(asked, fails=True).text
    assert "draw_fig03" in Project(tmp_path).run("figures/fig03_capacity_by_saturation", "-n").rules


def test_a_terminal_gets_a_bar_and_a_summary(tmp_path):
    project, (ours, theirs) = Project(tmp_path), pty.openpty()
    termios.tcsetwinsize(theirs, (24, 100))
    process = subprocess.Popen(
        [sys.executable, "-m", "snakemake", "figures/fig07"], cwd=tmp_path, stdout=theirs, stderr=theirs
    )
    os.close(theirs)
    shown = b""
    with pytest.raises(OSError), os.fdopen(ours, "rb", 0) as terminal:  # the end of a terminal's output
        while True:
            shown += terminal.read(4096) or os.read(-1, 1)
    assert process.wait() == 0
    assert re.search(r"\d+% \|.*left", text := shown.decode())
    assert text.count("\n") < 6 and text.count("Wrote figures/fig07_maxwell_construction.png") == 1
    assert "rule aggregate" in next(project.folder.glob(".snakemake/log/*")).read_text()


def most_at_once(text):
    running = most = 0
    for line in text.splitlines():
        running += bool(re.match(r"(local)?rule (aggregate|draw)", line)) - bool(
            re.match(r"Finished.*Rule: (aggregate|draw)", line)
        )
        most = max(most, running)
    return most


def test_local_jobs_keep_within_the_memory_limit(tmp_path):
    project, both = (
        Project(tmp_path),
        ("results/figure_data/fig07.nc", "results/figure_data/fig02.nc", "--cores", "2"),
    )
    assert most_at_once(project.run(*both).text) == 2
    assert most_at_once(project.run(*both, "--forceall", *QUICK, "--config", "memory_limit_gb=1.2").text) == 1


def test_a_build_of_release_0_5_is_renewed_with_the_same_numbers_and_nothing_lost(tmp_path, capsys):
    released = ROOT / "tests/stored/build-0.5.0"
    for folder in ROOT / "tests/stored/project-0.5.0", released:
        shutil.copytree(folder, tmp_path, dirs_exist_ok=True)
    project = Project(tmp_path, copy=False)
    targets = "figures/fig07", "figures/mine", "results/csv/mine-bandwidth.csv", "--configfile", "small.yaml"
    assert project.run(*targets).solved
    assert project.run(*targets).rules == []
    assert main(["compare", str(released), str(tmp_path)]) == 0
    assert "2 identical" in capsys.readouterr().out
    copies = {file.read_bytes() for file in (tmp_path / "results/replaced").rglob("*") if file.is_file()}
    assert (released / "figures/mine.png").read_bytes() in copies


@pytest.mark.parametrize("release", ["0.1.0", "0.2.0", "0.3.0", "0.4.0", "0.5.0"])
def test_a_project_laid_out_by_a_release_still_builds(tmp_path, release):
    if release == "0.1.0" and SNAKEMAKE.release < (9, 27):
        pytest.skip("its own Snakefile asks for Snakemake 9.27")
    shutil.copytree(ROOT / f"tests/stored/project-{release}", tmp_path, dirs_exist_ok=True)
    project, targets = Project(tmp_path, copy=False), ("figures/fig03", "figures/fig07", *QUICK)
    assert {"claims", "draw_fig11", "draw_ext_hubs"} <= set(
        project.run("figures/all", "figures/extensions", "-n").rules
    )
    project.run(*targets)
    assert project.data("fig03").class_fraction.values == pytest.approx(
        [0.686, 0.275, 0.038, 0.0013], abs=0.015
    )
    assert project.run(*targets).rules == []
    assert project.run(*targets, "--config", "fig07={total_bandwidth: 2}").rules == [
        "aggregate",
        "draw_fig07",
    ]
