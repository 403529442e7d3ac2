"""The schema of config.yaml."""

import math
import re
from typing import Annotated, Any, Self

from pydantic import AfterValidator, BaseModel, ConfigDict, Field, model_validator

from netalloc.paper.fields import (
    Axis,
    Bandwidth,
    Count,
    Curves,
    Index,
    NonNegative,
    Positive,
    Real,
    Rule,
    Several,
)


def listed(value: Any) -> list[Any]:
    return value if isinstance(value, list) else [value]


class Section(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, defer_build=True)


class Sampled(Section):
    nodes: Count
    samples: Count

    @model_validator(mode="after")
    def _regular_graphs_exist(self) -> Self:
        for key in ("nodes", "inset_nodes"):
            for n in listed(getattr(self, key, [])):
                for c in listed(getattr(self, "connectivity", [])):
                    if c >= n:
                        raise ValueError(f"connectivity ({c}) must be less than {key} ({n})")
                    if n * c % 2:
                        raise ValueError(f"{key} × connectivity must be even, but {n} × {c} is odd")
        return self


class ScaleFree(Sampled):
    exponent: Positive
    cutoff: Count | None

    @property
    def max_degree(self) -> int:
        return self.cutoff or math.isqrt(self.nodes)

    @model_validator(mode="after")
    def _degrees_exist(self) -> Self:
        lowest = max(listed(getattr(self, "min_degree")))  # noqa: B009
        if not lowest <= self.max_degree < self.nodes:
            raise ValueError(
                f"need min_degree ({lowest}) ≤ cutoff ({self.max_degree}) < nodes ({self.nodes})"
            )
        return self


def _colour(name: str) -> str:
    if not re.fullmatch(r"#[0-9a-fA-F]{6}", name):
        from matplotlib.colors import is_color_like  # slow to import, and seldom needed

        if not is_color_like(name):
            raise ValueError(f"{name!r} is not a colour")
    return name


class Costs(Section):
    friction: NonNegative
    anharmonicity: NonNegative


class Style(Section):
    font_size: Annotated[Positive, Field(le=72)]
    width: Annotated[Positive, Field(ge=2, le=40)]
    dpi: Annotated[Count, Field(ge=20, le=1200)]
    colors: Curves[Annotated[str, AfterValidator(_colour)]]


class Recursion(Section):
    population: Count
    generations: Count
    samples: Count


class Fig01(Sampled):
    connectivity: Count
    resistance: Positive
    mean_capacity: Curves[Real]
    bandwidth: Axis[NonNegative]
    recursion: Recursion


class Fig02(Section):
    capacity: Annotated[list[Real], Field(min_length=2)]
    links: Annotated[list[tuple[Index, Index]], Field(min_length=1)]
    resistance: Positive
    bandwidth: Axis[Bandwidth]

    @model_validator(mode="after")
    def _links_join_two_nodes(self) -> Self:
        for link in self.links:
            if max(link) >= len(self.capacity) or link[0] == link[1]:
                raise ValueError(
                    f"links: {list(link)} must join two of the nodes 0 … {len(self.capacity) - 1}"
                )
        return self


class Fig03(Sampled):
    connectivity: Count
    resistance: Positive
    bandwidth: Bandwidth
    mean_capacity: Real


class Collapse(Sampled):
    connectivity: Axis[Count]
    resistance: Positive
    bandwidth: Bandwidth


class Fig04(Collapse):
    mean_capacity: Curves[Real]
    inset_mean_capacity: Axis[Real]


class Fig05(Collapse):
    mean_capacity: Real
    inset_mean_capacity: Axis[Real]


class Fig06(Collapse):
    mean_capacity: Axis[Real]
    inset_nodes: Axis[Count]
    inset_mean_capacity: Real


class Fig07(Section):
    total_bandwidth: NonNegative
    mean_capacity: Real


class Fig08(Section):
    max_total_bandwidth: Positive


class Scatter(Sampled):
    connectivity: Count
    mean_capacity: Real
    total_bandwidth: NonNegative


class Fig09(Scatter):
    resistance: Positive
    inset_total_bandwidth: NonNegative
    points: Count


class Fig10(Scatter):
    resistance: Axis[Positive]
    points: Count


class Fig11(Scatter, ScaleFree):
    min_degree: Count
    hub_degree: Count
    resistance: Positive
    bandwidth_rule: Rule
    points: Count


class Balance(Sampled):
    connectivity: Axis[Count]
    resistance: Positive
    total_bandwidth: Axis[NonNegative]


class Claims(Balance):
    mean_capacity: Axis[Real]
    narrow_bandwidth: NonNegative
    narrow_mean_capacity: Axis[Real]
    max_sweeps: Count


class ExtTransition(Balance):
    mean_capacity: Real


class ExtGrid(Sampled):
    connectivity: Axis[Count]
    resistance: Axis[Positive]
    bandwidth: Bandwidth
    mean_capacity: Real


class ExtHubs(Scatter, ScaleFree):
    min_degree: Axis[Count]
    resistance: Positive
    bandwidth_rule: Curves[Rule]


class BandwidthSweep(Section):
    resistance: Positive
    mean_capacity: Real
    bandwidth: Axis[NonNegative]
    samples: Count


class ExtPlacement(BandwidthSweep, ScaleFree):
    connectivity: Count
    min_degree: Count


class ExtCosts(BandwidthSweep, Sampled):
    connectivity: Count
    friction: NonNegative
    anharmonicity: NonNegative
    recursion: Recursion


class ExtTopologies(BandwidthSweep):
    networks: Several[str]
    link_tables: Several[str]


class Config(Section):
    seed: Index
    tolerance: Annotated[Positive, Field(le=1e-6)]
    memory_limit_gb: Positive | None
    costs: Costs
    style: Style
    fig01: Fig01
    fig02: Fig02
    fig03: Fig03
    fig04: Fig04
    fig05: Fig05
    fig06: Fig06
    fig07: Fig07
    fig08: Fig08
    fig09: Fig09
    fig10: Fig10
    fig11: Fig11
    claims: Claims
    ext_finite_c: ExtGrid
    ext_hubs: ExtHubs
    ext_transition: ExtTransition
    ext_convergence: ExtGrid
    ext_placement: ExtPlacement
    ext_costs: ExtCosts
    ext_topologies: ExtTopologies
