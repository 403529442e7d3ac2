"""A user's file as an ensemble. Planning imports this, so the reader is loaded only to draw a sample."""

from dataclasses import dataclass
from importlib import import_module
from typing import TYPE_CHECKING

import numpy as np

from netalloc.ensembles.kinds import Ensemble, sample_rng

if TYPE_CHECKING:
    from netalloc.network import Network


@dataclass(frozen=True)
class FromFile(Ensemble):
    """The one graph of a user's file. `nodes` is a guess from the file's size, for estimates only."""

    path: str
    content: str  # a digest
    kind = "file"
    home = "netalloc.user.topology"

    def rng(self, seed: int, index: int) -> np.random.Generator:
        return sample_rng(seed, {"content": self.content}, index)

    def draw(self, rng: np.random.Generator) -> "Network":
        return import_module(self.home).read_unchanged(self.path, self.content)

    @property
    def average_degree(self) -> float:
        return 4
