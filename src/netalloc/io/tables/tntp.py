"""Rewrite road networks in the TNTP format as tab-separated text.

In TNTP, ~ starts a header or a comment, and ; ends a row.
"""

import re
from pathlib import Path

from netalloc.io.tables.decimals import NUMBER

COLUMNS = {"source": "init_node", "target": "term_node", "bandwidth": "capacity"}
_END_OF_METADATA = "<END OF METADATA>"


def holds_links(text: str) -> bool:
    """Return whether the text is a TNTP file of links, which opens with a block of metadata."""
    return _END_OF_METADATA in text[:10_000]


def holds_nodes(path: Path, text: str) -> bool:
    """Return whether the file is a TNTP file of node coordinates, judged by its suffix or its header."""
    return path.suffix.lower() == ".tntp" or bool(re.match(r"(?i)\s*node\s+x\s+y\s*;", text))


def _stripped_lines(text: str) -> list[str]:
    """Return the lines of a TNTP file without their closing semicolons and outer spaces."""
    return [line.strip().removesuffix(";").strip() for line in text.splitlines()]


def link_table(text: str) -> str:
    """Rewrite a TNTP file of links as tab-separated text with a header. Each row keeps its line number."""
    metadata, _, rest = text.partition(_END_OF_METADATA)
    lines = _stripped_lines(rest) or [""]
    rows = [[] if line.startswith("~") else line.split() for line in lines]
    first_data = next((k for k, cells in enumerate(rows) if cells), len(rows))
    # The header is the last comment above the data that mentions a node.
    header_row, header = 0, " ".join(COLUMNS.values())
    for k, line in enumerate(lines[:first_data]):
        if line.startswith("~") and "node" in line.lower():
            header_row, header = k, line[1:].strip()
    # A heading may hold single spaces, if wider gaps part the headings.
    headings = re.split(r"\s*\t\s*|\s{2,}", header) if re.search(r"\t|\s\s", header) else header.split()
    unnamed = [f"column {k + 1}" for k in range(len(headings), max(map(len, rows)))]
    rows[header_row] = headings + unnamed
    return "\n" * metadata.count("\n") + "\n".join("\t".join(cells) for cells in rows)


def node_table(text: str) -> str:
    """Rewrite a TNTP file of node coordinates as tab-separated text, and add a header if it has none."""
    rows = [line.lstrip("~").split() for line in _stripped_lines(text)]
    first = next(filter(None, rows), [])
    if len(first) == 3 and all(map(NUMBER.fullmatch, first)):
        rows.insert(0, ["node", "x", "y"])
    return "\n".join("\t".join(cells) for cells in rows)
