"""An extension that shows how much work each solver needs to converge."""

from netalloc.config.fields import Axis, Bandwidth, Count, Positive, Real
from netalloc.config.figure import Figure, Grids, grid, varied
from netalloc.config.schema import Config
from netalloc.ensembles.kinds import Regular
from netalloc.figures.sections import Sampled
from netalloc.measurements.convergence import Convergence
from netalloc.measurements.run import Costs
from netalloc.measurements.schemes import SCHEMES, Schemes


class Settings(Sampled):
    """The config keys of the figure on convergence. The `scheme_` keys and `max_sweeps` set panel (c)."""

    nodes: Count = 1000
    samples: Count = 3
    connectivity: Axis[Count] = [3, 5, 10]
    resistance: Axis[Positive] = [0.03, 0.1, 0.3, 1]
    bandwidth: Bandwidth = 1
    mean_capacity: Real = -0.5
    #: The values of W in panel (c).
    scheme_bandwidth: Axis[Positive] = [0.05, 0.1, 0.2, 0.3, 0.45, 0.6, 0.8, 1.25, 2]
    #: ⟨Λ⟩ in panel (c).
    scheme_mean_capacity: Real = 0
    #: The number of networks in panel (c).
    scheme_samples: Count = 10
    #: The sweeps that an algorithm may take there.
    max_sweeps: Count = 3000

    @property
    def middle_resistance(self) -> float:
        """The middle of the listed resistances (the lower of two), which panels (a) and (c) use."""
        return self.resistance[(len(self.resistance) - 1) // 2]


def runs(s: Settings, config: Config) -> Grids:
    """Return the runs that count each solver's work, trace its error, and count each scheme's sweeps."""

    def run(method: str, c: int, resistance: float, stops: int = 1) -> Convergence:
        """Return the run that records one solver's work and error bound at `stops` points on its way."""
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

    schemes = Schemes(
        seed=config.seed,
        tolerance=config.tolerance,
        costs=Costs(),
        ensemble=Regular(s.nodes, s.connectivity[0]),
        mean_capacity=s.scheme_mean_capacity,
        resistance=s.middle_resistance,
        bandwidth=tuple(s.scheme_bandwidth),
        scheme=SCHEMES[0],
        max_sweeps=s.max_sweeps,
    )
    methods = ["newton", "price", "message_passing"]
    return {
        "schemes": varied(s.scheme_samples, schemes, scheme=SCHEMES),
        "work": grid(s.samples, run, method=methods, connectivity=s.connectivity, resistance=s.resistance),
        "trace": varied(1, run("newton", s.connectivity[0], s.middle_resistance, 30), method=methods),
    }


FIGURE = Figure(
    Settings,
    runs,
    caption="(a) The error bound against the work done, in passes over the links. Newton–CG is Newton's "
    "method with conjugate gradients. (b) The work to reach the tolerance, against c/R. "
    "(c) The sweeps that the distributed algorithms need, against the bandwidth. The backward "
    "scheme is also shown with independent currents, and with Eq. 23 damped by ½. A cross marks a "
    "bandwidth at which some run did not converge.",
    full_size={"nodes": 1000},
    drawn={
        "(a), points": "passes residual",
        "(b), points": "stiffness work",
        "(c), points": "sweeps converged",
    },
)
