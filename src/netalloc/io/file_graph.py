"""A user's file as an ensemble. Planning imports this, so the reader is loaded only to draw a sample."""

import hashlib
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Self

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
    is_stored = False

    @classmethod
    def at(cls, path: str) -> Self:
        try:
            content = Path(path).read_bytes()
        except OSError as error:
            raise ValueError(f"cannot read {path}: {error.strerror}") from None
        return cls(len(content) // 8 + 1, path, hashlib.sha256(content).hexdigest())

    def rng(self, seed: int, index: int) -> np.random.Generator:
        return sample_rng(seed, {"content": self.content}, index)

    def draw(self, rng: np.random.Generator) -> "Network":
        from netalloc.io.assembly.topology import read_unchanged

        return read_unchanged(self.path, self.content)

    @property
    def average_degree(self) -> float:
        return 4
