"""A build finishes one figure after another, the cheapest first."""

import os
import pty
import re
import signal
import subprocess
import sys
import termios
from pathlib import Path

import pytest
from project import QUICK, ROOT, Project

from netalloc.config.loading import load_config
from netalloc.workflow.plan.order import stages
from netalloc.workflow.plan.plan import Plan


@pytest.fixture(scope="module")
def plan():
    return Plan(load_config([ROOT / "config.yaml"]))


def all_files(plan, names):
    files = set(plan.figure_files(names))
    for batch in (batch for name in names for batch in plan.batches(name)):
        files |= {batch.path, *(graphs.path for graphs in plan.graphs_of(batch))}
    return files


@pytest.fixture(scope="module")
def stage_of(plan):
    found = stages([plan], all_files(plan, plan.names(in_paper=True)))
    assert len(set().union(*found)) == sum(map(len, found))
    return {path: number for number, stage in enumerate(found) for path in stage}


def test_the_papers_figures_end_in_the_order_of_their_cost_and_the_claims_runs_come_last(plan, stage_of):
    names = [name for name in plan.names(in_paper=True) if plan.batches(name)]
    end = {name: max(stage_of[path] for path in plan.run_files(name)) for name in names}
    # One network of 10 nodes; 10⁴ nodes at two bandwidths; 10⁴ nodes in 44 cases; 14,400 slow solves.
    assert end["fig02"] < end["fig09"] < end["fig04"] < end["fig01"] < end["evidence"]
    of_pictures = {path for name in names if name in plan.drawn for path in plan.run_files(name)}
    of_claims_only = set(plan.run_files("evidence")) - of_pictures
    assert min(stage_of[path] for path in of_claims_only) > max(stage_of[path] for path in of_pictures)


def test_graphs_come_before_the_runs_that_read_them(plan, stage_of):
    for batch in (batch for name in plan.names(in_paper=True) for batch in plan.batches(name)):
        assert all(stage_of[graphs.path] < stage_of[batch.path] for graphs in plan.graphs_of(batch))


def test_one_batch_of_each_solver_goes_ahead_so_that_the_cores_compile_side_by_side(plan, stage_of):
    runs = sorted((path for path in stage_of if path.parent in plan.runs), key=stage_of.get)
    methods = [plan.runs[path.parent].method for path in runs]
    assert set(methods[:4]) == {"newton", "recursion", "price", "message_passing"}


def test_only_what_is_left_to_solve_counts_as_cost(plan):
    last_of_fig01 = plan.run_files("fig01")[-1]
    first_of_fig03 = plan.run_files("fig03")[0]  # it goes ahead, for its solver
    pending = {*plan.figure_files(["fig01", "fig03"]), last_of_fig01, *plan.run_files("fig03")}
    assert stages([plan], pending)[:2] == [[last_of_fig01], [first_of_fig03]]


@pytest.mark.slow
def test_a_terminal_names_each_picture_at_once_and_ctrl_c_leaves_it_there(tmp_path):
    Project(tmp_path)
    ours, theirs = pty.openpty()
    termios.tcsetwinsize(theirs, (24, 100))
    command = [sys.executable, "-m", "snakemake", "figures/all", "--cores", "1"]
    with subprocess.Popen(
        command,
        cwd=tmp_path,
        stdout=theirs,
        stderr=theirs,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.default_int_handler),
    ) as process:
        os.close(theirs)
        shown = ""
        while len(named := re.findall(r"Wrote (figures/\w+\.png)", shown)) < 3:
            shown += os.read(ours, 4096).decode(errors="replace")
        os.killpg(process.pid, signal.SIGINT)
        with pytest.raises(OSError):  # the end of a terminal's output
            while os.read(ours, 4096) or os.read(-1, 1):
                pass
    os.close(ours)
    assert [Path(name).name[:5] for name in named] == ["fig07", "fig02", "fig09"]
    assert all((tmp_path / name).read_bytes().startswith(b"\x89PNG") for name in named)
    assert not (tmp_path / "results/figure_data/fig01.nc").exists()


@pytest.mark.slow
def test_the_users_priorities_win(tmp_path):
    project = Project(tmp_path)
    project.add_rules('rule mine:\n    output: "mine.txt"\n    priority: 1\n    shell: "touch {output}"\n')
    wanted = "figures/fig02", "figures/fig09", "mine.txt"
    rules = project.run(*wanted, "--cores", "1", "--prioritize", "draw_fig09", *QUICK).rules
    assert rules[-5:] == ["draw_fig09", "mine", "solve", "aggregate", "draw_fig02"]
