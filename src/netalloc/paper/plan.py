"""The runs that each figure needs. A run is a spec: equal specs are solved once, whoever asks."""

import hashlib
import math
from collections.abc import Callable
from dataclasses import dataclass
from importlib.util import find_spec
from itertools import product
from pathlib import Path
from typing import Any

from netalloc.paper.config import Config
from netalloc.paper.loading import ConfigError
from netalloc.paper.naming import Spec

QUADRATIC = {"friction": 0.0, "anharmonicity": 0.0}
MAX_WARM_UP = 5000


@dataclass
class Grid:
    """One run for every combination of the axes, in row-major order."""

    samples: int
    axes: dict[str, list[Any]]
    specs: list[Spec]


Grids = dict[str, Grid]


def grid(samples: int, make: Callable[..., Spec], **axes: list[Any]) -> Grid:
    return Grid(samples, axes, [make(*values) for values in product(*axes.values())])


def regular(nodes: int, connectivity: int) -> Spec:
    return {"kind": "regular", "nodes": nodes, "connectivity": connectivity}


def irregular(kind: str, s: Any, min_degree: int) -> Spec:
    """The scale-free ensemble of a section, or the hub-free one with its mean degree."""
    ensemble = {"kind": kind, "nodes": s.nodes, "min_degree": min_degree}
    if kind == "scale_free":
        return ensemble | {"exponent": s.exponent, "cutoff": s.max_degree}
    weight = {c: (c / min_degree) ** -s.exponent for c in range(min_degree, s.max_degree + 1)}
    return ensemble | {
        "mean_degree": round(math.fsum(c * w for c, w in weight.items()) / math.fsum(weight.values()), 6)
    }


