"""A study: a figure that is described in the config alone. docs/studies.md is its manual."""

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import product
from typing import Any, Literal, NamedTuple, Self

from pydantic import model_validator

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
from netalloc.config.figure import Figure, Grid, Grids
from netalloc.config.schema import Config, ConfigError, Section
from netalloc.ensembles.capacities import CapacityLaw
from netalloc.ensembles.kinds import BarabasiAlbert, Ensemble, ErdosRenyi, Lattice, Regular
from netalloc.figures.sections import Recursion, from_file, require_regular, scale_free
from netalloc.figures.study import caption
from netalloc.measurements.run import Costs
from netalloc.measurements.shapes import Shapes
from netalloc.measurements.simulation import BandwidthRule, Simulation

Quantity = Literal[
    "energy",
    "link_fraction",
    "node_fraction",
    "shortage",
    "balanced_fraction",
    "largest_cluster",
    "potential_distribution",
    "current_distribution",
    "profile",
    "shortage_profile",
    "shortage_slope",
]
# These have an axis of their own.
CURVES = ("potential_distribution", "current_distribution", "profile", "shortage_profile")
WITHOUT_RECURSION = {"balanced_fraction", "largest_cluster"}
# The keys that each kind of graph takes, with their defaults. Any other name is the path of a file.
GRAPHS: dict[str, dict[str, float | None]] = {
    "regular": {"nodes": 1000, "connectivity": 3},
    "erdos_renyi": {"nodes": 1000, "connectivity": 3},
    "scale_free": {"nodes": 1000, "exponent": 3, "min_degree": 3, "cutoff": None},
    "barabasi_albert": {"nodes": 1000, "min_degree": 3},
    "lattice": {"nodes": 1024},
}
SWEPT = "bandwidth", "total_bandwidth"  # within one run
MAX_CASES, MAX_PANELS = 2000, 24


class Case(NamedTuple):
    """One value of each key."""

    graph: str
    nodes: int | None
    connectivity: float | None
    exponent: float | None
    min_degree: int | None
    cutoff: int | None
    capacity_law: CapacityLaw
    mean_capacity: float
    resistance: float
    friction: float | None
    anharmonicity: float | None
    shortage_anharmonicity: float | None
    method: str
    bandwidth_rule: BandwidthRule | None

    def ensemble(self) -> Ensemble:
        if self.graph not in GRAPHS:
            return from_file(f"graph: not one of {', '.join(GRAPHS)}, and", self.graph)
        given: dict[str, Any] = {
            key: getattr(self, key) or value for key, value in GRAPHS[self.graph].items()
        }
        nodes, c = given["nodes"], given.get("connectivity", 0)
        if self.graph == "scale_free":
            return scale_free(**given)
        if self.graph == "barabasi_albert":
            if given["min_degree"] >= nodes:
                raise ValueError(f"min_degree ({given['min_degree']}) must be less than nodes ({nodes})")
            return BarabasiAlbert(**given)
        if self.graph == "lattice":
            if nodes < 9 or math.isqrt(nodes) ** 2 != nodes:
                raise ValueError(f"a lattice needs a square number of nodes, 9 or more, not {nodes}")
            return Lattice(nodes)
        if self.graph == "erdos_renyi":
            if c > nodes - 1:
                raise ValueError(f"connectivity ({c:g}) must be less than nodes ({nodes})")
            return ErdosRenyi(nodes, c)
        if c != int(c):
            raise ValueError(f"a regular graph needs a whole connectivity, not {c:g}")
        require_regular(nodes, int(c))
        return Regular(nodes, int(c))

    def costs(self, common: Costs) -> Costs:
        """The config's, but for those that the study gives."""
        own = {name: getattr(self, name) for name in vars(common)}
        return replace(common, **{name: value for name, value in own.items() if value is not None})


