"""Define the keys of a study, and the cases and panels that they stand for."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import product
from typing import Annotated, Literal, NamedTuple, Self

from pydantic import BeforeValidator, model_validator

from netalloc.config.fields import (
    Bandwidth,
    Count,
    Curves,
    NonNegative,
    OneOrAxis,
    OneOrCurves,
    Positive,
    Real,
    Several,
    listed,
)
from netalloc.config.schema import Section
from netalloc.ensembles.kinds import kind_names
from netalloc.figures.sections import Recursion
from netalloc.figures.study.names import (
    GIVEN,
    LawName,
    Parameter,
    QuantityName,
    file_of,
    is_own,
    quantity_named,
)
from netalloc.measurements.own_code.function import Argument
from netalloc.measurements.quantities import QUANTITIES, Quantity
from netalloc.measurements.run import Costs
from netalloc.measurements.simulation import BandwidthRule

GRAPH_KEYS = "nodes", "connectivity", "exponent", "min_degree", "cutoff"
SWEPT = "bandwidth", "total_bandwidth"  # a list of these is swept within one run, and makes no cases
MAX_CASES = 2000
Scale = Literal["linear", "log"]


class Case(NamedTuple):
    """One combination of a study's values, which is simulated as one run. Bandwidths are swept within it."""

    graph: str
    nodes: int | None
    connectivity: float | None
    exponent: float | None
    min_degree: int | None
    cutoff: int | None
    capacity_law: str
    mean_capacity: float
    resistance: float
    friction: float | None
    anharmonicity: float | None
    shortage_anharmonicity: float | None
    method: str
    bandwidth_rule: BandwidthRule | None
    parameters: Mapping[str, Argument]

    def costs(self, common: Costs) -> Costs:
        """Return the config's `common` costs, with those that the study gives in their place."""
        own = {name: getattr(self, name) for name in vars(common)}
        return replace(common, **{name: value for name, value in own.items() if value is not None})

    def offered(self, common: Costs) -> dict[str, Argument]:
        """Return the case's values that an ensemble or a user's function gets if it has such an argument."""
        keys = {key: getattr(self, key) for key in (*GRAPH_KEYS, "mean_capacity", "resistance")}
        if self.connectivity and self.connectivity.is_integer():
            keys["connectivity"] = int(self.connectivity)
        return {key: value for key, value in keys.items() if value is not None} | vars(self.costs(common))


CASE_KEYS = Case._fields[:-1]


class Panel(NamedTuple):
    """One panel of a study's picture: its quantity, the list that gives its curves, and what is fixed."""

    quantity: Quantity
    curves: str | None  # the list that gives its curves
    fixed: dict[str, int]  # for each other list, the index of the value that it shows
    part: str | None = None  # which part a map shows, such as the idle links, if the quantity has several


def _without_nulls(values: object) -> object:
    """Drop the study's parameters that are null, so that a scenario can take a parameter away."""
    if not isinstance(values, dict):
        return {} if values is None else values
    return {name: value for name, value in values.items() if value is not None}


