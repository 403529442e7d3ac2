"""From a user's files and flags to a checked network."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cache
from pathlib import Path

import numpy as np

from netalloc.io.assembly import amounts, directions
from netalloc.io.assembly.account import account, unheeded_meanings
from netalloc.io.assembly.comments import without_comments
from netalloc.io.assembly.nodes import index_of, joined, same_number, shown_names, unknown
from netalloc.io.files import read_file, read_node_tables
from netalloc.io.tables.columns import LINKS, Chosen, missing, passed_over, refuse_overriding, standard_name
from netalloc.io.tables.decimals import read_numbers, with_gaps_filled
from netalloc.io.tables.table import Hints, InputError, Table
from netalloc.network import Network
from netalloc.util.arrays import Array

DEFAULTS = {"bandwidth": 1.0, "resistance": 0.1}


@dataclass
class Request:
    """The flags that say what the network is."""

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
    nodes: Table
    links: Table
    names: list[str]
    labels: list[str]  # what people call the nodes
    network: Network
    numbers: dict[str, Array]  # the capacities, and the values of the links: one a link, or one for all
    notes: list[str]


def read_network(request: Request, say: Callable[[str], object] = str) -> UserNetwork:
    """`say` is told how each file was read, before anything else can go wrong."""
    notes: list[str] = []
    tables, links = _read_tables(request, notes)
    for table, what in (*((table, "nodes") for table in tables), (links, "links")):
        say(account(table, what))
        notes += [*table.notes, *unheeded_meanings(table)]
    notes += passed_over(links, request.chosen)
    refuse_overriding(tables, request.chosen)
    amounts.refuse_unused_columns(tables, request.chosen)
    idle = list(amounts.idle_tables(tables))
    linked = cache(lambda: {*links.names("source"), *links.names("target")})
    nodes, capacity = joined(
        tables, request.chosen, request.decimal, request.join, lambda name: name in linked(), notes
    )
    notes += amounts.account_for(idle, np.append(capacity, request.default_capacity or 0), request.chosen)
    index, listed = index_of(nodes), len(capacity)
    if strangers := linked() - index.keys():
        _match_numbers(links, strangers, index, notes)
    if request.default_capacity is not None:
        for name in dict.fromkeys(links.names("source") + links.names("target")):
            index.setdefault(name, len(index))
        capacity = np.append(capacity, np.full(added := len(index) - listed, request.default_capacity))
        nodes.columns = [column + [""] * added for column in nodes.columns]
    links, ends = ends_of(links, index, nodes.path, request.drop_self_loops, notes)
    numbers = _link_numbers(links, request, notes)
    names = list(index)
    labels = shown_names(nodes, names)
    if not links.oriented and (request.direction == "one-way" or {"bias", "reverse_bandwidth"} & {*numbers}):
        raise InputError(
            f"{links.path} is a symmetric matrix, whose links have no direction; for directions, use a table"
        )
    if request.direction in ("one-way", "pairs"):
        links, ends, numbers = _directed(links, ends, numbers, request.direction, notes)
    elif (
        not request.direction
        and "reverse_bandwidth" not in numbers
        and (note := directions.unheeded(links, ends, labels))
    ):
        notes.append(note)
    network = Network(ends, len(names))
    if len(lone := np.flatnonzero(network.degree == 0)):
        notes.append(f"{len(lone)} of the nodes, such as {labels[lone[0]]!r}, had no link")
    return UserNetwork(nodes, links, names, labels, network, numbers | {"capacity": capacity}, notes)


def _read_tables(request: Request, notes: list[str]) -> tuple[list[Table], Table]:
    chosen = request.chosen
    hints = Hints(request.chosen, request.encoding, request.sheet, request.first_line)
    tables = read_node_tables(request.nodes, hints)

    def is_node(name: str) -> bool:
        return any(name in table.column("node") for table in tables) or name.isdigit()

    links, own_nodes = read_file(request.links, LINKS, replace(hints, is_node=is_node), request.graphml)
    if own_nodes:
        tables.insert(0, own_nodes)
    if not tables:
        raise InputError(
            f"{links.path} has no nodes of its own; give a table of node and capacity with --nodes"
        )
    if unused := {*request.sheet} - {table.sheet for table in (*tables, links)}:
        raise InputError(
            f"--sheet {min(unused)}: no workbook has a sheet of that name with the columns needed"
        )
    *tables, links = without_comments(tables, links, request.hash_rows)
    if not links.lines and not links.from_graph:
        raise InputError(f"{links.path} has a header, but no link under it")
    directions.read_from_column(links)
    for role, heading in chosen.items():
        among = [links] if role in LINKS.required + LINKS.optional else tables
        names = {standard_name(heading), f"column{heading}"}
        if heading and not any(
            role in t.roles and standard_name(t.headings[t.roles[role]]) in names for t in among
        ):
            raise missing(among[-1], [role], chosen, str(among[-1].path))
    for table in (*tables, links):
        if table.assumed_code_page:
            notes.append(f"{table.path} is not UTF-8 and was read as Windows-1252 (see --encoding)")
    return tables, links


def _match_numbers(links: Table, strangers: set[str], index: dict[str, int], notes: list[str]) -> None:
    """Links that write 1.0 for the node 1, or 1 for 1.0."""
    listed = {same_number(name): name for name in index}
    new = {name: listed.get(same_number(name), same_number(name)) for name in sorted(strangers)}
    if new := {name: meant for name, meant in new.items() if meant != name}:
        for role in LINKS.required:
            links.rename(role, new)
        name, meant = next(iter(new.items()))
        notes.append(
            f"{len(new)} names in {links.path} were matched as numbers, such as {name!r} to {meant!r}"
        )


def ends_of(
    links: Table, index: dict[str, int], listed_in: Path, drop_self_loops: bool, notes: list[str]
) -> tuple[Table, Array]:
    ends = np.empty((len(links.lines), 2), np.int32)
    named = [links.names("source"), links.names("target")]
    try:
        for k, names in enumerate(named):
            ends[:, k] = np.fromiter(map(index.__getitem__, names), np.int32, len(names))
    except KeyError:
        row, name = next(
            (row, n) for row, pair in enumerate(zip(*named, strict=True)) for n in pair if n not in index
        )
        remedy = "If the nodes that are not listed only relay, add --default-capacity 0"
        strangers = {_loosely(n) for names in named for n in {*names} - index.keys()}
        if twins := [listed for listed in index if _loosely(listed) in strangers]:
            remedy = f"Write each node in one way only: {twins[0]!r} is spelt differently in the two files"
        raise links.error(row, f"{unknown(name, index, listed_in)}\n{remedy}") from None
    if not len(loops := np.flatnonzero(ends[:, 0] == ends[:, 1])):
        return links, ends
    listed = ", ".join(f"{links.place(row)} ({named[0][row]!r})" for row in loops[:50])
    if len(loops) > 50:
        listed += ", …"
    if not drop_self_loops:
        found = f"a self-loop, which joins a node to itself. There are {len(loops)} in all: {listed}"
        raise links.error(loops[0], f"{found}. They carry nothing; --drop-self-loops leaves them out")
    notes.append(f"{len(loops)} self-loops of {links.path} were left out: {listed}")
    kept = np.flatnonzero(ends[:, 0] != ends[:, 1])
    return links.only(kept.tolist()), ends[kept]


def _loosely(name: str) -> str:
    return "".join(name.casefold().split()).lstrip("0")


def _link_numbers(links: Table, request: Request, notes: list[str]) -> dict[str, Array]:
    gaps = {n: with_gaps_filled(links, n, getattr(request, n), notes) for n in DEFAULTS if n in links.roles}
    numbers = read_numbers(links, [role for role in LINKS.optional if role in links.roles], request.decimal)
    for name, default in DEFAULTS.items():
        given = getattr(request, name)
        if len(gaps.get(name, ())):
            numbers[name][gaps[name]] = given
        elif name in numbers and given is not None:
            notes.append(f"--{name} is not used, since {links.path} gives each link its own")
        if name not in numbers and given is None:
            notes.append(f"no {name} was given, so every link has {default:g} (see --{name})")
        numbers.setdefault(name, np.array(default if given is None else given))
    return numbers


def _directed(
    links: Table, ends: Array, numbers: dict[str, Array], direction: str, notes: list[str]
) -> tuple[Table, Array, dict[str, Array]]:
    if "reverse_bandwidth" in numbers:
        raise InputError(
            f"{links.path} gives each link a reverse_bandwidth, so leave out --direction {direction}"
        )
    numbers = {name: np.broadcast_to(values, len(ends)) for name, values in numbers.items()}
    if direction == "one-way":
        return links, ends, numbers | {"reverse_bandwidth": directions.one_way(links, numbers["bandwidth"])}
    rows, reverse, single = directions.paired(links, ends, numbers)
    if single:
        notes.append(
            f"{single} rows of {links.path} have no partner in the other direction, and are one-way links"
        )
    return (
        links.only(rows),
        ends[rows],
        {name: values[rows] for name, values in numbers.items()} | {"reverse_bandwidth": reverse},
    )
