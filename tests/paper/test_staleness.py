"""Whatever happens to a project's files, a build ends with the data of a clean one."""

import os
import random
import shutil
import time

from project import Project, build_here

from netalloc.paper.batches import RUNS
from netalloc.paper.loading import load_config
from netalloc.paper.plan import Plan
from netalloc.paper.schedule import Schedule

START = {"nodes": 40, "samples": 4, "recursion": {"population": 20, "generations": 2, "samples": 2}}
DATA, PICTURE = "results/figure_data/fig03.nc", "figures/fig03_capacity_by_saturation.png"


def outputs(project):
    return sorted(
        path for top in ("results", "figures") for path in (project.folder / top).rglob("*") if path.is_file()
    )


def redate(project, seconds):
    for path in outputs(project):
        os.utime(path, (time.time() + seconds(),) * 2)


def contents(project):
    return {path: (path.stat().st_mtime_ns, path.read_bytes()) for path in outputs(project)}


def test_a_random_history(tmp_path, monkeypatch):
    rng, project = random.Random(0), Project(tmp_path / "0")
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

    events = [dry_run, copy, stray, lambda: rng.choice(outputs(project)).unlink()]
    events.append(lambda: redate(project, lambda: rng.uniform(-1e5, 1e5)))
    project.set(**config)
    project.run("figures/fig03")
    for turn in range(3):
        history = [edit, *rng.sample(events, 4)]
        for event in rng.sample(history, len(history)):
            event()
        project.run(rng.choice(["figures/fig03", PICTURE]))
        (tmp_path / f"clean{turn}").mkdir()
        monkeypatch.chdir(tmp_path / f"clean{turn}")
        assert project.data("fig03").identical(build_here(config, ["fig03"])["fig03"])
        assert project.picture("fig03") == (tmp_path / f"clean{turn}" / PICTURE).read_bytes()


def test_no_stray_file_changes_a_plan(tmp_path, monkeypatch):
    def planned():
        return Plan(load_config([], {"fig03": START | {"samples": 9}})).batches("fig03")

    monkeypatch.chdir(tmp_path)
    build_here({"fig03": START | {"bandwidth": 1}}, ["fig03"], draw=False)
    before = planned()
    assert [batch.path.name for batch in before] == ["0-4.nc", "4-9.nc", "0-2.nc"]
    for name in ("0-4 2.nc", "0-9.nc", "00-4.nc", "4-7.nc", "9-1.nc"):
        shutil.copy(before[0].path, before[0].folder / name)
    (before[0].folder / "4-8.nc").mkdir()
    assert planned() == before


def test_one_job_solves_the_curves_that_share_graphs_and_a_new_curve_only_itself(tmp_path, monkeypatch):
    def jobs(means):
        plan = Plan(load_config([], {"fig06": small | {"mean_capacity": means}}))
        schedule = Schedule(plan)
        return [
            schedule.job(output).tasks.count('"mean_capacity"')
            for output in schedule.solving(plan.batches("fig06"))
        ]

    monkeypatch.chdir(tmp_path)
    small = {"nodes": 40, "samples": 2, "connectivity": 3, "inset_nodes": 40, "inset_mean_capacity": 0}
    assert jobs([0, 1, 2]) == [3]
    build_here({"fig06": small | {"mean_capacity": [0, 1, 2]}}, ["fig06"], draw=False)
    assert len(list(RUNS.glob("*/*.nc"))) == 3
    assert jobs([0, 1, 2, 3]) == [1]


def test_future_dates_hide_no_edit_and_break_no_build(tmp_path):
    project = Project(tmp_path, source=True)
    project.run("figures/fig08")
    redate(project, lambda: 6 * 3600)
    project.edit("src/netalloc/figures/fig08/plot.py", "linewidth=1.6", "linewidth=3")
    assert "Stale: figures/fig08" in project.run("figures/fig08", "-n").text
    assert project.run("figures/fig08").rules == ["draw_fig08"]


def test_an_error_in_planning_is_not_swallowed(tmp_path):
    project = Project(tmp_path, source=True)
    project.run("results/figure_data/fig08.nc")
    project.edit("src/netalloc/paper/schedule.py", "        if not self._due(data):", "        if 1 / 0:")
    assert "ZeroDivisionError" in project.run("results/figure_data/fig08.nc", fails=True).text


def test_the_config_of_the_working_directory_is_laid_over_the_projects(tmp_path):
    project, out = Project(tmp_path / "P"), Project(tmp_path / "OUT", copy=False)
    project.set(fig07={"mean_capacity": -4})
    out.folder.mkdir()
    (out.folder / "config.yaml").write_text("fig07: {total_bandwidth: 2}")
    project.run("-s", project.folder / "Snakefile", "-d", out.folder, "results/figure_data/fig07.nc")
    assert out.data("fig07").parameters == '{"total_bandwidth": 2.0, "mean_capacity": -4.0}'
