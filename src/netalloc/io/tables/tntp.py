"""The road networks of TNTP, as plain tables. In them, ~ starts a header or a comment, and ; ends a row."""

import re
from pathlib import Path

from netalloc.io.tables.decimals import NUMBER

COLUMNS = {"source": "init_node", "target": "term_node", "bandwidth": "capacity"}
_END_OF_METADATA = "<END OF METADATA>"


def holds_links(text: str) -> bool:
    return _END_OF_METADATA in text[:10_000]


def holds_nodes(path: Path, text: str) -> bool:
    return path.suffix.lower() == ".tntp" or bool(re.match(r"(?i)\s*node\s+x\s+y\s*;", text))


def _lines(text: str) -> list[str]:
    return [line.strip().removesuffix(";").strip() for line in text.splitlines()]


def link_table(text: str) -> str:
    """With one tab between cells, and every row on the line that it had."""
    metadata, _, rest = text.partition(_END_OF_METADATA)
    lines = _lines(rest) or [""]
    rows = [[] if line.startswith("~") else line.split() for line in lines]
    first = next((k for k, cells in enumerate(rows) if cells), len(rows))
    headers = [k for k in range(first) if lines[k].startswith("~") and "node" in lines[k].lower()]
    header = lines[headers[-1]][1:].strip() if headers else " ".join(COLUMNS.values())
    # A heading may hold single spaces, if wider gaps part the headings.
    headings = re.split(r"\s*\t\s*|\s{2,}", header) if re.search(r"\t|\s\s", header) else header.split()
    unnamed = [f"column {k + 1}" for k in range(len(headings), max(map(len, rows)))]
    rows[headers[-1] if headers else 0] = headings + unnamed
    return "\n" * metadata.count("\n") + "\n".join("\t".join(cells) for cells in rows)


def node_table(text: str) -> str:
    """The same for a file of coordinates, which need not have a header."""
    rows = [line.lstrip("~").split() for line in _lines(text)]
    first = next(filter(None, rows), [])
    if len(first) == 3 and all(map(NUMBER.fullmatch, first)):
        rows.insert(0, ["node", "x", "y"])
    return "\n".join("\t".join(cells) for cells in rows)
