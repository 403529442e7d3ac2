"""An example of a figure folder, which shows the spread of the potentials against the resistance."""

from netalloc.ensembles import Regular
from netalloc.figures.sections import Sampled
from netalloc.measurements.simulation import Simulation
from netalloc.paper.config import Config
from netalloc.paper.fields import Axis, Count, Positive
from netalloc.paper.figure import Figure, Grids, grid


class Settings(Sampled):
    """The config keys of `ext_spread`, with their defaults: regular graphs at several resistances."""

    nodes: Count = 1000
    samples: Count = 20
    connectivity: Count = 6
    resistance: Axis[Positive] = [0.1, 0.3, 1, 3]


def runs(s: Settings, config: Config) -> Grids:
    """Return one grid, "main", with a simulation for each resistance."""

    def run(resistance: float) -> Simulation:
        """Return the simulation at one resistance, with all nodes short and wide links."""
        ensemble = Regular(s.nodes, s.connectivity)
        return Simulation(
            **config.common, ensemble=ensemble, mean_capacity=-5, bandwidth=5, resistance=resistance
        )

    return {"main": grid(s.samples, run, resistance=s.resistance)}


FIGURE = Figure(Settings, runs, caption="The spread of the potentials grows with the resistance.")
