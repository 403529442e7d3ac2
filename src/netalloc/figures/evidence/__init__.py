"""The runs for the paper's statements that no figure covers. This folder has data but no picture.

Its config section is `claims`. After `data.py`, read the two modules through which the claims use its data:

- `scaling.py`: the runs at growing c and fixed W, for the formulas of section 6.1.
- `cases.py`: the runs at growing c and fixed total bandwidth, for the claims on the plateau.
"""

import math
from dataclasses import replace
from functools import partial
from typing import Annotated, Self

from pydantic import Field, model_validator

from netalloc.config.fields import Axis, Count, NonNegative, Positive, Real
from netalloc.config.figure import Figure, Grid, Grids, grid, varied
from netalloc.config.schema import Config, Section
from netalloc.ensembles.kinds import Regular
from netalloc.ensembles.kinds.regular import require_regular
from netalloc.figures import fig01, fig11
from netalloc.figures.sections import Sampled
from netalloc.measurements.distributions import Distributions
from netalloc.measurements.messages import Messages
from netalloc.measurements.plateau import Balance
from netalloc.measurements.run import Costs
from netalloc.measurements.scatter import Scatter
from netalloc.measurements.schemes import Schemes
from netalloc.measurements.simulation import Simulation
from netalloc.measurements.windows import WindowScan


class MessageSettings(Section):
    """The config keys `claims.messages`: the runs whose converged messages test Eqs. 30–33."""

    nodes: Count = 400
    connectivity: Axis[Count] = [8, 16, 32]
    resistance: Positive = 1
    #: Another R, at which Eqs. 30–33 are judged again.
    second_resistance: Positive = 3
    mean_capacity: Real = 0.2

    @model_validator(mode="after")
    def _graphs_exist(self) -> Self:
        """Raise ValueError unless a regular graph of this size exists at every connectivity."""
        for connectivity in self.connectivity:
            require_regular(self.nodes, connectivity)
        return self


class ScalingSettings(Section):
    """The config keys `claims.scaling`: the runs at growing c that test the formulas of section 6.1."""

    connectivity: Axis[Count] = [10, 20, 40]
    resistance: Axis[Positive] = [0.1, 1]
    mean_capacity: Axis[Real] = [-5, 0.1, 0.5]
    samples: Count = 50


class Settings(Sampled):
    """The config section `claims`: the parameters of the runs that the claims need beyond the figures'."""

    nodes: Count = 10_000
    samples: Count = 10
    connectivity: Axis[Count] = [15, 30, 60, 120]
    resistance: Positive = 0.1
    #: Another R, at which formulas are judged again.
    second_resistance: Positive = 1
    total_bandwidth: Axis[NonNegative] = [1, 1.5, 2, 3]
    mean_capacity: Axis[Real] = [-1, -0.2]
    #: The W that stands for W → 0, in the ensemble of Fig. 1.
    narrow_bandwidth: NonNegative = 1e-4
    #: The values of ⟨Λ⟩ at which that is tried.
    narrow_mean_capacity: Axis[Real] = [-1, 0]
    #: The sweeps that message passing may take there.
    max_sweeps: Count = 3000
    #: The friction a of the claim on used-up nodes.
    friction: NonNegative = 0.3
    #: The u of the claim on another transport cost.
    anharmonicity: NonNegative = 1
    #: How far from W̃ = √(π/2) the transition is tested.
    transition_distance: Annotated[Positive, Field(le=1)] = 0.1
    #: A ⟨Λ⟩ above 0, which is tried at the largest c.
    positive_mean_capacity: Positive = 0.3
    #: W̃ for exponential capacities, at the largest c.
    skewed_total_bandwidth: Positive = 1.5
    messages: MessageSettings = MessageSettings()
    scaling: ScalingSettings = ScalingSettings()

    @model_validator(mode="after")
    def _scaling_graphs_exist(self) -> Self:
        """Raise ValueError unless a regular graph of this size exists at every `scaling.connectivity`."""
        for connectivity in self.scaling.connectivity:
            require_regular(self.nodes, connectivity)
        return self

    def balance(self, config: Config, mean_capacity: float, connectivity: int) -> Balance:
        """Return the run that measures the balanced nodes over all total bandwidths, at one ⟨Λ⟩ and c."""
        return Balance(
            **config.common,
            ensemble=Regular(self.nodes, connectivity),
            mean_capacity=mean_capacity,
            resistance=self.resistance,
            total_bandwidth=tuple(self.total_bandwidth),
        )

    def near_transition(self, config: Config) -> Grid:
        """Return the runs just below and just above W̃ = √(π/2), at the largest and the third largest c."""
        around = tuple(math.sqrt(math.pi / 2) + side * self.transition_distance for side in (-1, 1))

        def run(c: int) -> WindowScan:
            """Return the run on both sides of the transition, at connectivity `c` and the lowest ⟨Λ⟩."""
            return WindowScan(
                **config.common,
                ensemble=Regular(self.nodes, c),
                mean_capacity=self.mean_capacity[0],
                resistance=self.resistance,
                total_bandwidth=around,
            )

        return grid(self.samples, run, transition_connectivity=self.connectivity[-3::2])


