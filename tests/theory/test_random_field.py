"""The transition at R → 0, against a minimum cut, sampling of its recursion, and the solver."""

import math

import networkx as nx
import numpy as np
import pytest

from netalloc import solve
from netalloc.ensembles import Regular, draw_sample
from netalloc.theory import maxwell, random_field


@pytest.mark.parametrize("level", [-0.6, -0.02, 0.3])
def test_the_solvers_level_sets_are_minimum_cuts(level):
    sample, bandwidth = draw_sample(1, Regular(300, 4), 0), 0.4
    potential = solve(sample.network, sample.noise - 9, bandwidth, resistance=1e-7).potential + 9
    # Whole numbers, since networkx's flows are not safe with rounding.
    graph = nx.Graph()
    graph.add_edges_from(sample.network.links.tolist(), capacity=round(1e8 * bandwidth))
    for node, field in enumerate(sample.noise - level):
        graph.add_edge(node, "up" if field > 0 else "down", capacity=round(1e8 * abs(field)))
    up = nx.minimum_cut(graph, "up", "down")[1][0] - {"up"}
    assert 10 < len(up) < 290 and up == set(np.flatnonzero(potential > level))


@pytest.mark.parametrize(("c", "total"), [(3, 2.6), (3, 3.2), (5, 1.7), (5, 2.1), (10, 1.7)])
def test_against_a_sampled_recursion(c, total):
    rng, size = np.random.default_rng(c), 50_000

    def total_field(fields, terms):
        return rng.standard_normal(size) + rng.choice(fields, (terms, size)).sum(axis=0)

    fields, signs = np.full(size, total / c), []
    for _ in range(120):
        fields = total_field(fields, c - 1).clip(-total / c, total / c)
        signs.append(np.sign(total_field(fields, c)).mean())
    assert random_field.balanced_fraction(c, total) == pytest.approx(np.mean(signs[60:]), abs=0.02)


@pytest.mark.parametrize(("c", "total"), [(3, 2.2), (3, 3.4), (5, 1.5), (5, 2.3)])
def test_against_the_solver(c, total):
    sample = draw_sample(1, Regular(20_000, c), 0)
    potential = solve(sample.network, sample.noise - 5, total / c, resistance=1e-3).potential
    on_plateau = np.mean(abs(potential - np.median(potential)) < 6 * 1e-3 * total / c)  # 6RW
    assert random_field.balanced_fraction(c, total) == pytest.approx(on_plateau, abs=0.04)


@pytest.mark.parametrize("c", [3, 4, 20])
def test_the_fraction_leaves_zero_at_the_critical_bandwidth_as_a_square_root(c):
    critical = random_field.critical_bandwidth(c)
    near, far = (random_field.balanced_fraction(c, critical + step) for step in (1e-5, 1e-3))
    assert far / near == pytest.approx(10, rel=0.01)


def test_the_limits():
    assert random_field.critical_bandwidth(10**5) == pytest.approx(math.sqrt(math.pi / 2), abs=1e-4)
    assert random_field.balanced_fraction(10**5, 1.5) == pytest.approx(
        maxwell.balanced_fraction(1.5), abs=1e-3
    )
    assert random_field.balanced_fraction(2, 50) == 0 and random_field.balanced_fraction(3, math.inf) == 1
    with pytest.raises(ValueError, match="whole number"):
        random_field.critical_bandwidth(3.5)


def test_a_finer_grid_changes_nothing(monkeypatch):
    def numbers():
        return random_field.critical_bandwidth.__wrapped__(3), random_field.balanced_fraction(4, 2.3)

    coarse = numbers()
    monkeypatch.setattr(random_field, "FINENESS", 4)
    assert numbers() == pytest.approx(coarse, abs=1e-8)
