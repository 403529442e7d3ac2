"""Population dynamics of the recursion (Eq. 13), for any law of degrees and without a grid.

F_V is convex, so it is fixed by its slope. A member of the population is the inverse of the slope of
F_V + Rφ: the current that a branch delivers against the price −μ its ancestor offers. The minimum in
Eq. 13 equalises prices, so it is a sum of these curves. They are piecewise linear and are carried by
their knots, which leaves "exactly idle" and "exactly saturated" exact.
"""

import math
from typing import NamedTuple

import numpy as np

from netalloc.arrays import Array
from netalloc.costs import shortage_cost, transport_cost
from netalloc.ensembles.capacities import CapacityLaw, capacity_quantile
from netalloc.kernels.jit import kernel
from netalloc.kernels.splitmix import new_state
from netalloc.theory.feeds import Feeds
from netalloc.theory.generations import Deck, place_nodes, renew, shift

MAX_KNOTS = 96
NARROWEST = 1e-12  # W → 0 is a limit: links keep a trace of bandwidth, so that they can be idle or saturated


class Model(NamedTuple):
    connectivity: int | Array  # c, or P(c) for c = 0, 1, …
    mean_capacity: float
    bandwidth: float
    resistance: float
    friction: float = 0.0
    anharmonicity: float = 0.0
    capacity_law: CapacityLaw = "gaussian"


class Nodes(NamedTuple):
    """Draws from the joint law of a node and its links in an infinite network."""

    capacity: Array
    degree: Array
    potential: Array
    shortage: Array
    owner: Array  # the node of each link end
    current: Array  # into that node
    state: Array  # 0 idle, 1 unsaturated, 2 saturated
    energy: float  # per node
    free_energy: float  # F_av of Eq. 14; NaN unless asked for


class Averages(NamedTuple):
    energy: float  # per node
    link_fraction: Array  # idle, unsaturated, saturated
    node_fraction: Array  # surplus, used up, short


class _Population:
    def __init__(self, model: Model, size: int, rng: np.random.Generator) -> None:
        law = np.asarray(model.connectivity, float)
        self.law = law if law.ndim else 1.0 * (np.arange(law + 1) == law)
        if not (size > 0 and model.bandwidth >= 0 and model.resistance > 0 and self.law[1:].sum() > 0):
            raise ValueError("the recursion needs a population, links, W ≥ 0 and R > 0")
        self.model, self.size, self.rng = model, size, rng
        self.link = (
            max(float(model.bandwidth), NARROWEST),
            float(model.resistance),
            float(model.anharmonicity),
        )
        self.level = float(model.friction - model.mean_capacity if model.mean_capacity < 0 else 0)
        self.deck = Deck(np.arange(size), np.zeros(1, np.int64), new_state(rng))
        self.scratch = np.empty((2, (len(self.law) + 8) * MAX_KNOTS, 2))
        self.old, self.new = (
            Feeds(
                np.empty((size, MAX_KNOTS, 2)),
                np.full(size, 2),
                *np.zeros((2, len(self.law)), np.int64),
                float(model.friction),
            )
            for _ in range(2)
        )
        # All start at the mean price, giving or taking as much as a node seldom needs.
        reach = min(self.link[0], 4.0)
        drop = reach * (model.resistance + 1 / len(self.law))
        self.old.curves[:, :3] = [0, -reach], [drop, 0], [2 * drop, reach]
        self.old.sizes[:] = 3
        shift(*self.old[:2], self.level - drop, reach, self.scratch[0])

    def _stratified(self) -> Array:
        """One number from each quantile: the same law as free draws, with less noise."""
        return (np.arange(self.size) + self.rng.uniform(1e-9, 1 - 1e-9, self.size)) / self.size

    def _draw(self, weight: Array) -> tuple[Array, Array]:
        """Capacities, and degrees with these weights."""
        capacity = self.model.mean_capacity + capacity_quantile(self.model.capacity_law, self._stratified())
        if np.count_nonzero(weight) == 1:
            return capacity, np.full(self.size, weight.argmax())
        degree = np.searchsorted(np.cumsum(weight), self._stratified() * weight.sum())
        return capacity, self.rng.permutation(degree)

    def advance(self) -> None:
        # A link leads to a node of degree c with the weight cP(c).
        capacity, degree = self._draw(self.law * np.arange(len(self.law)))
        renew(self.old, self.deck, self.link, capacity, degree - 1, self.level, self.scratch, *self.new[:2])
        self.old, self.new = self.new, self.old

    def nodes(self, with_free_energy: bool = False) -> tuple[list[Array], float]:
        capacity, degree = self._draw(self.law)
        results = np.empty(self.size), np.empty(degree.sum()), np.empty(self.size * with_free_energy)
        response = place_nodes(self.old, self.deck, capacity, degree, self.level, *results)
        return [capacity, degree, *results], response

    def level_off(self) -> None:
        """Left alone, the mean price would relax by only R/c a generation.

        Links carry as much one way as the other, so a Newton step moves it to where the mean inflow is 0.
        """
        (_, _, price, current, _), response = self.nodes()
        change = 0.7 * current.sum() / max(response, 0.2 * self.size)
        shift(*self.old[:2], change, self.link[0], self.scratch[0])
        self.level = float(np.median(price))


