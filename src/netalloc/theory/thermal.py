"""The recursion at finite temperature (Eq. 11), for quadratic costs, on a grid of currents.

A branch is its free energy F(y) on the grid, y being the current that its ancestor draws. Sums are taken
over logarithms, so that a low temperature underflows nothing. The grid must resolve a width of √T.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.special import logsumexp, softmax

from netalloc.arrays import Array


@dataclass(frozen=True)
class Thermal:
    temperature: float
    bandwidth: float
    resistance: float
    points: int = 101

    def __post_init__(self) -> None:
        if not (0 < self.temperature < np.inf and 0 < self.bandwidth < np.inf and self.points > 1):
            raise ValueError("needs a positive, finite temperature and bandwidth, and two points or more")

    @cached_property
    def current(self) -> Array:
        """The grid, from −W to W."""
        return np.linspace(-self.bandwidth, self.bandwidth, self.points)

    @cached_property
    def _link(self) -> Array:
        """ln of exp(−βRφ) dy, by the trapezoid rule."""
        step = np.full(self.points, self.current[1] - self.current[0])
        step[[0, -1]] /= 2
        return np.log(step) - self.resistance * self.current**2 / (2 * self.temperature)

    def _inflow(self, branches: Sequence[Array]) -> tuple[Array, Array]:
        """Each value of Σ y_k, and ln of its weight."""
        weight = np.zeros(1)
        for branch in branches:
            terms = np.full((self.points, len(weight) + self.points - 1), -np.inf)
            rows = np.arange(self.points)[:, None]
            terms[rows, rows + np.arange(len(weight))] = (self._link - branch / self.temperature)[
                :, None
            ] + weight
            weight = logsumexp(terms, axis=0)
        return len(branches) * self.bandwidth * np.linspace(-1, 1, len(weight)), weight

    def _free_energy(self, capacity: Array, branches: Sequence[Array]) -> Array:
        inflow, weight = self._inflow(branches)
        shortage = np.maximum(-capacity[:, None] - inflow, 0)
        return -self.temperature * logsumexp(weight - shortage**2 / (2 * self.temperature), axis=1)

    def branch(self, capacity: float, descendants: Sequence[Array] = ()) -> Array:
        """F(y) of a node above its descendants' branches, Eq. 11."""
        return self._free_energy(capacity - self.current, descendants)

    def free_energy(self, capacity: float, branches: Sequence[Array]) -> float:
        """−T ln Z of the whole tree that a node joins, Eqs. 9 and 10."""
        return float(self._free_energy(np.array([capacity]), branches)[0])

    def current_law(self, source: Array, target: Array) -> Array:
        """The probability of each current on the link between two branches."""
        return softmax(self._link - (source + target[::-1]) / self.temperature)
