"""Capacities of the nodes by their number of saturated links."""

from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from netalloc.measurements.histogram import histogram
from netalloc.measurements.record import Record, arrays
from netalloc.measurements.simulation import Simulation, Snapshot
from netalloc.observables import SATURATED

BINS, WIDTH = 121, 0.1


@dataclass(frozen=True, kw_only=True)
class Saturation(Simulation):
    """A simulation of regular graphs that bins the nodes by capacity and number of saturated links."""

    VARIABLES: ClassVar[dict[str, str]] = {
        "n_saturated": "saturated links of a node",
        "capacity": "capacity, Lambda",
        "capacity_count": "nodes in each bin of capacity",
    }

    def observe(self, seen: Snapshot) -> Record:
        """Return a histogram of the nodes' capacities for each number of saturated links."""
        classes = int(self.ensemble.average_degree) + 1
        n_saturated = np.bincount(
            np.compress(seen.state == SATURATED, seen.ends, axis=0).ravel(), minlength=len(seen.capacity)
        )
        position = (seen.capacity - self.mean_capacity) / WIDTH + BINS / 2
        inside = (position >= 0) & (position < BINS)
        # One histogram holds all classes end to end.
        counts = histogram(np.floor(position) + BINS * n_saturated, classes * BINS, inside)
        return (
            {"capacity_count": (("n_saturated", "capacity"), counts.reshape(classes, BINS))}
            | arrays("n_saturated", n_saturated=np.arange(classes))
            | arrays("capacity", capacity=self.mean_capacity + WIDTH * (np.arange(BINS) - BINS // 2))
        )
