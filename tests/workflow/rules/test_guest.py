"""What our jobs need must not reach the user's rules, namespace, profile or process."""

import json
import random
import re
import shutil
import subprocess
import sys
import time

import pytest
from project import ROOT, Project

from netalloc.util.workflow_files import REFERENCE

pytestmark = pytest.mark.slow

DATA, PICTURE = "results/figure_data/fig07.nc", "figures/fig07_maxwell_construction.png"
DRAWING_RULES = """
rule mine:
    input:
        expand("figures/copy{k}.png", k=range(config["own"]["copies"])),
        expand("figures/curve{k}.png", k=range(3)),

rule copy:
    input: "stored.nc"
    output: "figures/copy{k}.png"
    run:
        from matplotlib.figure import Figure
        from netalloc import open_result

        data, figure = open_result(input[0]), Figure((1, 1))
        figure.subplots().bar(data.n_saturated, data.class_fraction)
        figure.savefig(output[0])

rule curve:
    output: "figures/curve{k}.png"
    run:
        import matplotlib.pyplot as plt

        plt.plot([0, int(wildcards.k)])
        plt.savefig(output[0], metadata={"Title": f"{len(plt.gca().lines)} curves"})
"""


@pytest.mark.parametrize(
    ("profile", "copies"), [(ROOT, 8), (ROOT / "tests/stored/project-0.3.0", 2)], ids=["today's", "released"]
)
def test_the_users_run_rules_get_a_process_each(tmp_path, profile, copies):
    project = Project(tmp_path)
    project.set(own={"copies": copies})
    shutil.copy(profile / "profiles/default/config.yaml", tmp_path / "profiles/default")
    shutil.copy(REFERENCE / "results/figure_data/fig03.nc", tmp_path / "stored.nc")
    project.add_rules(DRAWING_RULES)
    project.run("mine", "-c2")
    assert len({project.picture(f"copy{k}") for k in range(copies)}) == 1
    assert all(b"1 curves" in project.picture(f"curve{k}") for k in range(3))


NAMESPACE = """
print("added", *sorted(name for name in set(globals()) - before if not name.startswith("__")))
RUNS = GRAPHS = [1, 2]
workers = session = paper_files = name = target = Batch = json = 4

rule panels:
    input: "figures/fig02_bottleneck.png"
    output: directory("figures/panels")
    params:
        nodes=config["fig03"]["nodes"],
    run:
        import json, os
        os.mkdir(output[0])
        seen = [params.nodes, config["seed"], config["own"], os.environ.get("HDF5_USE_FILE_LOCKING")]
        Path(output[0], "seen.json").write_text(json.dumps(seen))

onsuccess:
    print("the user's hook")
"""


def test_the_users_names_keys_outputs_and_hooks(tmp_path):
    project = Project(tmp_path, env={"HDF5_USE_FILE_LOCKING": "BEST_EFFORT"})
    project.edit("Snakefile", "report:", "before = {*globals(), 'before'}\n\nreport:")
    project.add_rules(NAMESPACE)
    with (tmp_path / "config.yaml").open("a") as file:
        file.write("own: {sizes: [1,2], flag: true, label: 'null', deep: {a: 1.5}}")
    text = project.run("figures/panels", "--config", "seed=3", "own={deep: {b: x}}").text
    assert "added _netalloc paper_files session\n" in text
    assert "the user's hook" in text and "Wrote figures/fig02" in text
    own = {"sizes": [1, 2], "flag": True, "label": "null", "deep": {"a": 1.5, "b": "x"}}
    assert json.loads((tmp_path / "figures/panels/seen.json").read_text()) == [1000, 3, own, "BEST_EFFORT"]
    assert "go under `own:`" in project.run("-n", "--config", "mine=1", fails=True).text


def resources(text):
    return re.findall(r"^Provided .*$", text, re.M)


