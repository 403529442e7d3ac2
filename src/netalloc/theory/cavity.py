"""Population dynamics of the recursion (Eq. 13), for any law of degrees and without a grid.

F_V is convex, so it is fixed by its slope. A member of the population is the inverse of the slope of
F_V + Rφ: the current that a branch delivers against the price −μ its ancestor offers. The minimum in
Eq. 13 equalises prices, so it is a sum of these curves. They are piecewise linear and are carried by
their knots, which leaves "exactly idle" and "exactly saturated" exact.
"""

import math
from typing import NamedTuple

import numpy as np

from netalloc.costs import shortage_at, shortage_cost, shortage_price, transport_cost
from netalloc.ensembles.capacities import CapacityLaw, capacity_quantile
from netalloc.kernels.jit import kernel
from netalloc.kernels.splitmix import new_state
from netalloc.theory.curves import MAX_KNOTS, empty_curves, integrate
from netalloc.theory.feeds import Feeds, added_energy, prices_for
from netalloc.theory.generations import (
    Link,
    MemberSampler,
    draw_currents,
    inflow_responses,
    pick_members,
    renew_members,
    shift_members,
)
from netalloc.theory.isotonic import limit_profile
from netalloc.util.arrays import Array

MAX_SETTLING = 3000
NARROWEST = 1e-12  # W → 0 is a limit: links keep a trace of bandwidth, so that they can be idle or saturated


class Model(NamedTuple):
    """An infinite random network, with the costs φ = y²/2 + u|y|³/3 and ψ = aξ + ξ²/2 + vξ³/3.

    Parameters
    ----------
    connectivity
        c, or the probabilities P(c) for c = 0, 1, …
    mean_capacity, bandwidth, resistance
        ⟨Λ⟩, W and R.
    friction, anharmonicity, shortage_anharmonicity
        a, u and v.
    capacity_law
        "gaussian", "uniform", "exponential" or "bimodal", each with variance 1; or equally likely values of
        Λ − ⟨Λ⟩, in ascending order.

    Examples
    --------
    Half of these nodes have two links, and half have four.

    >>> model = Model(np.array([0, 0, 0.5, 0, 0.5]), mean_capacity=0, bandwidth=1, resistance=0.1)
    >>> nodes = sample_nodes(model, population=200, generations=1, rng=np.random.default_rng(1))
    >>> np.bincount(nodes.degree).tolist()
    [0, 0, 100, 0, 100]
    """

    connectivity: int | Array
    mean_capacity: float
    bandwidth: float
    resistance: float
    friction: float = 0.0
    anharmonicity: float = 0.0
    capacity_law: CapacityLaw | Array = "gaussian"
    shortage_anharmonicity: float = 0.0


class Nodes(NamedTuple):
    """Draws from the joint law of a node and its links in an infinite network.

    Attributes
    ----------
    capacity, degree, potential, shortage
        Λ, c, μ and ξ of each node.
    owner
        The node of each link end.
    current
        Of each link end, into its node.
    state
        Of each link end: 0 idle, 1 unsaturated, 2 saturated.
    energy
        Per node.
    free_energy
        F_av of Eq. 14; NaN unless it was asked for.

    Examples
    --------
    >>> model = Model(connectivity=3, mean_capacity=0, bandwidth=0.5, resistance=0.1)
    >>> nodes = sample_nodes(model, population=200, generations=5, rng=np.random.default_rng(1))
    >>> len(nodes.potential), len(nodes.current)
    (1000, 3000)
    """

    capacity: Array
    degree: Array
    potential: Array
    shortage: Array
    owner: Array
    current: Array
    state: Array
    energy: float
    free_energy: float


