"""A user's file as tables, whatever its format."""

import re
from pathlib import Path

from netalloc.io.graph_formats.gexf import read_gexf
from netalloc.io.graph_formats.graphml import read_graphml
from netalloc.io.graph_formats.node_link import read_node_link
from netalloc.io.graph_formats.pajek import read_pajek
from netalloc.io.tables.columns import NODES, Kind, assign_roles, standard_name, usual
from netalloc.io.tables.delimited import read_delimited
from netalloc.io.tables.table import Hints, InputError, Table, read_bytes
from netalloc.io.tables.workbook import read_workbook
from netalloc.util.text import marked_encoding

# How each kind of graph file starts.
_STARTS = {
    "GraphML": r"<(\w+:)?graphml",
    "GEXF": r"<(\w+:)?gexf",
    "GML": r"(?m)^\s*graph\s*\[|\sgraph\s+\[\s",
    "Matrix Market": r"(?i)\A%%MatrixMarket",
    "Pajek": r"(?i)(?:\A|[\r\n])[ \t]*\*vertices\s+\d",
    "node-link JSON": r'\A\s*\{\s*"',
    "networkx edge list": r"(?m)\A(?:\s*#.*\n)*\S+ \S+ \{(['\"].*)?\}\s*$",
}
_SUFFIXES = {
    ".gml": "GML",
    ".graphml": "GraphML",
    ".gexf": "GEXF",
    ".json": "node-link JSON",
    ".mtx": "Matrix Market",
}
_OTHER_START = (  # XML, HTML, a JSON list, DOT, UCINET, LEDA, graph6 and DIMACS
    r"(?i)\A\s*(<[?!]|<html|\[|(strict\s+)?(di)?graph\b[^,;\n]*\{|dl\s+n\b|leda\.graph|>>\w+6<<)"
    r"|(?m:^p \w+ \d+ \d+\s*$)"
)
_OTHER_SUFFIXES = ".adjlist", ".dimacs", ".dl", ".dot", ".g6", ".gv", ".lgl", ".m", ".raw", ".s6"
_WORKBOOK = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_OWN_READERS = {"GEXF": read_gexf, "Pajek": read_pajek, "node-link JSON": read_node_link}
_READABLE = f"tables as text or xlsx, TNTP, {', '.join(_STARTS)}"


def _graph_form(path: Path, data: bytes, graphml: bool) -> str | None:
    """None for a table of text."""
    head = data[:4000].decode(marked_encoding(data) or "latin-1", "replace")
    suffix = path.suffix.lower()
    found = next((form for form, start in _STARTS.items() if re.search(start, head)), _SUFFIXES.get(suffix))
    if graphml or found:
        return "GraphML" if graphml else found
    binary = re.search(r"[\x00-\x08\x0e-\x19]", head.rstrip("\0\x1a "))
    if binary or suffix in _OTHER_SUFFIXES or re.search(_OTHER_START, head):
        raise InputError(f"{path} is in a format that netalloc does not read. It reads {_READABLE}")
    return None


def read_node_tables(paths: list[Path], hints: Hints) -> list[Table]:
    """One for each file. A workbook gives one for each sheet that is named, however often it is given."""
    tables: list[Table] = []
    for path in paths:
        if not (data := read_bytes(path)).startswith(_WORKBOOK):
            tables.append(_parsed(path, data, NODES, hints)[0])
        elif not any(table.path == path for table in tables):
            tables += read_workbook(path, data, NODES, hints)
    return tables


def read_file(path: Path, kind: Kind, hints: Hints, graphml: bool = False) -> tuple[Table, Table | None]:
    """The table of this kind and, if that is the links of a graph file, its nodes."""
    return _parsed(path, read_bytes(path), kind, hints, graphml)


def _parsed(
    path: Path, data: bytes, kind: Kind, hints: Hints, graphml: bool = False
) -> tuple[Table, Table | None]:
    chosen = hints.chosen
    if data.startswith(_WORKBOOK):
        return read_workbook(path, data, kind, hints)[0], None
    if data.startswith((b"\x1f\x8b", b"BZh9", b"\xfd7zXZ")):
        raise InputError(f"{path} is compressed; unpack it first")
    form = _graph_form(path, data, graphml)
    if form is None:
        return read_delimited(path, data, kind, hints), None
    if form == "GraphML":
        nodes, links = read_graphml(path, data)
    elif form in _OWN_READERS:
        nodes, links = _OWN_READERS[form](path, data, hints.encoding)
    else:
        from netalloc.io.graph_formats.library_formats import (
            read_graph,  # networkx is slow to import, and seldom needed
        )

        nodes, links = read_graph(path, data, form, hints.encoding)
    if kind.optional:
        assign_roles(nodes, NODES, chosen, str(path))
        if "name" not in chosen and (named := [k for k in usual(nodes, "name") if any(nodes.columns[k])]):
            nodes.roles["name"] = named[0]
    if kind is NODES:
        return nodes, None
    if form in ("GEXF", "Pajek"):
        _weigh(links, is_asked="weight" in map(standard_name, chosen.values()))
    assign_roles(links, kind, chosen, str(path))
    return links, nodes


def _weigh(links: Table, is_asked: bool) -> None:
    """In these formats a link has the weight 1, unless it states another."""
    if is_asked and "weight" not in map(standard_name, links.headings):
        links.headings.append("weight")
        links.columns.append([""] * len(links.lines))
    if "weight" in links.headings:
        k = links.headings.index("weight")
        links.columns[k] = [cell or "1" for cell in links.columns[k]]
