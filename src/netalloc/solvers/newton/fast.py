"""Projected Newton–CG on the dual in vector arithmetic, for networks that are not stiff.

The potentials minimise D(μ) = Σ (μ²/2 − Λμ) + Σ H(μ_j − μ_i) over μ ≤ 0, with H′ = Y. The gradient is
evaluated in float64; the step only has to be roughly right, so conjugate gradients run in float32.

There is no line search. A saturated link has no curvature, so plain Newton steps throw it from one
limit to the other. Here a link that lands beyond a limit it was not predicted to reach gets a secant
slope for one step (the primal–dual Newton method of total-variation denoising). Near the optimum no
link does, and the steps are Newton's. If the iteration stalls, `newton` turns to its interior-point method.
"""

import inspect
from typing import NamedTuple

import numpy as np

from netalloc.kernels import lanes
from netalloc.kernels.jit import helper, kernel
from netalloc.kernels.lanes import (
    WIDTH,
    Vector,
    aligned,
    double,
    gather,
    load,
    magnitude,
    maximum,
    minimum,
    single,
    store,
    total,
    where,
)
from netalloc.kernels.threads import shared_pass
from netalloc.solvers.certificate import Iterate
from netalloc.solvers.newton.mean_field import mean_field
from netalloc.solvers.newton.slices import LARGE, Slices, sliced
from netalloc.solvers.newton.step import System, new_system, solve_step
from netalloc.solvers.problem import Problem
from netalloc.util.arrays import Array

MAX_STEPS = 120
MAX_PASSES = 5000  # about the price of the interior-point method
# The first steps are the cheapest, so an iteration that outruns this allowance would not finish in time.
FIRST_PASSES, PASSES_A_STEP = 300, 150


class Model(NamedTuple):
    """The problem and the present potentials, laid out in slices for the fast Newton iteration."""

    bandwidth: Vector  # a single number, or one for each entry of the slices
    conductance: Vector
    offset: Array  # a link's linear model is current = offset + weight × drop
    plain_drop: float  # below this drop a link has `System.plain_weight`; 0 if the links differ
    capacity: Array
    friction: float
    steepest: float
    potential: Array
    gradient: Array


class Directions(NamedTuple):
    """The lower limit and the bias of the current into a node, for each entry of the slices."""

    lowest: Array
    bias: Array


def _directed_limits(problem: Problem, slices: Slices) -> tuple[Array, Directions]:
    """Return each slice entry's largest inflow, and its lowest inflow and bias, for links with directions."""
    assert problem.bias is not None
    link = slices.link
    placed = np.arange(problem.network.n_nodes) if isinstance(slices.place, slice) else slices.place
    owner = (
        np.repeat(np.arange(len(slices.start) - 1) * WIDTH, np.diff(slices.start))
        + np.arange(len(slices.neighbour)) % WIDTH
    )
    at_target = placed[problem.network.links[link, 1]] == owner
    forward, backward = (
        np.minimum(problem.each_link(w), 1e30)[link] for w in (problem.bandwidth, problem.backward)
    )
    is_link = slices.neighbour != owner  # padding carries nothing
    bias = np.where(at_target, 1, -1) * problem.bias[link] * is_link
    return np.where(at_target, forward, backward), Directions(-np.where(at_target, backward, forward), bias)


def run(problem: Problem, tol: float, max_steps: int) -> tuple[Iterate, float]:
    """Solve by the fast Newton iteration from the mean-field guess; return the last iterate and residual."""
    uneven = max(problem.bandwidth.size, problem.resistance.size) > 1 or problem.bias is not None
    slices = sliced(problem.network, with_links=uneven)
    place, link = slices.place, slices.link
    limits = np.minimum(problem.bandwidth, 1e30), 1 / problem.resistance  # 1e30 is finite in float32
    bandwidth: Vector
    conductance: Vector
    if link is None:  # all links are alike, so one number serves
        bandwidth, conductance = (values[0] for values in limits)
        typical = [bandwidth, conductance]
    else:
        bandwidth, conductance = (problem.each_link(values)[link] for values in limits)
        typical = [values.mean() for values in limits]
    directions = None
    if problem.bias is not None:
        bandwidth, directions = _directed_limits(problem, slices)
    alike = link is None and not problem.anharmonicity
    system, offset = new_system(slices, conductance if alike else 0.0)
    capacity, potential, gradient = aligned(3, len(system.step), np.float64)
    capacity[place] = problem.capacity
    capacity[len(problem.capacity) :] = 1.0  # padding nodes have a surplus, so they stay put
    potential[:] = 0.0
    potential[place] = mean_field(problem, *typical)
    links = (bandwidth, conductance, offset, bandwidth / conductance if alike else 0.0)
    model = Model(*links, capacity, problem.friction, problem.steepest, potential, gradient)
    # None compiles a kernel without the square root, or without directions.
    anharmonicity = problem.anharmonicity or None
    cubic = problem.shortage_anharmonicity or None
    # Run as Python, the same iteration hands each of its passes to the threads.
    iterate = inspect.unwrap(_iterate) if problem.network.n_nodes >= LARGE else _iterate
    with np.errstate(all="ignore"):
        steps, passes, residual = iterate(
            model, anharmonicity, cubic, directions, system, tol, min(max_steps, MAX_STEPS)
        )
    return Iterate(potential[place], steps, passes), residual


