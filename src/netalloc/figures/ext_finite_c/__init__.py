"""An extension that compares the potentials with an exact theory at finite connectivity."""

from netalloc.config.fields import Axis, Bandwidth, Count, Positive, Real
from netalloc.config.figure import Figure, Grids, grid
from netalloc.config.schema import Config
from netalloc.ensembles.kinds import Regular
from netalloc.figures.sections import COLLAPSE_SIZE, Sampled
from netalloc.measurements.distributions import Distributions


class Settings(Sampled):
    """The config keys of the figure on finite connectivity: the c and R at which it tests the theory."""

    nodes: Count = 10_000
    samples: Count = 200
    connectivity: Axis[Count] = [3, 4, 5, 7, 10, 14, 20]
    resistance: Axis[Positive] = [0.1, 2]
    bandwidth: Bandwidth = 1
    mean_capacity: Real = -5


def runs(s: Settings, config: Config) -> Grids:
    """Return the runs that measure the potentials' variance and slope at each resistance and connectivity."""

    def run(resistance: float, c: int) -> Distributions:
        """Return the run that measures the potentials' distribution at one resistance and connectivity."""
        return Distributions(
            **config.common,
            ensemble=Regular(s.nodes, c),
            mean_capacity=s.mean_capacity,
            resistance=resistance,
            bandwidth=s.bandwidth,
        )

    return {"main": grid(s.samples, run, resistance=s.resistance, connectivity=s.connectivity)}


FIGURE = Figure(
    Settings,
    runs,
    caption="The variance and the slope of the potentials against the connectivity, divided by the "
    "paper's formulas for large c. Hollow points are cases in which more than 0.1 % of the links "
    "saturate or of the nodes keep a surplus.",
    curves={"line_slope_ratio": "Solid lines are the theory from the Kesten–McKay spectrum."},
    full_size=COLLAPSE_SIZE,
    drawn={
        "(a), points": "within_ratio",
        "(a), lines": "line_within_ratio",
        "(b), points": "pooled_ratio",
        "(b), lines": "line_pooled_ratio",
        "(c), points": "slope_ratio",
        "(c), lines": "line_slope_ratio",
    },
)
