"""A job stores no numbers under a name that was planned for other code or another network."""

import json
from pathlib import Path

import pytest

from netalloc.config.loading import load_config
from netalloc.workflow.jobs.graphs import graphs
from netalloc.workflow.jobs.solve import solve
from netalloc.workflow.plan.plan import Plan

FILES = {
    "mine.py": "import helper\n\n"
    "def ring(nodes, rng):\n    return [(i, (i + helper.STEP) % nodes) for i in range(nodes)]\n\n"
    "def normal(nodes, rng):\n    return rng.normal(size=nodes)\n\n"
    "def worst(network, capacity, solution):\n    return solution.shortage.max()\n",
    "links.csv": "source,target\na,b\nb,c\nc,d\nd,a\n",
}
SMALL = {"samples": 2, "recursion": None}


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    """A process keeps the files that it has read, by their content. So each test has its own content."""
    monkeypatch.chdir(tmp_path)
    Path("mine.py").write_text(FILES["mine.py"])
    Path("helper.py").write_text(f"STEP = 1\nFOLDER = {str(tmp_path)!r}\n")
    Path("links.csv").write_text(f"{FILES['links.csv']}a,{tmp_path.name}\n")


def planned_job(config, figure):
    """Return the arguments of the job that solves the figure's first batch."""
    plan = Plan(load_config([], config))
    batch = plan.batches(figure)[0]
    return plan.runs[batch.folder].json, str(batch.path), "yes"


def edit(file, old, new):
    assert old in Path(file).read_text()
    Path(file).write_text(Path(file).read_text().replace(old, new))


@pytest.mark.parametrize(
    ("keys", "file", "old", "new"),
    [
        ({"graph": "mine.py:ring"}, "mine.py", "i + helper", "i + 2 * helper"),
        ({"graph": "mine.py:ring"}, "helper.py", "STEP = 1", "STEP = 2"),
        ({"capacity_law": "mine.py:normal"}, "mine.py", "rng.normal", "rng.laplace"),
        ({"show": "mine.py:worst"}, "mine.py", "max()", "min()"),
    ],
)
def test_a_function_that_was_edited_after_planning_is_refused(keys, file, old, new):
    job = planned_job({"studies": {"a": SMALL | {"nodes": 12} | keys}}, "a")
    edit(file, old, new)
    with pytest.raises(ValueError, match=r"mine\.py:\w+ .*edited during the build"):
        solve(*job)
    assert not Path("results").exists()


def test_a_comment_that_was_added_after_planning_stops_no_job():
    job = planned_job({"studies": {"a": SMALL | {"nodes": 12, "graph": "mine.py:ring"}}}, "a")
    edit("helper.py", "STEP = 1", "STEP = 1  # to the next node")
    solve(*job)
    assert Path(job[1]).exists()


@pytest.mark.parametrize(
    ("figure", "config"),
    [
        ("a", {"studies": {"a": SMALL | {"graph": "links.csv"}}}),
        ("ext_topologies", {"ext_topologies": {"networks": [], "link_tables": "links.csv", "samples": 2}}),
    ],
)
def test_a_network_that_was_edited_after_planning_is_refused(figure, config):
    job = planned_job(config, figure)
    edit("links.csv", "d,a", "d,b")
    with pytest.raises(ValueError, match=r"links\.csv was edited during the build"):
        solve(*job)
    assert not Path("results").exists()


def test_runs_and_graphs_that_other_source_code_has_named_are_refused(monkeypatch):
    config = {"studies": {"a": SMALL | {"nodes": 12}}}
    with monkeypatch.context() as before_the_edit:
        before_the_edit.setattr("netalloc.workflow.plan.batches.numbers_digest", lambda *modules: "older")
        job, plan = planned_job(config, "a"), Plan(load_config([], config))
        (stored,) = plan.graphs_of(plan.batches("a")[0])
    with pytest.raises(RuntimeError, match="source code was edited during the build"):
        solve(*job)
    with pytest.raises(RuntimeError, match="source code was edited during the build"):
        graphs(json.dumps(plan.ensembles[stored.folder].parameters), "1", str(stored.path))
    assert not Path("results").exists()
