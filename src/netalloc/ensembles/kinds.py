"""Ensembles as values: what names a set of samples, and what follows from it without drawing one."""

import json
import math
from collections.abc import Mapping
from dataclasses import asdict, dataclass
from importlib import import_module
from typing import TYPE_CHECKING, Any, ClassVar

import numpy as np

from netalloc.arrays import Array
from netalloc.digests import digest

if TYPE_CHECKING:
    from netalloc.network import Network

BY_NAME = ("netalloc.ensembles.graphs",)


def sample_rng(seed: int, parameters: Mapping[str, object], index: int) -> np.random.Generator:
    name = int(digest(json.dumps(dict(parameters), sort_keys=True)), 16)
    return np.random.default_rng(np.random.SeedSequence(seed, spawn_key=(name, index)))


@dataclass(frozen=True)
class Ensemble:
    nodes: int
    kind: ClassVar[str]  # also the name of its function in `home`
    home: ClassVar[str] = "netalloc.ensembles.graphs"

    def __post_init__(self) -> None:
        # 3 and 3.0 must name the same samples.
        for name, wanted in type(self).__annotations__.items():
            if wanted is float:
                object.__setattr__(self, name, float(getattr(self, name)))

    @property
    def parameters(self) -> dict[str, object]:
        return {"kind": self.kind, **asdict(self)}

    @staticmethod
    def from_parameters(parameters: Mapping[str, Any]) -> "Ensemble":
        kinds = {kind.kind: kind for kind in Ensemble.__subclasses__()}
        return kinds[parameters["kind"]](**{key: v for key, v in parameters.items() if key != "kind"})

    def rng(self, seed: int, index: int) -> np.random.Generator:
        return sample_rng(seed, self.parameters, index)

    def draw(self, rng: np.random.Generator) -> "Network":
        return getattr(import_module(self.home), self.kind)(**asdict(self), rng=rng)

    def degree_law(self) -> Array | None:
        """P(c) for c = 0, 1, … if large graphs are trees nearby, as the recursion needs."""
        return None

    @property
    def average_degree(self) -> float:
        law = self.degree_law()
        assert law is not None
        return float(law @ np.arange(len(law)))

    @property
    def links(self) -> float:
        return self.nodes * self.average_degree / 2


def _poisson(mean: float, lowest: int) -> Array:
    counts = np.arange(int(mean + 12 * math.sqrt(mean) + 12))
    weight = np.cumsum(np.log(max(mean, 1e-300) / np.maximum(counts, 1)))
    weight = np.exp(weight - weight.max())
    return np.concatenate([np.zeros(lowest), weight / weight.sum()])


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

    def degree_law(self) -> Array:
        return 1.0 * (np.arange(self.connectivity + 1) == self.connectivity)

    @property
    def average_degree(self) -> float:
        return self.connectivity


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

    def degree_law(self) -> Array:
        return _poisson(self.connectivity, 0)

    @property
    def average_degree(self) -> float:
        return self.connectivity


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

    def degree_law(self) -> Array:
        return _poisson(self.mean_degree - self.min_degree, self.min_degree)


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

    def degree_law(self) -> Array:
        # An absurd cutoff must reach the refusal of its size, not fill the memory here.
        degrees = np.arange(self.min_degree, min(self.cutoff, self.min_degree + 10**6) + 1)
        weight = (degrees / self.min_degree) ** -self.exponent
        return np.concatenate([np.zeros(self.min_degree), weight / weight.sum()])

    def without_hubs(self) -> HubFree:
        """The control with the same minimum and mean degree."""
        return HubFree(self.nodes, self.min_degree, round(self.average_degree, 6))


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

    @property
    def average_degree(self) -> float:
        return self.min_degree * (2 - (self.min_degree + 1) / self.nodes)

    def without_hubs(self) -> HubFree:
        """The control with the same minimum and mean degree."""
        return HubFree(self.nodes, self.min_degree, round(self.average_degree, 6))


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

    def draw(self, rng: np.random.Generator) -> "Network":
        return import_module(self.home).lattice(self.nodes)

    @property
    def average_degree(self) -> float:
        return 4
