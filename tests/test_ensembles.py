from collections import Counter

import networkx as nx
import numpy as np
import pytest
from reference import lattice
from scipy import sparse, stats

from netalloc.ensembles import draw_sample, hub_free, regular, scale_free
from netalloc.ensembles.pairing import rewired, simple_graph


def link_set(links):
    return frozenset(map(frozenset, links.tolist()))


def triangles(links):
    n = links.max() + 1
    a = sparse.coo_array((np.ones(len(links)), links.T), shape=(n, n)).tocsr()
    a = a + a.T
    return (a @ a).multiply(a).sum() / 6


@pytest.mark.parametrize(
    ("n", "c"), [(2, 1), (5, 0), (3, 2), (100, 2), (8, 7), (20, 9), (20, 10), (1000, 300)]
)
def test_regular_graphs_are_regular_and_simple(n, c):
    links = regular(n, c, np.random.default_rng(0)).links
    assert (np.bincount(links.ravel(), minlength=n) == c).all()
    assert len(link_set(links)) == n * c // 2


def test_all_70_cubic_graphs_on_six_nodes_are_equally_likely():
    rng = np.random.default_rng(0)
    counts = Counter(link_set(simple_graph(np.full(6, 3), rng)) for _ in range(7000))
    assert len(counts) == 70
    assert stats.chisquare(list(counts.values())).pvalue > 1e-3


@pytest.mark.parametrize("c", [3, 10])
def test_large_graphs_have_the_triangles_of_the_uniform_ensemble(c):
    rng, expected = np.random.default_rng(0), (c - 1) ** 3 / 6
    counts = [triangles(regular(4000, c, rng).links) for _ in range(200)]
    assert np.mean(counts) == pytest.approx(expected, abs=4 * (expected / 200) ** 0.5)


def test_scale_free_degrees_follow_the_power_law():
    network = scale_free(50_000, 2.5, 2, 40, np.random.default_rng(0))
    law = np.arange(2, 41) ** -2.5
    counts = np.bincount(network.links.ravel())
    assert stats.chisquare(np.bincount(counts, minlength=41)[2:], 50_000 * law / law.sum()).pvalue > 1e-3
    assert len(link_set(network.links)) == network.n_links


def test_hub_free_degrees():
    degree = hub_free(20_000, 3, 5.1, np.random.default_rng(0)).degree
    assert (degree.min(), degree.mean(), degree.var()) == pytest.approx((3, 5.1, 2.1), abs=0.1)


def test_rewiring_keeps_degrees_and_forgets_the_shape():
    network = lattice(20)
    links = rewired(network.links, 400, np.random.default_rng(0))
    assert (np.bincount(links.ravel()) == network.degree).all()
    assert len(link_set(links)) == network.n_links
    assert len(link_set(links) & link_set(network.links)) < 30
    assert not nx.is_bipartite(nx.Graph(links.tolist()))


def test_a_sample_follows_from_seed_ensemble_and_index():
    ensemble = {"kind": "regular", "nodes": 2000, "connectivity": 3}
    first, again = draw_sample(1, ensemble, 4), draw_sample(1, dict(reversed(ensemble.items())), 4)
    assert (first.network.links == again.network.links).all()
    assert (first.noise == again.noise).all()
    assert stats.kstest(first.noise, "norm").pvalue > 1e-3
    for other in ((2, ensemble, 4), (1, ensemble, 5), (1, ensemble | {"connectivity": 4}, 4)):
        assert abs(np.corrcoef(first.noise, draw_sample(*other).noise)[0, 1]) < 0.1


@pytest.mark.parametrize(("n", "c", "message"), [(5, 3, "even"), (4, 4, "connectivity")])
def test_impossible_graphs_are_refused(n, c, message):
    with pytest.raises(ValueError, match=message):
        regular(n, c, np.random.default_rng(0))


def test_degrees_that_no_simple_graph_has_are_refused():
    with pytest.raises(ValueError, match="no simple graph"):
        simple_graph(np.array([3, 3, 1, 1]), np.random.default_rng(0))
