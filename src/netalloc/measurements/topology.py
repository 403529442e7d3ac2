"""A given network with Gaussian capacities, beside a rewiring with the same degrees and capacities."""

from dataclasses import dataclass
from functools import cache
from importlib import import_module
from typing import ClassVar

from netalloc.ensembles.kinds import Ensemble, sample_rng
from netalloc.ensembles.pairing import rewired
from netalloc.ensembles.samples import Sample
from netalloc.measurements.record import Record, along, numbers
from netalloc.measurements.run import Draw, Run
from netalloc.measurements.simulation import Simulation
from netalloc.network import Network

# Imported through this constant, which the digests do not follow. Only a run on a file lists it in `modules`.
_FILE_READER = "netalloc.io.assembly.topology"


@dataclass(frozen=True)
class _RealNetwork(Ensemble):
    """A stand-in for the ensemble of a simulation whose graphs are given. It serves for estimates only."""

    kind = "real_network"
    is_stored = False

    @property
    def average_degree(self) -> float:
        """A fixed guess at the mean degree, since planning does not load the network."""
        return 4


@cache
def _load_network(source: str, content: str | None) -> Network:
    """Return the network in a file whose digest is `content` or, without one, topohub's of this name."""
    if content:
        network: Network = import_module(_FILE_READER).read_planned_network(source, content)
        return network
    import topohub

    try:
        stored = topohub.get(source)
    except KeyError:
        raise ValueError(f"{source!r} is neither a file nor a network of topohub") from None
    index = {node["id"]: i for i, node in enumerate(stored["nodes"])}
    links = [(index[edge["source"]], index[edge["target"]]) for edge in stored["edges"]]
    return Network([(i, j) for i, j in links if i != j], len(index))


@dataclass(frozen=True, kw_only=True)
class Topology(Run):
    """A run that compares a real network with a random rewiring that keeps its degrees."""

    network: str  # a name in topohub, or the path of a file
    content: str | None = None  # the file's digest
    topohub: str | None = None  # or the version of that package, whose networks may change
    nodes: int = 4000  # a guess, for estimates of time and memory
    mean_capacity: float
    bandwidth: tuple[float, ...]
    resistance: float
    POINTWISE = ("bandwidth",)
    VARIABLES: ClassVar[dict[str, str]] = Simulation.VARIABLES | {
        "wiring": "the given network, or a rewiring with its degrees",
        "n_nodes": "number of nodes",
        "n_links": "number of links",
    }

    @property
    def simulation(self) -> Simulation:
        """The simulation that is made on both the real network and its rewiring."""
        return Simulation(
            seed=self.seed,
            tolerance=self.tolerance,
            costs=self.costs,
            ensemble=_RealNetwork(self.nodes),
            mean_capacity=self.mean_capacity,
            bandwidth=self.bandwidth,
            resistance=self.resistance,
        )

    def measure(self, index: int, draw: Draw) -> Record:
        """Draw capacities and a rewiring, and record the simulation on the real and the rewired network."""
        real = _load_network(self.network, self.content)
        rng = sample_rng(self.seed, {"nodes": real.n_nodes, "links": real.n_links}, index)
        noise = rng.standard_normal(real.n_nodes)
        networks = {"real": real, "rewired": Network(rewired(real.links, real.n_nodes, rng), real.n_nodes)}

        def measure_wiring(wiring: str) -> Record:
            """Return the simulation's record on the "real" or the "rewired" network."""
            return self.simulation.measure(index, lambda: Sample(networks[wiring], noise, 0))

        record = along("wiring", list(networks), measure_wiring)
        return record | numbers(n_nodes=real.n_nodes, n_links=real.n_links)

    @property
    def modules(self) -> tuple[str, ...]:
        """The names of the modules that decide the results, those of the inner simulation included."""
        modules = *super().modules, *self.simulation.modules
        return (*modules, _FILE_READER) if self.content else modules
