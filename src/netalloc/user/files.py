"""A user's file as tables, whatever its format."""

import re
from collections.abc import Callable
from pathlib import Path

from netalloc.user.columns import NODES, Chosen, Kind, assign_roles, usual
from netalloc.user.delimited import read_delimited
from netalloc.user.gml import read_gml
from netalloc.user.graphml import read_graphml
from netalloc.user.table import InputError, Table, read_bytes
from netalloc.user.workbook import read_workbook


def read_file(
    path: Path,
    kind: Kind,
    chosen: Chosen,
    encoding: str | None = None,
    is_node: Callable[[str], bool] = str.isdigit,
    graphml: bool = False,
) -> tuple[Table, Table | None]:
    """The table of this kind and, if that is the links of a graph file, its nodes."""
    data = read_bytes(path)
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        return read_workbook(path, data, kind, chosen), None
    if data.startswith(b"\x1f\x8b"):
        raise InputError(f"{path} is compressed; unpack it first")
    head, suffix = data[:4000].replace(b"\0", b""), path.suffix.lower()
    if (suffix == ".gml" and b"<graphml" not in head) or (
        re.search(rb"(?m)^\s*graph\s*\[", head) and not graphml
    ):
        nodes, links = read_gml(path, data, encoding)
    elif graphml or suffix == ".graphml" or b"<graphml" in head:
        nodes, links = read_graphml(path, data)
    else:
        return read_delimited(path, data, kind, chosen, encoding, is_node), None
    if kind.optional:
        assign_roles(nodes, NODES, chosen, str(path))
        if "name" not in chosen and (named := [k for k in usual(nodes, "name") if any(nodes.columns[k])]):
            nodes.roles["name"] = named[0]
    if kind is NODES:
        return nodes, None
    assign_roles(links, kind, chosen, str(path))
    return links, nodes
