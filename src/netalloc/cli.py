"""The `netalloc` command."""

import argparse
import io
import sys
from pathlib import Path

import netalloc

EXIT_CODES = "Exit codes: 0 done, 1 could not write, 2 bad input, 3 not converged."


def _parser() -> argparse.ArgumentParser:
    description = "Optimal resource allocation in networks with bandwidths."
    parser = argparse.ArgumentParser(prog="netalloc", description=description, epilog=EXIT_CODES)
    parser.add_argument("--version", action="version", version=f"netalloc {netalloc.__version__}")
    commands = parser.add_subparsers(dest="command", required=True)

    init = commands.add_parser("init", help="lay out the workflow that reproduces the paper")
    init.add_argument("folder", type=Path, metavar="DIR", help="created if need be; no file is overwritten")

    about = "find the currents that minimise transport plus shortage cost on your own network"
    solve = commands.add_parser("solve", help=about, description=f"{about.capitalize()}.", epilog=EXIT_CODES)
    add = solve.add_argument
    add("--version", action="version", version=f"netalloc {netalloc.__version__}")
    add(
        "--nodes",
        type=Path,
        metavar="F",
        help="table with the columns node and capacity (demand is negative)",
    )
    add(
        "--links",
        type=Path,
        metavar="F",
        help="table with source and target, and optionally bandwidth and resistance",
    )
    add(
        "--graphml",
        type=Path,
        metavar="F",
        help="GraphML with the same attributes, in place of the two tables",
    )
    add("--out", type=Path, metavar="DIR", required=True, help="folder for the results")
    add(
        "--bandwidth",
        type=float,
        metavar="W",
        help="of every link, if the file gives none (default 1; inf is allowed)",
    )
    add("--resistance", type=float, metavar="R", help="of every link, if the file gives none (default 0.1)")
    add("--friction", type=float, metavar="A", default=0.0, help="a shortage s costs A s + s^2/2 (default 0)")
    add(
        "--anharmonicity",
        type=float,
        metavar="U",
        default=0.0,
        help="a current y costs R (y^2/2 + U |y|^3/3) (default 0)",
    )
    add("--method", choices=["newton", "price", "message_passing"], default="newton", help="(default newton)")
    add("--tol", type=float, help="largest error bound accepted (default 1e-9, scaled to the capacities)")
    add("--max-iterations", type=int, metavar="N", help="Newton steps or sweeps allowed")
    add("--encoding", metavar="NAME", help="code page of tables that are not Unicode, such as cp1250")
    add("--decimal", choices=[".", ","], metavar="MARK", help="'.' or ',' where the numbers leave it open")
    return parser


def _init(folder: Path) -> None:
    from netalloc.paper.scaffold import init

    written, kept = init(folder)
    for path in kept:
        print(f"Kept your {path}")
    print(f"Wrote {len(written)} files. In {folder}, run: snakemake figures/all")


def main(argv: list[str] | None = None) -> int:
    parser = _parser()
    args = parser.parse_args(argv)
    if args.command == "solve" and [bool(args.nodes), bool(args.links)] != [not args.graphml] * 2:
        parser.error("solve needs both --nodes and --links, or --graphml alone")
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")  # a name that the terminal cannot show is no failure
    try:
        if args.command == "init":
            _init(args.folder)
        else:
            from netalloc.user.command import solve_files  # imported late, so that --help is instant

            solve_files(args)
    except (OSError, ValueError, netalloc.ConvergenceError) as error:
        print(f"netalloc: {error}", file=sys.stderr)
        return 1 if isinstance(error, OSError) else 2 if isinstance(error, ValueError) else 3
    except KeyboardInterrupt:
        return 130
    return 0
