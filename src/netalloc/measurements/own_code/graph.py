"""A user's function as an ensemble."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from netalloc.ensembles.kinds import Ensemble, sample_rng
from netalloc.measurements.own_code.function import OwnFunction

if TYPE_CHECKING:
    from netalloc.network import Network


@dataclass(frozen=True)
class OwnGraph(Ensemble):
    function: OwnFunction
    kind = "own"
    is_stored = False

    @property
    def parameters(self) -> dict[str, object]:
        return {"kind": self.kind, "nodes": self.nodes, "function": self.function.parameters}

    def rng(self, seed: int, index: int) -> np.random.Generator:
        """Whatever its name, file or arguments, so that Python and the workflow draw the same samples."""
        return sample_rng(seed, {"kind": self.kind, "nodes": self.nodes}, index)

    def draw(self, rng: np.random.Generator) -> "Network":
        return self.function.network(self.nodes, rng)

    @property
    def average_degree(self) -> float:
        """A guess, for estimates of time and memory only."""
        return 6
