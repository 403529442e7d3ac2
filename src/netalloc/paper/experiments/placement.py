"""Uniform, degree-weighted and optimal bandwidths with the same total."""

import numpy as np

from netalloc.ensembles import draw_sample
from netalloc.paper.experiments.common import Record, Spec, along, numbers, over_bandwidths
from netalloc.paper.experiments.simulation import solved
from netalloc.placement import optimal_bandwidths
from netalloc.solvers.solution import LinkState


def measure(spec: Spec, index: int) -> Record:
    network, noise, _ = draw_sample(spec["seed"], spec["ensemble"], index)
    capacity = spec["mean_capacity"] + noise
    # Both ways round: hubs relay more, but a node with few links needs more from each.
    degrees = np.sqrt(network.degree[network.links].prod(axis=1, dtype=float))

    def at(mean_bandwidth: float) -> Record:
        budget = mean_bandwidth * network.n_links
        best, gap = optimal_bandwidths(network, capacity, budget, spec["resistance"])
        bandwidths = {
            "uniform": np.full(network.n_links, mean_bandwidth),
            "degree": budget * degrees / degrees.sum(),
            "inverse_degree": budget / degrees / (1 / degrees).sum(),
            "optimal": best,
        }

        def under(scheme: str) -> Record:
            solution = solved(spec, network, capacity, bandwidths[scheme])
            unused = (solution.state == LinkState.IDLE) | (bandwidths[scheme] == 0)
            energy = solution.energy / network.n_nodes
            return numbers(energy=energy, idle_fraction=unused.mean(), error_bound=solution.error_bound)

        return along("scheme", list(bandwidths), under) | numbers(placement_gap=gap)

    return over_bandwidths(spec, at)
