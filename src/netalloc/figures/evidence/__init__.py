"""Runs for the statements that no figure covers. It has data but no picture."""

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


class MessageSettings(Section):
    nodes: Count = 400
    connectivity: Axis[Count] = [8, 16, 32]
    resistance: Positive = 1
    second_resistance: Positive = 3
    mean_capacity: Real = 0.2

    @model_validator(mode="after")
    def _graphs_exist(self) -> Self:
        for connectivity in self.connectivity:
            require_regular(self.nodes, connectivity)
        return self


class ScalingSettings(Section):
    connectivity: Axis[Count] = [10, 20, 40]
    resistance: Axis[Positive] = [0.1, 1]
    mean_capacity: Axis[Real] = [-5, 0.1, 0.5]
    samples: Count = 50


class Settings(Sampled):
    nodes: Count = 10_000
    samples: Count = 10
    connectivity: Axis[Count] = [15, 30, 60, 120]
    resistance: Positive = 0.1
    second_resistance: Positive = 1
    total_bandwidth: Axis[NonNegative] = [1, 1.5, 2, 3]
    mean_capacity: Axis[Real] = [-1, -0.2]
    narrow_bandwidth: NonNegative = 1e-4
    narrow_mean_capacity: Axis[Real] = [-1, 0]
    max_sweeps: Count = 3000
    friction: NonNegative = 0.3
    anharmonicity: NonNegative = 1
    transition_distance: Annotated[Positive, Field(le=1)] = 0.1
    positive_mean_capacity: Positive = 0.3
    skewed_total_bandwidth: Positive = 1.5
    messages: MessageSettings = MessageSettings()
    scaling: ScalingSettings = ScalingSettings()

    @model_validator(mode="after")
    def _scaling_graphs_exist(self) -> Self:
        for connectivity in self.scaling.connectivity:
            require_regular(self.nodes, connectivity)
        return self

    def balance(self, config: Config, mean_capacity: float, connectivity: int) -> Balance:
        return Balance(
            **config.common,
            ensemble=Regular(self.nodes, connectivity),
            mean_capacity=mean_capacity,
            resistance=self.resistance,
            total_bandwidth=tuple(self.total_bandwidth),
        )

    def near_transition(self, config: Config) -> Grid:
        """On either side of it, at the largest and the third largest c."""
        around = tuple(math.sqrt(math.pi / 2) + side * self.transition_distance for side in (-1, 1))

        def run(c: int) -> Balance:
            return replace(self.balance(config, self.mean_capacity[0], c), total_bandwidth=around)

        return grid(self.samples, run, transition_connectivity=self.connectivity[-3::2])


def runs(s: Settings, config: Config) -> Grids:
    first = config.section(fig01.Settings)
    last = config.section(fig11.Settings)
    sparse = first.run(config)
    hubs = last.scale_free_run(config)
    densest = s.connectivity[-1]

    def narrow(mean: float) -> Simulation:
        return replace(sparse, bandwidth=s.narrow_bandwidth, mean_capacity=mean)

    balance = partial(s.balance, config)

    def second_balance(c: int) -> Balance:
        widest = tuple(s.total_bandwidth[-1:])
        return replace(balance(s.mean_capacity[0], c), resistance=s.second_resistance, total_bandwidth=widest)

    def with_other_costs(kind: str) -> Simulation:
        run = replace(sparse, bandwidth=schemes.bandwidth, costs=Costs(friction=s.friction))
        if kind == "friction":
            return run
        # Newton's method would compile a kernel of its own for this cost, which takes longer than the runs.
        return replace(run, method="message_passing", costs=Costs(anharmonicity=s.anharmonicity))

    def scaling(c: int, resistance: float, mean: float) -> Distributions:
        ensemble = Regular(s.nodes, c)
        return Distributions(
            **config.common, ensemble=ensemble, mean_capacity=mean, resistance=resistance, bandwidth=1.0
        )

    def messages(resistance: float, c: int) -> Messages:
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
        ensemble=sparse.ensemble,
        mean_capacity=first.central,
        resistance=first.resistance,
        bandwidth=tuple(first.bandwidth[::3]),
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
        "narrow": grid(first.samples, narrow, narrow_mean_capacity=s.narrow_mean_capacity),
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
            last.samples,
            replace(
                hubs,
                ensemble=last.scale_free(last.min_degree).without_hubs(),
                degree=(last.connectivity,),
                points=0,
            ),
        ),
        "rules": varied(last.samples, hubs, bandwidth_rule=["min_degree", "mean_degree"]),
    }


FIGURE = Figure(
    Settings,
    runs,
    section="claims",
    reads=("fig01", "fig11"),
    in_paper=True,
    enough={"nodes": 2000, "samples": 5},
)
