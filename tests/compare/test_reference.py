"""The shipped reference is what today's code and config make. If not, run `make gallery`."""

import json

import pytest
from project import ROOT, Project

from netalloc.compare.builds import REFERENCE, read_build
from netalloc.compare.judge import DIFFERS, IDENTICAL
from netalloc.compare.report import compare
from netalloc.paper.loading import load_config
from netalloc.paper.plan import Plan

STORED = read_build(REFERENCE)


def test_it_has_every_figure_with_the_shipped_parameters():
    plan = Plan(load_config([ROOT / "config.yaml"]))
    shipped = {name: json.loads(plan.data_job(name))["parameters"] for name in plan.targets}
    assert {name: json.loads(data.parameters) for name, data in STORED.data.items()} == shipped


@pytest.mark.parametrize("seed", [1, 2])
def test_the_paper_at_full_size(tmp_path, seed):
    """Seed 1 gives the reference again, and another seed agrees with it, verdicts included."""
    project = Project(tmp_path)
    project.run("figures/all", "--config", f"seed={seed}")
    report = compare(read_build(tmp_path), STORED)
    assert len(report.figures) == 12
    assert not [str(found) for found in report.figures.values() if found.status == DIFFERS]
    assert {name: row["verdict"] for name, row in report.a.claims.items()} == {
        name: row["verdict"] for name, row in STORED.claims.items()
    }
    for name, data in report.a.data.items():
        assert {*data.variables} == {*STORED.data[name].variables}
        assert (report.figures[name].status == IDENTICAL) == (seed == 1 or name in ("fig02", "fig07"))
