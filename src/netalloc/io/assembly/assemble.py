"""Read a user's files, as the flags of `netalloc solve` direct, into a checked network with its values."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cache
from pathlib import Path

import numpy as np

from netalloc.io.assembly import amounts, directions, misreads
from netalloc.io.assembly.account import describe_reading, notes_on_ignored_columns, notes_on_lone_nodes
from netalloc.io.assembly.comments import without_comments
from netalloc.io.assembly.nodes import (
    as_integer_name,
    display_names,
    join_node_tables,
    loose_spelling,
    node_index,
    read_terms,
    unknown_node_message,
)
from netalloc.io.files import read_file, read_node_tables
from netalloc.io.tables.columns import (
    LINKS,
    Chosen,
    MissingColumnsError,
    missing_columns_error,
    notes_on_unused_link_columns,
    standard_name,
)
from netalloc.io.tables.decimals import fill_gaps, read_numbers
from netalloc.io.tables.table import Hints, InputError, Table
from netalloc.network import Network
from netalloc.util.arrays import Array
from netalloc.util.text import listed_in_words

DEFAULTS = {"bandwidth": 1.0, "resistance": 0.1}


@dataclass
class Request:
    """The flags of `netalloc solve` that say which files hold the network, and how to read them."""

    links: Path
    nodes: list[Path]
    graphml: bool = False
    chosen: Chosen = field(default_factory=dict)
    direction: str | None = None
    bandwidth: float | None = None
    resistance: float | None = None
    default_capacity: float | None = None
    drop_self_loops: bool = False
    encoding: str | None = None
    decimal: str | None = None
    sheet: list[str] = field(default_factory=list)
    first_line: str | None = None
    hash_rows: str | None = None
    join: str | None = None


@dataclass
class UserNetwork:
    """A network read from a user's files, with its values, its nodes' names and the tables it came from."""

    nodes: Table
    links: Table
    names: list[str]  # the nodes' identifiers, which the links use
    labels: list[str]  # what the summary and the picture call the nodes
    network: Network
    numbers: dict[str, Array]  # the capacities, and the values of the links: one a link, or one for all
    notes: list[str]  # warnings for the user


def read_network(request: Request, say: Callable[[str], object] = str) -> UserNetwork:
    """Read the files that `request` names, check them, and return the network that they describe.

    `say` is called with a line on how each file was read, before the later checks can fail.
    """
    notes: list[str] = []
    try:
        node_tables, links = _read_tables(request, notes)
    except MissingColumnsError as error:
        raise _with_advice_tried(error, request) from None
    for table in (*node_tables, links):
        say(describe_reading(table, "links" if table is links else "nodes"))
        notes += table.notes
        notes += notes_on_ignored_columns(table)
    notes += notes_on_unused_link_columns(links, request.chosen)
    names_in_files = misreads.Names.in_tables(node_tables, links)
    misreads.refuse_misread_links(links, names_in_files, request.chosen)
    misreads.refuse_wrong_node_columns(node_tables, names_in_files)
    amounts.refuse_ambiguous_flags(node_tables, request.chosen)
    amounts.refuse_unused_columns(node_tables, request.chosen)

    nodes, index, capacity = _assemble_nodes(node_tables, links, names_in_files, request, notes)
    links, ends = link_ends(links, index, nodes.path, request.drop_self_loops, notes)
    numbers = _link_numbers(links, request, notes)
    names = list(index)
    labels = display_names(nodes, names)

    needs_orientation = request.direction == "one-way" or "bias" in numbers or "reverse_bandwidth" in numbers
    if needs_orientation and not links.oriented:
        raise InputError(
            f"{links.path} is a symmetric matrix, whose links have no direction; for directions, use a table"
        )
    if request.direction in ("one-way", "pairs"):
        links, ends, numbers = _apply_direction(links, ends, numbers, request.direction, notes)
    elif not request.direction and "reverse_bandwidth" not in numbers:
        remedy = "see --direction one-way and --direction pairs, or --direction ignore to keep it so"
        notes += directions.notes_on_ignored_direction(links, ends, labels, remedy)

    network = Network(ends, len(names))
    notes += notes_on_lone_nodes(network, links.path, labels)
    return UserNetwork(nodes, links, names, labels, network, numbers | {"capacity": capacity}, notes)


def _with_advice_tried(error: MissingColumnsError, request: Request) -> InputError:
    """Return the error for a missing column, without its advice if that would lead to a misread network."""
    if not all(path.is_file() for path in (*request.nodes, request.links)):  # a pipe can be read only once
        return error
    advice, more = dict[str, str](), error.advice
    while more:  # each round settles further roles, so this ends
        advice |= more
        chosen = {**request.chosen, **advice}
        try:
            node_tables, links = _read_tables(replace(request, chosen=chosen), notes=[])
            names_in_files = misreads.Names.in_tables(node_tables, links)
            misreads.refuse_wrong_node_columns(node_tables, names_in_files, is_our_guess="node" in advice)
            misreads.refuse_misread_links(links, names_in_files, chosen)
            misreads.refuse_tables_apart(node_tables, links, names_in_files)
            return error
        except MissingColumnsError as next_error:
            more = next_error.advice
        except misreads.MisreadError as misread:
            taken = listed_in_words([f"{heading!r} as the {role}" for role, heading in advice.items()])
            return InputError(f"{error.finding}. With {taken}, the files would not fit together:\n{misread}")
        except InputError:  # a fault of another kind, which the user will meet in its turn
            return error
    return error


def _read_tables(request: Request, notes: list[str]) -> tuple[list[Table], Table]:
    """Read the node tables and the link table without their comments, and refuse flags that fit no file."""
    hints = Hints(request.chosen, request.encoding, request.sheet, request.first_line)
    node_tables = read_node_tables(request.nodes, hints)

    @cache
    def listed_names() -> set[str]:
        """Return the names in the node tables, which only a list of links without a header needs."""
        return {name for table in node_tables for name in table.column("node")}

    hints = replace(hints, is_listed=lambda name: name in listed_names())
    links, graph_nodes = read_file(request.links, LINKS, hints, request.graphml)
    if graph_nodes:
        node_tables.insert(0, graph_nodes)
    if not node_tables:
        raise InputError(
            f"{links.path} has no nodes of its own; give a table of node and capacity with --nodes"
        )
    if unused := set(request.sheet) - {table.sheet for table in (*node_tables, links)}:
        raise InputError(
            f"--sheet {min(unused)}: no workbook has a sheet of that name with the columns needed"
        )
    *node_tables, links = without_comments(node_tables, links, request.hash_rows)
    if not links.lines and not links.from_graph:
        raise InputError(f"{links.path} has a header, but no link under it")
    directions.read_direction_column(links)
    _refuse_unmatched_column_flags(node_tables, links, request.chosen)
    for table in (*node_tables, links):
        if table.assumed_code_page:
            notes.append(f"{table.path} is not UTF-8 and was read as Windows-1252 (see --encoding)")
    return node_tables, links


def _refuse_unmatched_column_flags(node_tables: list[Table], links: Table, chosen: Chosen) -> None:
    """Raise if --column chooses a heading for a role, and no table has that column in that role."""
    for role, heading in chosen.items():
        tables = [links] if role in LINKS.all_roles else node_tables
        in_use = {standard_name(table.headings[table.roles[role]]) for table in tables if role in table.roles}
        if tables[-1].headerless and role in tables[-1].roles:  # its columns go by their numbers too
            in_use.add(f"column{tables[-1].roles[role] + 1}")
        if heading and not in_use & {standard_name(heading), f"column{heading}"}:
            raise missing_columns_error(tables[-1], [role], chosen, str(tables[-1].path))


def _assemble_nodes(
    node_tables: list[Table], links: Table, names_in_files: misreads.Names, request: Request, notes: list[str]
) -> tuple[Table, dict[str, int], Array]:
    """Return the joined node table, the index of each node by its name, and the nodes' capacities.

    With --default-capacity, the nodes that only the links name are added at the end.
    """
    linked = names_in_files.written_ends
    without_amounts = list(amounts.tables_without_amounts(node_tables))  # before joining alters the tables
    terms = read_terms(node_tables, request.chosen, request.decimal, request.join, notes)
    misreads.refuse_tables_apart(node_tables, links, names_in_files)
    nodes, capacity = join_node_tables(node_tables, terms, request.join, linked.__contains__, notes)
    possible_capacities = np.append(capacity, request.default_capacity or 0)
    notes += amounts.notes_on_tables_without_amounts(without_amounts, possible_capacities, request.chosen)
    index = node_index(nodes)
    if unlisted := linked - index.keys():
        match_numeric_names(links, unlisted, index, notes)
    if request.default_capacity is not None:
        for name in dict.fromkeys(links.names("source") + links.names("target")):
            index.setdefault(name, len(index))
        n_added = len(index) - len(capacity)
        capacity = np.append(capacity, np.full(n_added, request.default_capacity))
        nodes.columns = [column + [""] * n_added for column in nodes.columns]
    return nodes, index, capacity


def match_numeric_names(links: Table, unlisted: set[str], index: dict[str, int], notes: list[str]) -> None:
    """Rename the links' ends that write a node's number in another way, such as 1.0 for 1, or 1 for 1.0."""
    listed = {as_integer_name(name): name for name in index}
    new_names = {}
    for name in sorted(unlisted):
        number = as_integer_name(name)
        meant = listed.get(number, number)
        if meant != name:
            new_names[name] = meant
    if new_names:
        for role in LINKS.required:
            links.rename_nodes(role, new_names)
        name, meant = next(iter(new_names.items()))
        notes.append(
            f"{len(new_names)} names in {links.path} were matched as numbers, such as {name!r} to {meant!r}"
        )


def link_ends(
    links: Table, index: dict[str, int], listed_in: Path, drop_self_loops: bool, notes: list[str]
) -> tuple[Table, Array]:
    """Return the link table, and the node indices of each link's source and target, as (link, end).

    A node that is not in `index` is refused. Self-loops are refused too, or dropped from both results.
    """
    ends = np.empty((len(links.lines), 2), np.int32)
    sources, targets = links.names("source"), links.names("target")
    try:
        for k, names in enumerate((sources, targets)):
            ends[:, k] = np.fromiter(map(index.__getitem__, names), np.int32, len(names))
    except KeyError:
        raise _unlisted_node_error(links, index, listed_in) from None
    loops = np.flatnonzero(ends[:, 0] == ends[:, 1])
    if not len(loops):
        return links, ends
    listed = ", ".join(f"{links.row_location(row)} ({sources[row]!r})" for row in loops[:50])
    if len(loops) > 50:
        listed += ", …"
    if not drop_self_loops:
        cause = f"a self-loop, which joins a node to itself. There are {len(loops)} in all: {listed}"
        raise links.row_error(loops[0], f"{cause}. They carry nothing; --drop-self-loops leaves them out")
    notes.append(f"{len(loops)} self-loops of {links.path} were left out: {listed}")
    kept = np.flatnonzero(ends[:, 0] != ends[:, 1])
    return links.select_rows(kept.tolist()), ends[kept]


def _unlisted_node_error(links: Table, index: dict[str, int], listed_in: Path) -> InputError:
    """Return the error for the first link that ends at a node not in `index`, with the likely remedy."""
    sources, targets = links.names("source"), links.names("target")
    unlisted = {*sources, *targets} - index.keys()
    row = next(k for k in range(len(sources)) if sources[k] in unlisted or targets[k] in unlisted)
    name = sources[row] if sources[row] in unlisted else targets[row]
    remedy = "If the nodes that are not listed only relay, add --default-capacity 0"
    spellings = set(map(loose_spelling, unlisted))
    if twins := [listed for listed in index if loose_spelling(listed) in spellings]:
        remedy = f"Write each node in one way only: {twins[0]!r} is spelt differently in the two files"
    return links.row_error(row, f"{unknown_node_message(name, index, listed_in)}\n{remedy}")


def _link_numbers(links: Table, request: Request, notes: list[str]) -> dict[str, Array]:
    """Return the links' bandwidths, resistances and other values, by role.

    A bandwidth or a resistance comes from its column, or else from its flag, or else from `DEFAULTS`.
    """
    from_flags = {"bandwidth": request.bandwidth, "resistance": request.resistance}
    gaps = {role: fill_gaps(links, role, from_flags[role], notes) for role in DEFAULTS if role in links.roles}
    numbers = read_numbers(links, [role for role in LINKS.optional if role in links.roles], request.decimal)
    for role, default in DEFAULTS.items():
        from_flag = from_flags[role]
        if role in numbers:
            if len(gaps[role]):
                numbers[role][gaps[role]] = from_flag
            elif from_flag is not None:
                notes.append(f"--{role} is not used, since {links.path} gives each link its own")
        elif from_flag is not None:
            numbers[role] = np.array(from_flag)
        else:
            notes.append(f"no {role} was given, so every link has {default:g} (see --{role})")
            numbers[role] = np.array(default)
    return numbers


def _apply_direction(
    links: Table, ends: Array, numbers: dict[str, Array], direction: str, notes: list[str]
) -> tuple[Table, Array, dict[str, Array]]:
    """Return the link table, ends and values with the reverse bandwidths that --direction implies.

    "one-way" keeps every row as a link, and "pairs" merges two opposite rows into one link.
    """
    if "reverse_bandwidth" in numbers:
        raise InputError(
            f"{links.path} gives each link a reverse_bandwidth, so leave out --direction {direction}"
        )
    numbers = {name: np.broadcast_to(values, len(ends)) for name, values in numbers.items()}
    if direction == "one-way":
        reverse = directions.one_way_reverse_bandwidths(links, numbers["bandwidth"])
        return links, ends, numbers | {"reverse_bandwidth": reverse}
    rows, reverse, n_unpaired = directions.pair_opposite_rows(links, ends, numbers)
    if n_unpaired:
        notes.append(
            f"{n_unpaired} rows of {links.path} have no partner in the other direction, and are one-way links"
        )
    numbers = {name: values[rows] for name, values in numbers.items()}
    return links.select_rows(rows), ends[rows], numbers | {"reverse_bandwidth": reverse}
