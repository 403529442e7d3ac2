"""Tell the user how each file was read, and of ignored columns and lone nodes, which may matter."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

from netalloc.io.assembly.directions import OFF, ON
from netalloc.io.tables.columns import standard_name
from netalloc.io.tables.table import Table
from netalloc.network import Network
from netalloc.util.text import plural

_ON_OFF_HEADINGS = "inservice", "status", "active", "enabled", "brstatus"


def describe_reading(table: Table, what: str) -> str:
    """Return one line on how a table was read: its format, size, used and unused columns, and skipped lines.

    `what` is the word for its rows, "nodes" or "links".
    """
    used = []
    for role, k in sorted(table.roles.items(), key=lambda item: item[1]):
        heading = table.original_headings.get(role, table.headings[k])
        if table.headerless:
            used.append(f"{role} = column {k + 1}")
        elif heading == role:
            used.append(role)
        else:
            used.append(f"{role} = {heading!r}")
    unused = [
        repr(heading) for k, heading in enumerate(table.headings) if heading and k not in table.roles.values()
    ]
    parts = [table.form, f"{len(table.lines):,} {what}", f"uses {', '.join(used)}"]
    if unused:
        parts.append(f"does not solve with {_list_first_few(unused)}")
    if table.skipped:
        skipped = [str(line) for line in sorted(table.skipped)]
        parts.append(f"skips {plural(table.unit, len(skipped))} {_list_first_few(skipped)}")
    return f"read {table.path}: {'; '.join(parts)}"


def _list_first_few(items: list[str]) -> str:
    """Join the first six items with commas, and say how many more there are."""
    return ", ".join(items[:6]) + (f" and {len(items) - 6} more" if len(items) > 6 else "")


def notes_on_ignored_columns(table: Table) -> Iterator[str]:
    """Yield a note on each ignored column by which other programs switch off, direct or multiply rows."""
    for heading, cells in zip(table.headings, table.columns, strict=True):
        name = standard_name(heading)
        start = f"the column {heading!r} of {table.path}"
        if name in _ON_OFF_HEADINGS:
            if off := sum(cell.lower() in OFF for cell in cells):
                yield f"{start} switches off {off} rows, but all were used; delete those to leave them out"
        elif name in ("numparallel", "parallel", "circuits"):
            if {*cells} - {"", "1", "1.0"}:
                yield f"{start} is not used: each row is one link, with the bandwidth that it states"
        elif name in ("directed", "oneway") and {cell.lower() for cell in cells} - {"", *ON, *OFF}:
            yield f"{start} is not used, since it holds more than yes and no; give a column reverse_bandwidth"


def notes_on_lone_nodes(network: Network, path: Path, labels: list[str]) -> list[str]:
    """Return a note on the nodes that have no link in the file at `path`, if there are any."""
    lone = np.flatnonzero(network.degree == 0)
    if not len(lone):
        return []
    return [f"{len(lone)} of the nodes, such as {labels[lone[0]]!r}, had no link in {path}"]