class Plan:
    """One method a data file, named after it."""

    def __init__(self, config: Config) -> None:
        self.config = config

    def _spec(self, experiment: str, s: Any, **changes: Any) -> Spec:
        """A run with the physics of section s, except for the changes."""
        config = self.config
        spec = {
            "experiment": experiment,
            "seed": config.seed,
            "tolerance": config.tolerance,
            "method": "newton",
        }
        for key in ("resistance", "bandwidth", "total_bandwidth", "mean_capacity"):
            if hasattr(s, key):
                spec[key] = getattr(s, key)
        if "total_bandwidth" in spec:
            spec["bandwidth_rule"] = getattr(s, "bandwidth_rule", "mean_degree")
        return spec | {"costs": config.costs.model_dump()} | changes

    def _regular(
        self, experiment: str, s: Any, c: int | None = None, nodes: int | None = None, **changes: Any
    ) -> Spec:
        if "total_bandwidth" in type(s).model_fields:
            changes["bandwidth_rule"] = "mean_degree"  # the rules agree here, so let them share runs
        return self._spec(experiment, s, ensemble=regular(nodes or s.nodes, c or s.connectivity), **changes)

    def _recursion(self, s: Any, make: Callable[..., Spec], **axes: list[Any]) -> Grids:
        # The mean price of the population relaxes by about R/(c − 2) a generation.
        warm_up = 20 + math.ceil(8 * max(s.connectivity - 2, 1) / s.resistance)
        size = {
            "population": s.recursion.population,
            "generations": s.recursion.generations,
            "warm_up": warm_up,
        }

        def run(*values: Any) -> Spec:
            spec = self._spec("recursion", s, connectivity=s.connectivity, **size, **make(*values))
            return {key: value for key, value in spec.items() if key not in ("method", "tolerance")}

        return {"recursion": grid(s.recursion.samples, run, **axes)} if warm_up <= MAX_WARM_UP else {}

    def _distributions(self, s: Any, mean_capacity: list[float]) -> Grid:
        def run(mean: float, c: int) -> Spec:
            return self._regular("distributions", s, c, mean_capacity=mean)

        return grid(s.samples, run, mean_capacity=mean_capacity, connectivity=s.connectivity)

    def _degrees(self, s: Any, kind: str, min_degree: int, degrees: list[int], **changes: Any) -> Spec:
        return self._spec("scatter", s, ensemble=irregular(kind, s, min_degree), degree=degrees, **changes)

    def fig01(self) -> Grids:
        s = self.config.fig01

        def run(method: str, mean: float) -> Spec:
            return self._regular("simulation", s, method=method, mean_capacity=mean)

        simulation = grid(s.samples, run, method=["message_passing", "price"], mean_capacity=s.mean_capacity)
        recursion = self._recursion(s, lambda mean: {"mean_capacity": mean}, mean_capacity=s.mean_capacity)
        return {"simulation": simulation} | recursion

    def fig02(self) -> Grids:
        s = self.config.fig02
        return {"main": grid(1, lambda: self._spec("example", s, links=s.links, capacity=s.capacity, seed=0))}

    def fig03(self) -> Grids:
        s = self.config.fig03
        return {"main": grid(s.samples, lambda: self._regular("saturation", s))}

    def fig04(self) -> Grids:
        s = self.config.fig04
        return {
            "main": self._distributions(s, s.mean_capacity),
            "inset": self._distributions(s, s.inset_mean_capacity),
        }

    def fig05(self) -> Grids:
        s = self.config.fig05
        return {
            "main": self._distributions(s, [s.mean_capacity]),
            "inset": self._distributions(s, s.inset_mean_capacity),
        }

    def fig06(self) -> Grids:
        s = self.config.fig06

        def run(c: int, nodes: int) -> Spec:
            return self._regular("distributions", s, c, nodes, mean_capacity=s.inset_mean_capacity)

        inset = grid(s.samples, run, connectivity=s.connectivity, nodes=s.inset_nodes)
        return {"main": self._distributions(s, s.mean_capacity), "inset": inset}

    def fig07(self) -> Grids:
        return {}

    def fig08(self) -> Grids:
        return {}

    def fig09(self) -> Grids:
        s = self.config.fig09

        def run(panel: str) -> Spec:
            total = s.total_bandwidth if panel == "main" else s.inset_total_bandwidth
            return self._regular("scatter", s, total_bandwidth=total, points=min(s.points, s.nodes))

        return {"main": grid(s.samples, run, panel=["main", "inset"])}

    def fig10(self) -> Grids:
        s = self.config.fig10

        def run(resistance: float) -> Spec:
            return self._regular("scatter", s, resistance=resistance, points=min(s.points, s.nodes))

        return {"main": grid(s.samples, run, resistance=s.resistance)}

    def fig11(self) -> Grids:
        s = self.config.fig11
        degrees, points = sorted({s.hub_degree, s.connectivity}), min(s.points, s.nodes)
        return {
            "scale_free": grid(
                s.samples, lambda: self._degrees(s, "scale_free", s.min_degree, degrees, points=points)
            ),
            "regular": grid(s.samples, lambda: self._regular("scatter", s, points=points)),
        }

    def evidence(self) -> Grids:
        """What the claims need beyond the figures."""
        s, first, last = self.config.claims, self.config.fig01, self.config.fig11

        def narrow(mean: float) -> Spec:
            return self._regular("simulation", first, bandwidth=s.narrow_bandwidth, mean_capacity=mean)

        def antisymmetry() -> Spec:
            changes: Spec = {"mean_capacity": min(first.mean_capacity, key=abs)}
            changes["bandwidth"] = first.bandwidth[::3]
            return self._regular(
                "antisymmetry", first, method="message_passing", max_sweeps=s.max_sweeps, **changes
            )

        def balance(mean: float, c: int) -> Spec:
            return self._regular("balance", s, c, mean_capacity=mean)

        def hub_free() -> Spec:
            return self._degrees(last, "hub_free", last.min_degree, [last.connectivity], points=0)

        return {
            "narrow": grid(first.samples, narrow, narrow_mean_capacity=s.narrow_mean_capacity),
            "antisymmetry": grid(s.samples, antisymmetry),
            "balance": grid(s.samples, balance, mean_capacity=s.mean_capacity, connectivity=s.connectivity),
            "hub_free": grid(last.samples, hub_free),
        }

    def ext_finite_c(self) -> Grids:
        s = self.config.ext_finite_c

        def run(resistance: float, c: int) -> Spec:
            return self._regular("distributions", s, c, resistance=resistance)

        return {"main": grid(s.samples, run, resistance=s.resistance, connectivity=s.connectivity)}

    def ext_hubs(self) -> Grids:
        s = self.config.ext_hubs

        def run(kind: str, rule: str, min_degree: int) -> Spec:
            return self._degrees(s, kind, min_degree, [s.connectivity], bandwidth_rule=rule, points=0)

        kinds = ["scale_free", "hub_free"]
        return {
            "main": grid(
                s.samples, run, kind=kinds, bandwidth_rule=s.bandwidth_rule, min_degree=s.min_degree
            ),
            "regular": grid(s.samples, lambda: self._regular("scatter", s, points=0)),
        }

    def ext_transition(self) -> Grids:
        s = self.config.ext_transition
        return {
            "main": grid(s.samples, lambda c: self._regular("balance", s, c), connectivity=s.connectivity)
        }

    def ext_convergence(self) -> Grids:
        s = self.config.ext_convergence
        methods, middle = ["newton", "price", "message_passing"], s.resistance[(len(s.resistance) - 1) // 2]

        def run(method: str, c: int, **changes: Any) -> Spec:
            return self._regular("convergence", s, c, method=method, costs=QUADRATIC, **changes)

        return {
            "work": grid(
                s.samples, lambda m, c: run(m, c, stops=1), method=methods, connectivity=s.connectivity
            ),
            "trace": grid(
                1, lambda m: run(m, s.connectivity[0], resistance=[middle], stops=30), method=methods
            ),
        }

    def ext_placement(self) -> Grids:
        s = self.config.ext_placement
        kinds = {
            "regular": regular(s.nodes, s.connectivity),
            "scale_free": irregular("scale_free", s, s.min_degree),
        }

        def run(kind: str) -> Spec:
            return self._spec("placement", s, ensemble=kinds[kind], costs=QUADRATIC)

        return {"main": grid(s.samples, run, kind=list(kinds))}

    def ext_costs(self) -> Grids:
        s = self.config.ext_costs
        costs = {"quadratic": QUADRATIC} | {name: QUADRATIC | {name: getattr(s, name)} for name in QUADRATIC}
        main = grid(
            s.samples, lambda name: self._regular("simulation", s, costs=costs[name]), costs=list(costs)
        )
        return {"main": main} | self._recursion(s, lambda name: {"costs": costs[name]}, costs=list(costs))

    def ext_topologies(self) -> Grids:
        s = self.config.ext_topologies

        def run(name: str) -> Spec:
            if name not in s.link_tables:
                return self._spec("topology", s, network=name)
            try:
                content = hashlib.sha256(Path(name).read_bytes()).hexdigest()
            except OSError as error:
                raise ConfigError(
                    f"ext_topologies.link_tables: cannot read {name}: {error.strerror}"
                ) from None
            return self._spec("topology", s, network=name, content=content)

        names = (s.networks if find_spec("topohub") else []) + s.link_tables
        return {"main": grid(s.samples, run, network=names)} if names else {}
