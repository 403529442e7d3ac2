"""Bandwidths that follow the degrees, and the shortage by degree. docs/own-functions.md uses them."""

import numpy as np

from netalloc import Network, Solution


def by_degree(network: Network, rng: np.random.Generator, alpha: float) -> np.ndarray:
    """Return the weight (c_i c_j)^α of each link."""
    return network.degree[network.links].prod(axis=1, dtype=float) ** alpha


def lack(network: Network, capacity: np.ndarray, solution: Solution) -> dict[int, float]:
    """Return the mean shortage of the nodes with 2 or 3 links, with 4 to 7, with 8 to 15, and so on."""
    least = 2 ** np.log2(network.degree).astype(int)
    return {degree: solution.shortage[least == degree].mean() for degree in np.unique(least)}
