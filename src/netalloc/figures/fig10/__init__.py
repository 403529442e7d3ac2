"""Fig. 10: the tilted plateau of μ(Λ) at finite connectivity, at several resistances."""

from netalloc.config.fields import Axis, Count, NonNegative, Positive, Real
from netalloc.config.figure import Figure, Grids, varied
from netalloc.config.schema import Config
from netalloc.ensembles.kinds import Regular
from netalloc.figures import ranges
from netalloc.figures.sections import Recursion, Sampled
from netalloc.measurements.scatter import Scatter


class Settings(Sampled):
    """The config keys of Fig. 10: large regular graphs at several resistances, and how many nodes to plot."""

    nodes: Count = 200_000
    samples: Count = 5
    connectivity: Count = 12
    mean_capacity: Real = -5
    total_bandwidth: NonNegative = 3
    resistance: Axis[Positive] = [0.1, 1, 2]
    #: How many nodes are drawn, from the first samples.
    points: Count = 65_000
    recursion: Recursion = Recursion(population=2000, generations=50, samples=5)

    @property
    def formula_range(self) -> ranges.Range:
        """Whether these settings are in the range of Eqs. 70–72, the tilted plateau."""
        return ranges.tilted_plateau(self.mean_capacity, self.total_bandwidth)


def runs(s: Settings, config: Config) -> Grids:
    """Return Fig. 10's runs, which keep nodes' (Λ, μ) at each resistance, simulated and by recursion."""
    run = Scatter(
        **config.common,
        ensemble=Regular(s.nodes, s.connectivity),
        mean_capacity=s.mean_capacity,
        resistance=s.resistance[0],
        total_bandwidth=s.total_bandwidth,
        points=min(s.points, s.nodes),
    )
    main = varied(s.samples, run, resistance=s.resistance)
    return {"main": main} | s.recursion.beside(main)


FIGURE = Figure(
    Settings,
    runs,
    title="finite_connectivity",
    caption="(a) The paper's main panel: the potential against the capacity of single nodes, at several "
    "resistances. (b) A panel that we added: the mean potential in bins of capacity. (c) The paper's inset: "
    "the distribution of potentials.",
    curves={
        "density_recursion": "We added the recursion (Eq. 13) as solid lines in (a) and (b).",
        "line_density": "Dashed lines are Eqs. 70–72, which are subtracted in (b).",
    },
    in_paper=True,
    full_size={"nodes": 200_000, "points": 65_000},
    enough={"nodes": 20_000, "samples": 4},
    drawn={
        "(a), points": "node_capacity node_potential",
        "(a), lines": "profile_recursion potential_theory",
        "(b), points": "profile_gap",
        "(b), lines": "profile_gap_recursion",
        "(c), points": "potential density",
        "(c), lines": "density_recursion line_potential line_density",
    },
)
