"""The ensemble of Barabási–Albert graphs, grown by preferential attachment."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Self

import numpy as np

from netalloc.ensembles.kinds import Ensemble
from netalloc.ensembles.kinds.hub_free import HubFree

if TYPE_CHECKING:
    from netalloc.network import Network


@dataclass(frozen=True)
class BarabasiAlbert(Ensemble):
    """Graphs grown by preferential attachment. See `barabasi_albert`.

    Their degrees are correlated, so no law of degrees serves the recursion.

    Parameters
    ----------
    nodes
        N.
    min_degree
        The links that each new node brings.

    Examples
    --------
    >>> BarabasiAlbert(nodes=100, min_degree=2).links
    197.0
    """

    min_degree: int
    kind = "barabasi_albert"
    title = "Barabási–Albert"

    @classmethod
    def checked(cls, nodes: int = 1000, min_degree: int = 3) -> Self:
        """Return the ensemble, or raise ValueError if there are too few nodes for `min_degree`."""
        if min_degree >= nodes:
            raise ValueError(f"min_degree ({min_degree}) must be less than nodes ({nodes})")
        return cls(nodes, min_degree)

    def draw(self, rng: np.random.Generator) -> "Network":
        """Grow one graph by preferential attachment."""
        from netalloc.ensembles.graphs import barabasi_albert

        return barabasi_albert(self.nodes, self.min_degree, rng)

    @property
    def average_degree(self) -> float:
        return self.min_degree * (2 - (self.min_degree + 1) / self.nodes)

    def without_hubs(self) -> HubFree:
        """Return a control ensemble without hubs that has the same size, minimum and mean degree."""
        return HubFree(self.nodes, self.min_degree, round(self.average_degree, 6))
