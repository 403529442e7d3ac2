"""From a node table and a link table to a checked network."""

import difflib
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from netalloc.arrays import Array
from netalloc.network import Network
from netalloc.user.decimals import read_numbers
from netalloc.user.graphml import read_graphml
from netalloc.user.table import InputError, Table, read_table

LINK_NUMBERS = ["bandwidth", "resistance"]
_RULES: dict[str, Any] = {
    "capacity": ("finite", lambda x: np.abs(x) < 1e100),
    "bandwidth": ("zero or more", lambda x: x >= 0),
    "resistance": ("positive and finite", lambda x: (x > 0) & np.isfinite(x)),
}


@dataclass
class UserNetwork:
    nodes: Table
    links: Table
    names: list[str]
    network: Network
    numbers: dict[str, Array]  # the capacity, and whichever of LINK_NUMBERS the file has


def read_tables(nodes: Path, links: Path, encoding: str | None) -> tuple[Table, Table]:
    return (
        read_table(nodes, ["node", "capacity"], [], encoding),
        read_table(links, ["source", "target"], LINK_NUMBERS, encoding),
    )


def checked_network(nodes: Table, links: Table, decimal: str | None = None) -> UserNetwork:
    names = nodes.names("node")
    if not names:
        raise InputError(f"{nodes.path} lists no node")
    index: dict[str, int] = {}
    for row, name in enumerate(names):
        if index.setdefault(name, row) != row:
            raise nodes.error(row, f"the node {name!r} is repeated from line {nodes.lines[index[name]]}")
    numbers = {}
    for table, columns in (
        (nodes, ["capacity"]),
        (links, [name for name in LINK_NUMBERS if name in links.header]),
    ):
        for name, values in read_numbers(table, columns, decimal).items():
            rule, holds = _RULES[name]
            if not holds(values).all():
                row = int(np.argmin(holds(values)))
                raise table.error(row, f"the {name} must be {rule}, not {values[row]:g}")
            numbers[name] = values
    network, capacity = _connect(links, index, nodes.path), numbers["capacity"]
    named_total = re.fullmatch(r"(grand )?(total|sum|summe|gesamt)\W*", names[-1], re.I)
    if named_total and not network.degree[-1] and np.isclose(capacity[-1], capacity[:-1].sum(), rtol=1e-3):
        raise nodes.error(-1, f"{names[-1]!r} is the sum of the rows above, not a node; delete the row")
    return UserNetwork(nodes, links, names, network, numbers)


def read_topology(path: Path) -> Network:
    """The links of a table or a GraphML file alone; its nodes are those they name."""
    links = (
        read_graphml(path)[1]
        if path.suffix.lower() == ".graphml"
        else read_table(path, ["source", "target"], [])
    )
    links.assumed_code_page = False  # the names are not shown
    names = dict.fromkeys(links.names("source") + links.names("target"))
    if not names:
        raise InputError(f"{path} lists no link")
    return _connect(links, {name: i for i, name in enumerate(names)}, path)


def _connect(links: Table, index: dict[str, int], listed_in: Path) -> Network:
    pairs = []
    for row, ends in enumerate(zip(links.names("source"), links.names("target"), strict=True)):
        for name in ends:
            if name not in index:
                nearest = difflib.get_close_matches(name, list(index)[:10_000], n=1)
                hint = f"; did you mean {nearest[0]!r}?" if nearest else ""
                raise links.error(row, f"unknown node {name!r}, which {listed_in} does not list{hint}")
        if ends[0] == ends[1]:
            raise links.error(row, f"a self-loop: the link joins {ends[0]!r} to itself")
        pairs.append((index[ends[0]], index[ends[1]]))
    return Network(pairs, len(index))