@helper
def _response(drive: Vector, anharmonicity: float | None) -> tuple[Vector, Vector]:
    """Return the unlimited current that a drive gives, and its derivative: `costs.free_current` in lanes.

    With the anharmonicity of ψ, the same formula gives the shortage that a price leads to.
    """
    if anharmonicity is None:
        return drive, single(1.0)
    root = lanes.sqrt(magnitude(drive) * (4.0 * anharmonicity) + 1.0)
    return drive * 2.0 / (root + 1.0), 1.0 / single(root)


@helper
def _plain_inflow(model: Model, system: System, s: int) -> tuple[Vector, bool]:
    """Return the inflow of the nodes of slice s if none of their links saturates, and whether none does."""
    own = load(model.potential, s * WIDTH)
    summed = double(0.0)
    widest = double(0.0)
    for entry in range(system.start[s], system.start[s + 1], WIDTH):
        drop = gather(model.potential, system.neighbour, entry) - own
        summed, widest = summed + drop, maximum(magnitude(drop), widest)
    return summed * system.plain_weight, lanes.bits(widest < model.plain_drop) == 2**WIDTH - 1


@helper
def _linearise_links(
    model: Model,
    anharmonicity: float | None,
    directions: Directions | None,
    system: System,
    s: int,
    memory: float,
) -> tuple[Vector, ...]:
    """Renew the linear model, a weight and an offset, of each link of the nodes in slice s.

    Returns each node's inflow, the sum of its links' weights, and how many of them are not zero.
    """
    own = load(model.potential, s * WIDTH)
    was_plain = system.plain[s]
    inflow, diagonal, live = double(0.0), single(0.0), single(0.0)
    for entry in range(system.start[s], system.start[s + 1], WIDTH):
        limit = load(model.bandwidth, entry)
        g = load(model.conductance, entry)
        exact_drop = gather(model.potential, system.neighbour, entry) - own
        lowest = 0.0 - limit
        if directions is not None:
            exact_drop = exact_drop + load(directions.bias, entry)
            lowest = load(directions.lowest, entry)
        free, slope = _response(exact_drop * g, anharmonicity)
        current = maximum(minimum(free, limit), lowest)

        drop, y, w = single(exact_drop), single(current), single(limit)
        old, offset = single(system.plain_weight), single(0.0)
        if not was_plain:
            old = load(system.weight, entry)
            offset = load(model.offset, entry)
        predicted = maximum(minimum(offset + old * drop, w), single(lowest))
        secant = minimum(maximum((y - predicted) / drop, old * memory), single(g))
        weight = where(minimum(limit - free, free - lowest) > 0.0, slope * g, secant)
        store(system.weight, entry, weight)
        store(model.offset, entry, y - weight * drop)
        inflow, diagonal = inflow + current, diagonal + weight
        live = live + where(weight > 0.0, single(1.0), 0.0)
    system.plain[s] = False
    return inflow, diagonal, live