class Averages(NamedTuple):
    """Averages over an infinite network.

    Attributes
    ----------
    energy
        Per node.
    link_fraction
        Of idle, unsaturated and saturated links.
    node_fraction
        Of nodes with a surplus, nodes that are used up, and nodes that are short.

    Examples
    --------
    >>> model = Model(connectivity=3, mean_capacity=0, bandwidth=0.5, resistance=0.1)
    >>> averages = population_averages(model, 200, 20, 5, np.random.default_rng(1))
    >>> round(float(averages.link_fraction.sum()), 6)
    1.0
    """

    energy: float
    link_fraction: Array
    node_fraction: Array


def _stratified_uniform(size: int, rng: np.random.Generator) -> Array:
    """Draw one uniform number from each of `size` equal parts of (0, 1), in ascending order.

    Together they have the same law as free draws, with less noise.
    """
    return (np.arange(size) + rng.uniform(1e-9, 1 - 1e-9, size)) / size


class _Branching:
    """A sampler of how many branches each of `size` nodes has. `weight[k]` is the weight of k branches."""

    def __init__(self, weight: Array, size: int) -> None:
        self._cumulative, self._size = np.cumsum(weight), size
        self._fixed: tuple[Array, Array] | None = None
        if np.count_nonzero(weight) == 1:  # all nodes have the same number, so nothing is drawn
            self._fixed = self._with_running_sum(np.full(size, weight.argmax()))

    def draw(self, rng: np.random.Generator) -> tuple[Array, Array]:
        """Draw each node's number of branches, and return the numbers with their running sum from 0."""
        if self._fixed:
            return self._fixed
        count = np.searchsorted(self._cumulative, _stratified_uniform(self._size, rng) * self._cumulative[-1])
        return self._with_running_sum(rng.permutation(count))

    @staticmethod
    def _with_running_sum(count: Array) -> tuple[Array, Array]:
        """Return the counts, and their running sum from 0, which says where each node's branches start."""
        return count, np.append(0, np.cumsum(count)).astype(np.uint64)


class _PlacedNodes(NamedTuple):
    """Nodes on top of the population, each fed by as many members as it has links."""

    feeds: Feeds
    degree: Array
    price: Array
    slope: Array  # of what a node can give, against its price
    current: Array  # one a link end
    free_inflow: Array  # through unsaturated links

    def free_energy(self) -> float:
        """Return the free energy per node, F_av of Eq. 14, averaged over these nodes.

        The constant in F_V is fixed by Eq. 13 being stationary. That leaves, as a node's term of F_av, what
        it adds to the free energy less half of what each of its links adds.
        """
        integrate(self.feeds.curves)
        # The same nodes, each without its last link.
        cavity = self.feeds._replace(stop=self.feeds.stop - (self.degree > 0))
        whole, without = np.empty((2, len(self.price)))
        added_energy(self.feeds, self.price, whole)
        added_energy(cavity, prices_for(cavity, 0.0, self.price)[0], without)
        return float(whole.sum() - 0.5 * self.degree @ (whole - without)) / len(whole)


