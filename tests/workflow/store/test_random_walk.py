"""A seeded week of edits, accidents and tidying loses no file of the user's, and ends as a clean build."""

import contextlib
import random
import re
import shlex

import pytest
import yaml
from project import QUICK, ROOT, build_here, zero_some_bytes

from netalloc.cli import main
from netalloc.workflow.plan.project_config import project_plans
from netalloc.workflow.status.report import compose_status
from netalloc.workflow.store.inventory import Inventory

pytestmark = [pytest.mark.slow, pytest.mark.xdist_group("quick")]

STUDY = {"nodes": 40, "samples": 2, "recursion": None, "show": ["energy", "mine.py:scaled"]}
MINE = """
import importlib, sys
sys.path.insert(0, "lib")
FACTOR = float(open("factor.txt").read())

def scaled(network, capacity, solution):
    return FACTOR * solution.energy + importlib.import_module("helper").SHIFT
"""
CHOICES = {
    "bandwidth": [[0.5], [0.5, 1]],
    "factor": [1, 22],
    "shift": [3, 4],
    "fig07": [2, 3],
    "scenarios/mine": [1.5, 1.7],
}


class Walk:
    """A user's week. It keeps its own account of the values that each figure was built with."""

    def __init__(self, project):
        self.project, self.folder, self.rng = project, project.folder, random.Random(0)
        self.study, self.values = "study0", {key: values[0] for key, values in CHOICES.items()}
        self.built = {}  # the values in a figure's data, and in its picture
        self.theirs = {}  # the user's files, with their content
        self.write_inputs()

    @property
    def config(self):
        return {
            "style": {"dpi": 20},
            "fig07": {"total_bandwidth": self.values["fig07"]},
            "studies": {self.study: STUDY | {"bandwidth": self.values["bandwidth"]}},
            "scenarios": {"mine": {"fig07": {"total_bandwidth": self.values["scenarios/mine"]}}},
        }

    def write_inputs(self, folder=None):
        folder = folder or self.folder
        quick = yaml.safe_load((ROOT / QUICK[1]).read_text(encoding="utf-8"))
        (folder / "lib").mkdir(parents=True, exist_ok=True)
        (folder / "config.yaml").write_text(yaml.safe_dump(quick | self.config), encoding="utf-8")
        (folder / "mine.py").write_text(MINE)
        (folder / "factor.txt").write_text(str(self.values["factor"]))
        (folder / "lib/helper.py").write_text(f"SHIFT = {self.values['shift']}\n")

    def wanted(self):
        of_study = [self.values[key] for key in ("bandwidth", "factor", "shift")]
        return {self.study: of_study} | {name: self.values[name] for name in ("fig07", "scenarios/mine")}

    def outputs(self):
        tops = "results", "figures", "scenarios", "logs"
        return sorted(path for top in tops for path in (self.folder / top).rglob("*") if path.is_file())

    def change(self, key):
        self.values[key] = next(value for value in CHOICES[key] if value != self.values[key])
        self.write_inputs()

    def edit_config(self):
        self.change(self.rng.choice(["bandwidth", "fig07", "scenarios/mine"]))

    def edit_data(self):
        self.change("factor")

    def edit_helper(self):
        self.change("shift")

    def rename(self):
        self.study = "study1" if self.study == "study0" else "study0"
        self.write_inputs()

    def build(self, *names):
        names = names or self.rng.sample(list(self.wanted()), 2)
        self.project.run(*(name if "/" in name else f"figures/{name}" for name in names))
        self.built |= {name: (self.wanted()[name],) * 2 for name in names}
        if self.study in names:
            data = self.project.data(self.study)
            expected = self.values["factor"] * 40 * data.energy + self.values["shift"]
            assert data.scaled.values == pytest.approx(expected.values)

    def csv(self):
        self.project.run("csv")
        for name in self.built.keys() & self.wanted().keys():
            self.built[name] = self.wanted()[name], self.built[name][1]

    def prune(self):
        self.project.run("prune")

    def plant(self):
        ours = [path for path in self.outputs() if "/." not in str(path.relative_to(self.folder))]
        for folder in sorted({path.parent for path in ours})[::3]:
            source = self.rng.choice([path for path in ours if path.parent == folder])
            copy = source.with_stem(self.rng.choice([f"{source.stem}_kept", f"{source.stem}-old", "0-77"]))
            for path, content in (copy, source.read_bytes()), (source.with_name("NOTES.txt"), b"mine"):
                path.write_bytes(self.theirs.setdefault(path, content))

    def file_of_the_study(self):
        """The study is built first, if it has not been."""
        if self.study not in self.built:
            self.build(self.study)
        names = "figures/{}.pdf", "figures/{}.png", "results/figure_data/{}.nc"
        return self.folder / self.rng.choice(names).format(self.study)

    def retouch(self):
        """Edit an output in place, meet the refusal, and follow its advice."""
        path = self.file_of_the_study()
        content = path.read_bytes() + b"retouched"
        path.write_bytes(content)
        assert re.search(rf"^{self.study} edited ", self.status()[0], re.M)
        refusal = self.project.run(f"figures/{self.study}", "--forceall", fails=True).text
        assert f"{path.relative_to(self.folder)}, which was edited" in refusal
        self.theirs[path.rename(path.with_stem(f"retouched{len(self.theirs)}"))] = content
        self.build(self.study)

    def damage(self):
        """Cut an output short and spoil the study's runs and graphs. The next build mends that unasked."""
        path = self.file_of_the_study()
        path.write_bytes(path.read_bytes()[:2000])
        for pattern in "runs/shapes_*_N40_*/0-2.nc", "graphs/regular_N40_*/0-*.nc":
            for batch in sorted({*self.folder.glob(f"results/{pattern}")} - {*self.theirs}):
                zero_some_bytes(batch, self.rng.random())
        assert re.search(rf"^{self.study} stale ", self.status()[0], re.M)
        self.build(self.study)

    def clean_left_over(self):
        assert main(["clean", str(self.folder), "--left-over"]) == 0
        self.built = {name: value for name, value in self.built.items() if name in self.wanted()}

    def status(self):
        with contextlib.chdir(self.folder):  # in this process, which spares Snakemake's start
            plans = project_plans()
            text, is_tidy = compose_status(Inventory(plans), plans.all_plans, [])[:2]
        return re.sub(" +", " ", text), is_tidy

    def check(self):
        assert {path: path.read_bytes() for path in self.theirs} == self.theirs
        text, is_tidy = self.status()
        states = dict(re.findall(r"^(\S+) (current|stale|missing)\b", text, re.M))
        for name, value in self.wanted().items():
            if name in self.built:
                assert (states[name] == "current") == (self.built[name] == (value, value)), text
            else:
                assert states.get(name) != "current", text
        left_over = {*re.findall(r"^ figures/(\w+)\.png$", text, re.M)}
        assert left_over == self.built.keys() - self.wanted().keys()
        assert is_tidy != bool(left_over or "stale" in states.values())
        assert not any(f" {path.relative_to(self.folder)}\n" in text for path in self.theirs)
        return text


