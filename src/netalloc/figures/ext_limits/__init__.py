"""An extension that tests our two corrections to the paper at c = ∞ against simulations at growing c."""

from dataclasses import replace

from netalloc.config.fields import Axis, Count, NonNegative, Positive, Real
from netalloc.config.figure import Figure, Grids, grid
from netalloc.config.schema import Config
from netalloc.ensembles.kinds import Regular
from netalloc.figures.sections import Sampled
from netalloc.measurements.plateau import Balance


class Settings(Sampled):
    """The config keys of the figure on limits at c = ∞. The `second_` keys are for the second plateau."""

    nodes: Count = 10_000
    samples: Count = 10
    connectivity: Axis[Count] = [15, 30, 60, 120, 240, 400]
    resistance: Positive = 0.1
    total_bandwidth: Axis[NonNegative] = [1.7, 2, 3]
    mean_capacity: Real = -1
    #: W̃ for the second plateau.
    second_total_bandwidth: Positive = 1
    #: ⟨Λ⟩ for the second plateau.
    second_mean_capacity: Real = -0.2


def runs(s: Settings, config: Config) -> Grids:
    """Return two series of runs at growing c, for the main plateau's slope and for the second plateau."""

    def main(c: int) -> Balance:
        """Return the run that measures the main plateau at connectivity `c`, over all total bandwidths."""
        return Balance(
            **config.common,
            ensemble=Regular(s.nodes, c),
            mean_capacity=s.mean_capacity,
            resistance=s.resistance,
            total_bandwidth=tuple(s.total_bandwidth),
        )

    def second(c: int) -> Balance:
        """Return the run that measures the second plateau, just below μ = 0, at connectivity `c`."""
        return replace(
            main(c), mean_capacity=s.second_mean_capacity, total_bandwidth=s.second_total_bandwidth
        )

    return {
        "main": grid(s.samples, main, connectivity=s.connectivity),
        "second": grid(s.samples, second, connectivity=s.connectivity),
    }


FIGURE = Figure(
    Settings,
    runs,
    caption="Simulation against 1/c. (a) The plateau's slope over |Λ − ⟨Λ⟩| < 1, divided by Eq. 71. (b) "
    "The capacity Λ_o above which nodes keep a surplus. (c) The share of the nodes in the fullest "
    "window of potentials of width 12RW.",
    curves={
        "donor_capacity_limit": "Dashed lines are the paper's values, and hollow points at 1/c = 0 are "
        "our theory."
    },
    full_size={"nodes": 10_000},
    drawn={
        "(a), points": "slope_ratio slope_ratio_limit",
        "(b), points": "donor_capacity donor_capacity_limit",
        "(b), line": "donor_capacity_theory",
        "(c), points": "balanced_fraction balanced_fraction_limit",
    },
)
