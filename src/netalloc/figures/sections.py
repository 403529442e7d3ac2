"""Define the settings that several figures share, and the runs that follow from them."""

from importlib import import_module
from typing import TYPE_CHECKING, Self

from pydantic import model_validator

from netalloc.config.fields import Axis, Bandwidth, Count, Positive, listed
from netalloc.config.figure import Grid, Grids, grid
from netalloc.config.model_keys import why_left_out
from netalloc.config.schema import Config, ConfigError, Section
from netalloc.config.theories import Theory
from netalloc.ensembles.kinds import Regular, ScaleFree
from netalloc.ensembles.kinds.regular import require_regular
from netalloc.measurements.distributions import Distributions
from netalloc.measurements.run import Population
from netalloc.measurements.simulation import Simulation

if TYPE_CHECKING:
    from netalloc.io.file_graph import FromFile

# Imported through this constant, which the digests do not follow, or every figure would depend on the readers
# of network files. A run that reads such a file lists them itself.
_FILE_GRAPH = "netalloc.io.file_graph"


class Sampled(Section):
    """The settings of a figure that averages over random graphs: their size and their number."""

    nodes: Count
    #: The number of independent networks.
    samples: Count

    @model_validator(mode="after")
    def _require_regular_graphs(self) -> Self:
        """Raise ValueError unless a regular graph exists for every `connectivity` at every size."""
        given: dict[str, int | list[int]] = dict(self)
        for key in ("nodes", "inset_nodes"):
            for nodes in listed(given.get(key, [])):
                for connectivity in listed(given.get("connectivity", [])):
                    require_regular(nodes, connectivity, key)
        return self


class PowerLaw(Sampled):
    """The settings of a figure on scale-free graphs. A subclass adds `min_degree`."""

    exponent: Positive = 3
    #: The largest degree. `null` means √N.
    cutoff: Count | None = None

    def scale_free(self, min_degree: int) -> ScaleFree:
        """Return the ensemble of scale-free graphs with these settings and this least degree."""
        return ScaleFree.checked(self.nodes, self.exponent, min_degree, self.cutoff)

    @model_validator(mode="after")
    def _require_valid_degrees(self) -> Self:
        """Raise ValueError unless a scale-free graph exists for the largest `min_degree`."""
        self.scale_free(max(listed(dict(self)["min_degree"])))
        return self


class Recursion(Section):
    """The settings of the population dynamics that solves the recursion, Eq. 13."""

    #: The members of one population of Eq. 13.
    population: Count = 1000
    #: The generations that are measured.
    generations: Count = 50
    #: The number of independent populations.
    samples: Count = 8

    @property
    def size(self) -> Population:
        """The members and generations of one sample of the recursion."""
        return Population(self.population, self.generations)

    def beside(self, simulated: Grid, label: str = "recursion") -> Grids:
        """Return {label: the runs of `simulated`, made by the recursion}, or {} unless it applies to all."""
        runs = [run for run in simulated.runs if isinstance(run, Simulation)]
        if len(runs) < len(simulated.runs) or any(why_left_out(Theory.RECURSION, run) for run in runs):
            return {}
        return {label: Grid(self.samples, simulated.axes, [run.by_recursion(self.size) for run in runs])}


COLLAPSE_MEANS: list[float] = [-5, -3, -1, -0.5, -0.2, -0.1, 0, 0.1, 0.2, 0.5, 1]
COLLAPSE_SIZE = {"nodes": 10_000, "samples": 200}
COLLAPSE_ENOUGH = {"nodes": 2000, "samples": 30}


class Collapse(Sampled):
    """The settings common to Figs. 4 to 6, which share their runs wherever their parameters agree."""

    nodes: Count = 10_000
    samples: Count = 200
    connectivity: Axis[Count] = [3, 5, 10, 20]
    resistance: Positive = 0.1
    bandwidth: Bandwidth = 1

    def run(self, config: Config, mean_capacity: float, connectivity: int, nodes: int) -> Distributions:
        """Return the run that measures the distributions at one mean capacity, connectivity and size."""
        return Distributions(
            **config.common,
            ensemble=Regular(nodes, connectivity),
            mean_capacity=mean_capacity,
            resistance=self.resistance,
            bandwidth=self.bandwidth,
        )

    def runs(self, config: Config, mean_capacity: list[float]) -> Grid:
        """Return a grid of one run for each of these mean capacities and each connectivity."""
        return grid(
            self.samples,
            lambda mean, c: self.run(config, mean, c, self.nodes),
            mean_capacity=mean_capacity,
            connectivity=self.connectivity,
        )


def from_file(key: str, name: str) -> "FromFile":
    """Return the ensemble of the network in the file `name`, or raise a ConfigError that names `key`."""
    try:
        ensemble: FromFile = import_module(_FILE_GRAPH).FromFile.at(name)
    except ValueError as error:
        raise ConfigError(f"{key} {error}") from None
    return ensemble
