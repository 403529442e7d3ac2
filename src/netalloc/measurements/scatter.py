"""(Λ, μ) of single nodes, and how they spread about a line."""

from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from netalloc.measurements import profile
from netalloc.measurements.record import Record, along, arrays, numbers
from netalloc.measurements.simulation import SWEEPS, Simulation, Snapshot
from netalloc.observables import regression_slope
from netalloc.util.arrays import Array


@dataclass(frozen=True, kw_only=True)
class Scatter(Simulation):
    """A simulation that keeps (Λ, μ) of some nodes, and measures how μ spreads about a line."""

    points: int  # nodes kept from each sample
    degree: tuple[int, ...] | None = None  # if given, each of these degrees is measured separately
    POINTWISE = SWEEPS
    VARIABLES: ClassVar[dict[str, str]] = profile.VARIABLES | {
        "degree": "links of the nodes kept, c_i",
        "mean_degree": "mean degree of the sample",
        "node_capacity": "capacity of a node",
        "node_potential": "potential of a node",
        "central_slope": "slope of potential on capacity, over nodes within 1 of the mean capacity",
        "central_spread": "standard deviation of the potential, over nodes within 1 of the mean capacity",
        "central_scatter": "standard deviation about the central line, over the same nodes",
        "whole_spread": "standard deviation of the potential, over nodes of any capacity",
        "whole_scatter": "standard deviation about a fitted line, over nodes of any capacity",
    }

    def observe(self, seen: Snapshot) -> Record:
        """Return the kept points and the fits of μ on Λ, for all nodes or for each chosen degree."""

        def measure_degree(degree: int) -> Record:
            """Return the kept points and the fits for the nodes of one degree."""
            chosen = seen.degree == degree
            return self._measure_nodes(seen.capacity[chosen], seen.potential[chosen])

        if self.degree is None:
            return self._measure_nodes(seen.capacity, seen.potential)
        return along("degree", self.degree, measure_degree) | numbers(mean_degree=seen.degree.mean())

    def _measure_nodes(self, capacity: Array, potential: Array) -> Record:
        """Return a record of these nodes: straight fits of μ on Λ, some of the points, and the profile."""
        central = np.abs(capacity - self.mean_capacity) < 1
        slope, spread, scatter = _fit_line(capacity[central], potential[central])
        record = numbers(central_slope=slope, central_spread=spread, central_scatter=scatter)
        _, spread, scatter = _fit_line(capacity, potential)
        record |= numbers(whole_spread=spread, whole_scatter=scatter)
        if self.points:
            # A graph's nodes are numbered at random, so its first ones are a fair sample. A population is
            # sorted by capacity, so it is shuffled.
            kept = np.full((2, self.points), np.nan, np.float32)
            count = min(self.points, len(capacity))
            places = np.arange(count)
            if self.population:
                places = np.random.default_rng(0).permutation(len(capacity))[:count]
            kept[:, :count] = capacity[places], potential[places]
            record |= arrays("point", node_capacity=kept[0], node_potential=kept[1])
        return record | profile.profile(capacity, potential, self.mean_capacity)


def _fit_line(x: Array, mu: Array) -> tuple[float, float, float]:
    """Return the regression slope of μ on x, the spread of μ, and its scatter about the line."""
    slope = regression_slope(x, mu)
    if len(x) < 2:
        return np.nan, np.nan, np.nan
    return slope, mu.std(), (mu - slope * x).std()
