"""Fig. 1: the energy and the fractions of idle, unsaturated and saturated links against the bandwidth."""

from dataclasses import replace

from netalloc.config.fields import Axis, Count, Curves, NonNegative, Positive, Real
from netalloc.config.figure import Figure, Grids, varied
from netalloc.config.schema import Config
from netalloc.ensembles.kinds import Regular
from netalloc.figures.sections import Recursion, Sampled
from netalloc.measurements.simulation import Simulation


class Settings(Sampled):
    """The config keys of Fig. 1: a sweep of the bandwidth on regular graphs, at several mean capacities."""

    nodes: Count = 1000
    samples: Count = 200
    connectivity: Count = 3
    resistance: Positive = 0.1
    #: The mean capacities ⟨Λ⟩. The inset shows the one nearest to 0.
    mean_capacity: Curves[Real] = [0, -0.1, -0.2]
    bandwidth: Axis[NonNegative] = [0.05, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.8, 1, 1.25, 1.5, 2]
    recursion: Recursion = Recursion()

    @property
    def central(self) -> float:
        """The mean capacity nearest to 0, at which panel (b) of Fig. 1 shows the link fractions."""
        return min(self.mean_capacity, key=abs)

    def run(self, config: Config) -> Simulation:
        """Return Fig. 1's simulation over all its bandwidths, at the mean capacity nearest to 0."""
        return Simulation(
            **config.common,
            ensemble=Regular(self.nodes, self.connectivity),
            mean_capacity=self.central,
            resistance=self.resistance,
            bandwidth=tuple(self.bandwidth),
        )


def runs(s: Settings, config: Config) -> Grids:
    """Return Fig. 1's bandwidth sweeps, by two solvers and by the recursion, which also runs at W = 0."""
    run, means = s.run(config), s.mean_capacity
    return (
        {"simulation": varied(s.samples, run, method=["message_passing", "price"], mean_capacity=means)}
        | s.recursion.beside(varied(1, run, mean_capacity=means))
        | s.recursion.beside(varied(1, replace(run, bandwidth=(0.0,)), mean_capacity=means), "narrowest")
    )


FIGURE = Figure(
    Settings,
    runs,
    title="energy_vs_bandwidth",
    caption="(a) The paper's main panel: the energy per node against the bandwidth, by message passing and "
    "by price iteration. (b) Its inset: the fractions of idle, unsaturated and saturated links.",
    curves={
        "line_energy": "Solid lines are the recursion (Eq. 13).",
        "energy_theory": "Crosses at W = 0 are Eqs. 28 and 29.",
    },
    in_paper=True,
    full_size={"nodes": 1000, "samples": 200},
    enough={"nodes": 500, "samples": 30},
    drawn={
        "(a), points": "energy",
        "(a), lines": "line_energy",
        "(a), crosses": "energy_theory",
        "(b), points": "link_fraction",
        "(b), lines": "line_link_fraction",
        "(b), cross": "idle_fraction_theory",
    },
)
