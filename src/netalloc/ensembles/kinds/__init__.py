"""Ensembles as values: what names a set of samples, and what follows from it without drawing one.

Each kind has a module here, of its own name, and that is all that registers it. Planning imports these
modules, so they import numba only to draw.
"""

import json
import math
from collections.abc import Mapping
from dataclasses import asdict, dataclass
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Any, ClassVar

import numpy as np

from netalloc.util.arrays import Array
from netalloc.util.digests import digest
from netalloc.util.lazy import on_first_use

if TYPE_CHECKING:
    from netalloc.ensembles.kinds.barabasi_albert import BarabasiAlbert
    from netalloc.ensembles.kinds.erdos_renyi import ErdosRenyi
    from netalloc.ensembles.kinds.hub_free import HubFree
    from netalloc.ensembles.kinds.lattice import Lattice
    from netalloc.ensembles.kinds.regular import Regular
    from netalloc.ensembles.kinds.scale_free import ScaleFree
    from netalloc.network import Network

__all__ = ["BarabasiAlbert", "ErdosRenyi", "HubFree", "Lattice", "Regular", "ScaleFree"]
__getattr__ = on_first_use(
    __name__,
    BarabasiAlbert="barabasi_albert",
    ErdosRenyi="erdos_renyi",
    HubFree="hub_free",
    Lattice="lattice",
    Regular="regular",
    ScaleFree="scale_free",
)
_KINDS: dict[str, type["Ensemble"]] = {}


def kind_names() -> list[str]:
    return sorted(path.stem for path in Path(__file__).parent.glob("[!_.]*.py") if path.stem.isidentifier())


def kind_named(name: str) -> type["Ensemble"]:
    if name not in _KINDS and name in kind_names():
        import_module(f"{__name__}.{name}")
    if name not in _KINDS:
        raise ValueError(f"no class in {__name__}.{name} has kind = {name!r}")
    return _KINDS[name]


def sample_rng(seed: int, parameters: Mapping[str, object], index: int) -> np.random.Generator:
    name = int(digest(json.dumps(dict(parameters), sort_keys=True)), 16)
    return np.random.default_rng(np.random.SeedSequence(seed, spawn_key=(name, index)))


@dataclass(frozen=True)
class Ensemble:
    """A kind has `draw`, and `degree_law` or else `average_degree`.

    A study makes it by its class method `checked`, whose signature gives the keys and their defaults.
    """

    nodes: int
    kind: ClassVar[str]
    title: ClassVar[str] = ""  # in a picture, if its kind reads badly
    is_stored: ClassVar[bool] = True  # whether the workflow keeps its samples, for which links must be sorted
    has_even_degrees: ClassVar[bool] = False  # whether, at large ⟨c⟩, every degree is close to ⟨c⟩

    def __init_subclass__(cls) -> None:
        if "kind" not in vars(cls):
            raise TypeError(f"the ensemble {cls.__name__} needs a `kind`, which is its name")
        _KINDS[cls.kind] = cls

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
        return kind_named(parameters["kind"])(**{key: v for key, v in parameters.items() if key != "kind"})

    def rng(self, seed: int, index: int) -> np.random.Generator:
        return sample_rng(seed, self.parameters, index)

    def draw(self, rng: np.random.Generator) -> "Network":
        raise NotImplementedError(f"the ensemble {self.kind} needs a method `draw`")

    def degree_law(self) -> Array | None:
        """P(c) for c = 0, 1, … if large graphs are trees nearby, as the recursion needs."""
        return None

    @property
    def average_degree(self) -> float:
        law = self.degree_law()
        if law is None:
            raise NotImplementedError(f"the ensemble {self.kind} needs `degree_law` or `average_degree`")
        return float(law @ np.arange(len(law)))

    @property
    def links(self) -> float:
        return self.nodes * self.average_degree / 2


def poisson_law(mean: float, lowest: int) -> Array:
    """Of degrees that are `lowest` plus a Poisson number of this mean."""
    counts = np.arange(int(mean + 12 * math.sqrt(mean) + 12))
    weight = np.cumsum(np.log(max(mean, 1e-300) / np.maximum(counts, 1)))
    weight = np.exp(weight - weight.max())
    return np.concatenate([np.zeros(lowest), weight / weight.sum()])
