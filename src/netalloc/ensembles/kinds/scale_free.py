"""The ensemble of scale-free graphs with uncorrelated degrees."""

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING, Self

import numpy as np

from netalloc.ensembles.kinds import Ensemble
from netalloc.ensembles.kinds.hub_free import HubFree
from netalloc.util.arrays import Array

if TYPE_CHECKING:
    from netalloc.network import Network


@dataclass(frozen=True)
class ScaleFree(Ensemble):
    """Graphs with uncorrelated degrees from P(c) ∝ c^−γ. See `scale_free`.

    Parameters
    ----------
    nodes, exponent
        N and γ.
    min_degree, cutoff
        The least and the largest possible degree.

    Examples
    --------
    >>> ScaleFree(nodes=1000, exponent=2, min_degree=1, cutoff=2).degree_law()
    array([0. , 0.8, 0.2])
    """

    exponent: float
    min_degree: int
    cutoff: int
    kind = "scale_free"
    title = "scale-free"

    @classmethod
    def checked(
        cls, nodes: int = 1000, exponent: float = 3, min_degree: int = 3, cutoff: int | None = None
    ) -> Self:
        """Return the ensemble, or raise ValueError unless min_degree ≤ cutoff < nodes.

        The cutoff defaults to √N, rounded down.
        """
        highest = cutoff or math.isqrt(nodes)
        if not min_degree <= highest < nodes:
            raise ValueError(f"need min_degree ({min_degree}) ≤ cutoff ({highest}) < nodes ({nodes})")
        return cls(nodes, exponent, min_degree, highest)

    def draw(self, rng: np.random.Generator) -> "Network":
        """Draw one scale-free graph with uncorrelated degrees."""
        from netalloc.ensembles.graphs import scale_free

        return scale_free(self.nodes, self.exponent, self.min_degree, self.cutoff, rng)

    def degree_law(self) -> Array:
        """Return the probabilities P(c) of the degrees c = 0, 1, …: c^−γ from the minimum to the cutoff."""
        # An absurd cutoff must reach the refusal of its size, not fill the memory here.
        degrees = np.arange(self.min_degree, min(self.cutoff, self.min_degree + 10**6) + 1)
        weight = (degrees / self.min_degree) ** -self.exponent
        return np.concatenate([np.zeros(self.min_degree), weight / weight.sum()])

    def without_hubs(self) -> HubFree:
        """Return a control ensemble without hubs that has the same size, minimum and mean degree."""
        return HubFree(self.nodes, self.min_degree, round(self.average_degree, 6))
