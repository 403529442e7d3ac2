"""Through Snakemake: no file of the user's is lost, and no outdated file passes as current."""

import re
import shutil
import tarfile
import time

import pytest
from project import QUICK, ROOT, SNAKEMAKE, Project
from pypdf import PdfReader

from netalloc.claims.table import read_rows
from netalloc.cli import main

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("quick")]

STUDY = {"nodes": 40, "samples": 2, "recursion": None}
COPY = 'rule mine:\n    input: "{}"\n    output: "results/mine.copy"\n    shell: "cp {{input}} {{output}}"'


@pytest.fixture
def project(with_paper_data):
    return with_paper_data


def files(project):
    found = (path for path in project.folder.rglob("*") if path.is_file())
    return {str(path.relative_to(project.folder)): path.stat().st_mtime_ns for path in found}


def status(project, capsys, *arguments):
    capsys.readouterr()
    code = main(["status", str(project.folder), *arguments])
    return code, re.sub(" +", " ", "".join(capsys.readouterr()))


def test_prune_is_refused_when_a_slip_hides_which_runs_are_used(project, capsys):
    runs = project.runs()
    project.set(fig10={"nodes": 200.0001})
    assert "Nothing was pruned" in project.run("prune", *QUICK, fails=True).text
    assert project.runs() == runs
    code, text = status(project, capsys)
    assert code == 2 and "fig10.nodes" in text and "Traceback" not in text


def test_status_sees_the_config_as_a_build_does_and_changes_no_file(project, capsys, tmp_path):
    (project.folder / "mine.yaml").write_text("fig03: {resistance: 0.2}")
    (tmp_path / "given.yaml").write_text("fig09: {samples: 2}")
    project.add_rules('configfile: "mine.yaml"\nconfig["fig07"]["total_bandwidth"] = 2\n')
    before = files(project)
    code, text = status(project, capsys, "--configfile", str(tmp_path / "given.yaml"))
    if SNAKEMAKE.release < (9, 27):  # it writes its own log even when it only lists rules
        shutil.rmtree(project.folder / ".snakemake", ignore_errors=True)
    assert code == 1 and files(project) == before
    reasons = (
        "fig03 stale resistance 0.1 → 0.2",
        "fig07 stale total_bandwidth 3 → 2",
        "fig09 stale samples 3 → 2",
    )
    assert all(reason in text for reason in reasons)
    assert "Stale: figures/fig03: resistance 0.1 → 0.2\n" in project.run("figures/fig03", "-n").text


def test_a_rule_that_reads_a_table_follows_an_edit(project):
    table = project.folder / "results/csv/fig07-side.csv"
    project.add_rules(COPY.format("results/csv/fig07-side.csv"))
    project.run("mine")
    before = table.read_text()
    assert project.run("mine").rules == []
    project.set(fig07={"total_bandwidth": 2})
    assert project.run("mine").rules == ["aggregate", "netalloc_table", "mine"]
    assert (project.folder / "results/mine.copy").read_text() == table.read_text() != before


def test_a_renamed_study_is_named_as_left_over_and_not_archived(project):
    project.set(studies={"old": STUDY})
    project.add_rules(COPY.format("results/figure_data/old.nc"))
    project.run("mine")
    project.set(studies={"old": None, "new": STUDY})
    for target in "mine", "archive":
        assert "results/figure_data/old.nc is left over" in project.run(target, fails=True).text
    project.edit("Snakefile", "old.nc", "new.nc")
    assert "Left over, and not packed: results/figure_data/old.nc" in project.run("archive").text
    with tarfile.open(next(project.folder.glob("archives/*"))) as tar:
        packed = {name.rpartition("/")[2] for name in tar.getnames()}
    assert "new.nc" in packed and "old.nc" not in packed


def test_a_figure_that_a_scenario_no_longer_edits_is_not_compared(project, capsys):
    project.set(scenarios={"mine": {"fig07": {"total_bandwidth": 2}}})
    project.run("scenarios/mine")
    project.set(scenarios={"mine": {"fig02": {"resistance": 0.3}}})
    assert "Left over: scenarios/mine/results/figure_data/fig07.nc" in project.run("scenarios/mine").text
    main(["compare", str(project.folder / "scenarios/mine"), str(project.folder)])
    printed = capsys.readouterr().out
    assert "fig07 is left over, and not compared" in printed and "total_bandwidth" not in printed
    assert main(["clean", str(project.folder), "--left-over"]) == 0
    assert {path.name[:5] for path in project.folder.glob("scenarios/mine/**/[!.]*.*")} == {"fig02"}


