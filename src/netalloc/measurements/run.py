"""A run: all that decides what is measured on each sample. Equal runs are solved once, whoever asks."""

import json
from collections.abc import Callable
from dataclasses import asdict, dataclass, fields, replace
from functools import cached_property
from importlib import import_module
from typing import TYPE_CHECKING, Any, ClassVar

from netalloc.ensembles.kinds import Ensemble
from netalloc.measurements.record import Record
from netalloc.util.digests import code_digest

if TYPE_CHECKING:
    from netalloc.ensembles.samples import Sample

Draw = Callable[[], "Sample"]  # gives the sample of `Run.graphs` that is being measured
# These are imported by name, so that only the runs that use them depend on their code.
OWN_FUNCTIONS = "netalloc.measurements.own_code.function"
ESTIMATES = "netalloc.measurements.estimates"  # only planning uses these
_USERS_KINDS = {"file": "netalloc.io.file_graph", "own": "netalloc.measurements.own_code.graph"}


@dataclass(frozen=True)
class Costs:
    friction: float = 0.0
    anharmonicity: float = 0.0
    shortage_anharmonicity: float = 0.0

    @property
    def quadratic(self) -> bool:
        return not (self.friction or self.anharmonicity or self.shortage_anharmonicity)

    @property
    def in_words(self) -> str:
        """Those that are not 0, as a remark under a figure."""
        parts = [f"{name.replace('_', ' ')} {value:g}" for name, value in asdict(self).items() if value]
        return f"{', '.join(parts).capitalize()}." if parts else ""


@dataclass(frozen=True)
class Population:
    """The size of one sample of the recursion."""

    members: int
    generations: int


@dataclass(frozen=True, kw_only=True)
class Run:
    seed: int
    tolerance: float
    costs: Costs
    method: str = "newton"
    VARIABLES: ClassVar[dict[str, str]] = {
        "sample": "index of the sample in its ensemble",
        "bandwidth": "bandwidth of a link, W",
        "error_bound": "certified error bound of the solve",
    }

    def measure(self, index: int, draw: Draw) -> Record:
        raise NotImplementedError

    @property
    def graphs(self) -> Ensemble | None:
        """The ensemble whose samples are drawn."""
        return None

    @property
    def pointwise_key(self) -> str | None:
        """The field that holds its sweep, if the record at each value is the same in any other sweep."""
        keys = vars(type(self)).get(
            "POINTWISE", ()
        )  # a subclass may look at the whole sweep, so none inherits
        return next((key for key in keys if isinstance(getattr(self, key), tuple)), None)

    def with_sweep(self, values: tuple[float, ...]) -> "Run":
        assert self.pointwise_key
        return replace(self, **{self.pointwise_key: values})  # type: ignore[arg-type]

    def seconds(self) -> float:
        """A guess of the time that a sample takes."""
        return float(import_module(ESTIMATES).estimate(self).seconds)

    def working_bytes(self) -> float:
        """Memory in use while one sample is measured."""
        return float(import_module(ESTIMATES).estimate(self).working_bytes)

    def stored_bytes(self) -> float:
        """Memory that one sample's record takes."""
        return float(import_module(ESTIMATES).estimate(self).stored_bytes)

    @property
    def modules(self) -> tuple[str, ...]:
        """The code that the results depend on, with all that it imports."""
        solver = f"netalloc.solvers.{self.method}"
        return (
            type(self).__module__,
            solver,
            *([type(self.graphs).__module__, "netalloc.ensembles.samples"] if self.graphs else []),
        )

    def descriptions(self) -> dict[str, str]:
        kinds = type(self).__mro__[::-1]
        return {name: text for kind in kinds for name, text in getattr(kind, "VARIABLES", {}).items()}

    @cached_property
    def parameters(self) -> dict[str, Any]:
        """As JSON holds it."""
        kind = type(self)
        plain: dict[str, Any] = {
            "experiment": kind.__name__.lower(),
            "class": f"{kind.__module__}.{kind.__name__}",
        }
        values = {field.name: getattr(self, field.name) for field in fields(self)}
        plain |= {name: _plain(value) for name, value in values.items() if value is not None}
        return plain | {"code": code_digest(*self.modules)}

    @cached_property
    def json(self) -> str:
        return json.dumps(self.parameters, sort_keys=True)

    @staticmethod
    def from_parameters(parameters: dict[str, Any]) -> "Run":
        module, name = parameters["class"].rsplit(".", 1)
        kind = getattr(import_module(module), name)
        values = {
            field.name: _frozen(parameters[field.name]) for field in fields(kind) if field.name in parameters
        }
        values["costs"] = Costs(**values["costs"])
        if "population" in values:
            values["population"] = Population(**values["population"])
        if "ensemble" in values:
            if values["ensemble"]["kind"] in _USERS_KINDS:
                import_module(_USERS_KINDS[values["ensemble"]["kind"]])
            values["ensemble"] = {key: _frozen(value) for key, value in values["ensemble"].items()}
            values["ensemble"] = Ensemble.from_parameters(values["ensemble"])
        return kind(**values)

    @property
    def label(self) -> str:
        """The readable part of its folder's name."""
        known = self.parameters | self.parameters.get("ensemble", {})
        labels = {"experiment": "", "method": "", "nodes": "N", "connectivity": "c", "mean_capacity": "mean"}
        if not self.graphs:
            del labels["nodes"]
        return "_".join(f"{label}{known[key]}" for key, label in labels.items() if key in known)


def _plain(value: object) -> object:
    if isinstance(value, Costs | Population):
        return asdict(value)
    if isinstance(value, tuple):
        return tuple(map(_plain, value))
    return getattr(value, "parameters", value)  # of an ensemble, or of a user's function


def _frozen(value: Any) -> Any:
    if isinstance(value, dict) and "own_function" in value:
        return import_module(OWN_FUNCTIONS).OwnFunction.from_parameters(value)
    return tuple(map(_frozen, value)) if isinstance(value, list) else value
