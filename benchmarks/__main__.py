"""Print the tables, and write them with a plot into results/benchmark. One thread each; see the Makefile."""

import math
import sys
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

from benchmarks import cases, kernels
from benchmarks.solvers import PEERS, newton
from benchmarks.timing import CAP_SECONDS, best_of, in_child
from netalloc.util.arrays import Array

OUTPUT = Path("results/benchmark")
USABLE = 1e-2  # an answer further off than this does not count as one
ROUNDS, REPEATS = 3, 3
Row = dict[str, tuple[float, float]]  # solver → seconds, error


def race(case: cases.Case) -> Row:
    exact = newton(case, tol=1e-12)

    def timed(solver: Callable[[cases.Case], Array], cap: float = CAP_SECONDS) -> tuple[float, float]:
        try:
            run = in_child(lambda: best_of(lambda: solver(case), REPEATS, cap))
        except ChildProcessError as error:
            if solver is newton:
                raise
            print(f"{case.name}: {solver} gave no answer; {error}", file=sys.stderr)
            run = None
        return (run[0], float(np.abs(run[1] - exact).max())) if run else (math.inf, math.inf)

    def rank(run: tuple[float, float]) -> tuple[bool, float]:
        return not run[1] <= USABLE, run[0]

    chosen, row = {"netalloc": newton}, {"netalloc": timed(newton)}
    for name, variants in PEERS.items():
        tried = {}
        for variant in variants:  # one that has lost by a factor of three is stopped
            answers = [row[peer] for peer in row if peer in PEERS] + [*tried.values()]
            best = min((seconds for seconds, error in answers if error <= USABLE), default=CAP_SECONDS)
            tried[variant] = timed(variant, min(max(3 * best, 2), CAP_SECONDS))
        chosen[name] = min(tried, key=lambda variant: rank(tried[variant]))
        row[name] = tried[chosen[name]]
    # A shared machine's speed drifts, so netalloc and every peer that could be the fastest take equal turns.
    fastest = min((row[name] for name in PEERS), key=rank)[0]
    contenders = ["netalloc", *(name for name in PEERS if row[name][0] <= min(3 * fastest, CAP_SECONDS))]
    for _ in range(ROUNDS - 1):
        for name in contenders:
            row[name] = min(row[name], timed(chosen[name]), key=rank)
    return row


def speed_up(row: Row) -> float:
    fastest = min((row[name][0] for name in PEERS if row[name][1] <= USABLE), default=CAP_SECONDS)
    return fastest / row["netalloc"][0]


def solvers(rows: dict[str, Row]) -> Iterator[str]:
    yield f"| case | netalloc | {' | '.join(PEERS)} | speed-up |"
    yield "|---" * (len(PEERS) + 3) + "|"
    for group in (cases.core, cases.large, cases.stiff, cases.stiffest, cases.awkward):
        for case in group():
            row = rows[case.name] = race(case)
            cells = [
                "stopped"
                if t == math.inf
                else f"{f'{1e3 * t:.3g} ms' if t < 0.999 else f'{t:.2g} s'} ({e:.0e})"
                for t, e in row.values()
            ]
            at_least = "> " * all(not row[name][1] <= USABLE for name in PEERS)
            yield f"| {case.name} | {' | '.join(cells)} | {at_least}{speed_up(row):.1f}× |"
    gains, blank = [speed_up(row) for row in rows.values()], "| " * (len(PEERS) + 1)
    yield f"| worst case {blank}| **{min(gains):.1f}×** |"
    yield f"| geometric mean {blank}| **{math.exp(np.mean(np.log(gains))):.1f}×** |"


def plot(rows: dict[str, Row]) -> None:
    figure = Figure((8, 6), layout="constrained")
    ax = figure.subplots()
    colors = "k", "#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9"
    for name, marker, color in zip(["netalloc", *PEERS], "os^Dv<>", colors, strict=True):
        ax.plot([row[name][0] for row in rows.values()], list(rows), marker, color=color, label=name)
    ax.set(xscale="log", xlabel="seconds, from the link list to the answer")
    ax.invert_yaxis()
    ax.grid(axis="y", color="0.9")
    figure.legend(loc="outside lower center", ncols=4, frameon=False)
    figure.savefig(OUTPUT / "benchmark.png", dpi=130)


def report(name: str, lines: Iterable[str]) -> None:
    table = ""
    for line in lines:
        print(line, flush=True)
        table += line + "\n"
    print()
    (OUTPUT / f"{name}.md").write_text(table, encoding="utf-8")


if __name__ == "__main__":
    OUTPUT.mkdir(parents=True, exist_ok=True)
    for nodes in (1000, 400_000):  # compile the kernels of each size before any clock starts
        newton(cases.regular(nodes, 3, 0, 1))
    newton(next(cases.stiffest()))
    newton(list(cases.stiffest())[-1])
    for awkward in cases.awkward():
        newton(awkward)
    report("scaling", kernels.scaling())
    report("graphs", kernels.graphs())
    times: dict[str, Row] = {}
    report("solvers", solvers(times))
    plot(times)
