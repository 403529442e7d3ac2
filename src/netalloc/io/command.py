"""Run `netalloc solve`: read the user's network, solve it, write the results, and print a summary."""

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

BOTTLENECKS = 5  # how many the summary and the picture name
TINY_INPUT = 100_000  # bytes, up to which reading compiles no kernel
TINY_NETWORK = 100  # nodes or links, up to which Newton's method is tried without compiling
LONG_INPUT = 2_000_000  # bytes, past which each step is announced


class Options(TypedDict):
    """The flags of `netalloc solve` that are passed to the solver as keyword arguments."""

    method: str
    friction: float
    anharmonicity: float
    shortage_anharmonicity: float
    tol: float | None
    max_iterations: int | None


def _solve_network(user: UserNetwork, options: Options) -> Solution:
    """Solve the user's network. A tiny one is first tried in plain Python, to save the time of compiling."""
    values: Any = user.numbers
    if options["method"] == "newton" and max(user.network.n_nodes, user.network.n_links) <= TINY_NETWORK:
        with interpreted(), np.errstate(all="ignore"), suppress(ConvergenceError):
            return solve(user.network, **values, **options)
    return solve(user.network, **values, **options)


def solve_files(request: Request, options: Options, folder: Path) -> None:
    """Read the network that `request` describes, solve it, write the results to `folder`, and summarise."""
    inputs = [*request.nodes, request.links]
    check_destination(folder, inputs)
    size = sum(path.stat().st_size for path in inputs if path.is_file())

    def announce(step: str) -> None:
        """Print which step is starting, if the input is so large that the user will have to wait."""
        if size > LONG_INPUT:
            print(f"netalloc: {step}", file=sys.stderr, flush=True)

    gc.disable()  # collecting would only cost time: reading makes millions of cells, and no garbage
    try:
        announce("reading")
        with interpreted() if size <= TINY_INPUT else nullcontext():
            user = read_network(request, lambda line: print(f"netalloc: {line}", file=sys.stderr))
        announce(f"solving {user.network.n_nodes:,} nodes and {user.network.n_links:,} links")
        solution = _solve_network(user, options)
        costliest = costliest_bottlenecks(solution)
        settings = {name: value for name, value in options.items() if name not in ("tol", "max_iterations")}
        write_outputs(folder, user, solution, costliest, settings, announce)
    finally:
        gc.enable()
    for note in user.notes:
        print(f"netalloc: note: {note}", file=sys.stderr)
    print(format_summary(user, solution, costliest), f"Written to {folder}", sep="\n")


def costliest_bottlenecks(solution: Solution) -> list[int]:
    """Return the indices of the few links where extra bandwidth would save most energy, the best first."""
    positive = np.flatnonzero(solution.multiplier)
    return positive[np.argsort(-solution.multiplier[positive], kind="stable")[:BOTTLENECKS]].tolist()


def format_summary(user: UserNetwork, solution: Solution, costliest: list[int]) -> str:
    """Return the text printed after a solve: size, energy, shortage, link states and bottlenecks."""
    total_demand = np.maximum(-user.numbers["capacity"], 0).sum()
    states = ", ".join(
        f"{share:.1%} {name}" for share, name in zip(shares(solution.state), LINK_STATES, strict=True)
    )
    lines = [
        f"network      {user.network.n_nodes} nodes, {user.network.n_links} links",
        f"energy       {solution.energy:.9g}",
        f"shortage     {total_demand:.6g} before, {solution.shortage.sum():.6g} after",
    ]
    if not total_demand:
        lines.append("NO NODE HAS A DEMAND, which would be a negative capacity or a column demand.")
    lines.append(f"links        {states}")
    lines.append(f"error bound  {solution.error_bound:.1e}")
    if costliest:
        lines.append("Energy saved per unit of extra bandwidth:")
    else:
        lines.append("No link would gain from more bandwidth.")
    for k in costliest:
        source, target = (user.labels[i] for i in user.network.links[k])
        lines.append(f"  {solution.multiplier[k]:<10.4g} {source} – {target} ({user.links.row_location(k)})")
    return "\n".join(lines)
