"""The runs of a study. Whatever is wrong with the names in it is reported here, before any job."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import cast

from netalloc.config.fields import listed
from netalloc.config.figure import Grid, Grids
from netalloc.config.schema import Config, ConfigError
from netalloc.ensembles.capacities import CapacityLaw
from netalloc.ensembles.kinds import kind_names
from netalloc.figures.study.names import is_own
from netalloc.figures.study.physics import RANDOM, SOLVED, Given, function_named, graph_named, our_graph
from netalloc.figures.study.settings import GRAPH_KEYS, Case, Settings
from netalloc.measurements.simulation import Simulation
from netalloc.measurements.study import MEASURED, Shapes
from netalloc.util.text import closest_match


@contextmanager
def _blaming(key: str) -> Iterator[None]:
    try:
        yield
    except (ValueError, TypeError) as error:  # a parameter may be a word where a number is needed
        raise ConfigError(f"{key}: {error}") from None


class _Physics:
    """All that a study names."""

    def __init__(self, s: Settings, config: Config, given: Given) -> None:
        self._s, self._config = s, config
        with _blaming("graph"):
            self._graphs = {name: graph_named(name, given) for name in listed(s.graph)}
        with _blaming("capacity_law"):
            laws = filter(is_own, listed(s.capacity_law))
            self._laws = {name: function_named(name, RANDOM, given) for name in laws}
        with _blaming("show"):
            self._quantities = [function_named(name, SOLVED, given) for name in s.show if is_own(name)]
        self._require_all_taken()

    def _require_all_taken(self) -> None:
        s, makers = self._s, [*self._graphs.values(), *self._laws.values(), *self._quantities]
        arguments = [maker.arguments for maker in makers]  # type: ignore[attr-defined]
        taken = {name for each in arguments for name in each.defaults}
        for key in GRAPH_KEYS:
            if getattr(s, key) is not None and key not in taken:
                ours = filter(None, map(our_graph, kind_names()))
                kinds = ", ".join(graph.name for graph in ours if key in graph.arguments.defaults)
                raise ConfigError(
                    f"{key}: is for {kinds} and functions that name it, and means nothing for the graph "
                    f"{', '.join(self._graphs)}"
                )
        for name in s.parameters:
            if name not in taken and not any(each.takes_any for each in arguments):
                nearest = closest_match(name, taken)
                hint = f"; did you mean '{nearest}'?" if nearest else ""
                raise ConfigError(f"parameters.{name}: no function of this study takes it{hint}")

    def simulation(self, case: Case, with_own_quantities: bool) -> Simulation:
        s, costs = self._s, self._config.common["costs"]
        values = case.offered(costs), case.parameters
        with _blaming("graph"):
            ensemble = self._graphs[case.graph].made(*values)
        with _blaming("capacity_law"):
            own_law = self._laws.get(case.capacity_law)
            law = own_law.made(*values) if own_law else cast(CapacityLaw, case.capacity_law)
        with _blaming("show"):
            functions = tuple(each.made(*values) for each in self._quantities if with_own_quantities)
        bandwidth, total = (tuple(v) if isinstance(v, list) else v for v in (s.bandwidth, s.total_bandwidth))
        plain = Simulation(
            seed=self._config.seed,
            tolerance=self._config.tolerance,
            costs=case.costs(costs),
            method=case.method,
            ensemble=ensemble,
            capacity_law=law,
            mean_capacity=case.mean_capacity,
            resistance=case.resistance,
            bandwidth=1.0 if bandwidth is None and total is None else bandwidth,
            total_bandwidth=total,
            bandwidth_rule=case.bandwidth_rule or "mean_degree",
        )
        # One of ours brings the others along, so that showing another solves nothing again.
        quantities = MEASURED if {*s.show} & {*MEASURED} else ()
        # The plain kind of run is that of Fig. 1, and is shared with it.
        return (
            Shapes(**vars(plain), quantities=quantities, functions=functions)
            if quantities or functions
            else plain
        )


def runs(s: Settings, config: Config, given: Given | None = None) -> Grids:
    physics, cases = _Physics(s, config, given or {}), s.cases()
    simulations = [physics.simulation(case, with_own_quantities=True) for case in cases]
    grids = {"main": Grid(s.samples, {"case": list(range(len(cases)))}, list(simulations))}
    applies = [k for k, run in enumerate(simulations) if run.has_recursion]
    if s.recursion and applies and any(quantity.by_recursion for quantity in s.quantities):
        same = (physics.simulation(cases[k], with_own_quantities=False) for k in applies)
        by_recursion = [run.by_recursion(s.recursion.size) for run in same]
        grids["recursion"] = Grid(s.recursion.samples, {"case": list(applies)}, list(by_recursion))
    return grids
