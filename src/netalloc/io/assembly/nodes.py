"""The nodes: one or several tables joined by name, with their capacities, names and places."""

import re
from collections import Counter
from collections.abc import Callable, Iterable
from itertools import combinations

import numpy as np

from netalloc.io.tables.columns import Chosen, missing, usual
from netalloc.io.tables.decimals import read_numbers
from netalloc.io.tables.table import InputError, Table, clean_name
from netalloc.util.arrays import Array
from netalloc.util.text import closest_match

_PLURAL = {"capacity": "capacities", "demand": "demands"}


def index_of(nodes: Table) -> dict[str, int]:
    names = nodes.names("node")
    if not names:
        raise InputError(f"{nodes.path} lists no node")
    index = dict(zip(names, range(len(names)), strict=True))
    if len(index) < len(names):
        first: dict[str, int] = {}
        row = next(row for row, name in enumerate(names) if first.setdefault(name, row) != row)
        cause = f"the node {names[row]!r} is repeated from {nodes.place(first[names[row]])}"
        if not nodes.from_graph and nodes.roles.keys() & _PLURAL.keys():
            cause += ". If its rows are several generators or loads, --join add sums them"
        raise nodes.error(row, cause)
    return index


def unknown(name: str, known: Iterable[str], listed_in: object) -> str:
    nearest = closest_match(name, list(known)[:10_000])
    return f"unknown node {name!r}, which {listed_in} does not list" + (
        f"; did you mean {nearest!r}?" if nearest else ""
    )


def shown_names(nodes: Table, names: list[str]) -> list[str]:
    """Labels, where there are any; one that several nodes share is followed by the node's own name."""
    if "name" not in nodes.roles:
        return names
    labels = [clean_name(label) for label in nodes.column("name")]
    count = Counter(labels)
    return [
        f"{label} ({name})" if label and count[label] > 1 else label or name
        for label, name in zip(labels, names, strict=True)
    ]


def _rows_in(base: Table, other: Table, notes: list[str]) -> list[int]:
    """The base's row for each row of the other table, which may go by names or by labels."""
    index, names = index_of(base), list(index_of(other))
    labels = {label: row for row, label in enumerate(shown_names(base, list(index)))}
    index |= {same_number(name): row for name, row in index.items() if same_number(name) not in index}
    by_name, by_label = (
        [keys.get(name, keys.get(same_number(name), -1)) for name in names] for keys in (index, labels)
    )
    if -1 not in by_name + by_label and by_name != by_label:
        notes.append(
            f"{other.path} fits both the ids and the labels of {base.path}, and was matched to the ids"
        )
    rows = min(by_name, by_label, key=lambda rows: rows.count(-1))
    rows = [row if row >= 0 else max(either) for row, *either in zip(rows, by_name, by_label, strict=True)]
    if -1 in rows:
        raise other.error(rows.index(-1), unknown(names[rows.index(-1)], index | labels, base.path))
    if len(set(rows)) < len(rows):
        raise InputError(f"{other.path} names a node twice, by its id and by its label")
    return rows


def same_number(name: str) -> str:
    """1.0 and 1e+00 are how numpy and spreadsheets write the node 1. Other names stay as they are."""
    if re.fullmatch(r"-?(0|[1-9]\d{0,14})(\.0+|(\.\d+)?e[-+]\d+)", name) and float(name).is_integer():
        return str(int(float(name)))
    return name


def _extended(base: Table, tables: list[Table], linked: Callable[[str], bool]) -> None:
    """Supplies and demands may be in two tables that list different nodes."""
    known = {*base.names("node"), *shown_names(base, base.names("node"))}
    for other in tables:
        for name, line in zip(other.names("node"), other.lines, strict=True):
            if name not in known and linked(name):
                known.add(name)
                base.append({"node": name}, line)


def _holders(tables: list[Table], role: str, join: str | None, notes: list[str]) -> list[Table]:
    """The tables whose column of this role counts. A table replaces the values of a graph file."""
    holders = [table for table in tables if role in table.roles]
    replaced = holders[:-1] if join == "replace" else [t for t in holders[:-1] if t.from_graph and not join]
    for table in replaced:
        notes.append(
            f"the {_PLURAL[role]} of {table.path} are not used, since {holders[-1].path} has its own"
        )
        table.headings[table.roles.pop(role)] += f" ({table.path.name})"
    holders = [table for table in holders if role in table.roles]
    for first, second in combinations(holders, 2):
        if not join and (both := {*first.names("node")} & {*second.names("node")}):
            raise InputError(
                f"{first.name} and {second.name} both give the {role} of {min(both)!r}. Add --join add to "
                "sum them, or --join replace to use the last table only"
            )
    return holders


def _rows_of_each_node(table: Table) -> list[list[int]]:
    """A graph file must list each node once, so its rows are never joined."""
    rows: dict[object, list[int]] = {}
    for row, name in enumerate(table.names("node")):
        rows.setdefault(row if table.from_graph else name, []).append(row)
    return list(rows.values())