class _Population:
    """The members of the population dynamics, each a branch's curve of current against price."""

    def __init__(self, model: Model, size: int, rng: np.random.Generator) -> None:
        """Check the model, allocate `size` members, and give them their first curves."""
        law = np.asarray(model.connectivity, float)
        if law.ndim == 0:  # a single c stands for the law with P(c) = 1
            law = (np.arange(law + 1) == law).astype(float)
        self.law = law
        if not (size > 0 and model.bandwidth >= 0 and model.resistance > 0 and self.law[1:].sum() > 0):
            raise ValueError("the recursion needs a population, links, W ≥ 0 and R > 0")
        self.model, self.size, self.rng = model, size, rng
        self.link = Link(
            max(float(model.bandwidth), NARROWEST), float(model.resistance), float(model.anharmonicity)
        )
        self.costs = float(model.friction), float(model.shortage_anharmonicity)
        self.sampler = MemberSampler(np.arange(size, dtype=np.uint32), np.zeros(1, np.int64), new_state(rng))
        # A link leads to a node of degree c with the weight cP(c), and that node has c − 1 descendants.
        self.degrees = _Branching(self.law, size)
        self.descendants = _Branching(self.law[1:] * np.arange(1, len(self.law)), size)
        self.draft = np.zeros(((len(self.law) + 40) * MAX_KNOTS, 2))
        self.old, self.new = empty_curves(size), empty_curves(size)
        self._fill_first_generation()

    def _fill_first_generation(self) -> None:
        """Give each member a first curve, centred on the price that its capacity has at c = ∞.

        Each gives or takes up to W, but no more than an amount that a node seldom needs.
        """
        reach, model = min(self.link.bandwidth, 4.0), self.model
        capacity = model.mean_capacity + capacity_quantile(
            model.capacity_law, (np.arange(self.size) + 0.5) / self.size
        )
        shortage = -limit_profile(capacity, reach * (self.law @ np.arange(len(self.law))))
        price = shortage_price(shortage, *self.costs)
        drop = reach * (model.resistance + 1 / len(self.law) ** 2)
        # Each curve has five knots, and rises from −reach to reach within `drop` of its price.
        knots = np.maximum(price[:, None] + [-np.inf, -drop, 0, drop, np.inf], [0, 1e-300, 2e-300, 0, 0])
        current = np.clip((knots - price[:, None]) / drop, -1, 1) * reach
        self.old.start[:] = 5 * np.arange(self.size + 1)
        self.old.price[: knots.size], self.old.current[: knots.size] = knots.ravel(), current.ravel()
        self.old.slope[: knots.size].reshape(-1, 5)[:, :4] = np.diff(current) / np.diff(knots)
        self.level = float(np.median(price))

    def _draw_feeds(self, branching: _Branching, centred: bool = False) -> tuple[Feeds, Array]:
        """Draw a generation of nodes fed by random members, and return it with each node's branch count.

        With `centred`, the capacities have exactly the model's mean.
        """
        noise = capacity_quantile(self.model.capacity_law, _stratified_uniform(self.size, self.rng))
        capacity = noise + (self.model.mean_capacity - (noise.mean() if centred else 0.0))
        count, ends = branching.draw(self.rng)
        branch = np.empty(ends[-1], np.int64)
        pick_members(self.sampler, self.old.start, branch)
        return Feeds(self.old, capacity, ends[:-1], ends[1:], branch, *self.costs), count

    def advance(self) -> None:
        """Replace all members by the next generation: one step of Eq. 13."""
        feeds = self._draw_feeds(self.descendants)[0]
        lowest = prices_for(feeds, max(-self.link.bandwidth, -1e9), self.level)[0]
        law = self.model.capacity_law
        # `depth` bounds the deepest demand, and so the highest price that a curve must reach.
        depth = max(12, -2 * law[0]) if isinstance(law, np.ndarray) else 12
        dearest = 2 * self.level + feeds.friction + depth + depth**2 * feeds.cubic
        renew_members(feeds, self.link, lowest, dearest, self.draft, self.new)
        self.old, self.new = self.new, self.old

    def place_nodes(self, centred: bool = False) -> _PlacedNodes:
        """Draw nodes with all their links on top of the members, and solve for their prices and currents."""
        feeds, degree = self._draw_feeds(self.degrees, centred)
        price, slope = prices_for(feeds, 0.0, self.level)
        current = np.empty(len(feeds.branch))
        free_inflow = np.empty(self.size)
        draw_currents(feeds, price, current, free_inflow)
        return _PlacedNodes(feeds, degree, price, slope, current, free_inflow)

    def level_off(self) -> Array:
        """Shift the members' prices towards the fixed point, and return five quantiles of nodes' prices.

        Left alone, the price of a plateau would relax by only R/c a generation. Its own links carry as much
        one way as the other, so a Newton step moves it to where their mean inflow is 0. There can be several
        plateaus, so the step is taken for each range of prices.
        """
        drawn = self.place_nodes(centred=True)
        own_response = np.empty(self.size)
        inflow_responses(drawn.feeds, drawn.price, drawn.slope, own_response)
        # A range is wider than the drop along an unsaturated link.
        spacing = min(max(4 * self.link.bandwidth * self.link.resistance, 0.01), 100.0)
        place = np.rint(drawn.price / spacing).astype(int)
        # All links together carry no net inflow either, and that sum has far less noise.
        rest = (drawn.current.sum() - drawn.free_inflow.sum()) * own_response / (own_response.sum() + 1e-9)
        count = _sum_over_nearby_bins(place)
        inflow = _sum_over_nearby_bins(place, drawn.free_inflow + rest)
        response = _sum_over_nearby_bins(place, own_response)
        give = (1 + 4 * self.costs[1] * self.level) ** -0.5  # 1/ψ″ of a typical node
        changes = 0.7 * inflow / (np.maximum(response, 0.2 * give * count) + 0.02 * give * self.size)
        shift_members(self.old, changes, spacing, self.link.bandwidth, self.draft, self.new)
        self.old, self.new = self.new, self.old
        quantiles = np.sort(drawn.price)[(self.size * np.array([0.1, 0.3, 0.5, 0.7, 0.9])).astype(int)]
        self.level = float(quantiles[2])
        return quantiles

    def settle(self, warm_up: int) -> None:
        """Advance the population for about `warm_up` generations, and on until its prices stop drifting."""
        history: list[Array] = []
        while len(history) < 2 * warm_up // 3 or _is_drifting(np.array(history[-12:])):
            if len(history) > warm_up + MAX_SETTLING:
                raise RuntimeError(
                    f"the population of the recursion still drifts after {len(history)} generations"
                )
            self.advance()
            history.append(self.level_off())
        for _ in range(warm_up // 3):  # a shift blurs the atoms at μ = 0 and y = 0, which these restore
            self.advance()


def _sum_over_nearby_bins(place: Array, values: Array | None = None) -> Array:
    """Sum the values in each bin and the two bins on either side of it. Without values, count the entries."""
    return np.convolve(np.bincount(place, values, place.max() + 2), np.ones(5))[2:-2]


def _is_drifting(history: Array) -> bool:
    """Return whether any column of the last 12 generations' quantiles moves by more than its steps' noise."""
    if len(history) < 12:
        return False
    change = np.abs(history[6:].mean(axis=0) - history[:6].mean(axis=0))
    return bool((change > 2.5 * np.diff(history, axis=0).std(axis=0) + 1e-4).any())


def warm_up_for(model: Model) -> int:
    """Return the fewest generations to run before a population is measured: 18 + 3.5/√R.

    A node feels others up to 1/√R links away. Graphs with many chains need more, and so does friction.

    Parameters
    ----------
    model
        The network and its costs.

    Returns
    -------
    int
        Generations.

    Examples
    --------
    >>> model = Model(connectivity=3, mean_capacity=0, bandwidth=0.5, resistance=0.1)
    >>> warm_up_for(model)
    30
    """
    law = np.asarray(model.connectivity, float)
    mean_degree = law @ np.arange(len(law)) if law.ndim else law
    has_many_chains = mean_degree < 2.8
    generations = 18 + math.ceil((10 if has_many_chains else 3.5) / math.sqrt(model.resistance))
    if model.friction > 0:
        generations += 60
    return generations


def sample_nodes(
    model: Model,
    population: int,
    generations: int,
    rng: np.random.Generator,
    warm_up: int | None = None,
    with_free_energy: bool = False,
) -> Nodes:
    """Solve the recursion by population dynamics, and draw nodes from its fixed point.

    A member of the population is a branch. Eq. 13 makes a new one from a capacity and c − 1 old ones:

        F(y) = min over |y_k| ≤ W of  Σ [F_k(y_k) + Rφ(y_k)] + ψ(max(y − Λ − Σ y_k, 0)) − F_av

    Each generation renews all members, and then places as many nodes on top of them. Generations are
    correlated, so take error bars from independent calls.

    Parameters
    ----------
    model
        The network and its costs.
    population
        The number of members.
    generations
        How many are measured.
    rng
        The source of random numbers.
    warm_up
        The fewest generations before that; by default `warm_up_for(model)`. It goes on while prices
        drift.
    with_free_energy
        Whether to measure F_av too.

    Returns
    -------
    Nodes
        population × generations of them.

    Raises
    ------
    RuntimeError
        If the population does not settle.

    Examples
    --------
    >>> model = Model(connectivity=3, mean_capacity=0, bandwidth=0.5, resistance=0.1)
    >>> nodes = sample_nodes(model, population=2000, generations=50, rng=np.random.default_rng(1))
    >>> round(nodes.energy, 2), bool((nodes.potential <= 0).all())
    (0.05, True)
    """
    members = _Population(model, population, rng)
    members.settle(warm_up_for(model) if warm_up is None else warm_up)
    drawn, free_energy = [], []
    for _ in range(generations):
        members.advance()
        nodes = members.place_nodes()
        drawn.append((nodes.feeds.capacity, nodes.degree, nodes.price, nodes.current))
        free_energy.append(nodes.free_energy() if with_free_energy else math.nan)
    capacity, degree, price, current = map(np.concatenate, zip(*drawn, strict=True))
    shortage = shortage_at(-price, *members.costs)
    # The sum is 0 for an idle link, 1 for an unsaturated one and 2 for a saturated one.
    state = (current != 0).astype(np.int8) + (np.abs(current) >= members.link.bandwidth)
    link = members.link
    energy = _total_energy(shortage, current, *members.costs, link.resistance, link.anharmonicity) / len(
        price
    )
    owner = np.repeat(np.arange(len(degree), dtype=np.int32), degree)
    return Nodes(
        capacity, degree, -price, shortage, owner, current, state, energy, float(np.mean(free_energy))
    )


def population_averages(
    model: Model, population: int, warm_up: int, generations: int, rng: np.random.Generator
) -> Averages:
    """Solve the recursion, and return the quantities of Fig. 1 averaged over the nodes of `sample_nodes`.

    Parameters
    ----------
    model, population, warm_up, generations, rng
        As in `sample_nodes`.

    Returns
    -------
    Averages
        The energy, and the fractions of links and nodes of each kind.

    Examples
    --------
    As W → 0 and at ⟨Λ⟩ = 0, a quarter of the links are idle, and the rest saturated.

    >>> narrow = Model(connectivity=3, mean_capacity=0, bandwidth=0, resistance=0.1)
    >>> population_averages(narrow, 2000, 20, 50, np.random.default_rng(1)).link_fraction.round(2)
    array([0.25, 0.  , 0.75])
    """
    nodes = sample_nodes(model, population, generations, rng, warm_up)
    # The sum is 0 for a node with a surplus, 1 for one that is used up and 2 for one that is short.
    kind = (nodes.potential < 0).astype(np.int8) + (nodes.shortage > 0)
    link_fraction = np.bincount(nodes.state, minlength=3) / len(nodes.state)
    node_fraction = np.bincount(kind, minlength=3) / len(kind)
    return Averages(nodes.energy, link_fraction, node_fraction)


@kernel
def _total_energy(
    shortage: Array, current: Array, friction: float, cubic: float, resistance: float, anharmonicity: float
) -> float:
    """Return the energy of Eq. 2, summed over the drawn nodes and their link ends."""
    total = 0.0
    for value in shortage:
        total += shortage_cost(value, friction, cubic)
    for value in current:
        total += 0.5 * resistance * transport_cost(value, anharmonicity)  # a link has two ends
    return total
