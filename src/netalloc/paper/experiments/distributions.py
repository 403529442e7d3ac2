"""Histograms of the rescaled currents and potentials (Figs. 4–6)."""

import numpy as np

from netalloc.arrays import Array
from netalloc.network import Network
from netalloc.observables import RESOLUTION, histogram
from netalloc.paper.experiments.common import Record, Spec, numbers
from netalloc.paper.experiments.simulation import simulate
from netalloc.solvers.solution import LinkState, Solution

CURRENT_BINS, LARGEST_CURRENT = 48, 8.0
# Potential bins are even in asinh(x/2): fine at the centre, yet wide enough for any parameters.
POTENTIAL_BINS, STEP = 200, 0.1


def measure(spec: Spec, index: int) -> Record:
    c, resistance = spec["ensemble"]["connectivity"], spec["resistance"]
    # Where W comes first, the last bin ends exactly on it.
    width = (min(LARGEST_CURRENT, (c + resistance) * spec["bandwidth"]) or LARGEST_CURRENT) / CURRENT_BINS

    def potentials(mu: Array, chosen: Array) -> Array:
        position = np.arcsinh(mu * (0.5 * (1 + c / resistance))) / STEP + POTENTIAL_BINS / 2
        return histogram(position, POTENTIAL_BINS, chosen)

    def observe(network: Network, capacity: Array, solution: Solution) -> Record:
        mu, unsaturated = solution.potential, solution.state == LinkState.UNSATURATED.value
        currents = histogram(np.abs(solution.current) * ((c + resistance) / width), CURRENT_BINS, unsaturated)
        return numbers(current_bin_width=width) | {
            "current_count": (("current_bin",), currents),
            "centred_count": (("potential_bin",), potentials(mu - mu.mean(), np.ones(len(mu), bool))),
            "potential_count": (("potential_bin",), potentials(mu, mu < -RESOLUTION)),
        }

    edges = 2 * np.sinh(STEP * (np.arange(POTENTIAL_BINS + 1) - POTENTIAL_BINS / 2))
    return simulate(spec, index, observe) | {"potential_edge": (("potential_edge",), edges)}
