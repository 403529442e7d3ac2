"""An extension that repeats Fig. 1 with friction, and with an anharmonic transport cost."""

from dataclasses import replace

from netalloc.config.fields import Axis, Count, NonNegative, Positive, Real
from netalloc.config.figure import Figure, Grids, grid
from netalloc.config.schema import Config
from netalloc.ensembles.kinds import Regular
from netalloc.figures.sections import Recursion, Sampled
from netalloc.measurements.run import Costs
from netalloc.measurements.simulation import Simulation


class Settings(Sampled):
    """The config keys of the figure on other costs: a bandwidth sweep, the friction and the anharmonicity."""

    nodes: Count = 20_000
    samples: Count = 20
    connectivity: Count = 3
    resistance: Positive = 0.1
    mean_capacity: Real = 0
    bandwidth: Axis[NonNegative] = [0.05, 0.1, 0.2, 0.3, 0.4, 0.6, 0.8, 1, 1.5, 2]
    friction: NonNegative = 0.3
    anharmonicity: NonNegative = 1
    recursion: Recursion = Recursion(samples=4)


def runs(s: Settings, config: Config) -> Grids:
    """Return simulated and recursion sweeps of W under quadratic, frictional and anharmonic costs."""
    costs = {
        "quadratic": Costs(),
        "friction": Costs(s.friction, 0.0),
        "anharmonicity": Costs(0.0, s.anharmonicity),
    }
    run = Simulation(
        **config.common,
        ensemble=Regular(s.nodes, s.connectivity),
        mean_capacity=s.mean_capacity,
        resistance=s.resistance,
        bandwidth=tuple(s.bandwidth),
    )
    main = grid(s.samples, lambda name: replace(run, costs=costs[name]), costs=list(costs))
    return {"main": main} | s.recursion.beside(main)


FIGURE = Figure(
    Settings,
    runs,
    caption="The energy, the states of the links and the kinds of node against the bandwidth, under the "
    "costs named above each column.",
    curves={"energy_recursion": "Solid lines are the recursion (Eq. 13)."},
    full_size={"nodes": 1000, "samples": 20},
    drawn={
        "points": "energy link_fraction node_fraction",
        "lines": "energy_recursion link_fraction_recursion node_fraction_recursion",
    },
)
