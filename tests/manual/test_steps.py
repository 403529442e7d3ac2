"""Follow the README, the tutorial and each how-to page as a reader would, on a terminal and at small sizes.

A `diff` is applied to config.yaml, and `yaml` is added to it. A rule is added to the Snakefile.
Other Python blocks are only shown; the tests of those features have their like.
"""

import contextlib
import os
import pty
import re
import shutil
import subprocess
import sys
import tarfile

import pytest
from project import ROOT, Project

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("quick")]

NETALLOC = "import sys; from netalloc.cli import main; sys.exit(main())"
HOW_TO = re.search(r"## How to\n(.*?)\n## ", (ROOT / "docs/index.md").read_text(encoding="utf-8"), re.S)[1]
# For each page without a test of its own below: a file that its steps write, or else words that they print.
WRITES = {
    "parameters.md": "results/runs/saturation*_c4_*/*.nc",
    "journal-figure.md": "scenarios/column/figures/fig01*.svg",
    "studies.md": "figures/stiff_links.png",
    "own-functions.md": "figures/small_world.png",
    "own-network.md": "line/links.csv",
    "extending.md": "figures/ext_spread*.png",
    "compare.md": "changes.html",
}
PRINTS = {
    "explore.md": "http://127.0.0.1:",
    "cluster.md": "draw_fig01",
    "stopped-build.md": "Wrote figures/fig07",
    "clean.md": "Would remove figures/fig01",
}
ON_A_CLUSTER = "snakemake figures/all --profile profiles/slurm"
# How a command is run that would not end, or that needs a cluster. `make test-cluster` submits for real.
IN_PLACE_OF = {
    "netalloc explore": "timeout --preserve-status -s INT 8 netalloc explore --no-browser",
    ON_A_CLUSTER: f"{ON_A_CLUSTER} --executor local --dry-run --forceall",
}
# They find a difference, or are ended by Ctrl-C.
OTHER_EXIT_CODES = {"netalloc status": 1, "netalloc compare": 1, "netalloc explore": 130}


class Reader:
    """Someone with a clone in which netalloc is installed, and whose config is overlaid with small sizes."""

    def __init__(self, folder, built, is_activated=True, source=False):
        self.project, self.folder = Project(folder, source=source), folder
        self.activation = ". .venv/bin/activate; " if is_activated else ""
        self.printed = ""
        for name in "Makefile", "pyproject.toml", "constraints.txt":
            shutil.copy(ROOT / name, folder)
        shutil.copytree(ROOT / "docs/example", folder / "docs/example")
        for path, name in built:
            shutil.copytree(path, folder / name, ignore=shutil.ignore_patterns("ext_*"))
        self.project.edit(
            "Snakefile",
            'include: "workflow/rules/common',
            'configfile: "workflow/presets/quick.yaml"\ninclude: "workflow/rules/common',
        )
        self._stand_in_for_the_environment()

    def _stand_in_for_the_environment(self):
        """Write a .venv that make takes for installed, and whose commands are those of this Python."""
        commands = self.folder / ".venv/bin"
        commands.mkdir(parents=True)
        for name, program in ("snakemake", "-m snakemake"), ("netalloc", f"-c '{NETALLOC}'"):
            (commands / name).write_text(f'#!/bin/sh\nexec "{sys.executable}" {program} "$@"\n')
            (commands / name).chmod(0o755)
        (commands / "activate").write_text(f'PATH="{commands}:$PATH"\n')
        for name in "pyvenv.cfg", ".installed-topologies":
            (commands.parent / name).touch()

    def follow(self, page):
        """Take all steps of a page, of which at least one must be a command."""
        text = (ROOT / page).read_text(encoding="utf-8")
        blocks = re.findall(r"^```(\w+)\n(.*?)^```", text, re.S | re.M)
        assert {"sh", "console"} & {kind for kind, _ in blocks}
        for kind, block in blocks:
            if kind == "diff":
                before, after = without_lines(block, "+"), without_lines(block, "-")
                assert (self.folder / "config.yaml").read_text(encoding="utf-8").count(before) == 1
                self.project.edit("config.yaml", before, after)
            elif kind == "yaml":
                with (self.folder / "config.yaml").open("a", encoding="utf-8") as file:
                    file.write(block)
            elif kind == "python" and block.startswith("rule "):
                self.project.add_rules(block)
            elif kind == "sh":
                for command in block.splitlines():
                    self.run(command)
            elif kind == "console":
                for command, shown in re.findall(r"^\$ (.*)\n((?:[^$].*\n)*)", block, re.M):
                    require_lines(shown, self.run(command))

    def run(self, command):
        """Run a command on a terminal, and return what it printed."""
        if command.startswith(". "):
            self.activation = f"{command}; "
        terminal, its_end = pty.openpty()
        line = self.activation + IN_PLACE_OF.get(command, command)
        environment = {"PATH": os.defpath, "MAKEFLAGS": ""}
        with subprocess.Popen(
            ["bash", "-c", line],
            cwd=self.folder,
            env=os.environ | environment,
            stdin=subprocess.DEVNULL,
            stdout=its_end,
            stderr=its_end,
        ) as process:
            os.close(its_end)
            printed = read_to_the_end(terminal)
        self.printed += printed
        allowed = 0, OTHER_EXIT_CODES.get(" ".join(command.split()[:2]))
        assert process.returncode in allowed and "Traceback" not in printed, f"{command}\n{printed[-3000:]}"
        return printed