class Settings(Section):
    graph: OneOrCurves[str] = "regular"
    nodes: OneOrAxis[Count] | None = None
    connectivity: OneOrAxis[Positive] | None = None
    exponent: OneOrAxis[Positive] | None = None
    min_degree: OneOrAxis[Count] | None = None
    cutoff: OneOrAxis[Count] | None = None
    capacity_law: OneOrCurves[CapacityLaw] = "gaussian"
    mean_capacity: OneOrAxis[Real] = 0
    resistance: OneOrAxis[Positive] = 0.1
    friction: OneOrAxis[NonNegative] | None = None
    anharmonicity: OneOrAxis[NonNegative] | None = None
    shortage_anharmonicity: OneOrAxis[NonNegative] | None = None
    method: OneOrCurves[Literal["newton", "price", "message_passing", "message_passing_forward"]] = "newton"
    bandwidth_rule: OneOrCurves[BandwidthRule] | None = None
    bandwidth: OneOrAxis[Bandwidth] | None = None
    total_bandwidth: OneOrAxis[Bandwidth] | None = None
    samples: Count = 20
    recursion: Recursion | None = Recursion()
    x: str | None = None
    show: Curves[Quantity] = ["energy"]

    @property
    def lists(self) -> dict[str, list[Any]]:
        """The dimensions of the result."""
        return {key: values for key, values in self if isinstance(values, list) and key != "show"}

    @property
    def across(self) -> str | None:
        """The key along the horizontal axis."""
        return self.x or next(reversed(self.lists), None)

    def cases(self) -> list[Case]:
        return [Case(*values) for values in product(*(listed(getattr(self, key)) for key in Case._fields))]

    def panels(self) -> Iterator[tuple[Quantity, str | None, dict[str, Any]]]:
        """What each shows, the key of its curves, and the values it holds fixed."""
        for quantity in self.show:
            keys: list[str | None] = [key for key in self.lists if key != self.across]
            curves, *others = [self.across, *keys] if quantity in CURVES else keys or [None]
            for values in product(*(self.lists[str(key)] for key in others)):
                yield quantity, curves, dict(zip(map(str, others), values, strict=True))

    def user_files(self) -> list[str]:
        return [graph for graph in listed(self.graph) if graph not in GRAPHS]

    @model_validator(mode="after")
    def _makes_sense(self) -> Self:
        taken = {key for graph in listed(self.graph) for key in GRAPHS.get(graph, {})}
        for key in ("nodes", "connectivity", "exponent", "min_degree", "cutoff"):
            if getattr(self, key) is not None and key not in taken:
                kinds = ", ".join(kind for kind, keys in GRAPHS.items() if key in keys)
                raise ValueError(f"{key} is for {kinds}, and means nothing for the graph {self.graph}")
        if self.bandwidth is not None and self.total_bandwidth is not None:
            raise ValueError("give bandwidth or total_bandwidth, not both")
        if self.bandwidth_rule is not None and self.total_bandwidth is None:
            raise ValueError("bandwidth_rule shares out a total_bandwidth, and none is given")
        if self.x is not None and self.x not in self.lists:
            raise ValueError(
                f"x must be a key that has a list ({', '.join(self.lists) or 'none has'}), not {self.x}"
            )
        if (cases := math.prod(len(v) for key, v in self.lists.items() if key not in SWEPT)) > MAX_CASES:
            raise ValueError(f"its lists make {cases:,} combinations, and the limit is {MAX_CASES:,}")
        for case in self.cases():
            if case.graph in GRAPHS:
                case.ensemble()
        return self


def simulation(s: Settings, case: Case, config: Config) -> Simulation:
    """Without the shapes, it is the kind of run that Fig. 1 has, and is shared with it."""
    kind = Shapes if {*s.show} & {*CURVES, *WITHOUT_RECURSION, "shortage_slope"} else Simulation
    bandwidth, total = (tuple(v) if isinstance(v, list) else v for v in (s.bandwidth, s.total_bandwidth))
    return kind(
        seed=config.seed,
        tolerance=config.tolerance,
        costs=case.costs(config.common["costs"]),
        method=case.method,
        ensemble=case.ensemble(),
        capacity_law=case.capacity_law,
        mean_capacity=case.mean_capacity,
        resistance=case.resistance,
        bandwidth=1.0 if bandwidth is None and total is None else bandwidth,
        total_bandwidth=total,
        bandwidth_rule=case.bandwidth_rule or "mean_degree",
    )


def runs(s: Settings, config: Config) -> Grids:
    simulations = [simulation(s, case, config) for case in s.cases()]
    grids = {"main": Grid(s.samples, {"case": list(range(len(simulations)))}, list(simulations))}
    applies = [k for k, run in enumerate(simulations) if run.has_recursion]
    if s.recursion and applies and {*s.show} - WITHOUT_RECURSION:
        by_recursion = [simulations[k].by_recursion(s.recursion.size) for k in applies]
        grids["recursion"] = Grid(s.recursion.samples, {"case": list(applies)}, list(by_recursion))
    return grids


def drawn_runs(s: Settings, config: Config) -> Grids:
    if (panels := len(list(s.panels()))) > MAX_PANELS:
        raise ConfigError(f"show: makes {panels} panels with these lists, and the limit is {MAX_PANELS}")
    return runs(s, config)


def subject(s: Settings) -> str:
    return caption.in_words(s.show, list(s.lists))


FIGURE = Figure(
    Settings,
    drawn_runs,
    caption="Averages over random networks, for each combination of the values listed.",
    subject=subject,
    section="studies",
    many=True,
)
