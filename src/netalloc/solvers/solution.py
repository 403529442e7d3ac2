"""The Solution that `solve` returns, and the error that it raises if it does not converge."""

from dataclasses import dataclass, field
from enum import IntEnum
from functools import cached_property

import numpy as np

from netalloc.solvers.degeneracy import DifferenceConstraints, largest_rise, optimal_set
from netalloc.solvers.problem import Problem
from netalloc.util.arrays import Array


class ConvergenceError(RuntimeError):
    """The solver stopped before its error bound reached the tolerance. The message says what would help.

    Attributes
    ----------
    error_bound
        The bound that it did reach.
    iterations
        The steps or sweeps that it made.

    Examples
    --------
    >>> from netalloc import Network, solve
    >>> try:
    ...     solve(Network([[0, 1]]), [-1.0, -2.0], method="price", max_iterations=3)
    ... except ConvergenceError as error:
    ...     print(error.iterations)
    3
    """

    def __init__(self, message: str, error_bound: float = np.inf, iterations: int = 0) -> None:
        super().__init__(message)
        self.error_bound = error_bound
        self.iterations = iterations


class LinkState(IntEnum):
    """The values of `Solution.state`.

    Attributes
    ----------
    IDLE
        No current flows.
    UNSATURATED
        Some does, but less than the bandwidth.
    SATURATED
        The current equals the bandwidth.

    Examples
    --------
    >>> from netalloc import Network, solve
    >>> solution = solve(Network([[0, 1]]), [5.0, -2.0], bandwidth=0.5)
    >>> LinkState(solution.state[0]).name
    'SATURATED'
    """

    IDLE = 0
    UNSATURATED = 1
    SATURATED = 2


@dataclass(frozen=True, eq=False)
class Solution:
    """A certified optimum, as `solve` returns it.

    Attributes
    ----------
    potential
        μ ≤ 0 of each node. −μ is the energy that one more unit of capacity would save there.
    shortage
        ξ ≥ 0 of each node: the demand that is left unmet.
    current
        y of each link, positive from links[k, 0] to links[k, 1].
    state
        The LinkState of each link.
    multiplier
        The energy that one more unit of bandwidth would save on each link.
    energy
        The total cost, Eq. 2.
    error_bound
        No potential is further than this from the optimum. With friction, it bounds the energy per
        node.
    iterations
        Newton steps, or sweeps of the nodes.

    Examples
    --------
    The saving is the price of the shortage, 1.5, less the cost Ry of carrying more.

    >>> from netalloc import Network, solve
    >>> solution = solve(Network([[0, 1]]), [5.0, -2.0], bandwidth=0.5, resistance=0.1)
    >>> round(solution.energy, 6), solution.multiplier
    (1.1375, array([1.45]))
    """

    potential: Array
    shortage: Array
    current: Array
    energy: float
    error_bound: float
    iterations: int
    _problem: Problem = field(repr=False)
    _tolerance: float = field(default=0.0, repr=False)  # if the flows set a finer one than the demands

    @cached_property
    def state(self) -> Array:
        """Each link's LinkState. A link of bandwidth 0 both ways is saturated if it would carry current."""
        problem, size = self._problem, np.abs(self.current)
        # Differences below this count as none. It is far above the error, so that solvers agree.
        resolution = 100 * (self._tolerance or problem.default_tolerance)
        margin = resolution / np.maximum(problem.resistance, 1)
        limit = problem.bandwidth
        if problem.bias is not None:
            limit = np.where(self._drive > 0, problem.bandwidth, problem.backward)
        flowing = size > margin
        if (narrow := limit <= margin).any():
            shut_by_design = (limit == 0) & (problem.bandwidth + problem.backward > 0)  # a one-way link
            flowing |= narrow & ~shut_by_design & (np.abs(self._drive) > resolution)
        # The two masks add up to 0, 1 or 2, the values of LinkState.
        return flowing.view(np.int8) + (flowing & (size >= limit - margin)).view(np.int8)

    @cached_property
    def multiplier(self) -> Array:
        """The energy saved per unit of extra bandwidth on each link, in the direction of its current."""
        problem = self._problem
        saturated = self.state == LinkState.SATURATED
        excess = np.abs(self._drive) - problem.drop_for(np.abs(self.current))
        if problem.friction and saturated.any():
            # Of all the optimal potentials, those with the smallest drop give the saving: a link in series
            # with another saturated one gains nothing by itself.
            drive = problem.drive(self.potential)[saturated]
            forward = self._drive[saturated] > 0
            ends = problem.network.links[saturated]
            tails, heads = np.where(forward, ends.T, ends.T[::-1])
            least = np.where(forward, drive, -drive) - largest_rise(self._constraints, tails, heads)
            excess[saturated] = least - problem.drop_for(np.abs(self.current))[saturated]
            excess[excess < 100 * (self._tolerance or problem.default_tolerance)] = 0.0
        return np.where(saturated, np.maximum(excess, 0.0), 0.0)

    @cached_property
    def _constraints(self) -> DifferenceConstraints:
        """The limits within which the potentials can move and stay optimal, as friction lets them."""
        return optimal_set(
            self._problem, self.potential, self.current, self._tolerance or self._problem.default_tolerance
        )

    @cached_property
    def _drive(self) -> Array:
        """Each link's drop in potential plus its bias; with friction, at the highest optimal potentials."""
        problem, potential = self._problem, self.potential
        if problem.friction and problem.network.n_links:
            potential = np.minimum(potential + self._constraints.from_ground(), 0.0)
        return problem.drive(potential)
