"""Fig. 6: the mean shortage against the mean capacity, and the potentials' variance against the size."""

from netalloc.config.fields import Axis, Count, Real
from netalloc.config.figure import Figure, Grids, grid
from netalloc.config.schema import Config
from netalloc.figures import ranges
from netalloc.figures.sections import COLLAPSE_ENOUGH, COLLAPSE_MEANS, COLLAPSE_SIZE, Collapse
from netalloc.measurements.distributions import Distributions


class Settings(Collapse):
    """The config keys of Fig. 6: the mean capacities of panel (a), and the network sizes of panel (c)."""

    mean_capacity: Axis[Real] = COLLAPSE_MEANS
    #: The sizes N in the inset.
    inset_nodes: Axis[Count] = [100, 300, 1000, 3000, 10_000]
    #: ⟨Λ⟩ in the inset.
    inset_mean_capacity: Real = -5

    @property
    def formula_range(self) -> ranges.Range:
        """Whether so few links saturate at the largest connectivity that Eqs. 34 and 35 apply."""
        return ranges.few_saturate(self.connectivity[-1], self.bandwidth)


def runs(s: Settings, config: Config) -> Grids:
    """Return Fig. 6's runs at each connectivity: a sweep of the mean capacity, and one of the size N."""

    def run_of_size(c: int, nodes: int) -> Distributions:
        """Return the run of Fig. 6(c) at one connectivity and one number of nodes."""
        return s.run(config, s.inset_mean_capacity, c, nodes)

    inset = grid(s.samples, run_of_size, connectivity=s.connectivity, nodes=s.inset_nodes)
    return {"main": s.runs(config, s.mean_capacity), "inset": inset}


FIGURE = Figure(
    Settings,
    runs,
    title="mean_shortage",
    caption="(a) The paper's main panel: the mean shortage against the mean capacity. (b) A detail that we "
    "added. (c) The paper's inset: the variance of the potentials of all samples together, against the "
    "number of nodes.",
    curves={
        "exponent": "The variance of Eq. 49 is subtracted there. Dash-dotted lines are fitted power laws, as "
        "in the paper.",
        "floor_law": "Solid lines are a constant plus 1/N.",
        "line_mean_shortage": "In (a) and (b), the dashed line is Eq. 35, and we added Eq. 34 as "
        "dotted lines.",
    },
    in_paper=True,
    full_size=COLLAPSE_SIZE,
    enough=COLLAPSE_ENOUGH,
    drawn={
        "(a) and (b), points": "mean_shortage",
        "(a) and (b), lines": "line_finite_shortage line_limit_shortage",
        "(c), points": "excess_variance",
        "(c), lines": "power_law floor_law",
    },
)
