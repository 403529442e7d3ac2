"""Figures follow the config, and a theory that does not apply steps aside."""

import csv
from pathlib import Path

import numpy as np
import pytest
from project import ROOT, Project

from netalloc import open_result
from netalloc.paper.build import Build
from netalloc.paper.catalogue import EXTENSIONS, PAPER
from netalloc.paper.jobs.aggregate import aggregate
from netalloc.paper.jobs.claims import claims
from netalloc.paper.jobs.draw import draw
from netalloc.paper.jobs.run import run
from netalloc.paper.loading import load_config

ONE = {"nodes": 60, "samples": 1}


def build_here(overrides, figures):
    """The workflow's jobs in this process, which spares their start-up."""
    build = Build(load_config([ROOT / "config.yaml", ROOT / "workflow/presets/quick.yaml"], overrides))
    for name in [*figures, "evidence"]:
        for file in map(Path, build.run_files(name)):
            if not file.exists():
                run(build.run_job(file.parent.name), *file.stem.split("-"), str(file))
        aggregate(build.data_job(name), f"{name}.nc", *build.run_files(name))
        if name != "evidence":
            draw(name, build.style, f"{name}.nc", f"{name}.pdf", f"{name}.png")
    claims("claims.csv", "claims.md", *(f"{name}.nc" for name in [*PAPER, "evidence"]))
    assert "could not be evaluated" not in Path("claims.md").read_text(encoding="utf-8")
    return {name: open_result(f"{name}.nc") for name in figures}


def test_other_parameters_through_snakemake(tmp_path):
    project = Project(tmp_path)
    collapse = ONE | {"connectivity": 4, "resistance": 2, "mean_capacity": 0.3, "inset_mean_capacity": 0.3}
    project.set(fig03=ONE | {"connectivity": 4}, fig05=collapse, fig07={"total_bandwidth": 1})
    project.run("figures/fig03", "figures/fig05", "figures/fig07")
    assert project.data("fig03").n_saturated.values.tolist() == [0, 1, 2, 3, 4]
    assert np.isnan(project.data("fig03").density_error).all()
    assert "left out" in project.data("fig05").remark
    assert "does not turn" in project.data("fig07").remark


@pytest.mark.filterwarnings("error::RuntimeWarning")
@pytest.mark.parametrize(("mean", "bandwidth"), [(-2, 0.8), (6, 0)])
def test_one_sample_and_lists_of_one(tmp_path, monkeypatch, mean, bandwidth):
    monkeypatch.chdir(tmp_path)
    base = load_config([ROOT / "config.yaml"]).model_dump()
    changes = ONE | {"connectivity": 4, "resistance": 1, "inset_nodes": 60, "min_degree": 2}
    changes |= dict.fromkeys(["mean_capacity", "inset_mean_capacity"], mean)
    changes |= dict.fromkeys(["bandwidth", "total_bandwidth"], bandwidth)
    changes["recursion"] = {"population": 20, "generations": 1, "samples": 1}
    overrides = {
        name: {key: value for key, value in changes.items() if key in base[name]}
        for name in [*PAPER, *EXTENSIONS, "claims"]
    }
    data = build_here(overrides | {"style": {"dpi": 40}}, [*PAPER, *EXTENSIONS])
    assert data["fig01"].energy.shape == (3, 1, 1)
    assert ("potential_theory" in data["fig10"]) == (mean < 0)
    assert "No node has degree 10" in data["fig11"].remark


def test_closed_forms_step_aside_under_other_costs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    small = {name: {"nodes": 200, "samples": 2} for name in ("fig03", "fig09", "fig10", "fig11", "claims")}
    recursion = {"population": 100, "generations": 10, "samples": 2}
    small["fig01"] = {"nodes": 50, "samples": 2, "bandwidth": 2, "mean_capacity": -2, "recursion": recursion}
    data = build_here(small | {"costs": {"friction": 0.2, "anharmonicity": 0.5}, "style": {"dpi": 40}}, PAPER)
    for name in ("fig01", "fig04", "fig05", "fig06", "fig09", "fig10", "fig11"):
        assert "assume quadratic costs" in data[name].remark
        assert not [variable for variable in data[name] if variable.endswith("_theory")]
    # Nearly every node is short by 2, which costs 0.2 × 2 + 2²/2.
    assert data["fig01"].energy.sel({"method": "recursion"}).item() == pytest.approx(2.43, abs=0.03)
    with open("claims.csv", encoding="utf-8") as file:
        assert [row["id"] for row in csv.DictReader(file) if row["verdict"] != "inconclusive"] == [
            "bottleneck_example"
        ]
