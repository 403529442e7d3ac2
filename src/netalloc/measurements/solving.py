"""The snapshots of a sample, by one of the solvers."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache
from itertools import groupby, starmap

import numpy as np

from netalloc.arrays import Array
from netalloc.ensembles.capacities import from_gaussian
from netalloc.measurements.record import numbers
from netalloc.measurements.run import Draw, Run
from netalloc.measurements.simulation import Simulation, Snapshot
from netalloc.network import Network
from netalloc.solvers.accuracy import Solver, certified
from netalloc.solvers.api import solve_each
from netalloc.solvers.certificate import Attempt
from netalloc.solvers.problem import Problem
from netalloc.solvers.solution import ConvergenceError, Solution

DEEP = -5.0  # a mean capacity at which the paper's networks are short everywhere


def posed(
    run: Run, network: Network, capacity: Array, bandwidth: float | Array, resistance: float
) -> Problem:
    return Problem.checked(
        network, capacity, bandwidth, resistance, run.costs.friction, run.costs.anharmonicity
    )


def solved(run: Run, problem: Problem) -> Solution:
    return next(solve_each([problem], run.method, run.tolerance))


def snapshots(runs: Sequence[Simulation], index: int, draw: Draw) -> Iterator[Snapshot]:
    network, noise, seed = draw()

    def problem(run: Simulation, value: float) -> Problem:
        return posed(run, network, _capacity(run, noise), value * _share(run, network), run.resistance)

    @lru_cache(maxsize=1)
    def deep(run: Simulation) -> Solution:
        return solved(run, problem(run, run.sweep[0]))

    def by_newton(run: Simulation, value: float) -> Solution:
        """While every node is short, ⟨Λ⟩ only shifts the potentials, so one solve serves many.

        That one is made at a fixed ⟨Λ⟩, so that no answer depends on which other runs there are.
        """
        if run.sweep == (value,) and run.mean_capacity == DEEP:
            return deep(run)
        own = problem(run, value)
        if run.sweep == (value,) and run.mean_capacity < 0 and _can_give_all(own):
            with suppress(ConvergenceError):
                known = deep(replace(run, mean_capacity=DEEP))
                if (potential := known.potential + (run.mean_capacity - DEEP)).max() < 0:
                    shifted = Attempt(potential, known.iterations, 0.0)
                    return certified(own, Solver(run.method, None, 0), run.tolerance, shifted)
        return solved(run, own)

    for abreast, alike in groupby(runs, lambda run: run.abreast):
        points, first = [(run, value) for run in alike for value in run.sweep], runs[0]
        solutions: Iterator[Solution] = starmap(by_newton, points)
        if first.method != "newton":
            solutions = solve_each([*starmap(problem, points)], first.method, first.tolerance, seed, abreast)
        for (run, value), s in zip(points, solutions, strict=True):
            totals = numbers(
                energy=s.energy / network.n_nodes, error_bound=s.error_bound, iterations=s.iterations
            )
            nodes = _capacity(run, noise), network.degree, s.potential, s.shortage
            yield Snapshot(*nodes, network.links, s.current, s.state, value, totals)


def _capacity(run: Simulation, noise: Array) -> Array:
    return run.mean_capacity + from_gaussian(run.capacity_law, noise)


def _can_give_all(problem: Problem) -> bool:
    """A node is not short if its links cannot carry off its supply."""
    return bool((problem.capacity < problem.network.degree * problem.bandwidth.min(initial=1e30)).all())


def _share(run: Simulation, network: Network) -> float | Array:
    """W/W̃. All three rules give 1/c on a regular graph."""
    if run.total_bandwidth is None or not network.n_links:
        return 1.0
    if run.bandwidth_rule == "mean_degree":
        return network.n_nodes / (2 * network.n_links)
    if run.bandwidth_rule == "min_degree":
        return 1 / network.degree[network.degree > 0].min()
    return 1 / np.sqrt(network.degree[network.links].prod(axis=1, dtype=float))