def test_a_crashed_check_leaves_the_table_and_fails_every_build(project, capsys):
    shutil.copytree(ROOT / "src", project.folder / "src")
    project.edit(
        "src/netalloc/claims/verdicts.py",
        "return self.check(",
        "return 1 / len(self.id[12:]) and self.check(",
    )
    for _ in range(2):
        assert "these checks crashed" in project.run("claims", fails=True).text
        verdicts = {
            row["verdict"] for row in read_rows((project.folder / "results/claims.csv").read_text("utf-8"))
        }
        assert {"error", "reproduced"} <= verdicts
    assert "claims stale a check crashed" in status(project, capsys)[1]


def test_the_text_of_a_bare_picture_follows_the_style(project, capsys):
    bare = {"style": {"headings": False}, "fig07": {"total_bandwidth": 1}}
    project.set(scenarios={"column": bare})
    project.run("scenarios/column/figures/fig07")
    (text,) = project.folder.glob("scenarios/column/figures/*.txt")
    for words in (
        "Scenario column",
        "potential against",
        "No construction",
        "total_bandwidth = 1;",
        r"\tilde W",
    ):
        assert words in text.read_text(encoding="utf-8")
    assert "Scenario" not in PdfReader(text.with_suffix(".pdf")).pages[0].extract_text()

    project.set(style={"headings": False})
    project.run("figures/fig09")
    (text,) = project.folder.glob("figures/*.txt")
    assert "NOT AT PAPER SIZE" in text.read_text(encoding="utf-8")
    assert project.run("figures/fig09").rules == []
    project.set(style={"headings": True})
    notes = text.with_name("notes.txt")
    notes.write_bytes(text.read_bytes())
    assert f"for them:\n figures/{text.name}\n`" in status(project, capsys)[1]
    assert main(["clean", str(project.folder)]) == 0
    assert notes.exists() and not text.exists()


def test_clean_and_prune_are_refused_while_a_build_outlives_another(tmp_path, capsys):
    """The second build ends first, and takes Snakemake's locks of both along."""
    project = Project(tmp_path)
    project.set(studies={"slow": STUDY | {"show": "slow.py:wait"}})
    (tmp_path / "slow.py").write_text(
        "import os, time\n"
        "def wait(*_):\n"
        "    open('started', 'w')\n"
        "    while not os.path.exists('go'): time.sleep(0.05)\n"
        "    return 1\n"
    )
    slow = project.start("results/figure_data/slow.nc")
    try:
        while not (tmp_path / "started").exists() and slow.poll() is None:
            time.sleep(0.05)
        project.run("results/figure_data/fig07.nc")
        assert main(["clean", str(tmp_path)]) == 1 and "a build is running" in capsys.readouterr().err
        assert "Nothing was pruned: a build is running" in project.run("prune", fails=True).text
        assert list(tmp_path.glob("results/graphs/*/*.nc"))
    finally:
        (tmp_path / "go").touch()
        text = slow.communicate()[0]
    assert slow.returncode == 0, text
    project.run("results/figure_data/fig07.nc", "prune")  # its own mark does not count
    assert main(["clean", str(tmp_path)]) == 0


def test_a_build_replaces_no_edited_or_copied_picture_and_keeps_a_copy_of_a_doubtful_one(tmp_path):
    project, pdf = Project(tmp_path), tmp_path / "figures/s.pdf"
    project.set(studies={"s": STUDY, "s_v1": STUDY}, style={"dpi": 20, "formats": ["pdf", "svg"]})
    project.run("figures/s")
    shutil.copy(pdf, pdf.with_stem("s_v1"))
    assert "would replace figures/s_v1.pdf" in project.run("figures/s_v1", fails=True).text

    project.edit("figures/s.svg", "</svg>", "<!-- an arrow --></svg>")
    retouched = pdf.with_suffix(".svg").read_bytes()
    assert "figures/s.svg, which was edited" in project.run("figures/s", "--forceall", fails=True).text
    shutil.rmtree(tmp_path / "figures/.records")
    assert "Stale: figures/s: it has no record" in project.run("figures/s", "-n").text
    assert not (tmp_path / "results/replaced").exists()
    outcome = project.run("figures/s")
    assert "Copies are kept in results/replaced/" in outcome.text and not outcome.solved
    assert [path.read_bytes() for path in tmp_path.glob("results/replaced/figures/*.svg")] == [retouched]
