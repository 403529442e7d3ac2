"""Define the keys of a study, and the cases that they stand for."""

import math
from collections.abc import Mapping
from itertools import product
from typing import Annotated, Literal, NamedTuple, Self

from pydantic import BeforeValidator, model_validator

from netalloc.config.fields import Count, Curves, OneOrCurves, Several, listed
from netalloc.config.function_names import GIVEN, file_of, is_own
from netalloc.config.model_keys import KEYS, Model
from netalloc.ensembles.kinds import kind_names
from netalloc.figures.sections import Recursion
from netalloc.figures.study.names import (
    FunctionName,
    Label,
    Parameter,
    QuantityName,
    curve_axis,
    quantity_named,
    short_name,
)
from netalloc.measurements.own_code.function import Argument
from netalloc.measurements.quantities import QUANTITIES, Quantity, own_quantity
from netalloc.measurements.run import Costs
from netalloc.util.text import closest_match

GRAPH_KEYS = [name for name, key in KEYS.items() if key.is_of_graph]
SWEPT = [name for name, key in KEYS.items() if key.is_swept]
CASE_KEYS = [name for name in KEYS if name not in SWEPT]
TAKE_FUNCTIONS = [*(name for name, key in KEYS.items() if key.role), "show", "derived"]
MAX_CASES = 2000
Scale = Literal["linear", "log"]


class Case(NamedTuple):
    """One combination of a study's values, which is simulated as one run. Bandwidths are swept within it."""

    keys: Mapping[str, Argument]  # the keys of the model that have a value
    parameters: Mapping[str, Argument]

    @property
    def graph(self) -> str:
        return str(self.keys["graph"])

    @property
    def capacity_law(self) -> str:
        return str(self.keys["capacity_law"])

    @property
    def mean_capacity(self) -> float:
        return float(self.keys["mean_capacity"])

    def costs(self, common: Costs) -> Costs:
        """Return the config's `common` costs, with those that the study gives in their place."""
        return Costs(**{name: float(self.keys.get(name, usual)) for name, usual in vars(common).items()})

    def offered(self, common: Costs) -> dict[str, Argument]:
        """Return the case's values that an ensemble or a user's function gets if it has such an argument."""
        values = {**self.keys, **vars(self.costs(common))}
        if "connectivity" in values and float(values["connectivity"]).is_integer():
            values["connectivity"] = int(values["connectivity"])
        return {name: value for name, value in values.items() if KEYS[name].is_offered or name in GRAPH_KEYS}


def _without_nulls(values: object) -> object:
    """Drop the parameters or labels that are null, so that a scenario can take one away."""
    if not isinstance(values, dict):
        return {} if values is None else values
    return {name: value for name, value in values.items() if value is not None}


def _combinations(values: Mapping[str, Argument | list[Argument]]) -> list[dict[str, Argument]]:
    """Return each way of choosing one value for every name, in row-major order."""
    choices: list[list[Argument]] = [listed(value) for value in values.values()]
    return [dict(zip(values, chosen, strict=True)) for chosen in product(*choices)]


