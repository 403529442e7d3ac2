"""The snapshots of a sample, by one of the solvers."""

from collections.abc import Iterator, Sequence
from itertools import groupby

import numpy as np

from netalloc.arrays import Array
from netalloc.ensembles.capacities import from_gaussian
from netalloc.measurements.record import numbers
from netalloc.measurements.run import Draw, Run
from netalloc.measurements.simulation import Simulation, Snapshot
from netalloc.network import Network
from netalloc.solvers.api import solve_each
from netalloc.solvers.problem import Problem
from netalloc.solvers.solution import Solution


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
    for abreast, alike in groupby(runs, lambda run: run.abreast):
        given, problems = [], []
        for run in alike:
            capacity, share = run.mean_capacity + from_gaussian(run.capacity_law, noise), _share(run, network)
            given += [(capacity, value) for value in run.sweep]
            problems += [posed(run, network, capacity, value * share, run.resistance) for value in run.sweep]
        solutions = solve_each(problems, runs[0].method, runs[0].tolerance, seed, abreast)
        for (capacity, value), s in zip(given, solutions, strict=True):
            totals = numbers(
                energy=s.energy / network.n_nodes, error_bound=s.error_bound, iterations=s.iterations
            )
            yield Snapshot(
                capacity,
                network.degree,
                s.potential,
                s.shortage,
                network.links,
                s.current,
                s.state,
                value,
                totals,
            )


def _share(run: Simulation, network: Network) -> float | Array:
    """W/W̃. All three rules give 1/c on a regular graph."""
    if run.total_bandwidth is None or not network.n_links:
        return 1.0
    if run.bandwidth_rule == "mean_degree":
        return network.n_nodes / (2 * network.n_links)
    if run.bandwidth_rule == "min_degree":
        return 1 / network.degree[network.degree > 0].min()
    return 1 / np.sqrt(network.degree[network.links].prod(axis=1, dtype=float))
