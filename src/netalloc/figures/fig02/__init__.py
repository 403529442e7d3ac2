"""Fig. 2: a bottleneck in a small network, where a link saturates and those behind it fall idle."""

from dataclasses import replace
from typing import Annotated, Self

from pydantic import Field, model_validator

from netalloc.config.fields import Axis, Bandwidth, Index, Positive, Real
from netalloc.config.figure import Figure, Grids, varied
from netalloc.config.schema import Config, Section
from netalloc.measurements.example import Example

TREE = [(0, 1), (0, 2), (0, 3), (1, 4), (1, 5), (2, 6), (2, 7), (3, 8), (3, 9)]


class Settings(Section):
    """The config keys of Fig. 2: the capacities and links of one small network, and its bandwidths."""

    #: The capacity of each node.
    capacity: Annotated[list[Real], Field(min_length=2)] = [-4, 0.6, 0.7, 0.8, 1, 1, 1, 1, 1, 1]
    #: The links, as pairs of node numbers from 0.
    links: Annotated[list[tuple[Index, Index]], Field(min_length=1)] = TREE
    resistance: Positive = 0.1
    bandwidth: Axis[Bandwidth] = [0.5, 2]

    @model_validator(mode="after")
    def _links_join_two_nodes(self) -> Self:
        """Raise ValueError if a link is a loop, or names a node that has no capacity."""
        for link in self.links:
            if max(link) >= len(self.capacity) or link[0] == link[1]:
                raise ValueError(
                    f"links: {list(link)} must join two of the nodes 0 … {len(self.capacity) - 1}"
                )
        return self


def runs(s: Settings, config: Config) -> Grids:
    """Return Fig. 2's single run, which solves the given network once at each bandwidth."""
    run = Example(
        **config.common,
        links=tuple(s.links),
        capacity=tuple(s.capacity),
        bandwidth=tuple(s.bandwidth),
        resistance=s.resistance,
    )
    return {"main": varied(1, replace(run, seed=0))}


FIGURE = Figure(
    Settings,
    runs,
    title="bottleneck",
    caption="Our own example in the place of the paper's sketch, solved at each bandwidth shown. The "
    "nodes show their capacities, and are shaded if they are left short. Arrows show the currents; thick "
    "links are saturated and dotted ones idle. A saturated link limits what a node can pass on to a poor "
    "neighbour. If the node's own capacity covers that much, it needs no supply, so the links behind it fall "
    "idle.",
    in_paper=True,
    drawn={"nodes": "x y node_capacity shortage", "links": "source target current state"},
)
