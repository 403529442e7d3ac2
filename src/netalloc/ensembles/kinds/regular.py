"""The ensemble of random regular graphs, which the paper uses."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Self

import numpy as np

from netalloc.ensembles.kinds import Ensemble
from netalloc.util.arrays import Array

if TYPE_CHECKING:
    from netalloc.network import Network


@dataclass(frozen=True)
class Regular(Ensemble):
    """Random graphs in which every node has c links, as in the paper. See `regular`.

    Parameters
    ----------
    nodes, connectivity
        N and c.

    Examples
    --------
    >>> Regular(nodes=1000, connectivity=3).links
    1500.0
    """

    connectivity: int
    kind = "regular"
    has_even_degrees = True

    @classmethod
    def checked(cls, nodes: int = 1000, connectivity: int = 3) -> Self:
        """Return the ensemble, or raise ValueError if no regular graph has this size and connectivity."""
        if connectivity != int(connectivity):
            raise ValueError(f"a regular graph needs a whole connectivity, not {connectivity:g}")
        require_regular(nodes, connectivity)
        return cls(nodes, connectivity)

    def draw(self, rng: np.random.Generator) -> "Network":
        """Draw one random regular graph."""
        from netalloc.ensembles.graphs import regular

        return regular(self.nodes, self.connectivity, rng)

    def degree_law(self) -> Array:
        """Return the probabilities P(c) of the degrees c = 0, 1, …: 1 at the connectivity, and 0 below it."""
        return (np.arange(self.connectivity + 1) == self.connectivity).astype(float)

    @property
    def average_degree(self) -> float:
        return self.connectivity


def require_regular(nodes: int, connectivity: int, key: str = "nodes") -> None:
    """Raise ValueError unless a regular graph of this size and connectivity exists.

    `key` is what the message calls the number of nodes.
    """
    if connectivity >= nodes:
        raise ValueError(f"connectivity ({connectivity}) must be less than {key} ({nodes})")
    if nodes * connectivity % 2:
        raise ValueError(f"{key} × connectivity must be even, but {nodes} × {connectivity} is odd")
