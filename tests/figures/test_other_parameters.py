"""Figures follow the config, and a theory that does not apply steps aside."""

import csv
import re
from pathlib import Path

import numpy as np
import pytest
from matplotlib.backends.backend_pdf import FigureCanvasPdf
from project import ROOT, build_here

from netalloc.config.catalogue import EXTENSIONS, PAPER
from netalloc.config.loading import load_config
from netalloc.reports.article.facts import answer_questions
from netalloc.workflow.jobs.claims import claims

pytestmark = pytest.mark.slow

ONE = {"nodes": 60, "samples": 1}


@pytest.fixture(autouse=True)
def no_pdf(monkeypatch):
    """Write empty PDFs, since they show the same as the PNGs and embedding their fonts is slow."""
    monkeypatch.setattr(FigureCanvasPdf, "print_pdf", lambda canvas, path, **options: Path(path).touch())


def build_and_judge(overrides, figures):
    """Build these figures and the verdicts, assert that none crashed, and return the figure data."""
    data = build_here(overrides, [*figures, "evidence"])
    claims("claims.csv", "claims.md", *(f"results/figure_data/{name}.nc" for name in [*PAPER, "evidence"]))
    assert "CRASHED" not in Path("claims.md").read_text(encoding="utf-8")
    assert [name for name, found in answer_questions(data).items() if found["outcome"] == "error"] == []
    return data


def test_other_parameters(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    collapse = ONE | {"connectivity": 4, "resistance": 2, "mean_capacity": 0.3, "inset_mean_capacity": 0.3}
    changes = {"fig03": ONE | {"connectivity": 4}, "fig05": collapse, "fig07": {"total_bandwidth": 1}}
    changes["fig11"] = {"nodes": 400, "bandwidth_rule": "link_degrees"}
    changes["ext_hubs"] = {"nodes": 400, "min_degree": [1, 2]}
    data = build_here(changes | {"style": {"dpi": 40}}, changes)
    assert data["fig03"].n_saturated.values.tolist() == [0, 1, 2, 3, 4]
    assert np.isnan(data["fig03"].density_error).all()
    assert "left out" in data["fig05"].remark
    assert "does not turn" in data["fig07"].remark
    assert "Eq. 13 is left out" in data["fig11"].remark
    assert data["ext_hubs"].remark.count("no giant component") == 1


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
    data = build_and_judge(overrides | {"style": {"dpi": 40}}, [*PAPER, *EXTENSIONS])
    assert data["fig01"].energy.shape == (3, 1, 1)
    assert (data["fig10"].potential_theory == 0).all() == (mean > 0)  # Eq. 66 is cut off, not withheld
    assert "No node has degree 10" in data["fig11"].remark


def test_closed_forms_step_aside_under_other_costs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    small = {name: {"nodes": 200, "samples": 2} for name in ("fig03", "fig09", "fig10", "fig11", "claims")}
    recursion = {"population": 100, "generations": 10, "samples": 2}
    small["fig01"] = {"nodes": 50, "samples": 2, "bandwidth": 2, "mean_capacity": -2, "recursion": recursion}
    data = build_and_judge(
        small | {"costs": {"friction": 0.2, "anharmonicity": 0.5}, "style": {"dpi": 40}}, PAPER
    )
    for name in ("fig01", "fig04", "fig05", "fig06", "fig09", "fig10", "fig11"):
        assert "assume quadratic costs" in data[name].remark
        assert not [variable for variable in data[name] if variable.endswith("_theory")]
        caption = PAPER[name].caption_of(data[name])
        assert set(re.findall(r"Eqs?\. (\d+)", caption)) <= {"13"}, caption
    # Nearly every node is short by 2, which costs 0.2 × 2 + 2²/2.
    assert data["fig01"].energy.sel({"method": "recursion"}).item() == pytest.approx(2.43, abs=0.03)
    with open("claims.csv", encoding="utf-8") as file:
        assert [row["id"] for row in csv.DictReader(file) if row["verdict"] != "inconclusive"] == [
            "bottleneck_example"
        ]
