"""The `netalloc` command: each subcommand has a function that adds its arguments, and one that runs it."""

import argparse
import io
import sys
from pathlib import Path
from typing import TypeAlias

import netalloc
from netalloc.util.environment import require_compiler, set_own_environment
from netalloc.workflow.status.commands import clean, print_status

EXIT_CODES = "Exit codes: 0 done, 1 could not write or out of memory, 2 bad input, 3 not converged."
Subcommands: TypeAlias = "argparse._SubParsersAction[argparse.ArgumentParser]"


def main(argv: list[str] | None = None) -> int:
    """Run the `netalloc` command and return its exit code. An expected error prints no traceback."""
    parser = _parser()
    args = parser.parse_args(argv)
    if args.command == "solve":
        _check_solve_arguments(parser, args)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")  # a name that the terminal cannot show is no failure
    set_own_environment()
    try:
        return args.run(args)
    except KeyboardInterrupt:
        return 130
    except MemoryError:
        return _fail("out of memory; it takes about 0.4 GB, and 0.8 GB more for each million links", 1)
    except OSError as error:
        return _fail(error, 1)
    except ValueError as error:
        return _fail(error, 2)
    except netalloc.ConvergenceError as error:
        message = str(error).replace("max_iterations", "--max-iterations").replace("raise tol", "raise --tol")
        return _fail(message, 3)


def _parser() -> argparse.ArgumentParser:
    """Return the parser of the whole command line. Each subcommand sets `run` to its own function."""
    description = "Optimal resource allocation in networks with bandwidths."
    parser = argparse.ArgumentParser(prog="netalloc", description=description, epilog=EXIT_CODES)
    parser.add_argument("--version", action="version", version=f"netalloc {netalloc.__version__}")
    commands = parser.add_subparsers(dest="command", required=True)
    _add_init(commands)
    _add_status(commands)
    _add_clean(commands)
    _add_explore(commands)
    _add_compare(commands)
    _add_solve(commands)
    return parser


def _add_init(commands: Subcommands) -> None:
    """Add the subcommand `init` and its arguments to the parser."""
    about = "lay out the workflow that reproduces the paper"
    init = commands.add_parser("init", help=about, description=f"{about.capitalize()}.")
    init.add_argument(
        "folder", type=Path, metavar="DIR", help="the folder of the new project; no file in it is overwritten"
    )
    init.set_defaults(run=_run_init)


def _run_init(args: argparse.Namespace) -> int:
    """Run `netalloc init`: lay out a new project, and say which of the user's files were kept."""
    from netalloc.workflow.scaffold import init

    written, kept = init(args.folder)
    for path in kept:
        print(f"Kept your {path}")
    print(f"Wrote {len(written)} files. In {args.folder}, run: snakemake figures/all")
    return 0


def _add_status(commands: Subcommands) -> None:
    """Add the subcommand `status` and its arguments to the parser."""
    about = "say which figures are current, stale, missing or left over"
    codes = "Exit codes: 0 nothing is stale, edited or left over, 1 something is, 2 bad input."
    status = commands.add_parser("status", help=about, description=f"{about.capitalize()}.", epilog=codes)
    _add_project_arguments(status)
    status.set_defaults(run=_run_status)


def _run_status(args: argparse.Namespace) -> int:
    """Run `netalloc status`, and return the exit code: 1 if anything is stale or left over, else 0."""
    is_tidy = print_status(args.project, args.configfile)
    return 0 if is_tidy else 1


def _add_clean(commands: Subcommands) -> None:
    """Add the subcommand `clean` and its arguments to the parser."""
    about = "remove what was built; archives and your own files stay"
    clean = commands.add_parser("clean", help=about, description=f"{about.capitalize()}.")
    clean.add_argument("-n", "--dry-run", action="store_true", help="only list the files")
    clean.add_argument(
        "--left-over", action="store_true", help="remove only what the config no longer asks for"
    )
    _add_project_arguments(clean)
    clean.set_defaults(run=_run_clean)


def _run_clean(args: argparse.Namespace) -> int:
    """Run `netalloc clean`: delete what was built in a project."""
    clean(args.project, args.configfile, args.left_over, args.dry_run)
    return 0


