"""Population dynamics of the recursion (Eq. 13), without a grid.

F_V is convex, so it is fixed by its slope. A member of the population is the inverse of the slope of
F_V + Rφ: the current that a branch delivers against the price −μ its ancestor offers. The minimum in
Eq. 13 equalises prices, so it is a sum of these curves. They are piecewise linear and are carried by
their knots, which leaves "exactly idle" and "exactly saturated" exact.
"""

import math
from typing import NamedTuple

import numpy as np
from scipy.special import ndtri

from netalloc.arrays import Array
from netalloc.costs import shortage_cost, transport_cost
from netalloc.jit import helper, kernel
from netalloc.theory.curves import add, thin, through_link, value_at

MAX_KNOTS = 96


class Model(NamedTuple):
    connectivity: int
    mean_capacity: float
    bandwidth: float
    resistance: float
    friction: float = 0.0
    anharmonicity: float = 0.0


class Averages(NamedTuple):
    energy: float  # per node
    link_fraction: Array  # idle, unsaturated, saturated
    node_fraction: Array  # surplus, used up, short


def population_averages(
    model: Model, population: int, warm_up: int, generations: int, rng: np.random.Generator
) -> Averages:
    """Evolve one population and average over its last `generations`. Repeat it for an error bar."""
    # W → 0 is a limit: links keep a trace of bandwidth, so that they can be told idle or saturated.
    model = Model(model.connectivity, *map(float, model._replace(bandwidth=max(model.bandwidth, 1e-12))[1:]))
    old, new = np.zeros((2, population, MAX_KNOTS, 2))
    old_size, new_size = np.ones((2, population), np.int64)
    scratch, sums = np.empty((3, (model.connectivity + 8) * MAX_KNOTS, 2)), np.zeros(7)
    members = np.tile(np.arange(population), (model.connectivity, 1))
    for generation in range(warm_up + generations):
        # One capacity from each quantile, and every member used equally often: the same law, less noise.
        quantile = (np.arange(population) + rng.uniform(1e-9, 1 - 1e-9, population)) / population
        capacity, children = model.mean_capacity + ndtri(quantile), rng.permuted(members, axis=1)
        _generation(
            model, capacity, children, old, old_size, new, new_size, scratch, generation >= warm_up, sums
        )
        old, new, old_size, new_size = new, old, new_size, old_size
    sums /= population * generations
    return Averages(float(sums[0]), sums[1:4] / model.connectivity, sums[4:])


@helper
def _tally(
    model: Model, supply: Array, knots: int, children: Array, old: Array, size: Array, sums: Array
) -> None:
    """Add a node fed by c branches (Eq. 14) to the sums: energy, link states, node kinds."""
    price, k = 0.0, 0
    while k < knots - 1 and supply[k, 1] < 0.0:
        k += 1
    if k > 0:
        share = supply[k - 1, 1] / (supply[k - 1, 1] - supply[k, 1])
        price = supply[k - 1, 0] + share * (supply[k, 0] - supply[k - 1, 0])
    sums[0] += shortage_cost(max(price - model.friction, 0.0), model.friction)
    sums[4 + (price > 0.0) + (price > model.friction)] += 1
    for child in children:
        above = 1
        while above < size[child] and old[child, above, 0] <= price:
            above += 1
        y = value_at(old[child], size[child], above, price)
        sums[0] += 0.5 * model.resistance * transport_cost(y, model.anharmonicity)  # a link has two ends
        sums[1 + (y != 0.0) + (math.fabs(y) >= model.bandwidth)] += 1


@kernel
def _generation(
    model: Model,
    capacity: Array,
    children: Array,
    old: Array,
    old_size: Array,
    new: Array,
    new_size: Array,
    scratch: Array,
    measuring: bool,
    sums: Array,
) -> None:
    dearest = max(-model.mean_capacity, 0.0) + model.friction + 8.0  # no price exceeds the deepest demand
    supply, spare, delivered = scratch[0], scratch[1], scratch[2]
    for i in range(len(capacity)):
        # The node alone gives its capacity, and more by going short once the price passes the friction.
        for k, price in enumerate((0.0, model.friction, dearest)):
            supply[k, 0], supply[k, 1] = price, capacity[i] + max(price - model.friction, 0.0)
        knots = 3
        for branch in range(model.connectivity):
            if branch == model.connectivity - 1:
                size = through_link(
                    supply, knots, model.bandwidth, model.resistance, model.anharmonicity, delivered
                )
                new_size[i] = thin(delivered, size, model.bandwidth, new[i])
                if not measuring:
                    break
            child = children[branch, i]
            knots = add(supply, knots, old[child], old_size[child], spare)
            supply, spare = spare, supply
        if measuring:
            _tally(model, supply, knots, children[:, i], old, old_size, sums)
