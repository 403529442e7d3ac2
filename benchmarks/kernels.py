"""The parts: drawing graphs, the inner loop, and growth with the number of nodes."""

import resource
from collections.abc import Iterator
from typing import Any

import igraph
import numba
import numpy as np

from benchmarks.timing import best_time, in_child
from netalloc import Network, solve
from netalloc.ensembles import regular
from netalloc.kernels.compiler import compiled_helper
from netalloc.kernels.lanes import WIDTH, gather, single, total
from netalloc.solvers import newton
from netalloc.solvers.newton.slices import sliced
from netalloc.solvers.newton.step import System, multiply, new_system
from netalloc.solvers.problem import Problem
from netalloc.util.arrays import Array

compiled_multiply = compiled_helper(multiply)


def graphs() -> Iterator[str]:
    rng, n, c, draws = np.random.default_rng(1), 10_000, 20, 500
    yield from ("| N=10000, c=20 | time | triangles |", "|---|---|---|")
    samplers: dict[str, Any] = {
        "netalloc": lambda: regular(n, c, rng),
        "igraph": lambda: igraph.Graph.K_Regular(n, c),
    }
    triangles = {}
    for name, draw in samplers.items():
        drawn = (igraph.Graph(n, g.links) if isinstance(g := draw(), Network) else g for _ in range(draws))
        counts = [len(graph.list_triangles()) for graph in drawn]
        triangles[name] = f"{np.mean(counts):.0f} ± {np.std(counts) / draws**0.5:.0f}"
    # Timed afterwards, or which graphs are counted would depend on the clock.
    times = {name: best_time(draw)[0] for name, draw in samplers.items()}
    for name, seconds in times.items():
        yield f"| {name} | {1e3 * seconds:.2f} ms | {triangles[name]} |"
    ratio = times["igraph"] / times["netalloc"]
    yield f"| speed-up; expected count | **{ratio:.0f}×** | {(c - 1) ** 3 / 6:.0f} |"


@numba.njit
def _only_gather(system: System, repeats: int) -> float:
    summed = single(0.0)
    for _ in range(repeats):
        for entry in range(0, len(system.neighbour), WIDTH):
            summed = summed + gather(system.direction, system.neighbour, entry)
    return total(summed)


@numba.njit
def _products(system: System, repeats: int) -> float:
    return sum([compiled_multiply(system, -1, 0, len(system.plain))[1] for _ in range(repeats)])


def _entry_times(network: Network) -> list[float]:
    """Nanoseconds an entry, for the Hessian product and for its gathers alone."""
    system = new_system(sliced(network, with_links=False), 10.0)[0]
    system.direction[:] = system.curvature[:] = 1
    repeats = max(1, 10**7 // len(system.neighbour))
    _products(system, 0), _only_gather(system, 0)
    times = [best_time(lambda f=f: f(system, repeats), 0.5)[0] for f in (_products, _only_gather)]
    return [1e9 * seconds / repeats / len(system.neighbour) for seconds in times]


def _one_size(n: int, c: int) -> str:
    rng = np.random.default_rng(1)
    links: Array = regular(n, c, rng).links
    capacity = rng.normal(-5, 1, n)
    seconds, solution = best_time(lambda: solve(Network(links, n), capacity, 1, 0.1), 1 + 2.5e-6 * n)
    memory = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e6
    network = Network(links, n)
    passes = newton.run(Problem.checked(network, capacity, 1, 0.1), 9e-10, 500, 0).passes
    product, gathers = _entry_times(network)
    cells = (
        f"{seconds:.3g} s",
        f"{1e9 * seconds / len(links):.0f} ns",
        f"{passes:.0f}",
        f"{solution.error_bound:.0e}",
    )
    rates = f"{product:.2f} ns | {gathers:.2f} ns | {gathers / product:.0%}"
    return f"| {n:,} | {c} | {' | '.join(cells)} | {memory:.1f} GB | {rates} |"


def scaling() -> Iterator[str]:
    yield "| N | c | solve | per link | passes | error bound | memory | product | gathers alone | ratio |"
    yield "|---" * 10 + "|"
    for n, c in [(10**4, 20), (10**4, 3), (10**5, 3), (10**6, 3), (10**7, 3)]:
        yield in_child(lambda n=n, c=c: _one_size(n, c))
