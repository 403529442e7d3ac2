"""Guesses of a study's time, against times that were measured. No test here runs a clock."""

import pytest

from netalloc.config.loading import load_config
from netalloc.workflow.plan.plan import Plan

CUBIC = {"graph": "mine.py:cubic", "nodes": 4096, "resistance": 1e-5, "mean_capacity": -1, "recursion": None}
QUANTITIES = [f"mine.py:m{power}" for power in (1, 2, 4)]


@pytest.fixture(autouse=True)
def own_file(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    functions = [f"def m{power}(network, capacity, solution): ..." for power in (1, 2, 4)]
    (tmp_path / "mine.py").write_text("\n".join(["def cubic(nodes, rng): ...", *functions]))


def planned(**keys):
    return Plan(load_config([], {"studies": {"mine": CUBIC | keys}}))


def seconds(**keys):
    ((run, _),) = planned(**keys).targets["mine"].runs
    return run.seconds()


# On the machine of docs/performance.md: one solve, with the drawing of its cubic lattice.
@pytest.mark.parametrize(
    ("keys", "measured"),
    [
        ({"total_bandwidth": 1}, 0.13),
        ({"total_bandwidth": 2}, 0.19),
        ({"total_bandwidth": 3}, 0.017),
        ({"total_bandwidth": 4}, 0.006),
        ({"bandwidth": 0.2}, 0.15),
        ({"bandwidth": 1}, 0.005),
        ({"bandwidth": 1, "resistance": 1e-8}, 0.11),
        ({"bandwidth": 1, "graph": "lattice"}, 0.125),
    ],
)
def test_a_stiff_solve_is_guessed_to_a_factor_of_five(keys, measured):
    assert measured / 5 < seconds(**keys) < 5 * measured


def test_a_quantity_costs_far_less_than_a_stiff_solve():
    assert 1 < seconds(total_bandwidth=2, show=QUANTITIES) / seconds(total_bandwidth=2) < 1.1


def test_a_batch_of_solves_that_take_17_ms_lasts_about_a_second():
    batch = planned(total_bandwidth=3, show=QUANTITIES, samples=1000).batches("mine")[0]
    assert 0.5 < 0.017 * len(batch.samples) < 2
