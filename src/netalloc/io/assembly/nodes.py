"""Join one or several node tables by the nodes' names, and get their capacities, labels and coordinates."""

import re
from collections import Counter
from collections.abc import Callable, Iterable
from itertools import combinations
from typing import NamedTuple

import numpy as np

from netalloc.io.tables.columns import AMOUNTS, Chosen, free_columns_by_synonym, missing_columns_error
from netalloc.io.tables.decimals import read_numbers
from netalloc.io.tables.table import InputError, Table, clean_name
from netalloc.util.arrays import Array
from netalloc.util.text import closest_match

_PLURALS = {"capacity": "capacities", "demand": "demands"}


class Term(NamedTuple):
    """One column of supplies or demands, which is a term in the sum that gives the nodes' capacities."""

    table: Table
    role: str  # "capacity" is added, and "demand" subtracted
    values: Array


class Coordinates(NamedTuple):
    """The positions of the nodes, as the user's table gives them."""

    places: Array  # (node, axis), with NaN where a node has none
    are_degrees: bool  # of longitude and latitude


def node_index(nodes: Table) -> dict[str, int]:
    """Return the row of each node by its name, and refuse a table that is empty or repeats a node."""
    names = nodes.names("node")
    if not names:
        raise InputError(f"{nodes.path} lists no node")
    index = dict(zip(names, range(len(names)), strict=True))
    if len(index) < len(names):
        first_row: dict[str, int] = {}
        for row, name in enumerate(names):
            if name in first_row:
                cause = f"the node {name!r} is repeated from {nodes.row_location(first_row[name])}"
                if not nodes.from_graph and nodes.roles.keys() & AMOUNTS:
                    cause += ". If its rows are several generators or loads, --join add sums them"
                raise nodes.row_error(row, cause)
            first_row[name] = row
    return index


def unknown_node_message(name: str, known: Iterable[str], listed_in: object) -> str:
    """Return the message that a file does not list a node, with the closest `known` name as a suggestion."""
    nearest = closest_match(name, list(known)[:10_000])
    suggestion = f"; did you mean {nearest!r}?" if nearest else ""
    return f"unknown node {name!r}, which {listed_in} does not list{suggestion}"


def display_names(nodes: Table, names: list[str]) -> list[str]:
    """Return what to call each node in the output: its label if it has one, and otherwise its name.

    A label that several nodes share is followed by the node's name, in brackets.
    """
    if "name" not in nodes.roles:
        return names
    labels = [clean_name(label) for label in nodes.column("name")]
    count = Counter(labels)
    return [
        f"{label} ({name})" if label and count[label] > 1 else label or name
        for label, name in zip(labels, names, strict=True)
    ]


def _matching_rows(base: Table, other: Table, notes: list[str]) -> list[int]:
    """Return, for each row of `other`, the row of `base` that holds the same node.

    `other` may give the nodes by their names or by their labels. An unknown or repeated node is refused.
    """
    row_of_name = node_index(base)
    names = list(node_index(other))
    row_of_label = {label: row for row, label in enumerate(display_names(base, list(row_of_name)))}
    row_of_name |= {
        as_integer_name(name): row
        for name, row in row_of_name.items()
        if as_integer_name(name) not in row_of_name
    }

    def look_up_rows(row_of: dict[str, int]) -> list[int]:
        """Return the row that `row_of` gives for each node of `other`, or −1 where it gives none."""
        return [row_of.get(name, row_of.get(as_integer_name(name), -1)) for name in names]

    by_name, by_label = look_up_rows(row_of_name), look_up_rows(row_of_label)
    if -1 not in by_name + by_label and by_name != by_label:
        notes.append(
            f"{other.path} fits both the ids and the labels of {base.path}, and was matched to the ids"
        )
    # The way that finds more nodes comes first, and the other fills its gaps.
    preferred, fallback = sorted([by_name, by_label], key=lambda rows: rows.count(-1))
    rows = [row if row >= 0 else second for row, second in zip(preferred, fallback, strict=True)]
    if -1 in rows:
        k = rows.index(-1)
        raise other.row_error(k, unknown_node_message(names[k], row_of_name | row_of_label, base.path))
    if len(set(rows)) < len(rows):
        raise InputError(f"{other.path} names a node twice, by its id and by its label")
    return rows


