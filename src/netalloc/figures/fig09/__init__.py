"""Fig. 9: the potential against the capacity of single nodes, above and below the transition."""

from netalloc.config.fields import Count, NonNegative, Positive, Real
from netalloc.config.figure import Figure, Grids, grid
from netalloc.config.schema import Config
from netalloc.ensembles.kinds import Regular
from netalloc.figures import ranges
from netalloc.figures.sections import Sampled
from netalloc.measurements.scatter import Scatter


class Settings(Sampled):
    """The config keys of Fig. 9: regular graphs at two total bandwidths, and how many nodes to plot."""

    nodes: Count = 10_000
    samples: Count = 7
    connectivity: Count = 15
    mean_capacity: Real = -1
    total_bandwidth: NonNegative = 3
    resistance: Positive = 0.1
    #: W̃ in the inset.
    inset_total_bandwidth: NonNegative = 1.2
    #: How many nodes are drawn, from the first samples.
    points: Count = 70_000

    @property
    def formula_range(self) -> ranges.Range:
        """Whether these settings are in the range of Eq. 66, whose plateau is flat."""
        return ranges.flat_plateau(self.connectivity, self.resistance, self.mean_capacity)


def runs(s: Settings, config: Config) -> Grids:
    """Return Fig. 9's two runs, one for each panel, which keep single nodes' capacities and potentials."""

    def run(panel: str) -> Scatter:
        """Return the run of Fig. 9's panel "main" or "inset", at that panel's total bandwidth."""
        total = s.total_bandwidth if panel == "main" else s.inset_total_bandwidth
        return Scatter(
            **config.common,
            ensemble=Regular(s.nodes, s.connectivity),
            mean_capacity=s.mean_capacity,
            resistance=s.resistance,
            total_bandwidth=total,
            points=min(s.points, s.nodes),
        )

    return {"main": grid(s.samples, run, panel=["main", "inset"])}


FIGURE = Figure(
    Settings,
    runs,
    title="potential_vs_capacity",
    caption="The potential against the capacity of single nodes, at two total bandwidths: (a) is the paper's "
    "main panel, and (b) its inset. The cloud is darker where nodes pile up.",
    curves={"potential_theory": "Dashed lines are Eq. 66, which below the transition is Eq. 58."},
    in_paper=True,
    full_size={"nodes": 10_000, "points": 70_000, "samples": 7},
    enough={"nodes": 5000, "samples": 3},
    drawn={"points": "node_capacity node_potential", "lines": "potential_theory"},
)