def test_jobs_mean_cores_and_a_chosen_profile_counts(tmp_path):
    project = Project(tmp_path)
    by_cores = resources(project.run(DATA, "-c2").text)
    assert "Provided cores: 2" in by_cores and "mem_mb" in by_cores[1]
    assert resources(project.run(DATA, "-j2", "-f").text) == by_cores
    (tmp_path / "mine").mkdir()
    (tmp_path / "mine/config.yaml").write_text("cores: 1")
    assert resources(project.run(DATA, "--profile", "mine", "-f").text)[0].startswith("Provided cores: 1 ")
    # A released profile sets `cores`, so that Snakemake takes -j for a number of nodes.
    shutil.copy(
        ROOT / "tests/stored/project-0.3.0/profiles/default/config.yaml", tmp_path / "profiles/default"
    )
    assert resources(project.run(DATA, "-j2", "-f").text)[1] == by_cores[1]


def test_prune_is_refused_during_a_build(tmp_path):
    project = Project(tmp_path)
    project.add_rules(
        'rule slow:\n    input: "results/figure_data/fig02.nc"\n    output: "done"\n'
        '    shell: "touch waiting; while ! test -e go; do sleep 0.1; done; touch done"'
    )
    with project.start("slow", "--config", "fig02={resistance: 0.3}") as build:
        try:
            while not (tmp_path / "waiting").exists():
                assert build.poll() is None
                time.sleep(0.1)
            assert "a build is running" in project.run("prune", fails=True).text
            assert len(project.runs()) == 1
        finally:
            (tmp_path / "go").touch()
            build.communicate()
    assert build.returncode == 0
    assert "Deleted 1 files" in project.run("prune").text


API = """
import gc, os, psutil
from pathlib import Path
from snakemake import api
from snakemake.exceptions import WorkflowError
from snakemake.settings import types

def build(target, **config):
    with api.SnakemakeApi() as snakemake:
        settings = types.ResourceSettings(cores=2), types.ConfigSettings(config=config)
        workflow = snakemake.workflow(*settings, snakefile=Path("Snakefile"))
        try:
            workflow.dag(types.DAGSettings(targets={target})).execute_workflow()
        except WorkflowError as error:
            print("raised:", error)

def state():
    return dict(os.environ), gc.get_freeze_count(), psutil.Process().children()

before = state()
for target, config in [("figures/fig07", {})] * 2 + [("figures/fig7", {}), ("claims", {"sed": 1})]:
    build(target, **config)
    print("as before:", state() == before)
"""


def test_snakemakes_python_api(tmp_path):
    project = Project(tmp_path)
    printed = subprocess.check_output([sys.executable, "-c", API], cwd=tmp_path, env=project.env, text=True)
    assert (tmp_path / PICTURE).exists() and printed.count("as before: True") == 4
    assert "raised: There is no figures/fig7; did you mean figures/fig07?" in printed
    assert "raised: Bad config. sed: unknown key; did you mean 'seed'?" in printed


def test_forcing_a_figures_name_draws_it_again(tmp_path):
    project = Project(tmp_path)
    project.run("figures/fig07")
    assert project.run("-f", "figures/fig07").rules == ["draw_fig07"]


def test_a_file_of_the_project_is_found_from_another_working_directory(tmp_path):
    project = Project(tmp_path / "project")
    project.set(studies={"mine": {"graph": "examples/links.csv", "samples": 2}})
    project.run("results/figure_data/mine.nc", "-d", tmp_path / "out")
    assert Project(tmp_path / "out", copy=False).data("mine").energy > 0


def test_a_long_section_of_the_users_breaks_no_shell_rule(tmp_path):
    project = Project(tmp_path)
    project.set(own={"noise": random.Random(0).randbytes(220_000).hex()})
    project.add_rules(
        f'rule mine:\n    input: "{DATA}"\n    output: "done"\n    shell: "/usr/bin/env touch done"'
    )
    assert project.run("mine").rules == ["aggregate", "mine"]


def test_replacing_the_workflows_config_is_refused(tmp_path):
    text = Project(tmp_path).run("-n", "--config", "seed=2", "--replace-workflow-config", fails=True).text
    assert "take no --replace-workflow-config" in text
