"""The snapshots of a sample, by one of the solvers."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from netalloc.ensembles.capacities import from_gaussian
from netalloc.ensembles.samples import Sample
from netalloc.measurements.record import numbers
from netalloc.measurements.run import Draw, Run
from netalloc.measurements.simulation import Simulation, Snapshot, Solved
from netalloc.network import Network
from netalloc.solvers.accuracy import Solver, certified, solve_each, target_for
from netalloc.solvers.certificate import Iterate
from netalloc.solvers.problem import Problem
from netalloc.solvers.solution import ConvergenceError, Solution
from netalloc.util.arrays import Array

DEEP = -5.0  # a mean capacity at which the paper's networks are short everywhere


class _Deep(NamedTuple):
    run: Simulation
    noise: Array
    iterate: Iterate


_LAST_DEEP = WeakKeyDictionary[Network, _Deep]()


def posed(
    run: Run, network: Network, capacity: Array, bandwidth: float | Array, resistance: float
) -> Problem:
    return Problem.checked(network, capacity, bandwidth, resistance, **vars(run.costs))


def solved(run: Run, problem: Problem) -> Solution:
    return next(solve_each([problem], run.method, run.tolerance))


def snapshots(run: Simulation, index: int, draw: Draw) -> Iterator[Snapshot]:
    sample = draw()
    network, offset = sample.network, _offsets(run, sample)
    capacity, share = run.mean_capacity + offset, _share(run, network)
    problems = [_problem(run, network, offset, value) for value in run.sweep]
    shifted = _shifted(run, sample, offset, problems[0])
    solutions = (
        [shifted] if shifted else solve_each(problems, run.method, run.tolerance, sample.seed, run.batched)
    )
    for value, s in zip(run.sweep, solutions, strict=True):
        totals = numbers(
            energy=s.energy / network.n_nodes, error_bound=s.error_bound, iterations=s.iterations
        )
        nodes = capacity, network.degree, s.potential, s.shortage
        whole = Solved(network, value * share, s)
        yield Snapshot(*nodes, network.links, s.current, s.state, value, totals, whole)


def _problem(run: Simulation, network: Network, offset: Array, value: float) -> Problem:
    return posed(run, network, run.mean_capacity + offset, value * _share(run, network), run.resistance)


def _shifted(run: Simulation, sample: Sample, offset: Array, own: Problem) -> Solution | None:
    """While every node is short, ⟨Λ⟩ only shifts the potentials, so one solve serves many runs.

    That one is made at a fixed ⟨Λ⟩, so that no answer depends on which other runs there are.
    """
    single = run.method == "newton" and not run.is_sweep
    if not single or run.costs.shortage_anharmonicity or run.mean_capacity >= 0 or not _can_give_all(own):
        return None
    deep = replace(run, mean_capacity=DEEP)
    solver = Solver(run.method, None, 0)
    last = _LAST_DEEP.get(sample.network)
    if last is None or last.run != deep or last.noise is not sample.noise:
        problem = own if run == deep else _problem(deep, sample.network, offset, run.sweep[0])
        iterate = solver.run(problem, target_for(problem, run.tolerance))
        last = _LAST_DEEP[sample.network] = _Deep(deep, sample.noise, iterate)
    potential = last.iterate.potential + (run.mean_capacity - DEEP)
    if run.mean_capacity == DEEP or (potential.max() < 0 and last.iterate.potential.max() < 0):
        with suppress(ConvergenceError):
            return certified(own, solver, run.tolerance, last.iterate._replace(potential=potential))
    return None


def _offsets(run: Simulation, sample: Sample) -> Array:
    """Λ − ⟨Λ⟩ of each node."""
    if isinstance(run.capacity_law, str):
        return from_gaussian(run.capacity_law, sample.noise)
    return run.capacity_law.capacities(sample.network.n_nodes, np.random.default_rng(sample.seed))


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
