"""Random networks and capacities."""

import json
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from netalloc.arrays import Array
from netalloc.network import Network
from netalloc.pairing import simple_graph
from netalloc.sources import digest


def regular(nodes: int, connectivity: int, rng: np.random.Generator) -> Network:
    """A random simple graph in which every node has `connectivity` links."""
    if not 0 <= connectivity < nodes:
        raise ValueError(f"connectivity must be from 0 to nodes − 1 = {nodes - 1}, not {connectivity}")
    if nodes * connectivity % 2:
        raise ValueError(f"nodes × connectivity must be even, not {nodes} × {connectivity}")
    if 2 * connectivity < nodes:
        return Network(simple_graph(np.full(nodes, connectivity), rng), nodes)
    # Switches seldom succeed in a dense graph, and its complement is as random as it is.
    absent = regular(nodes, nodes - 1 - connectivity, rng).links
    present = np.triu(np.ones((nodes, nodes), bool), 1)
    present[absent.min(axis=1), absent.max(axis=1)] = False
    return Network(np.argwhere(present), nodes)


def scale_free(
    nodes: int, exponent: float, min_degree: int, cutoff: int, rng: np.random.Generator
) -> Network:
    """A simple graph with degrees drawn from P(c) ∝ c^−exponent, min_degree ≤ c ≤ cutoff."""
    if not 1 <= min_degree <= cutoff < nodes:
        raise ValueError(f"need 1 ≤ min_degree ≤ cutoff < nodes, not {min_degree}, {cutoff} and {nodes}")
    degrees = np.arange(min_degree, cutoff + 1)
    weight = (degrees / min_degree) ** -float(exponent)
    return _with_degrees(lambda size: rng.choice(degrees, size, p=weight / weight.sum()), nodes, rng)


def hub_free(nodes: int, min_degree: int, mean_degree: float, rng: np.random.Generator) -> Network:
    """A simple graph whose degrees are min_degree plus a Poisson number."""
    return _with_degrees(lambda size: min_degree + rng.poisson(mean_degree - min_degree, size), nodes, rng)


def _with_degrees(draw: Any, nodes: int, rng: np.random.Generator) -> Network:
    degree = draw(nodes)
    for _ in range(10_000):
        if degree.sum() % 2 == 0:
            break
        degree[rng.integers(nodes)] = draw(1)[0]
    return Network(simple_graph(degree, rng), nodes)


class Sample(NamedTuple):
    network: Network
    noise: Array  # capacities less their mean: Gaussian with variance 1
    rng: np.random.Generator  # for whatever else the sample needs


def sample_rng(seed: int, parameters: Mapping[str, Any], index: int) -> np.random.Generator:
    name = int(digest(json.dumps(dict(parameters), sort_keys=True)), 16)
    return np.random.default_rng(np.random.SeedSequence(seed, spawn_key=(name, index)))


def draw_sample(seed: int, ensemble: Mapping[str, Any], index: int) -> Sample:
    """Sample `index` of an ensemble such as {"kind": "regular", "nodes": 1000, "connectivity": 3}.

    Nothing else enters, so all bandwidths, mean capacities and solvers see the same graphs and noise.
    """
    rng = sample_rng(seed, ensemble, index)
    kinds: dict[str, Any] = {"regular": regular, "scale_free": scale_free, "hub_free": hub_free}
    parameters = dict(ensemble)
    network = kinds[parameters.pop("kind")](**parameters, rng=rng)
    return Sample(network, rng.standard_normal(network.n_nodes), rng)
