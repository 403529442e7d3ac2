"""The spread of the potentials against the resistance."""

from netalloc.ensembles import Regular
from netalloc.figures.sections import Sampled
from netalloc.measurements.simulation import Simulation
from netalloc.paper.config import Config
from netalloc.paper.fields import Axis, Count, Positive
from netalloc.paper.figure import Figure, Grids, grid


class Settings(Sampled):
    nodes: Count = 1000
    samples: Count = 20
    connectivity: Count = 6
    resistance: Axis[Positive] = [0.1, 0.3, 1, 3]


def runs(s: Settings, config: Config) -> Grids:
    def run(resistance: float) -> Simulation:
        ensemble = Regular(s.nodes, s.connectivity)
        return Simulation(
            **config.common, ensemble=ensemble, mean_capacity=-5, bandwidth=5, resistance=resistance
        )

    return {"main": grid(s.samples, run, resistance=s.resistance)}


FIGURE = Figure(Settings, runs, caption="The spread of the potentials grows with the resistance.")
