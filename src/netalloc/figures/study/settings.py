"""The keys of a study, and the cases and panels that they stand for."""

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
    listed,
)
from netalloc.config.schema import Section
from netalloc.ensembles.kinds import kind_names
from netalloc.figures.sections import Recursion
from netalloc.figures.study.names import GIVEN, LawName, Parameter, QuantityName, file_of, quantity_named
from netalloc.measurements.own_code.function import Argument
from netalloc.measurements.quantities import QUANTITIES, Quantity
from netalloc.measurements.run import Costs
from netalloc.measurements.simulation import BandwidthRule

GRAPH_KEYS = "nodes", "connectivity", "exponent", "min_degree", "cutoff"
SWEPT = "bandwidth", "total_bandwidth"  # within one run
MAX_CASES = 2000
Scale = Literal["linear", "log"]


class Case(NamedTuple):
    """One value of each key."""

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
        """The config's, but for those that the study gives."""
        own = {name: getattr(self, name) for name in vars(common)}
        return replace(common, **{name: value for name, value in own.items() if value is not None})

    def offered(self, common: Costs) -> dict[str, Argument]:
        """The keys that a function gets if it names them."""
        keys = {key: getattr(self, key) for key in (*GRAPH_KEYS, "mean_capacity", "resistance")}
        if self.connectivity and self.connectivity.is_integer():
            keys["connectivity"] = int(self.connectivity)
        return {key: value for key, value in keys.items() if value is not None} | vars(self.costs(common))


CASE_KEYS = Case._fields[:-1]


class Panel(NamedTuple):
    quantity: Quantity
    curves: str | None  # the list that gives its curves
    fixed: dict[str, int]  # the place of its value in each other list
    part: str | None = None  # of a quantity that has several, on a map


def _without_nulls(values: object) -> object:
    """So that a scenario can take a parameter away."""
    if not isinstance(values, dict):
        return {} if values is None else values
    return {name: value for name, value in values.items() if value is not None}


class Settings(Section):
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

    @property
    def values(self) -> dict[str, Argument | list[Argument] | None]:
        """Of all that can be varied, in the order of the dimensions."""
        keys = {key: getattr(self, key) for key in CASE_KEYS}
        return keys | self.parameters | {key: getattr(self, key) for key in SWEPT}

    @property
    def lists(self) -> dict[str, list[Argument]]:
        """The dimensions of the result."""
        return {key: values for key, values in self.values.items() if isinstance(values, list)}

    @property
    def across(self) -> str | None:
        """The list along the horizontal axis."""
        return self.x or next((key for key in reversed(self.lists) if key != self.y), None)

    @property
    def quantities(self) -> list[Quantity]:
        return [*map(quantity_named, self.show)]

    def cases(self) -> list[Case]:
        keys = product(*(listed(getattr(self, key)) for key in CASE_KEYS))
        parameters = product(*map(listed, self.parameters.values()))
        return [
            Case(*values, dict(zip(self.parameters, further, strict=True)))  # type: ignore[call-arg]
            for values, further in product(keys, parameters)
        ]

    def is_mapped(self, quantity: Quantity) -> bool:
        return self.y is not None and not quantity.axis

    def panels(self) -> Iterator[Panel]:
        for quantity in self.quantities:
            others = [key for key in self.lists if key != self.across]
            parts: list[str | None] = [None]
            if quantity.axis:
                curves = self.across
            elif self.is_mapped(quantity):
                curves, others = None, [key for key in others if key != self.y]
                parts = [*quantity.parts[1]] if quantity.parts else parts
            else:
                curves = others.pop(0) if others else None
            for part, *places in product(parts, *(range(len(self.lists[key])) for key in others)):
                yield Panel(quantity, curves, dict(zip(others, places, strict=True)), part)  # type: ignore[arg-type]

    def own_functions(self) -> list[str]:
        return [
            name for name in (*listed(self.graph), *listed(self.capacity_law), *self.show) if file_of(name)
        ]

    def user_files(self) -> list[str]:
        graphs = (name for name in listed(self.graph) if name not in kind_names())
        named = (name for name in (*graphs, *self.own_functions()) if not name.startswith(GIVEN))
        return [*dict.fromkeys(file_of(name) or name for name in named)]

    @model_validator(mode="after")
    def _makes_sense(self) -> Self:
        if self.bandwidth is not None and self.total_bandwidth is not None:
            raise ValueError("give bandwidth or total_bandwidth, not both")
        if self.bandwidth_rule is not None and self.total_bandwidth is None:
            raise ValueError("bandwidth_rule shares out a total_bandwidth, and none is given")
        self._check_names()
        self._check_axes()
        if (cases := math.prod(len(v) for key, v in self.lists.items() if key not in SWEPT)) > MAX_CASES:
            raise ValueError(f"its lists make {cases:,} combinations, and the limit is {MAX_CASES:,}")
        return self

    def _check_names(self) -> None:
        """Parameters and the user's quantities become variables of the data, beside ours."""
        keys = type(self).model_fields
        if misplaced := [name for name in self.parameters if name in keys]:
            raise ValueError(
                f"{misplaced[0]} is a key of the study, so it cannot stand under parameters. "
                "Give it beside `graph`, or rename the argument."
            )
        taken = {*keys, "sample", "case", "bin", "row", "critical_bandwidth"}
        for ours in QUANTITIES.values():
            taken |= {ours.variable, *(each[0] for each in (ours.axis, ours.parts) if each)}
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
