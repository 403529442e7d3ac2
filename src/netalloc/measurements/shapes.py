"""The distributions of potentials and currents at any scale, μ against Λ, and the balanced fraction."""

from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from netalloc.arrays import Array
from netalloc.measurements import plateau, profile
from netalloc.measurements.record import Record, arrays, numbers
from netalloc.measurements.simulation import Simulation, Snapshot
from netalloc.observables import RESOLUTION, UNSATURATED, regression_slope

QUANTILES = 1000


@dataclass(frozen=True, kw_only=True)
class Shapes(Simulation):
    """Quantiles stand in for histograms, whose bins would have to be chosen before the widths are known."""

    VARIABLES: ClassVar[dict[str, str]] = profile.VARIABLES | {
        "potential_quantile": "evenly spaced quantiles of the potentials below 0",
        "current_quantile": "evenly spaced quantiles of |y| in the unsaturated links",
        **{name: plateau.Balance.VARIABLES[name] for name in ("balanced_fraction", "largest_cluster")},
        "shortage_profile": "mean shortage of the nodes in a bin of capacity",
        "shortage_slope": "minus the slope of shortage on capacity, over nodes within 1 of the mean capacity",
    }

    def observe(self, seen: Snapshot) -> Record:
        potentials = _quantiles(seen.potential[seen.potential < -RESOLUTION])
        currents = _quantiles(np.abs(seen.current[seen.state == UNSATURATED]))
        record = arrays("quantile", potential_quantile=potentials, current_quantile=currents)
        central = np.abs(seen.capacity - self.mean_capacity) < 1
        record |= numbers(shortage_slope=-regression_slope(seen.capacity[central], seen.shortage[central]))
        record["shortage_profile"] = profile.profile(seen.capacity, seen.shortage, self.mean_capacity)[
            "profile"
        ]
        if not self.population:
            width, links = (
                plateau.WINDOW * plateau.saturating_step(self, seen),
                plateau.unsaturated_links(seen),
            )
            record |= numbers(
                balanced_fraction=plateau.sharing_a_potential(seen.potential, width).mean(),
                largest_cluster=plateau.in_largest_cluster(links, seen.potential).mean(),
            )
        return record | profile.profile(seen.capacity, seen.potential, self.mean_capacity)

    def stored_bytes(self) -> float:
        return super().stored_bytes() + 24.0 * QUANTILES * len(self.sweep)


def _quantiles(values: Array) -> Array:
    if not len(values):
        return np.full(QUANTILES, np.nan)
    return np.sort(values)[((np.arange(QUANTILES) + 0.5) * (len(values) / QUANTILES)).astype(int)]
