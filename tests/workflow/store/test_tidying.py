"""Through Snakemake: no file of the user's is lost, and no outdated file passes as current."""

import contextlib
import random
import re
import shlex
import shutil
import tarfile

import pytest
import yaml
from project import QUICK, ROOT, SNAKEMAKE, Project
from pypdf import PdfReader

from netalloc.claims.table import read_rows
from netalloc.cli import main
from netalloc.workflow.plan.project_config import project_plans
from netalloc.workflow.status.report import compose_status
from netalloc.workflow.store.inventory import Inventory

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("quick")]

STUDY = {"nodes": 40, "samples": 2, "recursion": None}
COPY = 'rule mine:\n    input: "{}"\n    output: "results/mine.copy"\n    shell: "cp {{input}} {{output}}"'


@pytest.fixture
def project(quick_build, tmp_path):
    """With the quick preset as its config, and that build's data of the paper."""
    project = Project(tmp_path / "project")
    shutil.copy(ROOT / QUICK[1], project.folder / "config.yaml")
    project.set(style={"dpi": 20})
    shutil.copytree(quick_build.folder / "results/runs", project.folder / "results/runs")
    (project.folder / "results/figure_data").mkdir()
    for pattern in "fig*.nc", "evidence.nc":
        for file in quick_build.folder.glob(f"results/figure_data/{pattern}"):
            shutil.copy(file, project.folder / "results/figure_data")
    return project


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
    assert {path.name[:5] for path in project.folder.glob("scenarios/mine/**/*.*")} == {"fig02"}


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


class Walk:
    """A user's week. It keeps its own account of the settings that each figure was built with."""

    def __init__(self, project):
        self.project, self.rng = project, random.Random(0)
        self.study, self.settings = "study0", {"study": 1, "fig07": 3, "scenarios/mine": 1.5}
        self.built, self.planted = {}, {}  # the values in a figure's data and picture; the user's files
        self.write_config()

    def write_config(self):
        config = yaml.safe_load((ROOT / QUICK[1]).read_text(encoding="utf-8"))
        config["style"], config["fig07"] = {"dpi": 20}, {"total_bandwidth": self.settings["fig07"]}
        config["studies"] = {self.study: STUDY | {"bandwidth": self.settings["study"]}}
        config["scenarios"] = {"mine": {"fig07": {"total_bandwidth": self.settings["scenarios/mine"]}}}
        (self.project.folder / "config.yaml").write_text(yaml.safe_dump(config), encoding="utf-8")

    def wanted(self):
        return {self.study if name == "study" else name: value for name, value in self.settings.items()}

    def edit(self):
        name = self.rng.choice(list(self.settings))
        values = {"study": [0.5, 1], "fig07": [2, 3], "scenarios/mine": [1.5, 1.7]}[name]
        self.settings[name] = next(value for value in values if value != self.settings[name])
        self.write_config()

    def rename(self):
        self.study = "study1" if self.study == "study0" else "study0"
        self.write_config()

    def build(self):
        names = self.rng.sample(list(self.wanted()), 2)
        self.project.run(*(name if "/" in name else f"figures/{name}" for name in names))
        self.built |= {name: (self.wanted()[name],) * 2 for name in names}

    def csv(self):
        self.project.run("csv")
        for name in self.built.keys() & self.wanted().keys():
            self.built[name] = self.wanted()[name], self.built[name][1]

    def prune(self):
        self.project.run("prune")

    def plant(self):
        ours = [name for name in files(self.project) if re.match("results|figures|scenarios|logs", name)]
        for folder in sorted({name.rpartition("/")[0] for name in ours if "/." not in name})[::3]:
            source = self.project.folder / self.rng.choice(sorted(n for n in ours if n.startswith(folder)))
            copy = source.with_stem(self.rng.choice([f"{source.stem}_kept", f"{source.stem}-old", "0-77"]))
            for path, content in (copy, source.read_bytes()), (source.with_name("NOTES.txt"), b"mine"):
                path.write_bytes(self.planted.setdefault(path, content))

    def clean_left_over(self):
        assert main(["clean", str(self.project.folder), "--left-over"]) == 0
        self.built = {name: value for name, value in self.built.items() if name in self.wanted()}

    def check(self):
        assert {path: path.read_bytes() for path in self.planted} == self.planted
        with contextlib.chdir(self.project.folder):  # in this process, which spares Snakemake's start
            plans = project_plans()
            text, is_tidy = compose_status(Inventory(plans), plans.all_plans, [])[:2]
        text = re.sub(" +", " ", text)
        states = dict(re.findall(r"^(\S+) (current|stale|missing)\b", text, re.M))
        for name, value in self.wanted().items():
            if name in self.built:
                assert (states[name] == "current") == (self.built[name] == (value, value)), text
            else:
                assert states.get(name) != "current", text
        left_over = {*re.findall(r"^ figures/(\w+)\.png$", text, re.M)}
        assert left_over == self.built.keys() - self.wanted().keys()
        assert is_tidy != bool(left_over or "stale" in states.values())
        assert not any(f" {path.relative_to(self.project.folder)}\n" in text for path in self.planted)
        return text


def test_a_random_walk_loses_no_file_and_agrees_with_status(project, capsys):
    walk = Walk(project)
    steps = [walk.edit, walk.rename, walk.build, walk.csv, walk.prune, walk.plant, walk.clean_left_over]
    steps += [walk.edit, walk.build]
    walk.build()
    for step in [*walk.rng.sample(steps, len(steps)), *walk.rng.sample(steps, len(steps)), walk.edit]:
        step()
        text = walk.check()

    command = text.splitlines()[-1]
    assert command.startswith("To bring everything up to date: snakemake ")
    project.run(*shlex.split(command.partition("snakemake ")[2]))
    assert " stale " not in status(project, capsys)[1]

    assert main(["clean", str(project.folder)]) == 0
    left = {name for name in files(project) if re.match("results|figures|scenarios|logs", name)}
    assert {project.folder / name for name in left} == set(walk.planted)
    walk.built = {}
    walk.check()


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
