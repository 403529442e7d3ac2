"""An extension that sweeps the bandwidth on given networks, and on random rewirings of them."""

from dataclasses import replace
from importlib import metadata
from importlib.util import find_spec

from netalloc.config.fields import Axis, Count, NonNegative, Positive, Real, Several
from netalloc.config.figure import Figure, Grids, grid
from netalloc.config.schema import Config, Section
from netalloc.figures.sections import from_file
from netalloc.measurements.topology import Topology


class Settings(Section):
    """The config keys of the figure on given networks: topohub names, users' link tables, bandwidths."""

    #: The names of networks in the package topohub.
    networks: Several[str] = ["backbone/world", "caida/2024-08/7018", "sndlib/germany50", "topozoo/TataNld"]
    #: The paths of your own networks.
    link_tables: Several[str] = []
    resistance: Positive = 0.1
    mean_capacity: Real = 0
    bandwidth: Axis[NonNegative] = [0.05, 0.1, 0.2, 0.3, 0.4, 0.6, 0.8, 1, 1.5, 2]
    samples: Count = 200

    def user_files(self) -> list[str]:
        """Return the paths of the user's link tables, which this figure reads."""
        return self.link_tables


def runs(s: Settings, config: Config) -> Grids:
    """Return a bandwidth sweep for each given network, leaving out topohub's if it is not installed."""

    def run(name: str) -> Topology:
        """Return the bandwidth sweep on one network, which `name` finds in topohub or as a link table."""
        named = Topology(
            **config.common,
            network=name,
            mean_capacity=s.mean_capacity,
            resistance=s.resistance,
            bandwidth=tuple(s.bandwidth),
        )
        if name not in s.link_tables:
            return replace(named, topohub=metadata.version("topohub"))
        file = from_file("link_tables:", name)
        return replace(named, content=file.content, nodes=file.nodes)

    names = (s.networks if find_spec("topohub") else []) + s.link_tables
    return {"main": grid(s.samples, run, network=names)} if names else {}


FIGURE = Figure(
    Settings,
    runs,
    caption="The energy and the states of the links against the bandwidth, on given networks and on random "
    "rewirings that keep their degrees. Each column is headed by its network's source.",
    full_size={"samples": 200},
    drawn={"upper panels": "energy", "lower panels": "link_fraction"},
)
