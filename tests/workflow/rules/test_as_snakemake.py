"""The workflow, used as people use any other."""

import re

import pytest
from project import ROOT, SNAKEMAKE, Project

pytestmark = pytest.mark.slow

DATA = "results/figure_data/fig07.nc"
MODULE = """
module paper:
    snakefile: "paper/Snakefile"
    {}

use rule * from paper as paper_*
"""


@pytest.mark.parametrize("place", ["above", "below"])
def test_a_configfile_directive_is_laid_over_the_config_and_under_the_command_line(tmp_path, place):
    project, line = Project(tmp_path), 'configfile: "my.yaml"\n'
    (tmp_path / "my.yaml").write_text("seed: 010\nfig07: {total_bandwidth: 2, mean_capacity: -4}")
    text = (tmp_path / "Snakefile").read_text(encoding="utf-8")
    (tmp_path / "Snakefile").write_text(line + text if place == "above" else text + line, encoding="utf-8")
    project.run(DATA, "--config", "fig07={mean_capacity: -3}")
    assert project.data("fig07").parameters == '{"total_bandwidth": 2.0, "mean_capacity": -3.0}'
    assert project.data("fig07").seed == "10"


def test_as_a_module(tmp_path):
    Project(tmp_path / "paper").set(fig07={"total_bandwidth": 2})
    outer = Project(tmp_path, copy=False)
    (tmp_path / "config.yaml").write_text("a_key_of_the_outer_workflow: 1")
    (tmp_path / "Snakefile").write_text('configfile: "config.yaml"' + MODULE.format('config: {"seed": 7}'))
    outer.run(DATA, "-c1")
    assert outer.data("fig07").seed == "7" and '"total_bandwidth": 2.0' in outer.data("fig07").parameters
    prefix = "paper_" if SNAKEMAKE.release >= (9, 17) else ""  # 9.9 gives none to a rule that has `name:`
    assert outer.run("figures/fig7", "-c1", fails=True).text.endswith(
        f"did you mean {prefix}figures/fig07?\n"
    )
    (tmp_path / "Snakefile").write_text(MODULE.format('prefix: "apart"'))
    assert outer.run("-c1", fails=True).text.splitlines()[-1].startswith("netalloc's rules take no `prefix:`")


def test_the_docs_own_rule_builds_and_reruns_after_an_edit(tmp_path):
    project, page = Project(tmp_path), (ROOT / "docs/extending.md").read_text(encoding="utf-8")
    rule = re.search(r"```python\n(rule .*?)```", page, re.S)[1]
    project.set(fig03={"nodes": 40, "samples": 4, "recursion": {"population": 20, "generations": 2}})
    project.add_rules(rule)
    assert project.run("figures/classes.png", "--no-hooks").rules[-2:] == ["aggregate", "classes"]
    assert project.picture("classes").startswith(b"\x89PNG")
    if SNAKEMAKE.release >= (9, 17):  # 9.9 overlooks an edit below a blank line, in any workflow
        project.edit("Snakefile", "ax.bar(", "ax.barh(")
        assert project.run("figures/classes.png").rules == ["classes"]


def test_touch_does_not_claim_to_have_written(tmp_path):
    project = Project(tmp_path)
    project.run("figures/fig07")
    project.set(fig07={"total_bandwidth": 2})
    text = project.run("figures/fig07", "--touch").text
    assert "Wrote" not in text and f"Still stale: {DATA}" in text
    assert project.run("figures/fig07", "-n").rules == ["aggregate", "draw_fig07"]


def test_lint_asks_only_for_environments_and_the_paper_is_the_default_target(tmp_path):
    project = Project(tmp_path)
    remarks = re.findall(r"^ +\* (.*?)\.?:$", project.run("--lint", fails=True).text, re.M)
    assert set(remarks) == {"Specify a conda environment or container for each rule"}
    assert "claims" in project.run("-n").rules
