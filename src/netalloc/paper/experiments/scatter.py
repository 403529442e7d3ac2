"""(Λ, μ) of single nodes, and how they spread about a line near the mean capacity (Figs. 9–11)."""

import numpy as np

from netalloc.arrays import Array
from netalloc.network import Network
from netalloc.observables import regression_slope
from netalloc.paper.experiments.common import Record, Spec, along, numbers
from netalloc.paper.experiments.simulation import simulate
from netalloc.solvers.solution import Solution


def measure(spec: Spec, index: int) -> Record:
    def observe(network: Network, capacity: Array, solution: Solution) -> Record:
        def of(chosen: Array) -> Record:
            return _nodes(capacity[chosen], solution.potential[chosen], spec["mean_capacity"], spec["points"])

        if "degree" in spec:
            record = along("degree", spec["degree"], lambda degree: of(network.degree == degree))
            return record | numbers(mean_degree=network.degree.mean())
        return of(np.ones(network.n_nodes, bool))

    return simulate(spec, index, observe)


def _nodes(capacity: Array, potential: Array, mean_capacity: float, points: int) -> Record:
    central = np.abs(capacity - mean_capacity) < 1
    x, mu = capacity[central], potential[central]
    slope = regression_slope(x, mu)
    spread, scatter = (mu.std(), (mu - slope * x).std()) if len(x) > 1 else (np.nan, np.nan)
    record = numbers(central_slope=slope, central_spread=spread, central_scatter=scatter)
    if points:
        # Nodes are numbered at random, so the first ones are a fair sample.
        kept = np.full((2, points), np.nan, np.float32)
        kept[:, : len(capacity)] = capacity[:points], potential[:points]
        record |= {"node_capacity": (("point",), kept[0]), "node_potential": (("point",), kept[1])}
    return record
