"""Fig. 6: the mean shortage, and finite-size effects."""

from netalloc.figures.sections import COLLAPSE_ENOUGH, COLLAPSE_MEANS, COLLAPSE_SIZE, Collapse
from netalloc.measurements.distributions import Distributions
from netalloc.paper.config import Config
from netalloc.paper.fields import Axis, Count, Real
from netalloc.paper.figure import Figure, Grids, grid


class Settings(Collapse):
    mean_capacity: Axis[Real] = COLLAPSE_MEANS
    inset_nodes: Axis[Count] = [100, 300, 1000, 3000, 10_000]
    inset_mean_capacity: Real = -5


def runs(s: Settings, config: Config) -> Grids:
    def sized(c: int, nodes: int) -> Distributions:
        return s.run(config, s.inset_mean_capacity, c, nodes)

    inset = grid(s.samples, sized, connectivity=s.connectivity, nodes=s.inset_nodes)
    return {"main": s.runs(config, s.mean_capacity), "inset": inset}


FIGURE = Figure(
    Settings,
    runs,
    title="mean_shortage",
    caption="(a) Mean shortage with Eqs. 34 and 35, on axes stretched near 0. (b) The variance of all "
    "potentials less that of "
    "Eq. 49, against the number of nodes, with power-law fits.",
    in_paper=True,
    full_size=COLLAPSE_SIZE,
    enough=COLLAPSE_ENOUGH,
)
