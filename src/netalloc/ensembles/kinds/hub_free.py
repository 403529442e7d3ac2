"""An ensemble without hubs, which serves as a control for the ensembles that have them."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Self

import numpy as np

from netalloc.ensembles.kinds import Ensemble, poisson_law
from netalloc.util.arrays import Array

if TYPE_CHECKING:
    from netalloc.network import Network


@dataclass(frozen=True)
class HubFree(Ensemble):
    """Graphs whose degrees are a minimum plus a Poisson number. See `hub_free`.

    Parameters
    ----------
    nodes
        N.
    min_degree, mean_degree
        The least and the expected degree.

    Examples
    --------
    >>> HubFree(nodes=1000, min_degree=2, mean_degree=3).degree_law()[:4].round(3)
    array([0.   , 0.   , 0.368, 0.368])
    """

    min_degree: int
    mean_degree: float
    kind = "hub_free"
    title = "hub-free"

    @classmethod
    def checked(cls, nodes: int = 1000, min_degree: int = 3, *, mean_degree: float) -> Self:
        """Return the ensemble, or raise ValueError unless min_degree ≤ mean_degree < nodes."""
        if not min_degree <= mean_degree < nodes:
            raise ValueError(
                f"need min_degree ({min_degree}) ≤ mean_degree ({mean_degree:g}) < nodes ({nodes})"
            )
        return cls(nodes, min_degree, mean_degree)

    def draw(self, rng: np.random.Generator) -> "Network":
        """Draw one graph whose degrees are the minimum plus a Poisson number."""
        from netalloc.ensembles.graphs import hub_free

        return hub_free(self.nodes, self.min_degree, self.mean_degree, rng)

    def degree_law(self) -> Array:
        """Return the probabilities P(c) of the degrees c = 0, 1, …: Poisson's law, shifted by the minimum."""
        return poisson_law(self.mean_degree - self.min_degree, self.min_degree)