def runs(s: Settings, config: Config) -> Grids:
    """Return all the grids of runs that the claims need beyond the figures'. Some vary Figs. 1 and 11."""
    fig01_settings = config.section(fig01.Settings)
    fig11_settings = config.section(fig11.Settings)
    fig01_run = fig01_settings.run(config)
    fig11_run = fig11_settings.scale_free_run(config)
    densest = s.connectivity[-1]

    def narrow(mean: float) -> Simulation:
        """Return the run of Fig. 1 at nearly zero bandwidth and this mean capacity, for Eqs. 28 and 29."""
        return replace(fig01_run, bandwidth=s.narrow_bandwidth, mean_capacity=mean)

    balance = partial(s.balance, config)

    def second_balance(c: int) -> Balance:
        """Return the plateau's run at the second resistance, the lowest ⟨Λ⟩ and the largest W̃."""
        widest = tuple(s.total_bandwidth[-1:])
        return replace(balance(s.mean_capacity[0], c), resistance=s.second_resistance, total_bandwidth=widest)

    def with_other_costs(kind: str) -> Simulation:
        """Return the run of Fig. 1 at every third bandwidth, with "friction" or with "anharmonicity"."""
        run = replace(fig01_run, bandwidth=schemes.bandwidth, costs=Costs(friction=s.friction))
        if kind == "friction":
            return run
        # Newton's method would compile a kernel of its own for this cost, which takes longer than the runs.
        return replace(run, method="message_passing", costs=Costs(anharmonicity=s.anharmonicity))

    def scaling(c: int, resistance: float, mean: float) -> Distributions:
        """Return one run at W = 1 for the high-connectivity formulas of section 6.1."""
        ensemble = Regular(s.nodes, c)
        return Distributions(
            **config.common, ensemble=ensemble, mean_capacity=mean, resistance=resistance, bandwidth=1.0
        )

    def messages(resistance: float, c: int) -> Messages:
        """Return a run at infinite bandwidth that keeps converged messages, for Eqs. 30–33."""
        m = s.messages
        return Messages(
            **config.common,
            ensemble=Regular(m.nodes, c),
            mean_capacity=m.mean_capacity,
            resistance=resistance,
            bandwidth=math.inf,
        )

    schemes = Schemes(
        **config.common,
        ensemble=fig01_run.ensemble,
        mean_capacity=fig01_settings.central,
        resistance=fig01_settings.resistance,
        bandwidth=tuple(fig01_settings.bandwidth[::3]),
        scheme="backward",
        max_sweeps=s.max_sweeps,
    )
    positive = Scatter(
        **config.common,
        ensemble=Regular(s.nodes, densest),
        mean_capacity=s.positive_mean_capacity,
        resistance=s.resistance,
        total_bandwidth=tuple(s.total_bandwidth[-2:]),
        points=0,
    )
    skewed = replace(
        balance(s.mean_capacity[0], densest),
        capacity_law="exponential",
        total_bandwidth=s.skewed_total_bandwidth,
    )
    by_degree = {"message_connectivity": s.messages.connectivity}
    return {
        "narrow": grid(fig01_settings.samples, narrow, narrow_mean_capacity=s.narrow_mean_capacity),
        "schemes": varied(s.samples, schemes, scheme=["independent", "backward", "independent_damped"]),
        "messages": grid(s.samples, partial(messages, s.messages.resistance), **by_degree),
        "second_messages": grid(s.samples, partial(messages, s.messages.second_resistance), **by_degree),
        "scaling": grid(s.scaling.samples, scaling, **s.scaling.model_dump(exclude={"samples"})),
        "second_balance": grid(s.samples, second_balance, connectivity=s.connectivity),
        "balance": grid(s.samples, balance, mean_capacity=s.mean_capacity, connectivity=s.connectivity),
        "transition": s.near_transition(config),
        "other_costs": grid(s.samples, with_other_costs, cost_kind=["friction", "anharmonicity"]),
        "positive": varied(s.samples, positive),
        "skewed": varied(s.samples, skewed),
        "hub_free": varied(
            fig11_settings.samples,
            replace(
                fig11_run,
                ensemble=fig11_settings.scale_free(fig11_settings.min_degree).without_hubs(),
                degree=(fig11_settings.connectivity,),
                points=0,
            ),
        ),
        "rules": varied(fig11_settings.samples, fig11_run, bandwidth_rule=["min_degree", "mean_degree"]),
    }


FIGURE = Figure(
    Settings,
    runs,
    section="claims",
    reads=("fig01", "fig11"),
    in_paper=True,
    enough={"nodes": 2000, "samples": 5},
)
