"""The periodic square lattice as an ensemble."""

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING, Self

import numpy as np

from netalloc.ensembles.kinds import Ensemble

if TYPE_CHECKING:
    from netalloc.network import Network


@dataclass(frozen=True)
class Lattice(Ensemble):
    """The periodic square lattice. Its samples differ only in their capacities. See `lattice`.

    Parameters
    ----------
    nodes
        N, a square number of 9 or more.

    Examples
    --------
    >>> Lattice(nodes=9).links
    18.0
    """

    kind = "lattice"

    @classmethod
    def checked(cls, nodes: int = 1024) -> Self:
        """Return the ensemble, or raise ValueError unless `nodes` is a square number of 9 or more."""
        if nodes < 9 or math.isqrt(nodes) ** 2 != nodes:
            raise ValueError(f"a lattice needs a square number of nodes, 9 or more, not {nodes}")
        return cls(nodes)

    def draw(self, rng: np.random.Generator) -> "Network":
        """Return the lattice, which is the same for every sample."""
        from netalloc.ensembles.graphs import lattice

        return lattice(self.nodes)

    @property
    def average_degree(self) -> float:
        return 4
