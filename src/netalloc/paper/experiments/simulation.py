"""Solve one sample at each bandwidth of a spec, and keep the observables that every run has."""

from collections.abc import Callable
from typing import Any

import numpy as np

from netalloc.arrays import Array
from netalloc.ensembles import Sample, draw_sample
from netalloc.network import Network
from netalloc.observables import LINK_STATES, NODE_KINDS, node_kinds, regression_slope, shares
from netalloc.paper.experiments.common import Record, Spec, numbers, over_bandwidths
from netalloc.solvers.api import solve
from netalloc.solvers.solution import Solution

Observer = Callable[[Network, Array, Solution], Record]


def measure(spec: Spec, index: int) -> Record:
    return simulate(spec, index)


def simulate(spec: Spec, index: int, observe: Observer | None = None, sample: Sample | None = None) -> Record:
    network, noise, rng = sample or draw_sample(spec["seed"], spec["ensemble"], index)
    capacity, seed = spec["mean_capacity"] + noise, int(rng.integers(2**63))
    share = _share_of_total(network, spec["bandwidth_rule"]) if "total_bandwidth" in spec else 1.0

    def at(bandwidth: float) -> Record:
        solution = solved(spec, network, capacity, bandwidth * share, seed)
        return summary(capacity, solution) | (observe(network, capacity, solution) if observe else {})

    return over_bandwidths(spec, at)


def solved(spec: Spec, network: Network, capacity: Array, bandwidth: Any, seed: int = 0) -> Solution:
    settings = spec["resistance"], spec["method"], spec["tolerance"]
    return solve(network, capacity, bandwidth, *settings, **spec["costs"], seed=seed)


def _share_of_total(network: Network, rule: str) -> Any:
    """W/W̃. All three rules give 1/c on a regular graph."""
    if rule == "mean_degree":
        return network.n_nodes / (2 * network.n_links)
    if rule == "min_degree":
        return 1 / network.degree.min()
    return 1 / np.sqrt(network.degree[network.links].prod(axis=1, dtype=float))


def summary(capacity: Array, solution: Solution) -> Record:
    return {
        "link_state": (("link_state",), LINK_STATES),
        "link_fraction": (("link_state",), shares(solution.state)),
        "node_kind": (("node_kind",), NODE_KINDS),
        "node_fraction": (("node_kind",), shares(node_kinds(solution.potential, solution.shortage))),
    } | numbers(
        energy=solution.energy / len(capacity),
        sample_capacity=capacity.mean(),
        mean_shortage=solution.shortage.mean(),
        mean_potential=solution.potential.mean(),
        within_variance=solution.potential.var(),
        slope=regression_slope(capacity, solution.potential),
        error_bound=solution.error_bound,
        iterations=solution.iterations,
    )