@shared_pass
def _linearise(
    model: Model,
    anharmonicity: float | None,
    cubic: float | None,
    directions: Directions | None,
    system: System,
    memory: float,
    floor: float,
    first: int,
    stop: int,
) -> tuple[float, float, float, float, float, float]:
    """Renew the dual's gradient and Hessian at the present potentials, for the slices `first` to `stop`.

    Returns max|r|, Σr², the count of weighted entries, the moving nodes' own curvature, and the weight of the
    links at moving and at held nodes.
    """
    worst = squares = live = own_cost = moving_weight = held_weight = double(0.0)
    for s in range(first, stop):
        at, plain = s * WIDTH, system.plain[s] and model.plain_drop > 0.0
        if plain:
            inflow, plain = _plain_inflow(model, system, s)
            weighted = single((system.start[s + 1] - system.start[s]) // WIDTH)
            diagonal = weighted * system.plain_weight
        if not plain:
            inflow, diagonal, weighted = _linearise_links(model, anharmonicity, directions, system, s, memory)
        own = load(model.potential, at)
        lacking, give = _response(minimum(own + model.friction, 0.0), cubic)  # −ξ, and 1/ψ″
        push = lacking - load(model.capacity, at) - inflow
        residual = maximum(own, push if cubic is None else push / give)
        worst = maximum(magnitude(residual), worst)
        squares = squares + residual * residual
        held = where(own < 0.0, double(1.0), push) < 0.0  # a surplus at μ = 0
        curvature = where(own + model.friction > 0.0, single(floor), give)
        store(model.gradient, at, where(held, 0.0, push))
        store(system.curvature, at, curvature)
        store(system.inverse, at, where(held, 0.0, 1.0 / (diagonal + curvature)))
        live = live + weighted
        own_cost = own_cost + where(held, 0.0, curvature)
        moving_weight = moving_weight + where(held, 0.0, diagonal)
        held_weight = held_weight + where(held, diagonal, 0.0)
    return (
        lanes.largest(worst),
        total(squares),
        total(live),
        total(own_cost),
        total(moving_weight),
        total(held_weight),
    )


@shared_pass
def _reset_system(model: Model, system: System, unit: float, first: int, stop: int) -> None:
    """Set up the linear system of a Newton step: −gradient/unit on the right, and the other vectors at 0.

    `unit` scales the right-hand side to 1, where float32 has room on both sides.
    """
    for at in range(first * WIDTH, stop * WIDTH, WIDTH):
        store(system.residual, at, load(model.gradient, at) * (-1.0 / unit))
        store(system.step, at, 0.0)
        store(system.direction, at, 0.0)
        store(system.product, at, 0.0)


@shared_pass
def _take_step(model: Model, system: System, length: float, unit: float, first: int, stop: int) -> None:
    """Add the Newton step, with its last conjugate direction, to the potentials, and cut them off at 0."""
    for at in range(first * WIDTH, stop * WIDTH, WIDTH):
        step = load(system.step, at) + load(system.direction, at) * length
        store(model.potential, at, minimum(load(model.potential, at) + double(step) * unit, 0.0))


@kernel
def _iterate(
    model: Model,
    anharmonicity: float | None,
    cubic: float | None,
    directions: Directions | None,
    system: System,
    tol: float,
    max_steps: int,
) -> tuple[int, int, float]:
    """Take inexact Newton steps on `model.potential`, until the residual is within tol or they take too long.

    Returns the steps, the passes over the links, and the residual.
    """
    steps = 0
    passes = 0
    allowed = FIRST_PASSES
    slices = len(system.plain)
    best = np.inf
    previous = np.inf
    highest = 0.0
    memory = 0.0
    floor = 1.0
    while True:
        totals = _linearise(model, anharmonicity, cubic, directions, system, memory, floor, 0, slices)
        residual, squares, live, own_cost, moving_weight, held_weight = totals
        norm = np.sqrt(squares)
        # What it costs to shift all moving nodes by 1, if they were joined to the held ones at random.
        shift_cost = own_cost + 1 / (1 / moving_weight + 1 / held_weight)
        passes += 1
        if not norm < np.inf:
            return steps, passes, np.inf
        if residual <= tol or steps == max_steps or passes >= allowed:
            return steps, passes, residual
        # Solve loosely while links and nodes change state, and more tightly as the gains grow.
        gain = norm / previous
        accuracy = max(1e-5, min(0.1, 0.3 * gain**2)) if steps else 0.3
        goal = max(accuracy * residual, 0.95 * tol)
        previous = norm
        highest = max(highest, residual)
        goal /= model.steepest  # the residual is a potential, and the system's is a current
        # While progress is poor, saturated links keep part of their weight, which breaks cycles.
        memory = 0.3 if steps >= 6 and norm > 0.5 * best else 0.0
        best = min(best, norm)
        # With friction a node can have no curvature of its own; lend it some, fading with the residual.
        floor = max(min(floor, residual / highest), 1e-4)
        allowed = min(FIRST_PASSES + PASSES_A_STEP * (steps + 1), MAX_PASSES)
        _reset_system(model, system, residual, 0, slices)
        products, length = solve_step(system, live, shift_cost, goal / residual, allowed - passes)
        _take_step(model, system, length, residual, 0, slices)
        steps, passes = steps + 1, passes + products
