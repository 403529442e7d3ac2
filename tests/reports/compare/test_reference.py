"""The shipped reference is what today's code and config make. If not, run `make gallery`."""

import json

import pytest
from project import ROOT, Project

from netalloc.config.loading import load_config
from netalloc.reports.compare.builds import read_build
from netalloc.reports.compare.judge import AGREES, IDENTICAL
from netalloc.reports.compare.report import compare, terminal_text
from netalloc.util.workflow_files import REFERENCE
from netalloc.workflow.plan.plan import Plan

pytestmark = pytest.mark.slow

STORED = read_build(REFERENCE)


def test_it_has_every_figure_with_the_shipped_parameters():
    plan = Plan(load_config([ROOT / "config.yaml"]))
    shipped = {name: json.loads(plan.data_job(name))["parameters"] for name in plan.targets}
    assert {name: json.loads(data.parameters) for name, data in STORED.data.items()} == shipped


def test_the_paper_at_full_size(tmp_path):
    """With another seed, so that this one build also shows that seeds agree, in their verdicts too."""
    project = Project(tmp_path)
    project.run("figures/all", "--config", "seed=2")
    report = compare(read_build(tmp_path), STORED)
    found = {name: each.status for name, each in report.figures.items()}
    assert found == dict.fromkeys(found, AGREES) | {"fig02": IDENTICAL, "fig07": IDENTICAL}, terminal_text(
        report
    )
    assert len(found) == 12
    assert {name: row["verdict"] for name, row in report.a.claims.items()} == {
        name: row["verdict"] for name, row in STORED.claims.items()
    }
    for name, data in report.a.data.items():
        assert {*data.variables} == {*STORED.data[name].variables}


def test_its_own_seed_gives_the_same_numbers(tmp_path):
    """In the figures that take seconds."""
    Project(tmp_path).run(*(f"results/figure_data/{name}.nc" for name in ("fig03", "fig09", "fig10")))
    report = compare(read_build(tmp_path), STORED)
    assert [each.status for each in report.figures.values()] == [IDENTICAL] * 3, terminal_text(report)
