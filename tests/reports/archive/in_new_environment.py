"""The commands of ARCHIVE.md as they stand, with the packages from an index. Run by `make test-archive`."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from project import QUICK, ROOT, Project

RULE = """
rule pages:
    input: "figures/fig07_maxwell_construction.pdf"
    output: "results/pages.txt"
    script: "count.py"
"""
SCRIPT = (
    "import pypdf\nprint(len(pypdf.PdfReader(snakemake.input[0]).pages), file=open(snakemake.output[0], 'w'))"
)


def from_a_clone(folder):
    shutil.copytree(ROOT, folder, ignore=shutil.ignore_patterns(".*", "archives", "logs", "scenarios"))
    return Project(folder, copy=False, env={})


def from_the_wheel(folder):
    site = folder.with_name("site")
    pip = [sys.executable, "-m", "pip", "install", "--quiet", "--no-deps", "--no-build-isolation"]
    subprocess.run([*pip, "--target", site, ROOT], check=True)
    project = Project(folder, copy=False, env={"PYTHONPATH": str(site)})
    subprocess.run([site / "bin/netalloc", "init", folder], check=True, env=project.env)
    return project


@pytest.mark.parametrize("lay_out", [from_a_clone, from_the_wheel])
def test_the_commands_lead_from_a_bare_python_to_a_checked_rebuild(lay_out, tmp_path):
    project = lay_out(tmp_path / "project")
    project.add_rules(RULE)
    (project.folder / "count.py").write_text(SCRIPT)
    project.set(scenarios={"wide": {"fig08": {"max_total_bandwidth": 5}}})
    project.run("results/pages.txt", "scenarios/wide", "figures/ext_topologies", *QUICK)
    project.run("archive", *QUICK)
    top = project.unpack_archive(tmp_path / "unpacked").folder
    (commands,) = re.findall(r"```sh\n(.*?)```", (top / "ARCHIVE.md").read_text(encoding="utf-8"), re.S)
    bare = os.environ | {"PATH": f"{Path(sys.base_prefix, 'bin')}{os.pathsep}{os.defpath}"}
    done = subprocess.run(["bash", "-e", "-c", commands], cwd=top, env=bare, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr[-4000:]
    assert done.stdout.splitlines()[-1] == "The builds agree. Figures that both have: 13 identical."
    assert "rule solve" in done.stderr and "rule pages" in done.stderr
    assert (top / "results/pages.txt").read_text() == "1\n"
    # Nothing of netalloc's own build may pass for this one's.
    pictures = {path.parent.name for kind in ("pdf", "png") for path in top.glob(f"[!.]*/**/*.{kind}")}
    assert pictures == {"figures"} and not (top / "README.md").exists()
