"""Random numbers inside kernels (SplitMix64), with the state passed in as a one-element uint64 array."""

import numpy as np

from netalloc.kernels.jit import helper
from netalloc.util.arrays import Array


def new_state(rng: np.random.Generator) -> Array:
    """Draw from `rng` a starting state for the random numbers inside kernels."""
    return rng.integers(2**64, size=1, dtype=np.uint64)


@helper
def _next_bits(state: Array) -> np.uint64:
    """Advance the SplitMix64 state, and return 64 random bits."""
    z = state[0] + np.uint64(0x9E3779B97F4A7C15)
    state[0] = z
    z = (z ^ (z >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    z = (z ^ (z >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return z ^ (z >> np.uint64(31))


@helper
def uniform(state: Array) -> float:
    """Draw a random number uniformly from [0, 1)."""
    return np.int64(_next_bits(state) >> np.uint64(11)) * 2.0**-53  # type: ignore[return-value]


@helper
def below(state: Array, limit: int) -> int:
    """Draw a random integer uniformly from [0, limit)."""
    return int(uniform(state) * limit)


@helper
def shuffle(order: Array, state: Array) -> None:
    """Shuffle the array `order` in place (Fisher–Yates)."""
    for turn in range(len(order)):
        pick = np.uint64(turn + below(state, len(order) - turn))
        order[pick], order[turn] = order[turn], order[pick]


@helper
def shuffle_and_choose(order: Array, choice: Array, options: int, state: Array) -> None:
    """Shuffle `order` in place, and fill `choice` with random integers in [0, options).

    The two halves of one random number serve both draws.
    """
    count, half = np.uint64(len(order)), np.uint64(32)
    for turn in range(count):
        number = _next_bits(state)
        pick = turn + ((number >> half) * (count - turn) >> half)
        order[pick], order[turn] = order[turn], order[pick]
        choice[turn] = np.uint32(number) * np.uint64(options) >> half