def warm_up_for(model: Model) -> int:
    """Generations before a population is measured. Chains forget their start over 1/√R links."""
    law = np.asarray(model.connectivity, float)
    degree = np.arange(len(law)) if law.ndim else law
    branching = np.sum(law * degree * (degree - 1)) / np.sum(law * degree) if law.ndim else degree - 1
    return 30 + 60 * (model.friction > 0) + (branching < 1.8) * math.ceil(8 / math.sqrt(model.resistance))


def sample_nodes(
    model: Model,
    population: int,
    generations: int,
    rng: np.random.Generator,
    warm_up: int | None = None,
    with_free_energy: bool = False,
) -> Nodes:
    """Evolve one population, and draw population × generations nodes. Repeat it for an error bar."""
    members = _Population(model, population, rng)
    for left in range(warm_up_for(model) if warm_up is None else warm_up, 0, -1):
        members.advance()
        if left > 10:  # a shift blurs the atoms at μ = 0 and y = 0, which the last generations restore
            members.level_off()
    drawn = []
    for _ in range(generations):
        members.advance()
        drawn.append(members.nodes(with_free_energy)[0])
    capacity, degree, price, current, free_energy = map(np.concatenate, zip(*drawn, strict=True))
    shortage = np.maximum(price - model.friction, 0)
    state = (current != 0).astype(np.int8) + (np.abs(current) >= members.link[0])
    energy = _energy(shortage, current, float(model.friction), *members.link[1:]) / len(price)
    owner = np.repeat(np.arange(len(degree), dtype=np.int32), degree)
    mean_free_energy = free_energy.mean() if with_free_energy else math.nan
    return Nodes(capacity, degree, -price, shortage, owner, current, state, energy, mean_free_energy)


def population_averages(
    model: Model, population: int, warm_up: int, generations: int, rng: np.random.Generator
) -> Averages:
    """The quantities of Fig. 1 from one population."""
    nodes = sample_nodes(model, population, generations, rng, warm_up)
    kind = (nodes.potential < 0).astype(np.int8) + (nodes.shortage > 0)
    return Averages(
        nodes.energy, *(np.bincount(code, minlength=3) / len(code) for code in (nodes.state, kind))
    )


@kernel
def _energy(shortage: Array, current: Array, friction: float, resistance: float, bend: float) -> float:
    total = 0.0
    for value in shortage:
        total += shortage_cost(value, friction)
    for value in current:
        total += 0.5 * resistance * transport_cost(value, bend)  # a link has two ends
    return total
