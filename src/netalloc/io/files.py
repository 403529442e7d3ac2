"""Detect the format of a user's file, and read the file into tables with that format's reader."""

import re
from pathlib import Path

from netalloc.io.graph_formats.gexf import read_gexf
from netalloc.io.graph_formats.graphml import read_graphml
from netalloc.io.graph_formats.node_link import read_node_link
from netalloc.io.graph_formats.pajek import read_pajek
from netalloc.io.tables.columns import (
    ENDS,
    NODES,
    TableKind,
    assign_roles,
    free_columns_by_synonym,
    standard_name,
)
from netalloc.io.tables.delimited import read_delimited
from netalloc.io.tables.table import CONTROL_CHARACTER, Hints, InputError, Table, read_within_limits
from netalloc.io.tables.workbook import read_workbook
from netalloc.util.text import marked_encoding

# A pattern that the start of a file matches, for each graph format.
_SIGNATURES = {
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
_UNSUPPORTED_SIGNATURE = (  # XML, HTML, a JSON list, DOT, UCINET, LEDA, graph6 and DIMACS
    r"(?i)\A\s*(<[?!]|<html|\[|(strict\s+)?(di)?graph\b[^,;\n]*\{|dl\s+n\b|leda\.graph|>>\w+6<<)"
    r"|(?m:^p \w+ \d+ \d+\s*$)"
)
_UNSUPPORTED_SUFFIXES = ".adjlist", ".dimacs", ".dl", ".dot", ".g6", ".gv", ".lgl", ".m", ".raw", ".s6"
_WORKBOOK_MAGIC = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"  # xlsx, and the older xls
_COMPRESSED_MAGIC = b"\x1f\x8b", b"BZh9", b"\xfd7zXZ"  # gzip, bzip2 and xz
_OWN_READERS = {"GEXF": read_gexf, "Pajek": read_pajek, "node-link JSON": read_node_link}
_READABLE = f"tables as text or xlsx, TNTP, {', '.join(_SIGNATURES)}"


def _detect_graph_format(path: Path, data: bytes, graphml: bool) -> str | None:
    """Return the name of the file's graph format, or None if the file is a table of delimited text.

    `graphml` forces GraphML; otherwise the content counts before the suffix. Unsupported formats are refused.
    """
    if graphml:
        return "GraphML"
    head = data[:4000].decode(marked_encoding(data) or "latin-1", "replace")
    for form, signature in _SIGNATURES.items():
        if re.search(signature, head):
            return form
    suffix = path.suffix.lower()
    if suffix in _SUFFIXES:
        return _SUFFIXES[suffix]
    n_control = len(CONTROL_CHARACTER.findall(head.rstrip("\0\x1a ")))
    is_binary = n_control > max(3, len(head) // 200)  # text may have a few by accident
    if is_binary or suffix in _UNSUPPORTED_SUFFIXES or re.search(_UNSUPPORTED_SIGNATURE, head):
        raise InputError(f"{path} is in a format that netalloc does not read. It reads {_READABLE}")
    return None


def read_node_tables(paths: list[Path], hints: Hints) -> list[Table]:
    """Read the files given with --nodes, and return one node table for each.

    A workbook gives one table for each sheet that --sheet names, and is read once however often it is given.
    """
    tables: list[Table] = []
    for path in paths:
        data = read_within_limits(path)
        if not data.startswith(_WORKBOOK_MAGIC):
            tables.append(_parse_file(path, data, NODES, hints)[0])
        elif not any(table.path == path for table in tables):
            tables += read_workbook(path, data, NODES, hints)
    return tables


def read_file(path: Path, kind: TableKind, hints: Hints, graphml: bool = False) -> tuple[Table, Table | None]:
    """Read a file of any supported format, and return its table of nodes or of links, as `kind` asks.

    The second result is the node table that comes with the links of a graph file, and otherwise None.
    """
    return _parse_file(path, read_within_limits(path), kind, hints, graphml)


def _parse_file(
    path: Path, data: bytes, kind: TableKind, hints: Hints, graphml: bool = False
) -> tuple[Table, Table | None]:
    """Parse a file's bytes into its table of nodes or of links, as `kind` asks, with the roles assigned.

    The second result is the node table that comes with the links of a graph file, and otherwise None.
    """
    if data.startswith(_WORKBOOK_MAGIC):
        return read_workbook(path, data, kind, hints)[0], None
    if data.startswith(_COMPRESSED_MAGIC):
        raise InputError(f"{path} is compressed; unpack it first")
    form = _detect_graph_format(path, data, graphml)
    if form is None:
        return read_delimited(path, data, kind, hints), None

    nodes, links = _parse_graph_file(path, data, form, hints.encoding)
    chosen = hints.chosen
    if kind is not ENDS:
        assign_roles(nodes, NODES, chosen, str(path))
        label_columns = [k for k in free_columns_by_synonym(nodes, "name") if any(nodes.columns[k])]
        if label_columns and "name" not in chosen:
            nodes.roles["name"] = label_columns[0]
    if kind is NODES:
        return nodes, None
    if form in ("GEXF", "Pajek"):
        _fill_default_weights(links, is_asked="weight" in map(standard_name, chosen.values()))
    assign_roles(links, kind, chosen, str(path))
    return links, nodes


def _parse_graph_file(path: Path, data: bytes, form: str, encoding: str | None) -> tuple[Table, Table]:
    """Return the node table and the link table of a graph file whose format is `form`."""
    if form == "GraphML":
        return read_graphml(path, data)
    if form in _OWN_READERS:
        return _OWN_READERS[form](path, data, encoding)
    # networkx is slow to import, and seldom needed.
    from netalloc.io.graph_formats.library_formats import read_with_library

    return read_with_library(path, data, form, encoding)


def _fill_default_weights(links: Table, is_asked: bool) -> None:
    """Give the weight 1 to each link that states none, as GEXF and Pajek define.

    A table without a column of weights gets one only if --column asks for it (`is_asked`).
    """
    if is_asked and "weight" not in map(standard_name, links.headings):
        links.headings.append("weight")
        links.columns.append([""] * len(links.lines))
    if "weight" in links.headings:
        k = links.headings.index("weight")
        links.columns[k] = [cell or "1" for cell in links.columns[k]]
