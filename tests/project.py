"""A scratch copy of the project, driven through the real Snakemake."""

import os
import re
import shutil
import subprocess
import sys
from importlib import metadata
from pathlib import Path
from typing import NamedTuple

import forked
import yaml
from packaging.version import Version

from netalloc import open_result
from netalloc.config.loading import load_config
from netalloc.workflow.plan.plan import Plan
from netalloc.workflow.scaffold import WORKFLOW, files_under
from netalloc.workflow.store import records
from netalloc.workflow.store.stored_batches import is_current_batch

ROOT = Path(__file__).parents[1]
SNAKEMAKE = Version(metadata.version("snakemake"))
PLAIN = "NETALLOC_PLAIN_SNAKEMAKE"
QUICK = ("--configfile", "workflow/presets/quick.yaml")
MARKUP = "#panic()*a*_b_@c.csv"  # would be code and emphasis to Typst


class Outcome(NamedTuple):
    text: str
    rules: list[str]  # of the jobs that started
    solved: list[str]  # the run files that were written


class Project:
    def __init__(self, folder, copy=True, env=None, source=False, plain=False):
        self.folder, self.env = Path(folder), os.environ | (env or {}) | {PLAIN: "1" * plain}
        self._cores = ["--cores", "2"] * plain  # since their default is a convenience
        self._needs_a_fresh_python = env is not None  # which reads some variables only as it starts
        # Without its own src, a project runs the installed netalloc.
        for file in files_under(ROOT, *WORKFLOW, *["src"][:source]) if copy else []:
            (self.folder / file).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(ROOT / file, self.folder / file)

    def start(self, *arguments, **options):
        command = [sys.executable, "-m", "snakemake", *arguments, *self._cores]
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "text": True}
        return subprocess.Popen(
            command, cwd=self.folder, env=self.env, start_new_session=True, **pipes, **options
        )

    def run(self, *arguments, fails=False, **options):
        before = self._written()
        if options or self._needs_a_fresh_python:
            process = self.start(*arguments, **options)
            text, code = process.communicate()[0], process.returncode
        else:
            code, text = forked.snakemake([*arguments, *self._cores], self.folder, self.env)
        assert (code != 0) == fails, text[-4000:]
        rules = [rule for rule in re.findall(r"^ *(?:local)?rule (\S+):$", text, re.M) if "/" not in rule]
        after = self._written()
        return Outcome(text, rules, [name for name in after if after[name] != before.get(name)])

    def _written(self):
        return {str(file.relative_to(self.folder)): file.stat().st_ctime_ns for file in self.runs()}

    def set(self, **sections):
        path = self.folder / "config.yaml"
        config = yaml.safe_load(path.read_text(encoding="utf-8"))
        for name, value in sections.items():
            config[name] = config.get(name, {}) | value if isinstance(value, dict) else value
        path.write_text(yaml.safe_dump(config), encoding="utf-8")

    def edit(self, file, old, new):
        path = self.folder / file
        text = path.read_text(encoding="utf-8")
        assert old in text
        path.write_text(text.replace(old, new), encoding="utf-8")

    def add_rules(self, text):
        with (self.folder / "Snakefile").open("a", encoding="utf-8") as file:
            file.write(f"\n\n{text}")

    def unpack_archive(self, folder):
        (archive,) = self.folder.glob("archives/*.tar.gz")
        folder.mkdir(exist_ok=True)
        subprocess.run(["tar", "xf", archive, "-C", folder], check=True)
        return Project(next(folder.iterdir()), copy=False)

    def data(self, name):
        return open_result(self.folder / f"results/figure_data/{name}.nc")

    def picture(self, name):
        return next(self.folder.glob(f"figures/{name}*.png")).read_bytes()

    def runs(self):
        return sorted(self.folder.glob("results/runs/*/*.nc"))


def adopt(path, stamp=""):
    """Record a file as if a job had written it."""
    records.store(records.FileRecord(str(path), stamp).with_content(Path(path).read_bytes()))
    return path


def zero_some_bytes(path, share=0.5):
    content = bytearray(path.read_bytes())
    start = next(k for k in range(int(share * len(content)), -1, -1) if content[k])
    content[start : start + 32] = bytes(len(content[start : start + 32]))
    path.write_bytes(content)


def build_here(overrides, names, draw=True):
    """The workflow's jobs in this process and folder, which spares their start-up."""
    plan = Plan(load_config([ROOT / "config.yaml", ROOT / "workflow/presets/quick.yaml"], overrides))
    return build_plan(plan, names, draw)


def build_plan(plan, names, draw=True):
    from netalloc.workflow.jobs import aggregate, solve
    from netalloc.workflow.jobs import draw as drawing

    for name in names:
        target, batches = plan.targets[name], plan.batches(name)
        for batch in batches:
            if not is_current_batch(batch):
                solve.solve(plan.runs[batch.folder].json, str(batch.path), "yes")
        aggregate.aggregate(plan.data_job(name), str(target.data), *(str(batch.path) for batch in batches))
        if draw and target.pictures:
            drawing.draw(name, plan.style_of(name), str(target.data), *map(str, target.pictures))
    return {name: open_result(plan.targets[name].data) for name in names}
