"""One checked instance of the allocation problem."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from netalloc.arrays import Array, as_floats, require
from netalloc.network import Network, as_network


@dataclass(frozen=True)
class Problem:
    """`bandwidth` and `resistance` hold one value a link, or a single value for all."""

    network: Network
    capacity: Array
    bandwidth: Array
    resistance: Array
    friction: float
    anharmonicity: float
    scale: float  # the largest |Λ|, the unit of tolerances

    @classmethod
    def checked(
        cls,
        network: Any,
        capacity: Any,
        bandwidth: Any,
        resistance: Any,
        friction: Any = 0.0,
        anharmonicity: Any = 0.0,
    ) -> "Problem":
        network = as_network(network)
        capacity = as_floats(capacity, "capacity")
        if capacity.shape != (network.n_nodes,):
            raise ValueError(f"capacity must have shape ({network.n_nodes},), not {capacity.shape}")
        size = np.abs(capacity)
        require(size < 1e100, capacity, "capacity", "finite (below 1e100 in size)")
        bandwidth = _per_link(bandwidth, "bandwidth", network)
        require(bandwidth >= 0, bandwidth, "bandwidth", "zero or more")
        resistance = _per_link(resistance, "resistance", network)
        require((resistance > 0) & (resistance < np.inf), resistance, "resistance", "positive and finite")
        return cls(
            network,
            capacity,
            bandwidth.flatten(),
            resistance.flatten(),
            non_negative(friction, "friction"),
            non_negative(anharmonicity, "anharmonicity"),
            float(size.max(initial=0.0)) or 1.0,
        )

    @property
    def default_tolerance(self) -> float:
        """10⁻⁹, moved where needed to stay between 10⁻¹¹ and 10⁻⁹ of the largest |Λ|."""
        return max(1e-9 * min(self.scale, 1.0), 1e-11 * self.scale)

    def drop_for(self, size: Array) -> Array:
        """Rφ′(|y|): the drop in potential that drives a current of this size through each link."""
        return self.resistance * size * (1 + self.anharmonicity * size)

    def each_link(self, values: Array) -> Array:
        return np.broadcast_to(values, self.network.n_links)


def non_negative(value: Any, name: str) -> float:
    if isinstance(value, float) and 0 <= value < np.inf:
        return float(value)
    number = as_floats(value, name)
    if number.ndim:
        raise ValueError(f"{name} must be one number, not of shape {number.shape}")
    require((number >= 0) & (number < np.inf), number, name, "finite and not negative")
    return float(number)


def _per_link(values: Any, name: str, network: Network) -> Array:
    array = as_floats(values, name)
    if array.shape not in [(), (network.n_links,)]:
        raise ValueError(f"{name} must be a number or have shape ({network.n_links},), not {array.shape}")
    return array