def _add_project_arguments(command: argparse.ArgumentParser) -> None:
    """Add the arguments that `status` and `clean` share: the project's folder and --configfile."""
    command.add_argument(
        "project",
        type=Path,
        metavar="PROJECT",
        nargs="?",
        default=Path(),
        help="the project's folder (default: this one)",
    )
    command.add_argument(
        "--configfile",
        type=Path,
        metavar="FILE",
        nargs="+",
        action="extend",
        default=[],
        help="a file whose keys replace those of config.yaml, as in Snakemake",
    )


def _add_explore(commands: Subcommands) -> None:
    """Add the subcommand `explore` and its arguments to the parser."""
    about = "open a page in the browser that shows what a parameter does"
    explore = commands.add_parser("explore", help=about, description=f"{about.capitalize()}. Ctrl-C ends it.")
    explore.add_argument(
        "project",
        type=Path,
        metavar="PROJECT",
        nargs="?",
        default=Path(),
        help="the project whose config.yaml the page starts from (default: this folder)",
    )
    explore.add_argument("--port", type=int, metavar="N", help="the port on 127.0.0.1 (default: a free one)")
    explore.add_argument("--no-browser", action="store_true", help="only print the address")
    explore.set_defaults(run=_run_explore)


def _run_explore(args: argparse.Namespace) -> int:
    """Run `netalloc explore`: serve the interactive page until the user ends it."""
    from netalloc.explore.command import explore

    require_compiler()
    explore(args.project, args.port, browser=not args.no_browser)
    return 0


def _add_compare(commands: Subcommands) -> None:
    """Add the subcommand `compare` and its arguments to the parser."""
    about = "say whether two builds agree, figure by figure"
    codes = "Exit codes: 0 they agree, 1 they differ, 2 bad input."
    compare = commands.add_parser("compare", help=about, description=f"{about.capitalize()}.", epilog=codes)
    compare.add_argument("a", type=Path, metavar="A", help="a project folder or an archive, of any release")
    compare.add_argument(
        "b",
        type=Path,
        metavar="B",
        nargs="?",
        help="the other build (default: the reference, which is the paper at full size)",
    )
    compare.add_argument(
        "--out",
        type=Path,
        metavar="PAGE.html",
        help="write a page that shows the differing figures side by side",
    )
    compare.set_defaults(run=_run_compare)


def _run_compare(args: argparse.Namespace) -> int:
    """Run `netalloc compare`, and return the exit code: 0 if two builds agree, 1 if not, 2 on an error."""
    from netalloc.reports.compare.command import builds_agree

    try:
        return 0 if builds_agree(args.a, args.b, args.out) else 1
    except (OSError, MemoryError) as error:  # their usual exit code would say that the builds differ
        return _fail(str(error) or "out of memory", 2)


