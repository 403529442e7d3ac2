"""Whatever happens to a project's files, a build ends with the data of a clean one."""

import os
import random
import shutil
import time

import pytest
import yaml
from project import ROOT, Project, build_here

from netalloc.config.loading import load_config
from netalloc.workflow.plan.plan import Plan

pytestmark = pytest.mark.slow
both_ways = pytest.mark.parametrize("plain", [False, True], ids=["with conveniences", "plain"])

START = {"nodes": 40, "samples": 4, "recursion": {"population": 20, "generations": 2, "samples": 2}}
DATA, PICTURE = "results/figure_data/fig03.nc", "figures/fig03_capacity_by_saturation.png"
CODE_EDITS = [
    ("src/netalloc/measurements/solving.py", "return from_gaussian(", "return 2 * from_gaussian("),
    ("src/netalloc/figures/fig03/plot.py", "markersize=3", "markersize=9"),
]


def outputs(project):
    return sorted(
        path for top in ("results", "figures") for path in (project.folder / top).rglob("*") if path.is_file()
    )


def redate(project, seconds):
    for path in outputs(project):
        os.utime(path, (time.time() + seconds(),) * 2)


def contents(project):
    return {path: (path.stat().st_mtime_ns, path.read_bytes()) for path in outputs(project)}


@both_ways
def test_a_random_history(tmp_path, monkeypatch, plain):
    rng, project = random.Random(0), Project(tmp_path / "0", source=True, plain=plain)
    config = {"seed": 1, "fig03": dict(START), "style": {"dpi": 30}}

    def edit():
        key, values = rng.choice([("samples", [2, 6, 9]), ("bandwidth", [0.5, 2]), ("seed", [2, 3])])
        (config if key == "seed" else config["fig03"])[key] = rng.choice(values)
        project.set(**config)

    def dry_run():
        before = contents(project)
        project.run("figures/fig03", "-n")
        assert contents(project) == before

    def copy():
        shutil.rmtree(project.folder / ".snakemake", ignore_errors=True)
        project.folder = shutil.copytree(
            project.folder, project.folder.with_name(str(rng.random())), copy_function=shutil.copy
        )

    def stray():
        for run in project.runs():
            shutil.copy(
                run,
                run.with_name(rng.choice(["0-4 2.nc", "0-9.nc", "4-6.nc", "0-2.nc", "1-x2.nc"])).with_suffix(
                    ".tmp"
                ),
            )
            next(run.parent.glob("*.tmp")).rename(next(run.parent.glob("*.tmp")).with_suffix(".nc"))

    def edit_during_a_build():
        edit()
        file, old, new = rng.choice(CODE_EDITS)
        process = project.start("figures/fig03", "--forceall")
        next(line for line in process.stdout if line.startswith("Job stats"))
        project.edit(file, old, new)
        assert f"{file} was edited during the build" in process.communicate()[0]
        project.edit(file, new, old)

    events = [dry_run, copy, stray, lambda: rng.choice(outputs(project)).unlink()]
    events.append(lambda: redate(project, lambda: rng.uniform(-1e5, 1e5)))
    project.set(**config)
    project.run("figures/fig03")
    for turn in range(3):
        history = [edit_during_a_build if turn < 2 else edit, *rng.sample(events, 4)]
        for event in rng.sample(history, len(history)):
            event()
        project.run(rng.choice(["figures/fig03", PICTURE]))
        (tmp_path / f"clean{turn}").mkdir()
        monkeypatch.chdir(tmp_path / f"clean{turn}")
        assert project.data("fig03").identical(build_here(config, ["fig03"])["fig03"])
        assert project.picture("fig03") == (tmp_path / f"clean{turn}" / PICTURE).read_bytes()


def test_more_samples_or_curves_keep_the_batches_that_are_full():
    def batches(**keys):
        return Plan(load_config([], {"fig06": {"inset_nodes": 100} | keys})).batches("fig06")

    few, more = set(batches(samples=2000)), set(batches(samples=3000))
    assert few < more and {batch.folder for batch in few} == {batch.folder for batch in more}
    added = set(batches(mean_capacity=[0, 1, 2])) - set(batches(mean_capacity=[0, 1]))
    assert added and all("_mean2.0_" in batch.folder.name for batch in added)


def test_a_submission_of_the_paper_asks_for_half_an_hour_at_most():
    profile = yaml.safe_load((ROOT / "profiles/slurm/config.yaml").read_text(encoding="utf-8"))
    plan = Plan(load_config([]))
    runs = {batch for name in plan.names(in_paper=True) for batch in plan.batches(name)}
    batches = {"solve": runs, "graphs": {graphs for batch in runs for graphs in plan.graphs_of(batch)}}
    for group, size in (entry.split("=") for entry in profile["group-components"]):
        minutes = sorted(plan.needs(batch).runtime for batch in batches[group])
        assert sum(minutes[-int(size) :]) <= 30


def test_one_figure_has_work_for_several_cores():
    plan = Plan(load_config([]))
    for name in ("fig03", "fig10", "fig11"):
        seconds = [plan.seconds(path) for path in plan.run_files(name)]
        assert max(seconds) < 0.34 * sum(seconds)


@both_ways
def test_future_dates_hide_no_edit_and_break_no_build(tmp_path, plain):
    project = Project(tmp_path, source=True, plain=plain)
    project.run("figures/fig07")
    redate(project, lambda: 6 * 3600)
    project.edit("src/netalloc/figures/fig07/plot.py", "linewidth=1.6", "linewidth=3")
    assert "Stale: figures/fig07" in project.run("figures/fig07", "-n").text
    assert project.run("figures/fig07").rules == ["draw_fig07"]


@both_ways
def test_an_error_in_planning_is_not_swallowed(tmp_path, plain):
    project = Project(tmp_path, source=True, plain=plain)
    project.run("results/figure_data/fig07.nc")
    project.edit(
        "src/netalloc/workflow/rules/staleness.py", "if path.exists() and not self", "if 1 / 0 and not self"
    )
    assert "ZeroDivisionError" in project.run("results/figure_data/fig07.nc", fails=True).text


def test_the_config_of_the_working_directory_is_laid_over_the_projects(tmp_path):
    project, out = Project(tmp_path / "P"), Project(tmp_path / "OUT", copy=False)
    project.set(fig07={"mean_capacity": -4})
    out.folder.mkdir()
    (out.folder / "config.yaml").write_text("fig07: {total_bandwidth: 2}")
    project.run("-s", project.folder / "Snakefile", "-d", out.folder, "results/figure_data/fig07.nc")
    assert out.data("fig07").parameters == '{"total_bandwidth": 2.0, "mean_capacity": -4.0}'
