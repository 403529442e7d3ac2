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
HARDLY_ANY = 0.25  # the share of matching nodes up to which a column or a table hardly matches


class _Heading(IntEnum):
    """How clearly a heading says that its column names nodes."""

    OF_THE_ROW = 0  # such as id or name, which may identify a generator as well as a node
    OTHER = 1
    OF_A_NODE = 2  # such as bus, or load_bus
    NODE = 3


class Match(NamedTuple):
    """How well one column of a node table matches the nodes that are known from the other files."""

    column: int
    heading: _Heading
    share: float  # of the rows, whose cell is a known node
    n_nodes: int  # how many different known nodes it names


class Choice(NamedTuple):
    """The circumstances in which a table's column of nodes was chosen, which say how far to trust it."""

    is_only_table: bool  # so --column was not meant for another one
    is_main_table: bool  # it is the first to list all ends of links, as against a table of loads, say
    is_our_guess: bool  # we are about to advise the column; the user has not chosen it


class Rival(NamedTuple):
    """A column that may name the nodes in place of the chosen one."""

    column: int
    is_likelier: bool  # than the chosen one, so that we may advise it
    yields_to_flag: bool  # if the user names either column with --column, that settles it


def _kind_of_heading(heading: str) -> _Heading:
    """Return how clearly a heading says that its column names nodes."""
    name = standard_name(heading)
    if name == "node":
        return _Heading.NODE
    if re.fullmatch(r".*(node|bus|vertex)(i|id|idx|name|no|nr|number|index|code)?", name):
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
    names_a_node = _kind_of_heading(heading) >= _Heading.OF_A_NODE
    is_amount = not names_a_node and any(names_an_amount(heading, role) for role in AMOUNTS)
    return not (is_in_use or is_place or is_amount) and table.columns[column] != table.column("node")


def _is_scattered(table: Table) -> bool:
    """Return whether the chosen column has numbers too far apart to be a count of the table's own rows."""
    names = table.names("node")
    return all(name.isdecimal() for name in names) and max(map(float, names)) > 2 * len(names) + 1


def find_rival(table: Table, known: Sequence[Set[str]], choice: Choice) -> Rival | None:
    """Return a column that may name the table's nodes in place of the chosen one, or None.

    `known` are the nodes of the links and of the other tables.
    """
    if table.from_graph or not table.lines:
        return None
    chosen = _match(table, table.roles["node"], known)
    others = [_match(table, k, known) for k in range(len(table.headings)) if _could_name_nodes(table, k)]
    is_scattered = _is_scattered(table)
    for other in sorted(others, key=lambda match: (match.heading, match.n_nodes), reverse=True):
        if chosen.share <= HARDLY_ANY and _matches_better(other, chosen):
            return Rival(other.column, is_likelier=True, yields_to_flag=False)
        if _wins_by_its_heading(other, chosen, choice):
            return Rival(other.column, is_likelier=True, yields_to_flag=False)
        if not is_scattered and _competes_by_its_values(other, chosen, choice):
            by_flag = choice.is_our_guess and choice.is_only_table and not _matches_better(other, chosen)
            return Rival(other.column, is_likelier=False, yields_to_flag=by_flag)
    return None


def _matches_better(other: Match, chosen: Match) -> bool:
    """Return whether a column has more rows that match than the chosen one, and names more nodes."""
    return other.share > chosen.share and other.n_nodes > chosen.n_nodes


def _wins_by_its_heading(other: Match, chosen: Match, choice: Choice) -> bool:
    """Return whether a column matches and has a clearer word for a node, as `bus` has beside `id`."""
    if other.heading < _Heading.OF_A_NODE or other.heading <= chosen.heading or not other.share:
        return False
    if choice.is_main_table:  # the chosen column already fits the links
        return other.share >= chosen.share and (choice.is_our_guess or not choice.is_only_table)
    return other.share >= min(chosen.share, 0.5)  # a typo in it must not hide it


def _competes_by_its_values(other: Match, chosen: Match, choice: Choice) -> bool:
    """Return whether a column matches at least as well as the chosen one, and probably not by chance."""
    if not other.share or other.share < chosen.share or other.heading < chosen.heading:
        return False
    if _matches_better(other, chosen):
        return True
    # A zone or a priority matches numbered nodes by chance, but has few different values.
    names_many_nodes = 2 * other.n_nodes >= chosen.n_nodes
    if choice.is_our_guess:
        return names_many_nodes or not choice.is_main_table
    is_further_table = not choice.is_main_table and not choice.is_only_table
    return is_further_table and names_many_nodes and other.heading > chosen.heading


def rival_message(table: Table, rival: Rival, other_tables: list[Table]) -> str:
    """Return the message that names both columns, and says how to choose between them."""
    taken = table.original_headings.get("node", table.headings[table.roles["node"]])
    heading = table.headings[rival.column]
    other = repr(heading) if heading else f"column {rival.column + 1}"
    finding = f"{table.name} has both {taken!r} and {other}, and {other} matches the links' ends"
    question = f"{finding}. Which names the nodes?"
    by_editing = "give the right one the heading node, and delete the other"
    if heading and rival.yields_to_flag:
        return f"{question} Say so with --column node=HEADING"
    # --column holds for all tables, so it is no remedy if another table needs another heading.
    others_need_no_flag = all(
        each.from_graph or standard_name(each.headings[each.roles["node"]]) == "node" for each in other_tables
    )
    if heading and rival.is_likelier and others_need_no_flag:
        return f"{question} If it is {other}, use {column_flag('node', heading)}; or {by_editing}"
    return f"{question} In that table, {by_editing}"
