"""A graph, a law of capacities and a quantity of one's own. docs/own-functions.md uses them."""

import networkx as nx
import numpy as np

from netalloc import Network, Solution


def small_world(nodes: int, rng: np.random.Generator, rewiring: float) -> nx.Graph:
    """A ring on which each node has four neighbours, with a share of its links moved at random."""
    return nx.watts_strogatz_graph(nodes, 4, rewiring, seed=rng)


def student(nodes: int, rng: np.random.Generator, freedom: float = 5) -> np.ndarray:
    """Λ − ⟨Λ⟩ from Student's law, scaled to a variance of 1."""
    return rng.standard_t(freedom, nodes) * np.sqrt((freedom - 2) / freedom)


def gini(network: Network, capacity: np.ndarray, solution: Solution) -> float:
    """How unequally the shortage is shared: 0 if all lack the same, and near 1 if one node lacks it all."""
    shortage, n = np.sort(solution.shortage), network.n_nodes
    return (2 * np.arange(1, n + 1) - n - 1) @ shortage / (n * shortage.sum())