def test_a_random_walk_loses_no_file_and_ends_as_a_clean_build(with_paper_data, tmp_path):
    walk = Walk(with_paper_data)
    steps = [walk.edit_config, walk.edit_data, walk.edit_helper, walk.rename, walk.retouch, walk.damage]
    steps += [walk.build, walk.csv, walk.prune, walk.plant, walk.clean_left_over, walk.edit_config]
    walk.build(*walk.wanted())
    for step in [*walk.rng.sample(steps, len(steps)), *walk.rng.sample(steps, len(steps))]:
        step()
        walk.check()

    walk.build(walk.study)
    walk.edit_data()
    command = walk.check().splitlines()[-1]
    assert command.startswith("To bring everything up to date: snakemake ")
    walk.project.run(*shlex.split(command.partition("snakemake ")[2]))
    assert " stale " not in walk.status()[0]

    walk.write_inputs(clean := tmp_path / "clean")
    with contextlib.chdir(clean):
        build_here(walk.config, [walk.study, "fig07"])
    for path in [*clean.glob("figures/*.p*"), *clean.glob("results/figure_data/*.nc")]:
        assert path.read_bytes() == (walk.folder / path.relative_to(clean)).read_bytes(), path

    assert main(["clean", str(walk.folder)]) == 0
    copies = {path for path in walk.outputs() if path.is_relative_to(walk.folder / "results/replaced")}
    assert copies and {*walk.outputs()} == {*walk.theirs} | copies
    walk.built = {}
    walk.check()
