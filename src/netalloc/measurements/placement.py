"""Uniform, degree-weighted and optimal bandwidths with the same total."""

from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from netalloc.measurements.record import Record, along, numbers
from netalloc.measurements.run import Draw
from netalloc.measurements.simulation import SWEEPS, Simulation
from netalloc.measurements.solving import make_problem, solve_problem
from netalloc.observables import IDLE


@dataclass(frozen=True, kw_only=True)
class Placement(Simulation):
    """A run that compares ways of dividing one total bandwidth among the links."""

    POINTWISE = SWEEPS
    VARIABLES: ClassVar[dict[str, str]] = {
        "scheme": "way of placing the bandwidth",
        "idle_fraction": "fraction of links without current",
        "unused_fraction": "fraction of links that have no bandwidth; they are among the idle ones",
        "placement_gap": "bound on the energy per node above that of the best placement",
    }

    def measure(self, index: int, draw: Draw) -> Record:
        """Solve one sample with uniform, degree-weighted and optimal bandwidths, at each mean bandwidth."""
        from netalloc.solvers.placement import optimal_bandwidths

        network, noise, _ = draw()
        capacity = self.mean_capacity + noise
        # We weight by degree and by its inverse: hubs relay more, but few links must each carry more.
        degrees = np.sqrt(network.degree[network.links].prod(axis=1, dtype=float))

        def measure_at(mean_bandwidth: float) -> Record:
            """Return the record of all ways of placing the bandwidth, at one mean bandwidth."""
            budget = mean_bandwidth * network.n_links
            best, gap = optimal_bandwidths(network, capacity, budget, self.resistance)
            bandwidths = {
                "uniform": np.full(network.n_links, mean_bandwidth),
                "degree": budget * degrees / degrees.sum(),
                "inverse_degree": budget / degrees / (1 / degrees).sum(),
                "optimal": best,
            }

            def measure_scheme(scheme: str) -> Record:
                """Solve with one placement of the bandwidth, and record its energy and idle links."""
                problem = make_problem(self, network, capacity, bandwidths[scheme], self.resistance)
                solution = solve_problem(self, problem)
                unused = bandwidths[scheme] == 0
                return numbers(
                    energy=solution.energy / network.n_nodes,
                    idle_fraction=np.mean((solution.state == IDLE) | unused),
                    unused_fraction=unused.mean(),
                    error_bound=solution.error_bound,
                )

            return along("scheme", list(bandwidths), measure_scheme) | numbers(placement_gap=gap)

        return self.swept([measure_at(bandwidth) for bandwidth in self.sweep])
