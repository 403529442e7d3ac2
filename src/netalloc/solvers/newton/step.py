"""Solve the linear system of a fast Newton step, by conjugate gradients in float32.

The Hessian is a diagonal (the nodes' curvature) plus the Laplacian of the link weights. The
preconditioner is its diagonal plus a common shift of all moving nodes, which on a random graph is
the one slow mode.
"""

from typing import NamedTuple

import numpy as np

from netalloc.kernels.jit import helper
from netalloc.kernels.lanes import (
    WIDTH,
    aligned,
    bits,
    gather,
    largest,
    load,
    magnitude,
    maximum,
    single,
    store,
    total,
    trailing_zeros,
    where,
)
from netalloc.kernels.threads import shared_pass
from netalloc.solvers.newton.slices import Slices
from netalloc.util.arrays import Array

# Below this share of links with a weight, listing them beats passing over all. The list has room for 1/3.
SPARSE = 0.3


class System(NamedTuple):
    """The Hessian of a fast Newton step, laid out in slices, and the vectors of conjugate gradients."""

    start: Array
    neighbour: Array
    weight: Array  # one for each entry of the slices
    plain: Array  # for each slice: are all its weights `plain_weight`? Then they are not stored.
    plain_weight: float
    curvature: Array
    inverse: Array  # of the diagonal; 0 for a node held at μ = 0
    residual: Array
    step: Array
    direction: Array
    product: Array
    live_ends: Array  # the list of links whose weight is not zero, used when they are few
    live_weight: Array


def new_system(slices: Slices, plain_weight: float) -> tuple[System, Array]:
    """Allocate the linear system of a Newton step, and a spare array with a number for each slice entry."""
    entries = len(slices.neighbour)
    nodes = (len(slices.start) - 1) * WIDTH
    # One large block, which the allocator keeps from solve to solve; many small ones it would give back.
    row = entries // 192 * 192 + 192
    block = aligned(1, 3 * row + 6 * nodes, np.float32)[0]
    weight, spare, live = block[: 3 * row].reshape(3, row)
    vectors = block[3 * row :].reshape(6, nodes)
    weight[entries:] = 0.0
    listing = live[row // 3 :].view(np.uint32).reshape(-1, 2), live[: row // 3]
    weights = weight, np.ones(nodes // WIDTH, bool), float(plain_weight)
    return System(slices.start, slices.neighbour, *weights, *vectors, *listing), spare  # type: ignore[call-arg]


@shared_pass
def _list_live_links(system: System, first: int, stop: int) -> tuple[int]:
    """List the ends and weights of the links whose weight is not zero, and return their count.

    The work is not divided among threads: call it with the range 0, 1.
    """
    start = system.start
    weight = system.weight
    ends = system.live_ends
    for s in range(len(start) - 1):
        if system.plain[s]:
            for entry in range(start[s], start[s + 1], WIDTH):
                store(weight, entry, system.plain_weight)
    count = s = 0
    for block in range(0, len(weight), 64):
        live = 0
        for part in range(0, 64, WIDTH):
            live |= bits(load(weight, block + part) > 0.0) << part
        while live:
            entry = block + trailing_zeros(live)
            live &= live - 1
            while entry >= start[s + 1]:
                s += 1
            i = s * WIDTH + (entry & (WIDTH - 1))
            j = system.neighbour[np.uint64(entry)]
            k = np.uint64(count)
            ends[k, 0], ends[k, 1], system.live_weight[k] = i, j, weight[np.uint64(entry)]
            count += i < j
    return (count,)


@shared_pass
def multiply(system: System, listed: int, first: int, stop: int) -> tuple[float, float]:
    """Set product = Hessian × direction on these slices, and return (0, direction · product).

    If the links are listed (`listed` ≥ 0), their part is left to `_add_listed`.
    """
    start, p, q = system.start, system.direction, system.product
    dot = single(0.0)
    for s in range(first, stop):
        own = load(p, s * WIDTH)
        product = own * load(system.curvature, s * WIDTH)
        if listed < 0 and system.plain[s]:
            drops = single(0.0)
            for entry in range(start[s], start[s + 1], WIDTH):
                drops = drops + (own - gather(p, system.neighbour, entry))
            product = product + drops * system.plain_weight
        elif listed < 0:
            for entry in range(start[s], start[s + 1], WIDTH):
                product = product + load(system.weight, entry) * (own - gather(p, system.neighbour, entry))
        store(q, s * WIDTH, product)
        dot = dot + own * product
    return 0.0, total(dot)


@shared_pass
def _add_listed(system: System, listed: int, first: int, stop: int) -> tuple[float, float]:
    """Add the listed links' part of Hessian × direction to `system.product`.

    Returns 0 and their part of direction · product. Links write to any node, so the work is not divided among
    threads: call it with the range 0, 1.
    """
    p, q, dot = system.direction, system.product, 0.0
    for k in range(np.uint64(listed)):
        i, j = system.live_ends[k, 0], system.live_ends[k, 1]
        drop = p[i] - p[j]
        flow = system.live_weight[k] * drop
        q[i] += flow
        q[j] -= flow
        dot += flow * drop
    return 0.0, dot


@shared_pass
def _update_residual(system: System, length: float, first: int, stop: int) -> tuple[float, float, float]:
    """Take `length` × product off the residual r of conjugate gradients.

    Returns max|r|, r · r/diagonal and Σr.
    """
    weighted = summed = worst = single(0.0)
    for at in range(first * WIDTH, stop * WIDTH, WIDTH):
        scale = load(system.inverse, at)
        left = where(scale > 0.0, load(system.residual, at) - load(system.product, at) * length, 0.0)
        store(system.residual, at, left)
        weighted = weighted + left * left * scale
        summed = summed + left
        worst = maximum(magnitude(left), worst)
    return largest(worst), total(weighted), total(summed)


@shared_pass
def _next_direction(system: System, length: float, shift: float, carry: float, first: int, stop: int) -> None:
    """Advance the step by `length` along the old search direction, and set the next conjugate direction."""
    for at in range(first * WIDTH, stop * WIDTH, WIDTH):
        scale, old = load(system.inverse, at), load(system.direction, at)
        store(system.step, at, load(system.step, at) + old * length)
        store(
            system.direction,
            at,
            where(scale > 0.0, load(system.residual, at) * scale + shift + old * carry, 0.0),
        )


@helper
def solve_step(
    system: System, live_entries: float, shift_cost: float, goal: float, budget: int
) -> tuple[int, float]:
    """Solve Hessian × x = residual by conjugate gradients, until max|residual| ≤ goal or `budget` is spent.

    Step, direction and product must start at 0. Returns the number of products, and a length: x is step +
    length × direction.
    """
    slices = len(system.plain)
    listed = int(_list_live_links(system, 0, 1)[0]) if live_entries < SPARSE * len(system.neighbour) else -1
    length, previous, before = 0.0, np.inf, 0.0
    for products in range(budget + 1):
        worst, weighted, summed = _update_residual(system, length, 0, slices)
        if not worst > goal or products == budget:
            break
        shift = summed / shift_cost
        progress = weighted + shift * summed
        _next_direction(system, length, shift, progress / previous, 0, slices)
        # If one more iteration like the last will do, its length is guessed and its product spared.
        if worst**2 <= goal * before:
            break
        dot = multiply(system, listed, 0, slices)[1]
        if listed > 0:
            dot += _add_listed(system, listed, 0, 1)[1]
        length, previous, before = progress / dot, progress, worst
    return products, length
