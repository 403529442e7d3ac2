"""An extension that compares ways to share out a fixed sum of bandwidths among the links."""

from netalloc.config.fields import Axis, Count, NonNegative, Positive, Real
from netalloc.config.figure import Figure, Grids, grid
from netalloc.config.schema import Config
from netalloc.ensembles.kinds import Regular
from netalloc.figures.sections import PowerLaw
from netalloc.measurements.placement import Placement
from netalloc.measurements.run import Costs


class Settings(PowerLaw):
    """The config keys of the figure on placing bandwidth: two kinds of network, and the mean bandwidths."""

    nodes: Count = 1000
    samples: Count = 20
    connectivity: Count = 3
    min_degree: Count = 2
    resistance: Positive = 0.1
    mean_capacity: Real = 0
    #: The mean of W over the links.
    bandwidth: Axis[NonNegative] = [0.05, 0.1, 0.2, 0.3, 0.4, 0.6, 0.8]


def runs(s: Settings, config: Config) -> Grids:
    """Return the runs that try each way of placing the bandwidth, on a regular and a scale-free network."""

    def run(kind: str) -> Placement:
        """Return the run that tries each placement of bandwidth on the "regular" or "scale_free" network."""
        ensemble = Regular(s.nodes, s.connectivity) if kind == "regular" else s.scale_free(s.min_degree)
        return Placement(
            seed=config.seed,
            tolerance=config.tolerance,
            costs=Costs(),
            ensemble=ensemble,
            mean_capacity=s.mean_capacity,
            resistance=s.resistance,
            bandwidth=tuple(s.bandwidth),
        )

    return {"main": grid(s.samples, run, kind=["regular", "scale_free"])}


FIGURE = Figure(
    Settings,
    runs,
    caption="The energy, and the fraction of links without current, when a fixed sum of bandwidths is "
    "shared out evenly, by degree, or optimally for the given capacities.",
    curves={
        "unused_fraction": "Hollow points count the links to which the optimum gives no bandwidth at all."
    },
    full_size={"nodes": 1000, "samples": 20},
    drawn={"upper panels": "energy", "lower panels": "idle_fraction unused_fraction"},
)
