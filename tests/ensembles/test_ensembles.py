import hashlib
from collections import Counter

import networkx as nx
import numpy as np
import pytest
from reference import lattice
from scipy import sparse, stats

from netalloc.ensembles import (
    ErdosRenyi,
    HubFree,
    Lattice,
    Regular,
    ScaleFree,
    capacity_quantile,
    draw_sample,
    erdos_renyi,
    hub_free,
    load_sample,
    regular,
    scale_free,
)
from netalloc.ensembles.pairing import rewired, simple_graph
from netalloc.ensembles.samples import store_samples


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


# The first four are those of netalloc 0.1.0. If numpy changes a stream, a seed means other samples.
@pytest.mark.parametrize(
    ("ensemble", "checksum"),
    [
        (Regular(1000, 3), "2fa6a0e61e2e2b37"),
        (Regular(20, 12), "74f7d427de081541"),
        (ScaleFree(2000, 3, 3, 44), "ffa8c3104c19b394"),
        (HubFree(2000, 3, 5.1), "09bc335ed2dee52a"),
        (ErdosRenyi(500, 4), "76cbd09e341705b2"),
        (Lattice(100), "4f044eb638f27f72"),
    ],
    ids=str,
)
def test_the_first_sample_is_pinned_and_survives_storing(ensemble, checksum, tmp_path):
    def digest(s):
        return hashlib.sha256(
            s.network.links.tobytes() + s.noise.tobytes() + str(s.seed).encode()
        ).hexdigest()[:16]

    assert digest(draw_sample(1, ensemble, 0)) == checksum
    store_samples(tmp_path / "2-5.nc", 1, ensemble, range(2, 5), {})
    assert digest(load_sample(tmp_path / "2-5.nc", 4)) == digest(draw_sample(1, ensemble, 4))
    with pytest.raises(ValueError, match="has the samples 2 … 4"):
        load_sample(tmp_path / "2-5.nc", 1)


def test_erdos_renyi_links_every_pair_alike():
    rng = np.random.default_rng(0)
    graphs = [erdos_renyi(6, 2, rng).links for _ in range(3000)]
    counts = Counter(pair for links in graphs for pair in link_set(links))
    assert np.array(list(counts.values())) / 3000 == pytest.approx([0.4] * 15, abs=0.035)
    assert np.var([len(links) for links in graphs]) == pytest.approx(15 * 0.4 * 0.6, rel=0.1)
    assert ErdosRenyi(10, 4).degree_law()[:20] == pytest.approx(stats.poisson(4).pmf(range(20)))


def test_the_lattice_is_a_torus():
    links = draw_sample(1, Lattice(25), 0).network.links
    assert nx.is_isomorphic(nx.Graph(links.tolist()), nx.grid_2d_graph(5, 5, periodic=True))


@pytest.mark.parametrize(
    ("law", "below"),
    [
        ("gaussian", stats.norm.cdf),
        ("uniform", stats.uniform(-(3**0.5), 2 * 3**0.5).cdf),
        ("exponential", stats.expon(-1).cdf),
        ("bimodal", lambda x: sum(stats.norm.cdf(x, peak, 0.0975**0.5) for peak in (-0.95, 0.95)) / 2),
    ],
)
def test_capacity_laws(law, below):
    share = (np.arange(100_000) + 0.5) / 100_000
    x = capacity_quantile(law, share)
    assert below(x) == pytest.approx(share, abs=1e-6)
    assert (x.mean(), x.var()) == pytest.approx((0, 1), abs=1e-3)


def test_preferential_attachment_has_its_known_degrees(tmp_path):
    from netalloc.ensembles import BarabasiAlbert, draw_sample, load_sample
    from netalloc.ensembles.samples import store_samples

    ensemble = BarabasiAlbert(100_000, 3)
    network = draw_sample(1, ensemble, 0).network
    degrees = np.arange(3, 9)
    expected = 2 * 3 * 4 / (degrees * (degrees + 1) * (degrees + 2))  # the solution of the rate equation
    assert np.bincount(network.degree)[:9] / 1e5 == pytest.approx([0, 0, 0, *expected], abs=0.004)
    assert len(np.unique(np.sort(network.links), axis=0)) == network.n_links == round(ensemble.links)
    assert network.degree[:1000].mean() < 8  # the first nodes are not the oldest
    store_samples(tmp_path / "0-1.nc", 1, ensemble, range(1), {})
    assert np.array_equal(load_sample(tmp_path / "0-1.nc", 0).network.links, network.links)
