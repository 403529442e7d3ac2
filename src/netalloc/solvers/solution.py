"""What `solve` returns or raises."""

from dataclasses import dataclass, field
from enum import IntEnum
from functools import cached_property

import numpy as np

from netalloc.arrays import Array
from netalloc.solvers.problem import Problem
from netalloc.solvers.ties import highest_potentials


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
    _tolerance: float = field(default=0.0, repr=False)  # if the flows set a finer one than the demands

    @cached_property
    def state(self) -> Array:
        """Each link's LinkState. A link of bandwidth 0 both ways is saturated if it would carry current."""
        problem, size = self._problem, np.abs(self.current)
        # Differences below this count as none. It is far above the error, so that solvers agree.
        resolution = 100 * (self._tolerance or problem.default_tolerance)
        margin, limit = resolution / np.maximum(problem.resistance, 1), problem.bandwidth
        if problem.bias is not None:
            limit = np.where(self._drive > 0, problem.bandwidth, problem.backward)
        flowing = size > margin
        if (narrow := limit <= margin).any():
            shut_by_design = (limit == 0) & (problem.bandwidth + problem.backward > 0)  # a one-way link
            flowing |= narrow & ~shut_by_design & (np.abs(self._drive) > resolution)
        return flowing.view(np.int8) + (flowing & (size >= limit - margin))

    @cached_property
    def multiplier(self) -> Array:
        """The energy saved per unit of extra bandwidth on each link, in the direction of its current."""
        excess = np.abs(self._drive) - self._problem.drop_for(np.abs(self.current))
        return np.where(self.state == LinkState.SATURATED, np.maximum(excess, 0.0), 0.0)

    @cached_property
    def _drive(self) -> Array:
        problem, potential = self._problem, self.potential
        if problem.friction and problem.network.n_links:
            potential = highest_potentials(
                problem, potential, self.current, self._tolerance or problem.default_tolerance
            )
        return problem.drive(potential)
