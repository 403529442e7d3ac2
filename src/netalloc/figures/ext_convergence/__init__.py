"""The three solvers' work."""

from netalloc.ensembles.kinds import Regular
from netalloc.figures.sections import Sampled
from netalloc.measurements.convergence import Convergence
from netalloc.measurements.run import Costs
from netalloc.paper.config import Config
from netalloc.paper.fields import Axis, Bandwidth, Count, Positive, Real
from netalloc.paper.figure import Figure, Grids, grid, varied


class Settings(Sampled):
    nodes: Count = 1000
    samples: Count = 3
    connectivity: Axis[Count] = [3, 5, 10]
    resistance: Axis[Positive] = [0.03, 0.1, 0.3, 1]
    bandwidth: Bandwidth = 1
    mean_capacity: Real = -0.5

    @property
    def middle_resistance(self) -> float:
        return self.resistance[(len(self.resistance) - 1) // 2]


def runs(s: Settings, config: Config) -> Grids:
    def run(method: str, c: int, resistance: float, stops: int = 1) -> Convergence:
        return Convergence(
            seed=config.seed,
            tolerance=config.tolerance,
            costs=Costs(),
            method=method,
            ensemble=Regular(s.nodes, c),
            mean_capacity=s.mean_capacity,
            resistance=resistance,
            bandwidth=s.bandwidth,
            stops=stops,
        )

    methods = ["newton", "price", "message_passing"]
    return {
        "work": grid(s.samples, run, method=methods, connectivity=s.connectivity, resistance=s.resistance),
        "trace": varied(1, run("newton", s.connectivity[0], s.middle_resistance, 30), method=methods),
    }


FIGURE = Figure(
    Settings,
    runs,
    caption="Price iteration needs about 10 c/R sweeps for nine digits, and message passing more. "
    "The work of Newton's method grows far more slowly.",
    full_size={"nodes": 1000},
)
