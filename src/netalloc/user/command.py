"""`netalloc solve`: read, solve, write, and summarise."""

import sys
from argparse import Namespace

import numpy as np

from netalloc.observables import LINK_STATES, shares
from netalloc.solvers.api import solve
from netalloc.solvers.solution import Solution
from netalloc.user.graphml import read_graphml
from netalloc.user.outputs import check_destination, write_outputs
from netalloc.user.tables import UserNetwork, checked_network, read_tables

DEFAULTS = {"bandwidth": 1.0, "resistance": 0.1}
BOTTLENECKS = 5


def solve_files(args: Namespace) -> None:
    check_destination(args.out, [args.graphml] if args.graphml else [args.nodes, args.links])
    tables = (
        read_graphml(args.graphml) if args.graphml else read_tables(args.nodes, args.links, args.encoding)
    )
    user = checked_network(*tables, args.decimal)
    notes = [
        f"{t.path} is not UTF-8 and was read as Windows-1252 (see --encoding)"
        for t in tables
        if t.assumed_code_page
    ]
    if lone := [user.names[i] for i in np.flatnonzero(user.network.degree == 0)]:
        notes.append(f"{len(lone)} of the nodes, such as {lone[0]!r}, had no link")
    settings = {name: getattr(args, name) for name in ("method", "friction", "anharmonicity")}
    for name, default in DEFAULTS.items():
        given = getattr(args, name)
        settings[name] = user.numbers.get(name, default if given is None else given)
        if name in user.numbers and given is not None:
            notes.append(f"--{name} is not used, since {user.links.path} gives each link its own")
        if name not in user.numbers and given is None:
            notes.append(f"no {name} was given, so every link has {default:g} (see --{name})")
    solution = solve(
        user.network, user.numbers["capacity"], tol=args.tol, max_iterations=args.max_iterations, **settings
    )
    write_outputs(args.out, user, solution, settings)
    for note in notes:
        print(f"netalloc: note: {note}", file=sys.stderr)
    print(summary(user, solution), f"Written to {args.out}", sep="\n")


def summary(user: UserNetwork, solution: Solution) -> str:
    before = np.maximum(-user.numbers["capacity"], 0).sum()
    states = ", ".join(
        f"{share:.1%} {name}" for share, name in zip(shares(solution.state), LINK_STATES, strict=True)
    )
    lines = [
        f"network      {user.network.n_nodes} nodes, {user.network.n_links} links",
        f"energy       {solution.energy:.9g}",
        f"shortage     {before:.6g} before, {solution.shortage.sum():.6g} after",
        f"links        {states}",
        f"error bound  {solution.error_bound:.1e}",
    ]
    best = [
        k for k in np.argsort(-solution.multiplier, kind="stable")[:BOTTLENECKS] if solution.multiplier[k] > 0
    ]
    lines.append(
        "Energy saved per unit of extra bandwidth:" if best else "No link would gain from more bandwidth."
    )
    for k in best:
        source, target = (user.names[i] for i in user.network.links[k])
        lines.append(f"  {solution.multiplier[k]:<10.4g} {source} – {target} (line {user.links.lines[k]})")
    return "\n".join(lines)
