"""One checked instance of the allocation problem."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from netalloc.network import Network
from netalloc.util.arrays import Array, as_floats, require


@dataclass(frozen=True)
class Problem:
    """The values of links are one a link, or a single one for all."""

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
            problem = problem._directed(bandwidth if reverse_bandwidth is None else reverse_bandwidth, bias)
        return problem._within_reach()

    def _directed(self, reverse_bandwidth: ArrayLike, bias: ArrayLike | None) -> "Problem":
        reverse = _per_link(reverse_bandwidth, "reverse_bandwidth", self.network)
        require(reverse >= 0, reverse, "reverse_bandwidth", "zero or more")
        bias = _per_link(0.0 if bias is None else bias, "bias", self.network)
        require(np.abs(bias) < 1e100, bias, "bias", "finite")
        if not bias.any() and (reverse == self.bandwidth).all():
            return self
        return replace(
            self, reverse_bandwidth=self.each_link(reverse).copy(), bias=self.each_link(bias).copy()
        )

    def _within_reach(self) -> "Problem":
        """A supply beyond all that can flow leaves a surplus at any size, and must not set the scale."""
        scale = self.scale
        if self.bias is not None:
            # A bias can lower a potential by its own size, or by the current that it drives if that is less.
            scale = max(scale, float(np.minimum(self._driven, np.abs(self.bias)).max(initial=0.0)))
        if self.capacity.max(initial=0.0) <= 100 * scale:
            return self if scale == self.scale > 0 else replace(self, scale=scale or 1.0)
        capacity = np.minimum(self.capacity, 2 * self.largest_flow + scale or 1.0)
        return replace(self, capacity=capacity, scale=scale or 1.0)

    @property
    def _driven(self) -> Array:
        """The current that each link's bias alone would drive, at most."""
        if self.bias is None:
            return np.zeros(1)
        return np.minimum(
            np.abs(self.bias) / self.resistance, np.where(self.bias > 0, self.bandwidth, self.backward)
        )

    @property
    def largest_flow(self) -> float:
        """No optimal current is larger: each path of it ends at a demand or is driven by a bias."""
        return float(self._driven.sum() - np.minimum(self.capacity, 0).sum())

    @property
    def backward(self) -> Array:
        """The limit of −y."""
        return self.bandwidth if self.reverse_bandwidth is None else self.reverse_bandwidth

    @property
    def default_tolerance(self) -> float:
        """10⁻⁹, moved where needed to stay between 10⁻¹¹ and 10⁻⁹ of the scale."""
        driven = 0.0 if self.bias is None else 1e-13 * float(self._driven.max(initial=0.0))  # its rounding
        return max(1e-9 * min(self.scale, 1.0), 1e-11 * self.scale * self.steepest, driven * self.steepest)

    @property
    def steepest(self) -> float:
        """ψ″ at the largest demand: how far a potential moves with a shortage."""
        return 1 + 2 * self.shortage_anharmonicity * self.scale

    @property
    def largest_potential(self) -> float:
        """About the largest |μ|, which sets the size of its rounding errors."""
        return self.scale * self.steepest + self.friction

    @property
    def shortage_costs(self) -> tuple[float, float]:
        """a and v"""
        return self.friction, self.shortage_anharmonicity

    def drive(self, potential: Array) -> Array:
        """What pushes current from the source of each link to its target."""
        drop = potential[self.network.links[:, 0]] - potential[self.network.links[:, 1]]
        return drop if self.bias is None else drop + self.bias

    def drop_for(self, size: Array) -> Array:
        """Rφ′(|y|): the drive that a current of this size needs in each link."""
        return self.resistance * size * (1 + self.anharmonicity * size)

    def is_free(self, current: Array) -> Array:
        """Which currents lie strictly within their limits."""
        return (current < self.bandwidth) & (current > -self.backward)

    def each_link(self, values: Array) -> Array:
        count = self.network.n_links
        return values if values.shape == (count,) else np.broadcast_to(values, count)


def non_negative(value: float, name: str) -> float:
    if isinstance(value, float) and 0 <= value < np.inf:
        return float(value)
    number = as_floats(value, name)
    if number.ndim:
        raise ValueError(f"{name} must be one number, not of shape {number.shape}")
    require((number >= 0) & (number < np.inf), number, name, "finite and not negative")
    return float(number)


def _per_link(values: ArrayLike, name: str, network: Network) -> Array:
    array = as_floats(values, name)
    if array.shape not in [(), (network.n_links,)]:
        raise ValueError(f"{name} must be a number or have shape ({network.n_links},), not {array.shape}")
    return array
