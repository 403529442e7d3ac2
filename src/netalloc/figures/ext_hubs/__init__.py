"""An extension that asks whether it is the hubs or the mean degree that helps Fig. 11's low-degree nodes."""

from dataclasses import replace

from netalloc.config.fields import Axis, Count, Curves, NonNegative, Positive, Real
from netalloc.config.figure import Figure, Grids, grid, varied
from netalloc.config.schema import Config
from netalloc.ensembles.kinds import BarabasiAlbert, Regular
from netalloc.figures.sections import PowerLaw
from netalloc.measurements.scatter import Scatter
from netalloc.measurements.simulation import BandwidthRule


class Settings(PowerLaw):
    """The config keys of the figure on hubs: the least degrees and the bandwidth rules that it compares."""

    nodes: Count = 200_000
    samples: Count = 5
    #: The degree of the small nodes that are compared.
    connectivity: Count = 3
    mean_capacity: Real = -1
    total_bandwidth: NonNegative = 3
    min_degree: Axis[Count] = [2, 3]
    resistance: Positive = 0.1
    #: How W follows from W̃: `mean_degree`, `min_degree` or `link_degrees`.
    bandwidth_rule: Curves[BandwidthRule] = ["mean_degree", "min_degree", "link_degrees"]


def runs(s: Settings, config: Config) -> Grids:
    """Return runs on two kinds of scale-free network, their controls without hubs, and a regular one."""
    regular = Scatter(
        **config.common,
        ensemble=Regular(s.nodes, s.connectivity),
        mean_capacity=s.mean_capacity,
        resistance=s.resistance,
        total_bandwidth=s.total_bandwidth,
        points=0,
    )

    def run(kind: str, rule: BandwidthRule, min_degree: int) -> Scatter:
        """Return the run on one kind of network, with or without hubs, at one rule and least degree."""
        hubs = (
            BarabasiAlbert(s.nodes, min_degree) if kind.startswith("barabasi") else s.scale_free(min_degree)
        )
        ensemble = hubs.without_hubs() if kind.endswith("hub_free") else hubs
        return replace(regular, ensemble=ensemble, bandwidth_rule=rule, degree=(s.connectivity,))

    kinds = ["scale_free", "hub_free", "barabasi_albert", "barabasi_albert_hub_free"]
    main = grid(s.samples, run, kind=kinds, bandwidth_rule=s.bandwidth_rule, min_degree=s.min_degree)
    return {"main": main, "regular": varied(s.samples, regular)}


FIGURE = Figure(
    Settings,
    runs,
    caption="The standard deviation of the potentials at nodes of one degree, against the least degree of "
    "the network. The central spread is over |Λ − ⟨Λ⟩| < 1, and the whole spread over all capacities. Each "
    "column has its own rule for the bandwidth of a link. Filled points are two kinds of scale-free "
    "network, and hollow points their controls without hubs. The dashed line is a regular network.",
    full_size={"nodes": 200_000},
    drawn={
        "upper panels": "central_spread regular_spread",
        "lower panels": "whole_spread regular_whole_spread",
    },
)
