"""The nodes: one or several tables joined by name, with their capacities, names and places."""

import difflib
import re
from collections import Counter
from collections.abc import Iterable

import numpy as np

from netalloc.arrays import Array
from netalloc.user.columns import Chosen, missing, usual
from netalloc.user.decimals import read_numbers
from netalloc.user.table import InputError, Table, clean_name


def index_of(nodes: Table) -> dict[str, int]:
    names = nodes.names("node")
    if not names:
        raise InputError(f"{nodes.path} lists no node")
    index = dict(zip(names, range(len(names)), strict=True))
    if len(index) < len(names):
        first: dict[str, int] = {}
        row = next(row for row, name in enumerate(names) if first.setdefault(name, row) != row)
        raise nodes.error(row, f"the node {names[row]!r} is repeated from {nodes.place(first[names[row]])}")
    return index


def unknown(name: str, known: Iterable[str], listed_in: object) -> str:
    nearest = difflib.get_close_matches(name, list(known)[:10_000], n=1)
    return f"unknown node {name!r}, which {listed_in} does not list" + (
        f"; did you mean {nearest[0]!r}?" if nearest else ""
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
    by_name, by_label = ([keys.get(name, -1) for name in names] for keys in (index, labels))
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


def _capacity(table: Table, decimal: str | None) -> Array:
    numbers = read_numbers(table, [role for role in ("capacity", "demand") if role in table.roles], decimal)
    return numbers.get("capacity", 0.0) - numbers.get("demand", np.zeros(len(table.lines)))


def joined(tables: list[Table], chosen: Chosen, decimal: str | None, notes: list[str]) -> tuple[Table, Array]:
    """One table, and the capacities. A graph file lists the nodes, or else the longest table."""
    base = tables[0] if tables[0].from_graph else max(tables, key=lambda table: len(table.lines))
    holders = [table for table in tables if {"capacity", "demand"} & set(table.roles)]
    if not holders:
        hint = "" if len(tables) > 1 else ". Or give a table of node and capacity as one more --nodes"
        raise InputError(f"{missing(tables[-1], ['capacity'], chosen, str(tables[-1].path))}{hint}")
    for table in holders[:-1]:
        notes.append(f"the capacities of {table.path} are not used, since {holders[-1].path} has its own")
        for k in {table.roles.pop(role) for role in ("capacity", "demand") if role in table.roles}:
            table.headings[k] += f" ({table.path.name})"
    capacity = _capacity(holders[-1], decimal)
    for other in (table for table in tables if table is not base):
        rows, offset = _rows_in(base, other, notes), len(base.columns) - 1
        if other is holders[-1]:
            capacity = np.bincount(rows, capacity, len(base.lines))
            if absent := len(base.lines) - len(rows):
                notes.append(f"{absent} nodes of {base.path} are not in {other.path}, and have capacity 0")
        kept = [k for k in range(len(other.headings)) if k != other.roles["node"]]
        for k in kept:
            cells, heading = dict(zip(rows, other.columns[k], strict=True)), other.headings[k]
            base.columns.append([cells.get(row, "") for row in range(len(base.lines))])
            base.headings.append(f"{heading} ({other.path.name})" if heading in base.headings else heading)
        base.roles |= {role: offset + 1 + kept.index(k) for role, k in other.roles.items() if k in kept}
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