def _add_solve(commands: Subcommands) -> None:
    """Add the subcommand `solve` and its arguments to the parser."""
    about = "find the currents that minimise transport plus shortage cost on your own network"
    solve = commands.add_parser("solve", help=about, description=f"{about.capitalize()}.", epilog=EXIT_CODES)
    add = solve.add_argument
    add("--version", action="version", version=f"netalloc {netalloc.__version__}")
    add(
        "--nodes",
        type=Path,
        action="append",
        default=[],
        metavar="F",
        help="table with the columns node and capacity (demand is negative); several are joined by node",
    )
    add(
        "--links",
        type=Path,
        metavar="F",
        help="table with source and target, and optionally bandwidth, resistance, reverse_bandwidth "
        "and bias; or a graph file",
    )
    add("--graphml", type=Path, metavar="F", help="GraphML with the same attributes, in place of --links")
    add(
        "--column",
        type=_parse_column,
        action="append",
        default=[],
        metavar="ROLE=HEADING",
        help="use a column of another name, as in bandwidth=s_nom; repeatable",
    )
    add(
        "--direction",
        choices=["ignore", "one-way", "pairs"],
        help="ignore (the default): links carry current both ways; one-way: from source to target "
        "only; pairs: A-B and B-A are one link",
    )
    add(
        "--default-capacity",
        type=float,
        metavar="C",
        help="capacity of the nodes that no table lists; 0 makes them relays",
    )
    add("--drop-self-loops", action="store_true", help="leave out links from a node to itself")
    add("--out", type=Path, metavar="DIR", required=True, help="folder for the results")
    add(
        "--bandwidth",
        type=float,
        metavar="W",
        help="bandwidth of the links that have none in the file (default 1; inf is allowed)",
    )
    add(
        "--resistance",
        type=float,
        metavar="R",
        help="resistance of the links that have none in the file (default 0.1)",
    )
    add("--friction", type=float, metavar="A", default=0.0, help="a shortage s costs A s + s^2/2 (default 0)")
    add(
        "--anharmonicity",
        type=float,
        metavar="U",
        default=0.0,
        help="a current y costs R (y^2/2 + U |y|^3/3) (default 0)",
    )
    add(
        "--shortage-anharmonicity",
        type=float,
        metavar="V",
        default=0.0,
        help="a shortage s costs V s^3/3 more (default 0)",
    )
    add(
        "--method",
        choices=["newton", "price", "message_passing", "message_passing_forward"],
        default="newton",
        help="the solver (default newton)",
    )
    add("--tol", type=float, help="largest error bound accepted (default 1e-9, scaled to the demands)")
    add(
        "--max-iterations",
        type=int,
        metavar="N",
        help="the most Newton steps or sweeps that the solver may take",
    )
    add("--encoding", metavar="NAME", help="code page of tables that are not Unicode, such as cp1250")
    add(
        "--decimal",
        choices=[".", ","],
        metavar="MARK",
        help="the decimal mark, if the numbers do not show it",
    )
    add(
        "--sheet",
        action="append",
        default=[],
        metavar="NAME",
        help="a sheet of a workbook to read; repeatable",
    )
    add(
        "--first-line",
        choices=["header", "data"],
        help="whether to skip the first line of a bare list of links, or to read it as a link",
    )
    add(
        "--hash-rows",
        choices=["comment", "data"],
        help="what a row is that starts with # and looks like data",
    )
    add(
        "--join",
        choices=["add", "replace"],
        help="whether to add up several capacities of one node, or to use the last table only",
    )
    solve.set_defaults(run=_run_solve)


def _parse_column(text: str) -> tuple[str, str]:
    """Split a value of --column, ROLE=HEADING, into the role and the heading, or refuse it."""
    from netalloc.io.tables.columns import ROLES

    role, equals, heading = (part.strip() for part in text.partition("="))
    role = role.lower().replace("-", "_")
    if not equals or role not in ROLES:
        raise argparse.ArgumentTypeError(f"write ROLE=HEADING, with one of the roles {', '.join(ROLES)}")
    return role, heading


def _check_solve_arguments(parser: argparse.ArgumentParser, args: argparse.Namespace) -> None:
    """Exit with a usage error unless `solve` was given exactly one file of links, and no role twice."""
    if bool(args.links) == bool(args.graphml):
        parser.error(
            "solve needs either --links or --graphml, and --nodes unless that file has the capacities"
        )
    if len(dict(args.column)) < len(args.column):
        parser.error("--column gives one role twice")


def _run_solve(args: argparse.Namespace) -> int:
    """Run `netalloc solve`: read the user's network, solve it and write the results."""
    require_compiler()
    # Imported late, so that --help is instant.
    from netalloc.io.assembly.assemble import Request
    from netalloc.io.command import Options, solve_files

    flags = (
        "direction",
        "bandwidth",
        "resistance",
        "default_capacity",
        "drop_self_loops",
        "encoding",
        "decimal",
        "sheet",
        "first_line",
        "hash_rows",
        "join",
    )
    request = Request(
        args.links or args.graphml,
        args.nodes,
        bool(args.graphml),
        dict(args.column),
        **{name: getattr(args, name) for name in flags},
    )
    options = Options(
        method=args.method,
        friction=args.friction,
        anharmonicity=args.anharmonicity,
        shortage_anharmonicity=args.shortage_anharmonicity,
        tol=args.tol,
        max_iterations=args.max_iterations,
    )
    solve_files(request, options, args.out)
    return 0


def _fail(cause: object, code: int) -> int:
    """Print an error message to stderr, and return the exit code `code`."""
    print(f"netalloc: {cause}", file=sys.stderr)
    return code
