"""What `solve` returns or raises."""

from dataclasses import dataclass, field
from enum import IntEnum
from functools import cached_property

import numpy as np

from netalloc.arrays import Array
from netalloc.solvers.problem import Problem


class ConvergenceError(RuntimeError):
    """The solver stopped before its error bound reached the tolerance."""

    def __init__(self, message: str, error_bound: float = np.inf, iterations: int = 0) -> None:
        super().__init__(message)
        self.error_bound = error_bound
        self.iterations = iterations


class LinkState(IntEnum):
    IDLE = 0
    UNSATURATED = 1
    SATURATED = 2


@dataclass(frozen=True, eq=False)
class Solution:
    """A certified optimum."""

    potential: Array  # μ ≤ 0, one a node
    shortage: Array  # ξ, one a node
    current: Array  # y, positive from links[k, 0] to links[k, 1]
    energy: float  # Eq. 2
    error_bound: float  # on every μ; with friction, on the energy per node
    iterations: int  # Newton steps, or sweeps of the nodes
    _problem: Problem = field(repr=False)

    @property
    def _resolution(self) -> float:
        """Differences below this count as none. It is far above the error, so that solvers agree."""
        return 100 * self._problem.default_tolerance

    @cached_property
    def state(self) -> Array:
        """Each link's LinkState. A link of bandwidth 0 is saturated if it would carry current."""
        size, margin, bandwidth = np.abs(self.current), self._resolution, self._problem.bandwidth
        flowing = size > margin
        if bandwidth.min(initial=np.inf) <= margin:
            flowing |= (bandwidth <= margin) & (self._drop > margin)
        return flowing.astype(np.int8) + (flowing & (size >= bandwidth - margin))

    @cached_property
    def multiplier(self) -> Array:
        """The energy saved per unit of extra bandwidth on each link, −∂E/∂W."""
        excess = self._drop - self._problem.drop_for(np.abs(self.current))
        return np.where(self.state == LinkState.SATURATED, np.maximum(excess, 0.0), 0.0)

    @property
    def _drop(self) -> Array:
        links = self._problem.network.links
        return np.abs(self.potential[links[:, 0]] - self.potential[links[:, 1]])
