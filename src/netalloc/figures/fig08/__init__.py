"""Fig. 8: the fraction of balanced nodes, those that share a potential, against the total bandwidth."""

from netalloc.config.fields import Positive
from netalloc.config.figure import Figure, Grids, grid
from netalloc.config.schema import Config, Section
from netalloc.figures import evidence


class Settings(Section):
    """The one config key of Fig. 8, where its axis ends. The section `claims` sets its simulations."""

    #: The end of the axis. The simulated points are those of `claims`.
    max_total_bandwidth: Positive = 4


def runs(s: Settings, config: Config) -> Grids:
    """Return Fig. 8's simulations of the balanced fraction: the claims' own, at their lowest ⟨Λ⟩."""
    claims = config.section(evidence.Settings)
    # These two axes have one value each, and only carry it into the data, for the picture's heading.
    axes = {"resistance": [claims.resistance], "mean_capacity": claims.mean_capacity[:1]}
    main = grid(
        claims.samples,
        lambda _, mean, c: claims.balance(config, mean, c),
        **axes,
        connectivity=claims.connectivity,
    )
    return {"main": main, "near": claims.near_transition(config)}


FIGURE = Figure(
    Settings,
    runs,
    title="balanced_fraction",
    caption="The fraction of balanced nodes against the total bandwidth of a node. The dashed line, Eq. 68, "
    "is the paper's figure. We added the points, which are simulations: the share of the nodes in the "
    "fullest window of potentials of width 12RW.",
    curves={
        "window_shift": "Panel (b) is ours too. It shows how far Eq. 68 must be shifted to meet the share in "
        "other windows, just above the transition.",
        "line_limit_shift": "Its solid line is our theory at c = ∞.",
    },
    in_paper=True,
    reads=(
        *("claims.nodes", "claims.connectivity", "claims.resistance", "claims.mean_capacity"),
        *("claims.total_bandwidth", "claims.transition_distance", "claims.samples"),
    ),
    drawn={
        "(a), points": "simulated_fraction transition_fraction",
        "(a), lines": "balanced_fraction critical_bandwidth",
        "(b), points": "window_shift",
        "(b), line": "line_limit_shift",
    },
)
