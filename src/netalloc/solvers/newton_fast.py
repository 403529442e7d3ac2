"""Projected Newton–CG on the dual in vector arithmetic, for networks that are not stiff.

The potentials minimise D(μ) = Σ (μ²/2 − Λμ) + Σ H(μ_j − μ_i) over μ ≤ 0, with H′ = Y. The gradient is
evaluated in float64; the step only has to be roughly right, so conjugate gradients run in float32.

There is no line search. A saturated link has no curvature, so plain Newton steps throw it from one
limit to the other. Here a link that lands beyond a limit it was not predicted to reach gets a secant
slope for one step (the primal–dual Newton method of total-variation denoising). Near the optimum no
link does, and the steps are Newton's. If the iteration stalls, `newton` hands over to its sure path.
"""

from typing import Any, NamedTuple

import numpy as np

from netalloc import lanes
from netalloc.arrays import Array
from netalloc.jit import helper, kernel
from netalloc.lanes import WIDTH, double, gather, load, magnitude, maximum, minimum, single, store, where
from netalloc.solvers.certificate import Attempt
from netalloc.solvers.newton_step import System, new_system, solve_step
from netalloc.solvers.problem import Problem
from netalloc.solvers.slices import aligned, sliced

MAX_STEPS = 80
MAX_PASSES = 5000  # about the price of the sure path


class Model(NamedTuple):
    bandwidth: Any  # a number, or one an entry of the slices
    conductance: Any
    offset: Array  # a link's linear model is current = offset + weight × drop
    capacity: Array
    friction: float
    potential: Array
    gradient: Array


def run(problem: Problem, tol: float, max_steps: int) -> tuple[Attempt, float]:
    """The last iterate and its residual."""
    slices = sliced(problem.network, with_links=max(problem.bandwidth.size, problem.resistance.size) > 1)
    system, place, link = new_system(slices), slices.place, slices.link
    capacity, potential, gradient = aligned(3, len(system.step), np.float64)
    capacity[:] = 1.0  # padding nodes have a surplus, so they stay put
    capacity[place] = problem.capacity
    mean = problem.capacity.sum() / len(problem.capacity)
    potential[place] = mean - problem.friction if mean < 0 else 0.0
    limits = np.minimum(problem.bandwidth, 1e30), 1 / problem.resistance  # 1e30 is finite in float32
    bandwidth, conductance = (v[0] if link is None else problem.each_link(v)[link] for v in limits)
    offset = aligned(1, len(slices.neighbour), np.float32)[0]
    model = Model(bandwidth, conductance, offset, capacity, problem.friction, potential, gradient)
    # None compiles a kernel without the square root.
    anharmonicity = problem.anharmonicity or None
    steps, passes, residual = _iterate(model, anharmonicity, system, tol, min(max_steps, MAX_STEPS))
    return Attempt(potential[place], steps, passes), residual


@helper
def _link_response(drive: Any, anharmonicity: float | None) -> tuple[Any, Any]:
    """`costs.free_current` in lanes, and its derivative."""
    if anharmonicity is None:
        return drive, single(1.0)
    root = lanes.sqrt(magnitude(drive) * (4.0 * anharmonicity) + 1.0)
    return drive * 2.0 / (root + 1.0), 1.0 / single(root)


@helper
def _linearise(
    model: Model, anharmonicity: float | None, system: System, memory: float, floor: float
) -> tuple[float, float, float]:
    """Renew the gradient and the Hessian. Returns max|r|, the norm of r and the count of weighted entries."""
    worst = squares = live = double(0.0)
    for s in range(len(system.start) - 1):
        at = s * WIDTH
        own, remainder = load(model.potential, at), load(model.capacity, at)
        diagonal = weighted = single(0.0)
        for entry in range(system.start[s], system.start[s + 1], WIDTH):
            limit, g = load(model.bandwidth, entry), load(model.conductance, entry)
            exact_drop = gather(model.potential, system.neighbour, entry) - own
            free, slope = _link_response(exact_drop * g, anharmonicity)
            current = maximum(minimum(free, limit), 0.0 - limit)
            remainder = remainder + current

            drop, y, w, old = single(exact_drop), single(current), single(limit), load(system.weight, entry)
            predicted = maximum(minimum(load(model.offset, entry) + old * drop, w), 0.0 - w)
            secant = minimum(maximum((y - predicted) / drop, old * memory), single(g))
            weight = where(magnitude(free) < limit, slope * g, secant)
            store(system.weight, entry, weight)
            store(model.offset, entry, y - weight * drop)
            diagonal, weighted = diagonal + weight, weighted + where(weight > 0.0, single(1.0), 0.0)
        push = minimum(own + model.friction, 0.0) - remainder
        residual = maximum(own, push)
        worst, squares = maximum(magnitude(residual), worst), squares + residual * residual
        live = live + double(weighted)
        held = where(own < 0.0, double(1.0), push) < 0.0  # a surplus at μ = 0
        curvature = where(own + model.friction > 0.0, single(floor), 1.0)
        store(model.gradient, at, where(held, 0.0, push))
        store(system.curvature, at, curvature)
        store(system.inverse, at, where(held, 0.0, 1.0 / (diagonal + curvature)))
    return lanes.largest(worst), np.sqrt(lanes.total(squares)), lanes.total(live)


@kernel
def _iterate(
    model: Model, anharmonicity: float | None, system: System, tol: float, max_steps: int
) -> tuple[int, int, float]:
    steps = passes = 0
    goal, previous, highest, memory, floor = 0.0, np.inf, 0.0, 0.0, 1.0
    while True:
        residual, norm, live = _linearise(model, anharmonicity, system, memory, floor)
        passes += 1
        if not norm < np.inf:
            return steps, passes, np.inf
        if residual <= tol or steps == max_steps or passes >= MAX_PASSES:
            return steps, passes, residual
        # Solve loosely while links and nodes change state, and tightly once the linear model holds.
        gain = norm / previous
        accuracy = 0.1 if steps == 0 else 1e-4 if residual < 1.5 * goal else max(1e-4, min(0.1, gain**2))
        goal, previous, highest = max(accuracy * residual, 0.7 * tol), norm, max(highest, residual)
        # While progress is poor, saturated links keep part of their weight, which breaks cycles.
        memory = 0.2 if gain > 0.5 else 0.0
        # With friction a node can have no curvature of its own; lend it some, fading with the residual.
        floor = max(min(floor, residual / highest), 1e-4)
        # The right-hand side is scaled to 1, where float32 has room on both sides.
        for at in range(0, len(system.step), WIDTH):
            store(system.residual, at, load(model.gradient, at) * (-1.0 / residual))
        passes += solve_step(system, live, goal / residual, MAX_PASSES - passes)
        for at in range(0, len(system.step), WIDTH):
            moved = load(model.potential, at) + double(load(system.step, at)) * residual
            store(model.potential, at, minimum(moved, 0.0))
        steps += 1
