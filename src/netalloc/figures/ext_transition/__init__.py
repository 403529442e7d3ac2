"""An extension that simulates the transition: rounded at the paper's R, and sharp at any c as R → 0."""

from typing import Self

from pydantic import model_validator

from netalloc.config.fields import Axis, Count, NonNegative, Positive, Real
from netalloc.config.figure import Figure, Grids, grid
from netalloc.config.schema import Config
from netalloc.ensembles.kinds import Regular
from netalloc.figures import study
from netalloc.figures.sections import Sampled
from netalloc.measurements.plateau import Balance


class Settings(Sampled):
    """The config keys of the figure on the transition. The `sharp_` keys set the runs at small resistance."""

    nodes: Count = 10_000
    samples: Count = 5
    connectivity: Axis[Count] = [10, 30, 100, 300]
    resistance: Positive = 0.1
    total_bandwidth: Axis[NonNegative] = [0.6, 0.8, 1, 1.1, 1.2, 1.3, 1.4, 1.5, 1.7, 2, 2.5, 3]
    mean_capacity: Real = -5
    #: The values of c in panel (b).
    sharp_connectivity: Axis[Count] = [3, 4, 5, 10]
    #: The small R of panel (b).
    sharp_resistance: Positive = 1e-3
    #: The values of W̃ in panel (b).
    sharp_total_bandwidth: Axis[NonNegative] = [1.2, 1.4, 1.6, 1.8, 2, 2.2, 2.4, 2.7, 3, 3.3, 3.6]

    @model_validator(mode="after")
    def _sharp_graphs_exist(self) -> Self:
        """Raise ValueError unless every `sharp_connectivity` is less than the number of nodes."""
        if self.sharp_connectivity[-1] >= self.nodes:
            raise ValueError(f"sharp_connectivity ({self.sharp_connectivity[-1]}) must be less than nodes")
        return self

    @property
    def as_study(self) -> study.Settings:
        """The settings of panel (a), as a study of the balanced fraction against the total bandwidth."""
        keys = {key: value for key, value in self if not key.startswith("sharp_")}
        return study.Settings(**keys, x="total_bandwidth", show=["balanced_fraction"])


def runs(s: Settings, config: Config) -> Grids:
    """Return sweeps of the total bandwidth across the transition, at the usual and at a small resistance."""

    def sharp(c: int) -> Balance:
        """Return the sweep of the total bandwidth at the small resistance and connectivity `c`."""
        nodes = s.nodes + (s.nodes * c) % 2  # a regular graph needs an even Nc, since links have two ends
        return Balance(
            **config.common,
            ensemble=Regular(nodes, c),
            mean_capacity=s.mean_capacity,
            resistance=s.sharp_resistance,
            total_bandwidth=tuple(s.sharp_total_bandwidth),
        )

    return study.runs(s.as_study, config) | {
        "sharp": grid(s.samples, sharp, sharp_connectivity=s.sharp_connectivity)
    }


FIGURE = Figure(
    Settings,
    runs,
    caption="The share of the nodes in the fullest window of potentials of width 12RW, against the total "
    "bandwidth, (a) at one resistance and (b) at a much smaller one.",
    curves={
        "line_balanced_fraction": "The dashed line is Eq. 68.",
        "line_sharp_fraction": "Solid lines are the magnetisation of the random-field Ising model. (c) Its "
        "critical total bandwidth against 1/c. The points there are not simulated, but mark the c of (b).",
    },
    full_size={"nodes": 10_000},
    drawn={
        "(a), points": "balanced_fraction",
        "(a), lines": "line_balanced_fraction critical_bandwidth",
        "(b), points": "sharp_fraction",
        "(b), lines": "line_sharp_fraction",
        "(c), points": "sharp_critical_bandwidth",
        "(c), line": "line_sharp_critical_bandwidth",
    },
)
