"""The mean potential in bins of capacity."""

import numpy as np

from netalloc.measurements.record import Record, arrays
from netalloc.util.arrays import Array

BINS, WIDTH = 36, 0.25
VARIABLES = {
    "capacity_offset": f"centre of a bin of Lambda - <Lambda>, {WIDTH} wide",
    "profile": "mean potential of the nodes in a bin of capacity",
    "profile_capacity": "mean capacity of the nodes in that bin",
}


def profile(capacity: Array, potential: Array, mean_capacity: float) -> Record:
    """Return a record of the mean potential and mean capacity in bins of Λ − ⟨Λ⟩; NaN in an empty bin."""
    # One further bin at each end takes the capacities out of range, and is dropped.
    place = np.clip((capacity - mean_capacity) / WIDTH + BINS / 2 + 1, 0, BINS + 1).astype(np.intp)
    counts, *sums = (np.bincount(place, values, BINS + 2)[1:-1] for values in (None, potential, capacity))
    means = np.array(sums) / np.where(counts > 0, counts, np.nan)
    centres = WIDTH * (np.arange(BINS) - (BINS - 1) / 2)
    return arrays("capacity_offset", capacity_offset=centres, profile=means[0], profile_capacity=means[1])
