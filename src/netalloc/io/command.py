"""`netalloc solve`: read, solve, write, and summarise."""

import gc
import sys
from contextlib import nullcontext, suppress
from pathlib import Path
from typing import Any, TypedDict

import numpy as np

from netalloc.io.assembly.assemble import Request, UserNetwork, read_network
from netalloc.io.outputs.result_files import check_destination, write_outputs
from netalloc.kernels.jit import interpreted
from netalloc.observables import LINK_STATES, shares
from netalloc.solvers.api import solve
from netalloc.solvers.solution import ConvergenceError, Solution

BOTTLENECKS = 5
TINY_INPUT, TINY_NETWORK = 100_000, 100  # bytes, and nodes or links, up to which nothing is compiled
LONG_INPUT = 2_000_000  # bytes, past which each step is announced


class Options(TypedDict):
    method: str
    friction: float
    anharmonicity: float
    shortage_anharmonicity: float
    tol: float | None
    max_iterations: int | None


def _solved(user: UserNetwork, options: Options) -> Solution:
    values: Any = user.numbers
    if options["method"] == "newton" and max(user.network.n_nodes, user.network.n_links) <= TINY_NETWORK:
        with interpreted(), np.errstate(all="ignore"), suppress(ConvergenceError):
            return solve(user.network, **values, **options)
    return solve(user.network, **values, **options)


def solve_files(request: Request, options: Options, folder: Path) -> None:
    inputs = [*request.nodes, request.links]
    check_destination(folder, inputs)
    size = sum(path.stat().st_size for path in inputs if path.is_file())

    def announce(step: str) -> None:
        if size > LONG_INPUT:
            print(f"netalloc: {step}", file=sys.stderr, flush=True)

    gc.disable()  # millions of cells are made, and no garbage
    try:
        announce("reading")
        with interpreted() if size <= TINY_INPUT else nullcontext():
            user = read_network(request, lambda line: print(f"netalloc: {line}", file=sys.stderr))
        announce(f"solving {user.network.n_nodes:,} nodes and {user.network.n_links:,} links")
        solution = _solved(user, options)
        costliest = bottlenecks(solution)
        settings = {name: value for name, value in options.items() if name not in ("tol", "max_iterations")}
        write_outputs(folder, user, solution, costliest, settings, announce)
    finally:
        gc.enable()
    for note in user.notes:
        print(f"netalloc: note: {note}", file=sys.stderr)
    print(summary(user, solution, costliest), f"Written to {folder}", sep="\n")


def bottlenecks(solution: Solution) -> list[int]:
    """The links whose bandwidth costs most."""
    positive = np.flatnonzero(solution.multiplier)
    return positive[np.argsort(-solution.multiplier[positive], kind="stable")[:BOTTLENECKS]].tolist()


def summary(user: UserNetwork, solution: Solution, costliest: list[int]) -> str:
    before = np.maximum(-user.numbers["capacity"], 0).sum()
    states = ", ".join(
        f"{share:.1%} {name}" for share, name in zip(shares(solution.state), LINK_STATES, strict=True)
    )
    lines = [
        f"network      {user.network.n_nodes} nodes, {user.network.n_links} links",
        f"energy       {solution.energy:.9g}",
        f"shortage     {before:.6g} before, {solution.shortage.sum():.6g} after",
        *([] if before else ["NO NODE HAS A DEMAND, which would be a negative capacity or a column demand."]),
        f"links        {states}",
        f"error bound  {solution.error_bound:.1e}",
        "Energy saved per unit of extra bandwidth:"
        if costliest
        else "No link would gain from more bandwidth.",
    ]
    for k in costliest:
        source, target = (user.labels[i] for i in user.network.links[k])
        lines.append(f"  {solution.multiplier[k]:<10.4g} {source} – {target} ({user.links.place(k)})")
    return "\n".join(lines)