def as_integer_name(name: str) -> str:
    """Return "1" for a node name such as "1.0" or "1e+00", as numpy and spreadsheets write whole numbers.

    Other names stay as they are.
    """
    if re.fullmatch(r"-?(0|[1-9]\d{0,14})(\.0+|(\.\d+)?e[-+]\d+)", name) and float(name).is_integer():
        return str(int(float(name)))
    return name


def loose_spelling(name: str) -> str:
    """Return a node's name without case, spaces and leading zeros, to spot two spellings of one name."""
    return "".join(name.casefold().split()).lstrip("0")


def _add_linked_nodes(base: Table, tables: list[Table], has_link: Callable[[str], bool]) -> None:
    """Append to `base` the nodes that have a link but are listed only in the other `tables`.

    Supplies and demands may be in two tables that list different nodes.
    """
    known = {*base.names("node"), *display_names(base, base.names("node"))}
    for other in tables:
        for name, line in zip(other.names("node"), other.lines, strict=True):
            if name not in known and has_link(name):
                known.add(name)
                base.append_row({"node": name}, line)


def _tables_that_count(tables: list[Table], role: str, join: str | None, notes: list[str]) -> list[Table]:
    """Return the tables whose supplies or demands (`role`) are used, and take the role from the others.

    A later table replaces the values of a graph file, or with --join replace those of any table.
    Without --join, two tables that give the same node a value are refused.
    """
    holders = [table for table in tables if role in table.roles]
    for table in holders[:-1]:
        if join == "replace" or (table.from_graph and not join):
            notes.append(
                f"the {_PLURALS[role]} of {table.path} are not used, since {holders[-1].path} has its own"
            )
            k = table.roles.pop(role)
            table.headings[k] += f" ({table.path.name})"
    holders = [table for table in holders if role in table.roles]
    if not join:
        for first, second in combinations(holders, 2):
            if both := set(first.names("node")) & set(second.names("node")):
                raise InputError(
                    f"{first.name} and {second.name} both give the {role} of {min(both)!r}. Add --join add "
                    "to sum them, or --join replace to use the last table only"
                )
    return holders


def _rows_of_each_node(table: Table) -> list[list[int]]:
    """Group a table's row indices by node. A graph file must list each node once, so its rows stay apart."""
    rows: dict[object, list[int]] = {}
    for row, name in enumerate(table.names("node")):
        rows.setdefault(row if table.from_graph else name, []).append(row)
    return list(rows.values())


def _sum_by_node(table: Table, values: Array) -> Array:
    """Add up `values`, one a row, over the rows of each node."""
    return np.array([values[rows].sum() for rows in _rows_of_each_node(table)])


def _merge_repeated_rows(table: Table, sums: dict[str, Array], notes: list[str]) -> None:
    """Merge the rows of each node into one, in place, with `sums` as its supply and demand.

    Each other cell lists the distinct values that the node's rows had.
    """
    groups = _rows_of_each_node(table)
    if not sums or len(groups) == len(table.lines):
        return
    notes.append(f"the {len(table.lines)} rows of {table.path} were added up into {len(groups)} nodes")
    names = [table.names("node")[rows[0]] for rows in groups]

    def join_distinct_cells(cells: list[str], rows: list[int]) -> str:
        """Return the different values that a column has in these rows, as one cell."""
        return "; ".join(dict.fromkeys(cells[row] for row in rows if cells[row]))

    table.columns = [[join_distinct_cells(cells, rows) for rows in groups] for cells in table.columns]
    for role, values in sums.items():
        table.columns[table.roles[role]] = [repr(value) for value in values.tolist()]
    table.lines = [table.lines[rows[0]] for rows in groups]
    table.set_names("node", names)


def _refuse_total_row(table: Table, amounts: Array, has_link: Callable[[str], bool]) -> None:
    """Raise if the table's last row is no node, but a total of the supplies or demands above it."""
    last = table.names("node")[-1] if len(amounts) else ""
    is_named_total = re.fullmatch(r"(grand )?(total|sum|summe|gesamt)\W*", last, re.I)
    if is_named_total and not has_link(last) and np.isclose(amounts[-1], amounts[:-1].sum(), rtol=1e-3):
        raise table.row_error(-1, f"{last!r} is the sum of the rows above, not a node; delete the row")