class Settings(Section):
    """The keys of one study in the config. A key that is given a list is varied."""

    graph: OneOrCurves[str] = "regular"
    nodes: OneOrAxis[Count] | None = None
    connectivity: OneOrAxis[Positive] | None = None
    exponent: OneOrAxis[Positive] | None = None
    min_degree: OneOrAxis[Count] | None = None
    cutoff: OneOrAxis[Count] | None = None
    capacity_law: OneOrCurves[LawName] = "gaussian"
    mean_capacity: OneOrAxis[Real] = 0
    resistance: OneOrAxis[Positive] = 0.1
    friction: OneOrAxis[NonNegative] | None = None
    anharmonicity: OneOrAxis[NonNegative] | None = None
    shortage_anharmonicity: OneOrAxis[NonNegative] | None = None
    method: OneOrCurves[Literal["newton", "price", "message_passing", "message_passing_forward"]] = "newton"
    bandwidth_rule: OneOrCurves[BandwidthRule] | None = None
    parameters: Annotated[dict[str, OneOrCurves[Parameter]], BeforeValidator(_without_nulls)] = {}
    bandwidth: OneOrAxis[Bandwidth] | None = None
    total_bandwidth: OneOrAxis[Bandwidth] | None = None
    samples: Count = 20
    keep_samples: bool = False
    recursion: Recursion | None = Recursion()
    x: str | None = None
    y: str | None = None
    xscale: Scale | None = None
    yscale: Scale | None = None
    show: Curves[QuantityName] = ["energy"]
    files: Several[str] = []

    @property
    def values(self) -> dict[str, Argument | list[Argument] | None]:
        """The value or list of every key and parameter that can be varied, in the order of the dimensions."""
        keys = {key: getattr(self, key) for key in CASE_KEYS}
        return keys | self.parameters | {key: getattr(self, key) for key in SWEPT}

    @property
    def lists(self) -> dict[str, list[Argument]]:
        """The keys and parameters that are given a list, with their values: the dimensions of the result."""
        return {key: values for key, values in self.values.items() if isinstance(values, list)}

    @property
    def across(self) -> str | None:
        """The key along the horizontal axis: `x`, or else the last list that is not `y`, if any."""
        return self.x or next((key for key in reversed(self.lists) if key != self.y), None)

    @property
    def quantities(self) -> list[Quantity]:
        """The quantities that `show` names."""
        return [*map(quantity_named, self.show)]

    def cases(self) -> list[Case]:
        """Return every combination of the study's values, bandwidths aside, in row-major order."""
        keys = product(*(listed(getattr(self, key)) for key in CASE_KEYS))
        parameters = product(*map(listed, self.parameters.values()))
        return [
            Case(*values, dict(zip(self.parameters, further, strict=True)))  # type: ignore[call-arg]
            for values, further in product(keys, parameters)
        ]

    def is_mapped(self, quantity: Quantity) -> bool:
        """Return whether `quantity` is drawn as a colour map over x and y, and not as curves."""
        return self.y is not None and not quantity.axis

    def panels(self) -> Iterator[Panel]:
        """Yield a panel for each quantity and each combination of the lists that are not axes or curves."""
        for quantity in self.quantities:
            others = [key for key in self.lists if key != self.across]
            parts: list[str | None] = [None]
            if quantity.axis:
                curves = self.across
            elif self.is_mapped(quantity):
                curves, others = None, [key for key in others if key != self.y]
                if quantity.parts:
                    parts = [*quantity.parts[1]]
            else:
                curves = others.pop(0) if others else None
            indices = [range(len(self.lists[key])) for key in others]
            for part, *places in product(parts, *indices):
                yield Panel(quantity, curves, dict(zip(others, places, strict=True)), part)  # type: ignore[arg-type]

    def own_functions(self) -> list[str]:
        """Return the names of the functions in the user's files that the study uses, as mine.py:gini."""
        return [
            name for name in (*listed(self.graph), *listed(self.capacity_law), *self.show) if file_of(name)
        ]

    def user_files(self) -> list[str]:
        """Return the paths of the network files, Python files and `files` that the study names, each once."""
        graphs = (name for name in listed(self.graph) if name not in kind_names())
        named = (name for name in (*graphs, *self.own_functions()) if not name.startswith(GIVEN))
        return [*dict.fromkeys([*(file_of(name) or name for name in named), *self.files])]

    @model_validator(mode="after")
    def _check_consistency(self) -> Self:
        """Raise ValueError if the study's keys contradict each other or make too many cases."""
        if self.bandwidth is not None and self.total_bandwidth is not None:
            raise ValueError("give bandwidth or total_bandwidth, not both")
        if self.bandwidth_rule is not None and self.total_bandwidth is None:
            raise ValueError("bandwidth_rule shares out a total_bandwidth, and none is given")
        functions = filter(is_own, (*listed(self.graph), *listed(self.capacity_law), *self.show))
        if self.files and not any(functions):
            raise ValueError("files names what your own functions read, and this study has none")
        self._check_names()
        self._check_axes()
        cases = math.prod(len(values) for key, values in self.lists.items() if key not in SWEPT)
        if cases > MAX_CASES:
            raise ValueError(f"its lists make {cases:,} combinations, and the limit is {MAX_CASES:,}")
        return self

    def _check_names(self) -> None:
        """Raise ValueError unless each parameter and user's quantity has a valid name that is still free.

        They become variables of the data, beside ours.
        """
        keys = type(self).model_fields
        if misplaced := [name for name in self.parameters if name in keys]:
            raise ValueError(
                f"{misplaced[0]} is a key of the study, so it cannot stand under parameters. "
                "Give it beside `graph`, or rename the argument."
            )
        taken = {*keys, "sample", "case", "bin", "row", "critical_bandwidth"}
        for ours in QUANTITIES.values():
            taken.add(ours.variable)
            if ours.axis:
                taken.add(ours.axis[0])
            if ours.parts:
                taken.add(ours.parts[0])
        own = [quantity_named(name).variable for name in self.show if name not in QUANTITIES]
        for name in (*self.parameters, *own):
            if not name.isidentifier():
                raise ValueError(f"{name!r} cannot be the name of an argument")
            if (
                name in taken
                or name.startswith("line_")
                or name.endswith(("_error", "_recursion", "_samples"))
            ):
                raise ValueError(f"the name {name} is taken in the data of a study; choose another")
            taken.add(name)

    def _check_axes(self) -> None:
        """Raise ValueError unless `x` and `y` name suitable lists, with positive values on a log scale."""
        for axis, key in ("x", self.x), ("y", self.y):
            if key is not None and key not in self.lists:
                has_list = ", ".join(self.lists) or "none has"
                raise ValueError(f"{axis} must be a key that has a list ({has_list}), not {key}")
        if self.y is not None and self.across in (None, self.y):
            raise ValueError("a map needs two lists, one for x and another for y")
        if self.y is not None and all(quantity.axis for quantity in self.quantities):
            raise ValueError("y asks for a map, but all that is shown has an axis of its own")
        for axis, scale, key in ("xscale", self.xscale, self.across), ("yscale", self.yscale, self.y):
            values = self.lists[key] if key and scale == "log" else []
            if wrong := [v for v in values if isinstance(v, str | bool) or not 0 < v < math.inf]:
                raise ValueError(f"{axis}: log needs positive, finite numbers, but {key} has {wrong[0]}")