def without_lines(diff, sign):
    """Return the text before a diff (without the lines of +) or after it (without those of -)."""
    return "".join(line[1:] for line in diff.splitlines(keepends=True) if not line.startswith(sign))


def read_to_the_end(terminal):
    """Return all that is printed on a terminal, whose end Linux reports as an error."""
    printed = b""
    with open(terminal, "rb", buffering=0) as file, contextlib.suppress(OSError):
        while chunk := file.read(4096):
            printed += chunk
    return printed.decode()


def require_lines(shown, printed):
    """Check that each line which a page shows was printed. Times, sizes and the tally need the full size."""
    for line in shown.splitlines():
        line = re.sub(r"Of the paper's .*|\d+ runs to solve, about \d+ s|[\d.]+ MB", "...", line)
        pattern = ".*".join(r"\s+".join(map(re.escape, part.split())) for part in line.split("..."))
        assert re.search(pattern, printed), f"{line}\n{printed[-3000:]}"


@pytest.fixture
def runs(quick_build):
    """The stored runs, which spare solving them again."""
    return [(quick_build.folder / "results/runs", "results/runs")]


@pytest.fixture
def paper(quick_build):
    """The whole paper, already built."""
    return [(quick_build.folder / name, name) for name in ("results", "figures")]


def packed(archive):
    with tarfile.open(archive) as tar:
        return {name.partition("/")[2] for name in tar.getnames()}


def test_the_readme_is_enough_to_build_edit_and_archive(tmp_path, paper):
    Reader(tmp_path, paper, is_activated=False).follow("README.md")
    unpacked = Project(tmp_path, copy=False).unpack_archive(tmp_path / "unpacked")
    assert "fig03.bandwidth = 0.5" in (unpacked.folder / "ARCHIVE.md").read_text(encoding="utf-8")


def test_the_tutorial(tmp_path, runs):
    reader = Reader(tmp_path, runs, is_activated=False)
    reader.follow("docs/tutorial.md")
    assert list(tmp_path.glob("archives/*/index.html"))
    shutil.copy(ROOT / "config.yaml", tmp_path)  # its last step
    assert reader.project.run("figures/all").solved == []


def test_an_archive_of_all_and_then_of_a_part(tmp_path, paper):
    Reader(tmp_path, paper).follow("docs/archive.md")
    part, whole = sorted(map(packed, tmp_path.glob("archives/*.tar.gz")), key=len)
    assert "results/claims.md" in whole - part and "results/figure_data/fig09.nc" in part


@pytest.mark.parametrize(
    "page", sorted(set(re.findall(r"\((.*)\)", HOW_TO)) - {"archive.md", "scenarios.md"})
)
def test_a_how_to_page(tmp_path, paper, page):
    reader = Reader(tmp_path, paper, source=page == "extending.md")
    before = set(tmp_path.rglob("*"))
    reader.follow(f"docs/{page}")
    if page in WRITES:
        assert set(tmp_path.glob(WRITES[page])) - before
    else:
        assert PRINTS[page] in reader.printed


def test_a_scenario_is_built_beside_the_paper(tmp_path, paper, quick_build):
    before = next(quick_build.folder.glob("figures/fig04*.png"))
    Reader(tmp_path, paper).follow("docs/scenarios.md")
    assert (tmp_path / "figures" / before.name).read_bytes() == before.read_bytes()
    assert (tmp_path / "scenarios/stiff/figures" / before.name).read_bytes() != before.read_bytes()
    assert (tmp_path / "changes.html").read_text(encoding="utf-8").count("<img") >= 2
