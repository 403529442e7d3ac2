"""One small network given in the config, with every current kept."""

from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from netalloc.measurements.record import Record, along, arrays, numbers
from netalloc.measurements.run import Draw, Run
from netalloc.measurements.solving import make_problem, solve_problem
from netalloc.network import Network


@dataclass(frozen=True, kw_only=True)
class Example(Run):
    """A run on one small network with given links and capacities, which keeps every current."""

    links: tuple[tuple[int, int], ...]
    capacity: tuple[float, ...]
    bandwidth: tuple[float, ...]
    resistance: float
    VARIABLES: ClassVar[dict[str, str]] = {
        "current": "current, y",
        "state": "0 idle, 1 unsaturated, 2 saturated",
        "shortage": "shortage, xi",
    }

    def measure(self, index: int, draw: Draw) -> Record:
        """Solve the given network at each bandwidth, and record all currents and shortages."""
        network = Network(self.links, len(self.capacity))

        def measure_at(bandwidth: float) -> Record:
            """Solve at one bandwidth, and record all currents and shortages."""
            problem = make_problem(self, network, np.array(self.capacity), bandwidth, self.resistance)
            solution = solve_problem(self, problem)
            return (
                numbers(error_bound=solution.error_bound)
                | arrays("link", current=solution.current, state=solution.state)
                | arrays("node", shortage=solution.shortage)
            )

        return along("bandwidth", self.bandwidth, measure_at)
