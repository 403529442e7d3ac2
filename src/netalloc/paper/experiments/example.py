"""One small network given in the config, with every current kept (Fig. 2)."""

import numpy as np

from netalloc.network import Network
from netalloc.paper.experiments.common import Record, Spec, numbers, over_bandwidths
from netalloc.paper.experiments.simulation import solved


def measure(spec: Spec, index: int) -> Record:
    network = Network(spec["links"], len(spec["capacity"]))

    def at(bandwidth: float) -> Record:
        solution = solved(spec, network, np.array(spec["capacity"]), bandwidth)
        return numbers(error_bound=solution.error_bound) | {
            "current": (("link",), solution.current),
            "state": (("link",), solution.state),
            "shortage": (("node",), solution.shortage),
        }

    return over_bandwidths(spec, at)
