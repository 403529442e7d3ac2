"""The balanced cluster, found as the paper describes it: the most nodes that unsaturated links join."""

import numpy as np

from netalloc.arrays import Array
from netalloc.network import Network
from netalloc.observables import RESOLUTION, largest_cluster, regression_slope
from netalloc.paper.experiments.common import Record, Spec, numbers
from netalloc.paper.experiments.simulation import simulate
from netalloc.solvers.solution import LinkState, Solution


def measure(spec: Spec, index: int) -> Record:
    return simulate(spec, index, _observe)


def _observe(network: Network, capacity: Array, solution: Solution) -> Record:
    mu = solution.potential
    donor = mu >= -RESOLUTION
    # Links from donors are left out, or all nodes near μ = 0 would be joined through them.
    links = network.links[solution.state == LinkState.UNSATURATED.value]
    balanced = largest_cluster(links[~donor[links].any(axis=1)], network.n_nodes)
    height, shift = np.median(mu[balanced]), capacity.mean()
    # A boundary in Λ is placed so that as many nodes lie beyond it as are beyond it in μ.
    ranks = np.mean(~balanced & (mu < height)), 1 - np.mean(~balanced & (mu > height)), 1 - donor.mean()
    lower, upper, donors = np.quantile(capacity, ranks)
    central = np.abs(capacity - shift) < 1
    return numbers(
        balanced_fraction=balanced.mean(),
        plateau_offset=height - shift,
        plateau_lower=lower - shift,
        plateau_upper=upper - shift,
        donor_capacity=donors,
        central_slope=regression_slope(capacity[central], mu[central]),
        # Neighbours in Λ differ in μ by the scatter alone, whatever the shape of μ(Λ).
        scatter=np.sqrt(np.mean(np.diff(mu[np.argsort(capacity)]) ** 2) / 2),
    )
