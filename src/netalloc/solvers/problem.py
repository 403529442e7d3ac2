"""Check the input of one allocation problem, and hold it in the form that the solvers take."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from netalloc.network import Network
from netalloc.util.arrays import Array, as_floats, require


@dataclass(frozen=True)
class Problem:
    """One allocation problem: a network with its capacities, bandwidths and costs.

    An array of link values has one for each link, or a single one for all.
    """

    network: Network
    capacity: Array  # supplies are cut down to what could ever be drawn
    bandwidth: Array
    resistance: Array
    friction: float
    anharmonicity: float
    scale: float  # the largest demand, or current that a bias drives: the unit of tolerances
    reverse_bandwidth: Array | None = None  # this and `bias` are both None if no link has a direction
    bias: Array | None = None
    shortage_anharmonicity: float = 0.0

    @classmethod
    def checked(
        cls,
        network: Network,
        capacity: ArrayLike,
        bandwidth: ArrayLike,
        resistance: ArrayLike,
        friction: float = 0.0,
        anharmonicity: float = 0.0,
        reverse_bandwidth: ArrayLike | None = None,
        bias: ArrayLike | None = None,
        shortage_anharmonicity: float = 0.0,
    ) -> "Problem":
        """Build a Problem from a user's values, or raise a ValueError that names the bad one."""
        capacity = as_floats(capacity, "capacity")
        if capacity.shape != (network.n_nodes,):
            raise ValueError(f"capacity must have shape ({network.n_nodes},), not {capacity.shape}")
        demand = -float(capacity.min(initial=0.0))
        if not demand < 1e100:
            require(
                capacity > -1e100, capacity, "capacity", "a finite demand (below 1e100 in size) or a supply"
            )
        bandwidth = _per_link(bandwidth, "bandwidth", network)
        require(bandwidth >= 0, bandwidth, "bandwidth", "zero or more")
        resistance = _per_link(resistance, "resistance", network)
        require((resistance > 0) & (resistance < np.inf), resistance, "resistance", "positive and finite")
        costs = non_negative(friction, "friction"), non_negative(anharmonicity, "anharmonicity")
        cubic = non_negative(shortage_anharmonicity, "shortage_anharmonicity")
        problem = cls(
            network,
            capacity,
            bandwidth.flatten(),
            resistance.flatten(),
            *costs,
            demand,
            shortage_anharmonicity=cubic,
        )
        if reverse_bandwidth is not None or bias is not None:
            reverse = bandwidth if reverse_bandwidth is None else reverse_bandwidth
            problem = problem._with_directions(reverse, bias)
        return problem._with_capped_supplies()

    def _with_directions(self, reverse_bandwidth: ArrayLike, bias: ArrayLike | None) -> "Problem":
        """Return the problem with these reverse bandwidths and biases, checked and stored for every link.

        It is unchanged if they give no link a direction.
        """
        reverse = _per_link(reverse_bandwidth, "reverse_bandwidth", self.network)
        require(reverse >= 0, reverse, "reverse_bandwidth", "zero or more")
        bias = _per_link(0.0 if bias is None else bias, "bias", self.network)
        require(np.abs(bias) < 1e100, bias, "bias", "finite")
        if not bias.any() and (reverse == self.bandwidth).all():
            return self
        return replace(
            self, reverse_bandwidth=self.each_link(reverse).copy(), bias=self.each_link(bias).copy()
        )

    def _with_capped_supplies(self) -> "Problem":
        """Return the problem with its final scale, and with huge supplies cut down to what could be drawn.

        A supply beyond all that can flow leaves a surplus at any size, and must not set the scale.
        """
        scale = self.scale
        if self.bias is not None:
            # A bias can lower a potential by its own size, or by the current that it drives if that is less.
            scale = max(scale, float(np.minimum(self._bias_current, np.abs(self.bias)).max(initial=0.0)))
        if self.capacity.max(initial=0.0) <= 100 * scale:
            return self if scale == self.scale > 0 else replace(self, scale=scale or 1.0)
        capacity = np.minimum(self.capacity, (2 * self.largest_flow + scale) or 1.0)
        return replace(self, capacity=capacity, scale=scale or 1.0)

    @property
    def _bias_current(self) -> Array:
        """The largest current that each link's bias alone would drive."""
        if self.bias is None:
            return np.zeros(1)
        return np.minimum(
            np.abs(self.bias) / self.resistance, np.where(self.bias > 0, self.bandwidth, self.backward)
        )

    @property
    def largest_flow(self) -> float:
        """An upper bound on any optimal current: the total demand plus all that the biases drive.

        Each path of current ends at a demand or is driven by a bias.
        """
        return float(self._bias_current.sum() - np.minimum(self.capacity, 0).sum())

    @property
    def backward(self) -> Array:
        """The bandwidth from each link's target to its source, which is the limit of −y."""
        return self.bandwidth if self.reverse_bandwidth is None else self.reverse_bandwidth

    @property
    def default_tolerance(self) -> float:
        """The residual that counts as converged if the user gives no `tol`.

        It is 10⁻⁹, moved where needed to stay between 10⁻¹¹ and 10⁻⁹ of the scale.
        """
        # It must also stay above the rounding error of the currents that a bias drives.
        driven = 0.0 if self.bias is None else 1e-13 * float(self._bias_current.max(initial=0.0))
        return max(1e-9 * min(self.scale, 1.0), 1e-11 * self.scale * self.steepest, driven * self.steepest)

    @property
    def steepest(self) -> float:
        """The shortage cost's curvature ψ″ at the largest demand: how fast μ moves with a shortage."""
        return 1 + 2 * self.shortage_anharmonicity * self.scale

    @property
    def largest_potential(self) -> float:
        """An estimate of the largest |μ|, which sets the size of the potentials' rounding errors."""
        return self.scale * self.steepest + self.friction

    @property
    def shortage_costs(self) -> tuple[float, float]:
        """The two parameters of the shortage cost ψ: the friction a and the anharmonicity v."""
        return self.friction, self.shortage_anharmonicity

    def drive(self, potential: Array) -> Array:
        """Return what pushes current along each link: μ at its source less μ at its target, plus its bias."""
        drop = potential[self.network.links[:, 0]] - potential[self.network.links[:, 1]]
        return drop if self.bias is None else drop + self.bias

    def drop_for(self, size: Array) -> Array:
        """Return Rφ′(|y|), the drop in potential that a current of this size needs in each link."""
        return self.resistance * size * (1 + self.anharmonicity * size)

    def is_free(self, current: Array) -> Array:
        """Return which links are unsaturated: their currents lie strictly within their limits."""
        return (current < self.bandwidth) & (current > -self.backward)

    def each_link(self, values: Array) -> Array:
        """Return the values with one entry for each link, repeating a single value if need be."""
        count = self.network.n_links
        return values if values.shape == (count,) else np.broadcast_to(values, count)


def non_negative(value: float, name: str) -> float:
    """Return the value as a float, or raise ValueError unless it is one finite number, zero or more."""
    if isinstance(value, float) and 0 <= value < np.inf:
        return float(value)
    number = as_floats(value, name)
    if number.ndim:
        raise ValueError(f"{name} must be one number, not of shape {number.shape}")
    require((number >= 0) & (number < np.inf), number, name, "finite and not negative")
    return float(number)


def _per_link(values: ArrayLike, name: str, network: Network) -> Array:
    """Return the values as floats, or raise ValueError unless they are one number or one for each link."""
    array = as_floats(values, name)
    if array.shape not in [(), (network.n_links,)]:
        raise ValueError(f"{name} must be a number or have shape ({network.n_links},), not {array.shape}")
    return array
