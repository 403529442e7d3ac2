"""The costs of transport and of shortage, with their derivatives and the inverses of those.

Transport costs R φ(y) with φ = y²/2 + u|y|³/3; shortage costs ψ(ξ) = aξ + ξ²/2 + vξ³/3. The paper's figures
have anharmonicities u = v = 0 and friction a = 0. Kernels can call the functions marked `helper`.
"""

import math

import numpy as np

from netalloc.kernels.jit import helper
from netalloc.util.arrays import Array


@helper
def transport_cost(current: float, anharmonicity: float) -> float:
    """Return φ(y), the cost of carrying a current along a link of unit resistance."""
    return current * current * (0.5 + anharmonicity * abs(current) * (1 / 3))


@helper
def transport_slope(current: float, anharmonicity: float) -> float:
    """Return φ′(y), the marginal cost of carrying a current along a link of unit resistance."""
    return current * (1.0 + anharmonicity * abs(current))


@helper
def transport_curvature(current: float, anharmonicity: float) -> float:
    """Return φ″(y), the second derivative of the transport cost with respect to the current."""
    return 1.0 + 2.0 * anharmonicity * abs(current)


@helper
def free_current(drive: float, anharmonicity: float) -> float:
    """Return the current that drive = Δμ/R would push through a link of unlimited bandwidth.

    This is the inverse of φ′, as in Eq. 8.
    """
    if anharmonicity == 0.0:
        return drive
    return 2.0 * drive / (1.0 + math.sqrt(1.0 + 4.0 * anharmonicity * abs(drive)))


@helper
def limited(current: float, bandwidth: float, reverse_bandwidth: float) -> float:
    """Return the current, clipped to the range from −reverse_bandwidth to bandwidth."""
    # Each line compiles to one instruction; min and max would take three, because of how they treat NaN.
    current = bandwidth if bandwidth < current else current
    return -reverse_bandwidth if -reverse_bandwidth > current else current


@helper
def shortage_cost(shortage: float, friction: float, anharmonicity: float) -> float:
    """Return ψ(ξ), the cost to a node of leaving this much of its demand unmet."""
    return shortage * (friction + shortage * (0.5 + anharmonicity * shortage * (1 / 3)))


@helper
def accepted_shortage(potential: float, friction: float, anharmonicity: float) -> float:
    """Return the shortage ξ that a node settles for at the potential μ.

    It solves ψ′(ξ) = −μ, and is 0 while −μ is below the friction.
    """
    return free_current(max(-potential - friction, 0.0), anharmonicity)


def shortage_price(shortage: Array, friction: float, anharmonicity: float) -> Array:
    """Return the price −μ of nodes with these shortages: the marginal cost ψ′(ξ), or 0 where ξ = 0."""
    return shortage * (1.0 + anharmonicity * shortage) + friction * (shortage > 0)


def shortage_at(potential: Array, friction: float, anharmonicity: float) -> Array:
    """Return the shortage that each node settles for at its potential: `accepted_shortage` for arrays."""
    drive = np.maximum(-potential - friction, 0.0)
    return 2.0 * drive / (1.0 + np.sqrt(1.0 + 4.0 * anharmonicity * drive)) if anharmonicity else drive
