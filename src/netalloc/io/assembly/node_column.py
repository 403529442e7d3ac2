"""Find out whether another column of a node table names the nodes, and not the one that was chosen.

A table of loads often has an `id` of its own beside the `bus` that each load is on. If both are small whole
numbers, both match the links' ends, and only the headings can tell them apart.
"""

import re
from collections import Counter
from collections.abc import Sequence, Set
from enum import IntEnum
from typing import NamedTuple

from netalloc.io.assembly.nodes import as_integer_name
from netalloc.io.tables.columns import (
    AMOUNTS,
    column_flag,
    columns_by_synonym,
    names_an_amount,
    standard_name,
)
from netalloc.io.tables.table import Table, clean_name

MAX_ROWS_COMPARED = 2000


class _Heading(IntEnum):
    """How clearly a heading says that its column names nodes."""

    OF_THE_ROW = 0  # such as id or name, which may identify a generator as well as a node
    OTHER = 1
    OF_A_NODE = 2  # such as bus
    NODE = 3


class Match(NamedTuple):
    """How well one column of a node table matches the nodes that are known from the other files."""

    column: int
    heading: _Heading
    share: float  # of the rows, whose cell is a known node
    n_nodes: int  # how many different known nodes it names


class Rival(NamedTuple):
    """A column that may name the nodes in place of the chosen one."""

    column: int
    is_likelier: bool  # than the chosen one, so that we may advise it


def _kind_of_heading(heading: str) -> _Heading:
    """Return how clearly a heading says that its column names nodes."""
    name = standard_name(heading)
    if name == "node":
        return _Heading.NODE
    if re.fullmatch(r"(node|bus|vertex)(i|id|name|no|nr|number|index|code)?", name):
        return _Heading.OF_A_NODE
    if re.fullmatch(r"|u?id|name|label|index|code|key|no|nr|number|unnamed0", name):
        return _Heading.OF_THE_ROW
    return _Heading.OTHER


def _match(table: Table, column: int, known: Sequence[Set[str]]) -> Match:
    """Return how well a column matches the known nodes. A long table is judged by evenly spaced rows."""
    cells = table.columns[column][:: len(table.lines) // MAX_ROWS_COMPARED + 1]
    counts = Counter(as_integer_name(clean_name(cell)) for cell in cells)
    matching = [count for name, count in counts.items() if any(name in names for names in known)]
    return Match(column, _kind_of_heading(table.headings[column]), sum(matching) / len(cells), len(matching))


def _could_name_nodes(table: Table, column: int) -> bool:
    """Return whether a column differs from that of the nodes, and holds no supplies, demands or places."""
    heading = table.headings[column]
    is_in_use = any(k == column and role != "name" for role, k in table.roles.items())
    is_place = any(columns_by_synonym([heading], axis) for axis in "xy")
    is_amount = any(names_an_amount(heading, role) for role in AMOUNTS)
    return not (is_in_use or is_place or is_amount) and table.columns[column] != table.column("node")


def _is_scattered(table: Table) -> bool:
    """Return whether the chosen column has numbers too far apart to be a count of the table's own rows."""
    names = table.names("node")
    return all(name.isdecimal() for name in names) and max(map(float, names)) > 2 * len(names) + 1


def find_rival(
    table: Table, known: Sequence[Set[str]], *, is_only_table: bool, is_main_table: bool, is_our_guess: bool
) -> Rival | None:
    """Return a column that matches the `known` nodes at least as well as the chosen one, or None.

    A column that matches better always counts. One that matches equally well counts only if its heading is a
    clearer word for a node, and the user's --column may have been meant for another table. If the choice is
    our own guess, a heading that is no less clear is enough.
    """
    if table.from_graph or not table.lines:
        return None
    chosen = _match(table, table.roles["node"], known)
    matches = [_match(table, k, known) for k in range(len(table.headings)) if _could_name_nodes(table, k)]
    for other in sorted(matches, key=lambda match: (match.heading, match.n_nodes), reverse=True):
        if not other.share or other.share < chosen.share:
            continue
        if other.share > chosen.share and other.n_nodes > chosen.n_nodes:
            return Rival(other.column, is_likelier=True)
        # A zone or a priority matches numbered nodes by chance, but has few different values.
        has_many_nodes = 2 * other.n_nodes >= chosen.n_nodes
        names_a_node = other.heading >= _Heading.OF_A_NODE
        if is_our_guess:
            is_doubtful = other.heading >= chosen.heading and (names_a_node or has_many_nodes)
        else:
            is_plausible = names_a_node or (has_many_nodes and not is_main_table and not _is_scattered(table))
            is_doubtful = other.heading > chosen.heading and is_plausible and not is_only_table
        if is_doubtful:
            return Rival(other.column, is_likelier=names_a_node)
    return None


def rival_message(table: Table, rival: Rival, other_tables: list[Table]) -> str:
    """Return the message that names both columns, and says how to choose between them."""
    k = table.roles["node"]
    taken = table.original_headings.get("node", table.headings[k])
    heading = table.headings[rival.column]
    other = repr(heading) if heading else f"column {rival.column + 1}, which has no heading"
    question = (
        f"{table.name} has both {taken!r} and {other}. Which names the nodes? The second matches the links' "
        "ends at least as well as the first."
    )
    by_editing = "give the right one the heading node, and delete the other"
    # --column holds for all tables, so it is no remedy if another table needs another heading.
    others_need_no_flag = all(
        each.from_graph or standard_name(each.headings[each.roles["node"]]) == "node" for each in other_tables
    )
    if heading and others_need_no_flag and rival.is_likelier:
        return f"{question} If it is {heading!r}, use {column_flag('node', heading)}; or {by_editing}"
    return f"{question} In that table, {by_editing}"
