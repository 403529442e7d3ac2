"""An ensemble whose only graph is the one in a user's file.

Planning imports this module, so the file readers are imported only where they are used.
"""

import hashlib
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Self

import numpy as np

from netalloc.ensembles.kinds import Ensemble, sample_rng
from netalloc.util.arrays import Array
from netalloc.util.outside import located

if TYPE_CHECKING:
    from netalloc.network import Network


@dataclass(frozen=True)
class FromFile(Ensemble):
    """The ensemble whose every sample has the graph in a user's file.

    `nodes` is a guess from the file's size, and serves for estimates only.
    """

    path: str
    content: str  # the SHA-256 digest of the file's bytes
    kind = "file"
    is_stored = False

    @classmethod
    def at(cls, path: str) -> Self:
        """Return the ensemble for the file at `path`, with the digest of the file's present content."""
        try:
            content = located(Path(path)).read_bytes()
        except OSError as error:
            raise ValueError(f"cannot read {path}: {error.strerror}") from None
        return cls(len(content) // 8 + 1, path, hashlib.sha256(content).hexdigest())

    def rng(self, seed: int, index: int) -> np.random.Generator:
        """Return the random generator of sample `index`. It depends on the file's content, not its path."""
        return sample_rng(seed, {"content": self.content}, index)

    def draw(self, rng: np.random.Generator) -> "Network":
        """Return the network in the file, which is the same for every sample."""
        from netalloc.io.assembly.topology import read_planned_network

        return read_planned_network(self.path, self.content)

    def remarks(self) -> list[str]:
        """Return the notes that `netalloc solve` would print on the file, as sentences for a figure."""
        from netalloc.io.assembly.topology import read_network_with_notes

        return [f"Note: {note}." for note in read_network_with_notes(self.path, self.content).notes]

    def bandwidths(self) -> Array:
        """Return each link's bandwidth, or raise ValueError unless they can be scaled to the mean 1."""
        from netalloc.io.assembly.topology import read_planned_bandwidths

        return read_planned_bandwidths(self.path, self.content)

    def bandwidth_heading(self) -> str | None:
        """Return the heading of a column in the file that seems to hold bandwidths, or None."""
        from netalloc.io.assembly.topology import bandwidth_heading

        return bandwidth_heading(self.path, self.content)

    @property
    def average_degree(self) -> float:
        """A fixed guess at the mean degree, since planning does not parse the file."""
        return 4