def _sums(table: Table, values: Array) -> Array:
    return np.array([values[rows].sum() for rows in _rows_of_each_node(table)])


def _merge_repeated_rows(table: Table, sums: dict[str, Array], notes: list[str]) -> None:
    """Leave one row a node, with these sums. Its other cells list what its rows had."""
    groups = _rows_of_each_node(table)
    if not sums or len(groups) == len(table.lines):
        return
    notes.append(f"the {len(table.lines)} rows of {table.path} were added up into {len(groups)} nodes")
    names = [table.names("node")[rows[0]] for rows in groups]
    table.columns = [
        ["; ".join(dict.fromkeys(filter(None, (cells[row] for row in rows)))) for rows in groups]
        for cells in table.columns
    ]
    for role, values in sums.items():
        table.columns[table.roles[role]] = [repr(value) for value in values.tolist()]
    table.lines = [table.lines[rows[0]] for rows in groups]
    table.set_names("node", names)


def _refuse_total(table: Table, amounts: Array, linked: Callable[[str], bool]) -> None:
    last = table.names("node")[-1] if len(amounts) else ""
    is_named_so = re.fullmatch(r"(grand )?(total|sum|summe|gesamt)\W*", last, re.I)
    if is_named_so and not linked(last) and np.isclose(amounts[-1], amounts[:-1].sum(), rtol=1e-3):
        raise table.error(-1, f"{last!r} is the sum of the rows above, not a node; delete the row")


def joined(
    tables: list[Table],
    chosen: Chosen,
    decimal: str | None,
    join: str | None,
    linked: Callable[[str], bool],
    notes: list[str],
) -> tuple[Table, Array]:
    """One table, and the capacities. A graph file lists the nodes, or else the longest table."""
    terms = [(t, role) for role in _PLURAL for t in _holders(tables, role, join, notes)]
    if not terms:
        hint = "" if len(tables) > 1 else ". Or give a table of node and capacity as one more --nodes"
        raise InputError(f"{missing(tables[-1], ['capacity'], chosen, str(tables[-1].path))}{hint}")
    values = [read_numbers(t, [r for r in _PLURAL if r in t.roles], decimal)[role] for t, role in terms]
    for (table, _), given in zip(terms, values, strict=True):
        _refuse_total(table, given, linked)
    if join == "add":
        values = [_sums(table, given) for (table, _), given in zip(terms, values, strict=True)]
        for table in tables:
            _merge_repeated_rows(
                table,
                {role: sums for (t, role), sums in zip(terms, values, strict=True) if t is table},
                notes,
            )
    base = tables[0] if tables[0].from_graph else max(tables, key=lambda table: len(table.lines))
    others = [table for table in tables if table is not base]
    if others and not base.from_graph:
        _extended(base, others, linked)
    capacity = np.zeros(len(base.lines))
    covered = np.zeros(len(base.lines), bool)
    for (table, role), given in zip(terms, values, strict=True):
        places = np.arange(len(given)) if table is base else _rows_in(base, table, [])
        capacity[places] += given if role == "capacity" else -given
        covered[places] = True
    if absent := np.count_nonzero(~covered):
        files = " or ".join(dict.fromkeys(str(table.path) for table, _ in terms))
        notes.append(f"{absent} nodes are not in {files}, and have capacity 0")
    for other in others:
        rows, offset = _rows_in(base, other, notes), len(base.columns)
        kept = [k for k in range(len(other.headings)) if k != other.roles["node"]]
        for k in kept:
            cells = dict(zip(rows, other.columns[k], strict=True))
            heading = other.headings[k]
            base.columns.append([cells.get(row, "") for row in range(len(base.lines))])
            base.headings.append(f"{heading} ({other.path.name})" if heading in base.headings else heading)
        base.roles |= {role: offset + kept.index(k) for role, k in other.roles.items() if k in kept}
        base.text_columns |= {offset + kept.index(k) for k in other.text_columns if k in kept}
    if sum(role == "capacity" for _, role in terms) > 1:
        base.roles.pop("capacity")  # no one column holds the sum
    return base, capacity


def coordinates(nodes: Table) -> tuple[Array, bool] | None:
    """NaN where a node has none; and whether they are degrees. Only the picture needs them."""
    columns = [nodes.roles.get(role, next(iter(usual(nodes, role)), None)) for role in "xy"]
    if columns[0] is None or columns[1] is None:
        return None
    number = re.compile(r"[-+]?\d*[.,]?\d+(e[-+]?\d{1,2})?", re.I | re.A)
    cells = zip(nodes.columns[columns[0]], nodes.columns[columns[1]], strict=True)
    places = np.array(
        [[float(c.replace(",", ".")) if number.fullmatch(c) else np.nan for c in pair] for pair in cells]
    )
    known = ~np.isnan(places).any(axis=1)
    places[~known] = np.nan
    if known.mean() < 0.5 or not np.ptp(places[known], axis=0).any():
        return None
    return places, nodes.headings[columns[1]].lower().startswith("lat")
