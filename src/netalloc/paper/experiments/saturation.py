"""Capacities of the nodes by their number of saturated links (Fig. 3)."""

import numpy as np

from netalloc.arrays import Array
from netalloc.network import Network
from netalloc.observables import histogram
from netalloc.paper.experiments.common import Record, Spec
from netalloc.paper.experiments.simulation import simulate
from netalloc.solvers.solution import LinkState, Solution

BINS, WIDTH = 121, 0.1


def measure(spec: Spec, index: int) -> Record:
    classes = np.arange(spec["ensemble"]["connectivity"] + 1)

    def observe(network: Network, capacity: Array, solution: Solution) -> Record:
        ends = network.links[solution.state == LinkState.SATURATED.value]
        n_saturated = np.bincount(ends.ravel(), minlength=network.n_nodes)
        position = (capacity - spec["mean_capacity"]) / WIDTH + BINS / 2
        counts = [histogram(position, BINS, n_saturated == n) for n in classes]
        return {"capacity_count": (("n_saturated", "capacity"), np.array(counts))}

    return simulate(spec, index, observe) | {
        "n_saturated": (("n_saturated",), classes),
        "capacity": (("capacity",), spec["mean_capacity"] + WIDTH * (np.arange(BINS) - BINS // 2)),
    }
