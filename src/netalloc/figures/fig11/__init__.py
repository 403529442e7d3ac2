"""Fig. 11: the potential against the capacity of single nodes, in a scale-free and a regular network."""

from dataclasses import replace

from netalloc.config.fields import Count, NonNegative, Positive, Real
from netalloc.config.figure import Figure, Grids, varied
from netalloc.config.schema import Config
from netalloc.ensembles.kinds import Regular
from netalloc.figures import ranges
from netalloc.figures.sections import PowerLaw, Recursion
from netalloc.measurements.scatter import Scatter
from netalloc.measurements.simulation import BandwidthRule


class Settings(PowerLaw):
    """The config keys of Fig. 11: a scale-free network, a regular one, and the two degrees to plot."""

    nodes: Count = 200_000
    samples: Count = 5
    #: The degree of the nodes in panel (b), and of the regular network.
    connectivity: Count = 3
    mean_capacity: Real = -1
    total_bandwidth: NonNegative = 3
    min_degree: Count = 3
    #: The degree of the nodes in panel (a).
    hub_degree: Count = 10
    resistance: Positive = 0.1
    #: How W follows from W̃: `mean_degree`, `min_degree` or `link_degrees`.
    bandwidth_rule: BandwidthRule = "min_degree"
    #: How many nodes are drawn, from the first samples.
    points: Count = 2500
    recursion: Recursion = Recursion(population=4000, generations=40, samples=5)

    def regular_run(self, config: Config) -> Scatter:
        """Return the run that keeps single nodes' (Λ, μ) on Fig. 11's regular network."""
        return Scatter(
            **config.common,
            ensemble=Regular(self.nodes, self.connectivity),
            mean_capacity=self.mean_capacity,
            resistance=self.resistance,
            total_bandwidth=self.total_bandwidth,
            points=min(self.points, self.nodes),
        )

    def scale_free_run(self, config: Config) -> Scatter:
        """Return the run that keeps (Λ, μ) of the nodes of two degrees in Fig. 11's scale-free network."""
        return replace(
            self.regular_run(config),
            ensemble=self.scale_free(self.min_degree),
            bandwidth_rule=self.bandwidth_rule,
            degree=tuple(sorted({self.hub_degree, self.connectivity})),
        )

    @property
    def formula_range(self) -> ranges.Range:
        """Whether these settings are in the range of Eqs. 70–72, the tilted plateau."""
        return ranges.tilted_plateau(self.mean_capacity, self.total_bandwidth)


def runs(s: Settings, config: Config) -> Grids:
    """Return Fig. 11's runs on the scale-free and the regular network, each simulated and by recursion."""
    scale_free = varied(s.samples, s.scale_free_run(config))
    regular = varied(s.samples, s.regular_run(config))
    return (
        {"scale_free": scale_free, "regular": regular}
        | s.recursion.beside(scale_free, "scale_free_recursion")
        | s.recursion.beside(regular, "regular_recursion")
    )


FIGURE = Figure(
    Settings,
    runs,
    title="scale_free",
    caption="The potential against the capacity of single nodes, in the paper's two panels and on one scale. "
    "(a) Well-connected nodes of a scale-free network. (b) Its poorly connected nodes, beside those of a "
    "regular network of their degree.",
    curves={
        "profile_recursion": "We added the mean by the recursion (Eq. 13) as solid lines.",
        "potential_theory": "Dashed lines are Eqs. 70–72, at the values that head each panel.",
    },
    in_paper=True,
    full_size={"nodes": 200_000, "points": 2500},
    enough={"nodes": 50_000, "samples": 4},
    drawn={
        "points": "node_capacity node_potential",
        "solid lines": "profile_recursion",
        "dashed lines": "own_bandwidth_potential",
        "dashed lines, under the rule link_degrees": "potential_theory",
    },
)