class Settings(Model):
    """The keys of one study in the config: those of the model, and these. A key with a list is varied."""

    #: Further arguments of your functions, by name. Each may be a list.
    parameters: Annotated[dict[str, OneOrCurves[Parameter]], BeforeValidator(_without_nulls)] = {}
    #: The networks for each point. With a file or a lattice, the draws of the capacities.
    samples: Count = 20
    #: `true` adds each sample's values to the data, as `energy_samples` and so on.
    keep_samples: bool = False
    recursion: Recursion | None = Recursion()
    #: The list along the horizontal axis; by default the last. The first other list gives the curves, and the
    #: rest give panels. The order is that of the model's keys, with `parameters` just before `bandwidth`.
    x: str | None = None
    #: A second list, which makes a map with a colour bar. Other lists then give panels.
    y: str | None = None
    #: `linear` or `log`. By default `log` for a list that spans a factor of 100.
    xscale: Scale | None = None
    #: `linear` or `log`. On a map, it is the scale of the list `y`.
    yscale: Scale | None = None
    #: The quantities to draw: ours, or your functions.
    show: Curves[QuantityName] = ["energy"]
    #: Functions of averages, such as a Binder ratio.
    derived: Several[FunctionName] = []
    #: Your own words on the axes and in the legend.
    labels: Annotated[dict[str, Label], BeforeValidator(_without_nulls)] = {}
    #: Files or folders that your functions read where netalloc cannot see it.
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
        """The quantities that `show` names, and then the functions of averages."""
        return [*map(quantity_named, self.show), *(own_quantity(name, True) for name in self.derived)]

    @property
    def swept_key(self) -> str:
        """The key that gives the study's bandwidths: "bandwidth" or "total_bandwidth"."""
        return "bandwidth" if self.total_bandwidth is None else "total_bandwidth"

    @property
    def bandwidths(self) -> float | list[float]:
        """The value or the list of `swept_key`. W is 1 unless the study says otherwise."""
        given: float | list[float] | None = getattr(self, self.swept_key)
        return 1.0 if given is None else given

    @property
    def measures_more(self) -> bool:
        """Whether the study shows one of our quantities that not every simulation records."""
        return any(quantity.measure for quantity in self.quantities)

    def cases(self) -> list[Case]:
        """Return every combination of the study's values, bandwidths aside, in row-major order."""
        keys = {name: getattr(self, name) for name in CASE_KEYS if getattr(self, name) is not None}
        return [Case(*both) for both in product(_combinations(keys), _combinations(self.parameters))]

    def is_mapped(self, quantity: Quantity) -> bool:
        """Return whether `quantity` is drawn as a colour map over x and y, and not as curves."""
        return self.y is not None and not quantity.axis

    def own_functions(self) -> list[str]:
        """Return the names of the functions in the user's files that the study uses, as mine.py:gini."""
        return [name for name in self.own_names() if file_of(name)]

    def own_names(self) -> list[str]:
        """Return the names of the user's functions in the study, and of the objects given from Python."""
        return [name for key in TAKE_FUNCTIONS for name in self.own_names_under(key)]

    def own_names_under(self, key: str) -> list[str]:
        """Return the names of the user's functions and objects that one key of the study gives."""
        names: list[str] = listed(getattr(self, key) or [])
        return [name for name in names if is_own(name)]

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
        if self.files and not self.own_names():
            raise ValueError("files names what your own functions read, and this study has none")
        self._check_names()
        self._check_axes()
        self._check_labels()
        cases = math.prod(len(values) for key, values in self.lists.items() if key not in SWEPT)
        if cases > MAX_CASES:
            raise ValueError(f"its lists make {cases:,} combinations, and the limit is {MAX_CASES:,}")
        return self

    def _check_names(self) -> None:
        """Raise ValueError unless each parameter and user's quantity has a valid name that is still free.

        They become variables of the data, beside ours.
        """
        # These keys name no variable, and a study of release 0.5.0 may use their names for its own.
        keys = type(self).model_fields.keys() - {"derived", "labels", "files"}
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
        own = [quantity.variable for quantity in self.quantities if quantity.is_own]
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

    def _check_labels(self) -> None:
        """Raise ValueError for a label whose name stands for nothing in the study."""
        names = {*self.values, *QUANTITIES, *map(short_name, self.own_names())}
        for key in KEYS:  # words such as `regular`
            names.update(word for word in listed(getattr(self, key)) if isinstance(word, str))
        for quantity in (*QUANTITIES.values(), *self.quantities):
            names.add(quantity.variable)
            if quantity.axis:
                names.add(quantity.axis[0])
            if quantity.is_own:
                names.add(curve_axis(quantity.variable))
        for name in self.labels:
            if name not in names:
                nearest = closest_match(name, names)
                hint = f"; did you mean '{nearest}'?" if nearest else ""
                raise ValueError(
                    f"labels has {name}, which is no variable, key or function of the study{hint}"
                )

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
