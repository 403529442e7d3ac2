"""The cost functions. The helpers are for use inside kernels.

Transport costs R φ(y) with φ = y²/2 + u|y|³/3; shortage costs ψ(ξ) = aξ + ξ²/2 + vξ³/3. The paper's
figures have anharmonicities u = v = 0 and friction a = 0.
"""

import math

import numpy as np

from netalloc.kernels.jit import helper
from netalloc.util.arrays import Array


@helper
def transport_cost(current: float, anharmonicity: float) -> float:
    """φ(y)"""
    return current * current * (0.5 + anharmonicity * abs(current) * (1 / 3))


@helper
def transport_slope(current: float, anharmonicity: float) -> float:
    """φ′(y)"""
    return current * (1.0 + anharmonicity * abs(current))


@helper
def transport_curvature(current: float, anharmonicity: float) -> float:
    """φ″(y)"""
    return 1.0 + 2.0 * anharmonicity * abs(current)


@helper
def free_current(drive: float, anharmonicity: float) -> float:
    """The inverse of φ′: the current of Eq. 8 at drive = Δμ/R, before the bandwidth limits it."""
    if anharmonicity == 0.0:
        return drive
    return 2.0 * drive / (1.0 + math.sqrt(1.0 + 4.0 * anharmonicity * abs(drive)))


@helper
def limited(current: float, bandwidth: float, reverse_bandwidth: float) -> float:
    # Each line is one instruction; min and max take three, to treat NaN their way.
    current = bandwidth if bandwidth < current else current
    return -reverse_bandwidth if -reverse_bandwidth > current else current


@helper
def shortage_cost(shortage: float, friction: float, anharmonicity: float) -> float:
    """ψ(ξ)"""
    return shortage * (friction + shortage * (0.5 + anharmonicity * shortage * (1 / 3)))


@helper
def accepted_shortage(potential: float, friction: float, anharmonicity: float) -> float:
    """The shortage a node settles for at potential μ: ψ′(ξ) = −μ, or none while −μ is below the friction."""
    return free_current(max(-potential - friction, 0.0), anharmonicity)


def shortage_price(shortage: Array, friction: float, anharmonicity: float) -> Array:
    """−μ of nodes with these shortages: ψ′(ξ), or 0 where there is none."""
    return shortage * (1.0 + anharmonicity * shortage) + friction * (shortage > 0)


def shortage_at(potential: Array, friction: float, anharmonicity: float) -> Array:
    """`accepted_shortage` of many nodes."""
    drive = np.maximum(-potential - friction, 0.0)
    return 2.0 * drive / (1.0 + np.sqrt(1.0 + 4.0 * anharmonicity * drive)) if anharmonicity else drive
