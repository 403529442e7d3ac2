"""The recursion at finite temperature (Eq. 11), for quadratic costs, on a grid of currents.

A branch is its free energy F(y) on the grid, y being the current that its ancestor draws. F is smooth on the
scale √T, but a saturated link's current lies within about T of its limit. So the grid's steps are of order √T
in the middle, and shrink geometrically towards ±W. Sums are over logarithms, which do not underflow.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.interpolate import CubicSpline
from scipy.special import expit, logsumexp, softmax

from netalloc.util.arrays import Array

MAX_POINTS = 20_000  # the work of a branch grows as their square
COARSEST = 0.3  # on an even grid, the largest change of ln(probability) over a step: 1.5 % in the mean


@dataclass(frozen=True)
class Thermal:
    """The recursion at one temperature, on trees whose links are all alike.

    Parameters
    ----------
    temperature
        T > 0. For T = 0, see `cavity`.
    bandwidth
        W, finite.
    resistance
        R.
    points
        Asks for an even grid of so many currents, which is refused where it is too coarse.

    Examples
    --------
    >>> link = Thermal(temperature=0.001, bandwidth=0.5, resistance=0.1)
    >>> link.current[[0, -1]].round(6)
    array([-0.5,  0.5])
    """

    temperature: float
    bandwidth: float
    resistance: float
    points: int | None = None

    def __post_init__(self) -> None:
        """Raise ValueError if T or W is out of range, or if the grid would be too large or too coarse."""
        enough = self.points is None or self.points > 1
        if not (0 < self.temperature < np.inf and 0 < self.bandwidth < np.inf and enough):
            raise ValueError("needs a positive, finite temperature and bandwidth, and two points or more")
        needed = 2 * self.bandwidth / self._step
        if needed > MAX_POINTS:
            lowest = self.temperature * (needed / MAX_POINTS) ** 2
            raise ValueError(
                f"at this W and R the grid reaches down to T = {lowest:.2g}; for T = 0, see `cavity`"
            )
        if self.points is not None and self.points - 1 < needed / 4:
            raise self._coarse_grid_error(needed / 4)

    def _coarse_grid_error(self, steps: float) -> ValueError:
        """Return the ValueError that says that the even grid needs at least this many steps."""
        return ValueError(
            f"{self.points} even points are too few at T = {self.temperature:g}; "
            f"leave `points` out, or give at least {math.ceil(steps) + 1}"
        )

    @property
    def _step(self) -> float:
        """The graded grid's widest step: half the narrowest thermal width of a free current, or W/50."""
        return min(math.sqrt(self.temperature / (self.resistance + 2)) / 2, self.bandwidth / 50)

    @cached_property
    def _graded_grid(self) -> tuple[Array, Array]:
        """The grid of currents that grows finer towards ±W, and their weights dy in an integral.

        Even steps are bent by softplus, so that they never pass ±W.
        """
        w, bend = self.bandwidth, 2 * self._step
        t = self._step * np.arange(math.ceil(w / self._step) + 50)
        below = bend * (np.logaddexp(0, (w - t) / bend) - np.logaddexp(0, (-w - t) / bend))
        weight = self._step * (expit((w - t) / bend) - expit((-w - t) / bend))
        return np.concatenate([(below - w)[:0:-1], [0], (w - below)[1:]]), np.append(weight[:0:-1], weight)

    @cached_property
    def current(self) -> Array:
        """The grid of currents from −W to W, on which branches and laws are given."""
        return (
            self._graded_grid[0] if self.points is None else np.linspace(-1, 1, self.points) * self.bandwidth
        )

    def _log_weight(self, free_energy: Array, current: Array, weight: Array) -> Array:
        """Return the log of each current's Boltzmann weight, dy exp(−[F(y) + R y²/2]/T)."""
        return np.log(weight) - (self.resistance * current**2 / 2 + free_energy) / self.temperature

    def _free_energy(self, capacity: Array, branches: Sequence[Array]) -> Array:
        """Return the free energy of a node with these branches, for each of the capacities.

        The branches are integrated out one by one.
        """
        (y, weight), remaining = self._graded_grid, len(branches)
        cost: Callable[[Array], Array] = _shortage_cost
        if not branches:
            return cost(capacity)
        for branch in branches:
            remaining -= 1
            on_graded = branch if self.points is None else CubicSpline(self.current, branch)(y)
            log_weight = self._log_weight(on_graded, y, weight)
            reach = remaining * self.bandwidth
            if remaining:  # tabulate every resource that the remaining branches can leave the node with
                resources = np.arange(capacity.min() - reach, capacity.max() + reach + self._step, self._step)
            else:
                resources = capacity
            parts = np.array_split(resources, 1 + len(resources) * len(y) // 10**6)  # to bound the memory
            sums = [
                logsumexp(log_weight - cost(part[:, None] + y) / self.temperature, axis=1) for part in parts
            ]
            free_energy = -self.temperature * np.concatenate(sums)
            if remaining:
                cost = CubicSpline(resources, free_energy)
        return free_energy

    def branch(self, capacity: float, descendants: Sequence[Array] = ()) -> Array:
        """Return the free energy of a node above its descendants, against the current y its ancestor draws.

            F(y) = −T ln ∫ Π dy_k exp(−[Σ (F_k(y_k) + R y_k²/2) + ψ(ξ)]/T),    ξ = max(y − Λ − Σ y_k, 0)

        That is Eq. 11. The integrals are sums over the grid, one descendant at a time.

        Parameters
        ----------
        capacity
            Λ of the node.
        descendants
            Their own branches; none for a leaf.

        Returns
        -------
        ndarray
            F at each of the currents in `current`.

        Examples
        --------
        A leaf that lacks 2 pays (2 + y)²/2.

        >>> link = Thermal(temperature=0.001, bandwidth=0.5, resistance=0.1)
        >>> link.branch(-2.0)[[0, -1]].round(6)
        array([1.125, 3.125])
        """
        return self._free_energy(capacity - self.current, descendants)

    def free_energy(self, capacity: float, branches: Sequence[Array]) -> float:
        """Return the free energy −T ln Z of the whole tree that a node joins, Eqs. 9 and 10.

        Parameters
        ----------
        capacity
            Λ of the node.
        branches
            Those of all its neighbours.

        Returns
        -------
        float
            The free energy, which tends to the least energy as T → 0.

        Examples
        --------
        A rich leaf gives 0.5 to a node that lacks 2, so that the energy is 1.1375.

        >>> link = Thermal(temperature=0.001, bandwidth=0.5, resistance=0.1)
        >>> round(link.free_energy(-2.0, [link.branch(5.0)]), 2)
        1.14
        """
        return float(self._free_energy(np.array([capacity]), branches)[0])

    def current_law(self, source: Array, target: Array) -> Array:
        """Return the law of a link's current: P(y) ∝ exp(−[F_source(y) + F_target(−y) + R y²/2]/T).

        Parameters
        ----------
        source, target
            The branches at its two ends.

        Returns
        -------
        ndarray
            The probability of each current in `current`, from source to target.

        Examples
        --------
        >>> link = Thermal(temperature=0.001, bandwidth=0.5, resistance=0.1)
        >>> round(float(link.current_law(link.branch(5.0), link.branch(-2.0)) @ link.current), 2)
        0.5
        """
        if self.points is None:
            return softmax(self._log_weight(source + target[::-1], *self._graded_grid))
        log_density = self._log_weight(source + target[::-1], self.current, np.ones(self.points))
        ends = np.ones(self.points)
        ends[[0, -1]] = 0.5
        law = softmax(log_density + np.log(ends))
        # Only a law that reaches a limit needs steps of order T.
        change_at_limits = np.abs(log_density[[0, -1]] - log_density[[1, -2]])
        change = change_at_limits[law[[0, -1]] > 1e-3].max(initial=0.0)
        if change > COARSEST:
            raise self._coarse_grid_error((self.points - 1) * change / COARSEST * 1.05)
        return law


def _shortage_cost(resource: Array) -> Array:
    """Return ψ = ξ²/2 for a node that is left with this resource, where ξ = max(−resource, 0)."""
    return np.minimum(resource, 0) ** 2 / 2
