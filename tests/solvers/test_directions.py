"""One-way links and favoured directions, against a conic solver."""

import networkx as nx
import numpy as np
import pytest
from reference import primal, rough

from netalloc import LinkState, Network, solve
from netalloc.ensembles import regular, scale_free
from netalloc.solvers.api import METHODS


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(("friction", "anharmonicity"), [(0, 0), (0.3, 0), (0, 1)])
@pytest.mark.parametrize(
    "graph", [lambda rng: regular(60, 3, rng), lambda rng: scale_free(60, 2.5, 1, 12, rng)]
)
def test_agrees_with_a_conic_solver(method, friction, anharmonicity, graph):
    rng = np.random.default_rng(1)
    network = graph(rng)
    m = network.n_links
    problem = network, rng.normal(size=60), rng.choice([0.2, 0.7, np.inf], m), rng.uniform(0.1, 1, m)
    options = {"reverse_bandwidth": rng.choice([0, 0.3, np.inf], m), "bias": rng.normal(0, 0.3, m)}
    options |= {"friction": friction, "anharmonicity": anharmonicity}
    s, (current, _, energy) = solve(*problem, method, **options), primal(*problem, **options)
    assert s.current == pytest.approx(current, abs=1e-4 if anharmonicity else 1e-6)
    assert s.energy == pytest.approx(energy, abs=1e-6)
    assert (s.state == solve(*problem, **options).state).all()


@pytest.mark.parametrize("seed", range(4))
def test_badly_scaled_networks(seed):
    rng = np.random.default_rng(seed)
    network, capacity, bandwidth, resistance = rough(rng, 200)
    reverse, bias = bandwidth * rng.choice([0, 1], network.n_links), rng.normal(0, 30, network.n_links)
    s = solve(network, capacity, bandwidth, resistance, reverse_bandwidth=reverse, bias=bias)
    energy = primal(
        network, capacity / 3000, bandwidth / 3000, resistance, 0, 0, reverse / 3000, bias / 3000
    )[2]
    assert s.energy / 3000**2 == pytest.approx(energy, rel=1e-7, abs=1e-9)


@pytest.mark.parametrize("method", METHODS)
def test_cases_solved_on_paper(method):
    against = solve(Network([[0, 1]]), [-2, 5], 1, method=method, reverse_bandwidth=0)
    assert (against.current[0], against.state[0], against.multiplier[0]) == (0, LinkState.IDLE, 0)
    narrow = solve(Network([[0, 1]]), [-2, 5], 1, method=method, reverse_bandwidth=0.5)
    assert (narrow.current[0], narrow.multiplier[0]) == pytest.approx((-0.5, 1.5 - 0.05))
    # With nothing to deliver, a bias drives bias/R round a ring.
    ring = solve(Network([[0, 1], [1, 2], [2, 0]]), [0, 0, 0], 5, 0.1, method, bias=0.2)
    assert (*ring.current, ring.energy) == pytest.approx((2, 2, 2, -0.6))


def test_a_directed_graph_warns_unless_told_what_is_meant():
    graph = nx.DiGraph([("town", "plant")])
    with pytest.warns(UserWarning, match="--direction"):
        assert solve(graph, [-2, 5]).current == [-1]
    assert solve(graph, [-2, 5], reverse_bandwidth=0).current == [0]