def join_node_tables(
    tables: list[Table],
    terms: list[Term],
    join: str | None,
    has_link: Callable[[str], bool],
    notes: list[str],
) -> tuple[Table, Array]:
    """Join the node tables into one, and return it with each node's capacity: its supply less its demand.

    `terms` are the tables' supplies and demands, from `read_terms`. The nodes and their order come from a
    graph file, or else from the longest table, which is altered.
    """
    for term in terms:
        _refuse_total_row(term.table, term.values, has_link)
    if join == "add":
        terms = [Term(table, role, _sum_by_node(table, values)) for table, role, values in terms]
        for table in tables:
            sums = {term.role: term.values for term in terms if term.table is table}
            _merge_repeated_rows(table, sums, notes)
    base = tables[0] if tables[0].from_graph else max(tables, key=lambda table: len(table.lines))
    others = [table for table in tables if table is not base]
    if others and not base.from_graph:
        _add_linked_nodes(base, others, has_link)
    capacity = _net_capacities(base, terms, notes)
    for other in others:
        _copy_columns(base, other, notes)
    if sum(term.role == "capacity" for term in terms) > 1:
        base.roles.pop("capacity")  # no one column holds the sum
    return base, capacity


def read_terms(
    tables: list[Table], chosen: Chosen, decimal: str | None, join: str | None, notes: list[str]
) -> list[Term]:
    """Parse every column of supplies or demands that counts, and raise if the tables have none."""
    sources = [(table, role) for role in AMOUNTS for table in _tables_that_count(tables, role, join, notes)]
    if not sources:
        error = missing_columns_error(tables[-1], ["capacity"], chosen, str(tables[-1].path))
        hint = "" if len(tables) > 1 else ". Or give a table of node and capacity as one more --nodes"
        raise InputError(f"{error}{hint}")
    terms = []
    for table, role in sources:
        # A table's supplies and demands are parsed together, since either may reveal the decimal mark.
        numbers = read_numbers(table, [amount for amount in AMOUNTS if amount in table.roles], decimal)
        terms.append(Term(table, role, numbers[role]))
    return terms


def _net_capacities(base: Table, terms: list[Term], notes: list[str]) -> Array:
    """Return the supplies less the demands of each node of `base`, and note how many nodes have neither."""
    capacity = np.zeros(len(base.lines))
    covered = np.zeros(len(base.lines), bool)
    for table, role, values in terms:
        rows = np.arange(len(values)) if table is base else _matching_rows(base, table, notes=[])
        capacity[rows] += values if role == "capacity" else -values
        covered[rows] = True
    if n_absent := np.count_nonzero(~covered):
        files = " or ".join(dict.fromkeys(str(term.table.path) for term in terms))
        notes.append(f"{n_absent} nodes are not in {files}, and have capacity 0")
    return capacity


def _copy_columns(base: Table, other: Table, notes: list[str]) -> None:
    """Append the columns of the node table `other` to `base`, matched by node, with their roles."""
    rows = _matching_rows(base, other, notes)
    new_index = {}
    for k, heading in enumerate(other.headings):
        if k == other.roles["node"]:
            continue
        new_index[k] = len(base.columns)
        cells = dict(zip(rows, other.columns[k], strict=True))
        base.columns.append([cells.get(row, "") for row in range(len(base.lines))])
        base.headings.append(f"{heading} ({other.path.name})" if heading in base.headings else heading)
    base.roles |= {role: new_index[k] for role, k in other.roles.items() if k in new_index}
    base.text_columns |= {new_index[k] for k in other.text_columns if k in new_index}


def _coordinate_column(nodes: Table, axis: str) -> int | None:
    """Return the index of the column that holds the coordinate "x" or "y", or None if there is none."""
    if axis in nodes.roles:
        return nodes.roles[axis]
    return next(iter(free_columns_by_synonym(nodes, axis)), None)


def read_coordinates(nodes: Table) -> Coordinates | None:
    """Return the nodes' positions for the picture, or None if most nodes have none or all coincide."""
    x, y = _coordinate_column(nodes, "x"), _coordinate_column(nodes, "y")
    if x is None or y is None:
        return None
    number = re.compile(r"[-+]?\d*[.,]?\d+(e[-+]?\d{1,2})?", re.I | re.A)
    pairs = zip(nodes.columns[x], nodes.columns[y], strict=True)
    places = np.array(
        [[float(c.replace(",", ".")) if number.fullmatch(c) else np.nan for c in pair] for pair in pairs]
    )
    known = ~np.isnan(places).any(axis=1)
    places[~known] = np.nan
    if known.mean() < 0.5 or not np.ptp(places[known], axis=0).any():
        return None
    return Coordinates(places, are_degrees=nodes.headings[y].lower().startswith("lat"))
