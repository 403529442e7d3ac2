"""The ensemble of Erdős–Rényi graphs, whose links are independent."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Self

import numpy as np

from netalloc.ensembles.kinds import Ensemble, poisson_law
from netalloc.util.arrays import Array

if TYPE_CHECKING:
    from netalloc.network import Network


@dataclass(frozen=True)
class ErdosRenyi(Ensemble):
    """Graphs whose pairs of nodes are linked independently. See `erdos_renyi`.

    Parameters
    ----------
    nodes, connectivity
        N, and the expected degree.

    Examples
    --------
    The degrees follow Poisson's law.

    >>> ErdosRenyi(nodes=1000, connectivity=1).degree_law()[:3].round(3)
    array([0.368, 0.368, 0.184])
    """

    connectivity: float
    kind = "erdos_renyi"
    title = "Erdős–Rényi"
    has_even_degrees = True

    @classmethod
    def checked(cls, nodes: int = 1000, connectivity: float = 3) -> Self:
        """Return the ensemble, or raise ValueError if there are too few nodes for the connectivity."""
        if connectivity > nodes - 1:
            raise ValueError(f"connectivity ({connectivity:g}) must be less than nodes ({nodes})")
        return cls(nodes, connectivity)

    def draw(self, rng: np.random.Generator) -> "Network":
        """Draw one graph with independent links."""
        from netalloc.ensembles.graphs import erdos_renyi

        return erdos_renyi(self.nodes, self.connectivity, rng)

    def degree_law(self) -> Array:
        """Return the Poisson probabilities P(c) of the degrees c = 0, 1, …"""
        return poisson_law(self.connectivity, 0)

    @property
    def average_degree(self) -> float:
        return self.connectivity
