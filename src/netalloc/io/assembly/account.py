"""How a file was read, in words; and the rows and columns that could be read in another way."""

from collections.abc import Iterator

from netalloc.io.assembly.directions import OFF, ON
from netalloc.io.tables.columns import standard_name
from netalloc.io.tables.table import Table
from netalloc.util.text import plural

_SWITCHES = "inservice", "status", "active", "enabled", "brstatus"


def account(table: Table, what: str) -> str:
    roles = sorted(table.roles.items(), key=lambda item: item[1])
    headings = {role: table.renamed.get(role, table.headings[k]) for role, k in roles}
    taken = [role if heading == role else f"{role} = {heading!r}" for role, heading in headings.items()]
    if table.by_place:
        taken = [f"{role} = column {k + 1}" for role, k in roles]
    others = [
        repr(heading) for k, heading in enumerate(table.headings) if heading and k not in table.roles.values()
    ]
    parts = [table.form, f"{len(table.lines):,} {what}", f"uses {', '.join(taken)}"]
    if others:
        parts.append(f"does not solve with {_some(others)}")
    if table.skipped:
        parts.append(
            f"skips {plural(table.unit, len(table.skipped))} {_some([*map(str, sorted(table.skipped))])}"
        )
    return f"read {table.path}: {'; '.join(parts)}"


def _some(items: list[str]) -> str:
    return ", ".join(items[:6]) + (f" and {len(items) - 6} more" if len(items) > 6 else "")


def unheeded_meanings(table: Table) -> Iterator[str]:
    """Notes on columns by which other programs switch rows off, direct them or multiply them."""
    for heading, cells in zip(table.headings, table.columns, strict=True):
        name = standard_name(heading)
        start = f"the column {heading!r} of {table.path}"
        if name in _SWITCHES:
            if off := sum(cell.lower() in OFF for cell in cells):
                yield f"{start} switches off {off} rows, but all were used; delete those to leave them out"
        elif name in ("numparallel", "parallel", "circuits"):
            if {*cells} - {"", "1", "1.0"}:
                yield f"{start} is not used: each row is one link, with the bandwidth that it states"
        elif name in ("directed", "oneway") and {cell.lower() for cell in cells} - {"", *ON, *OFF}:
            yield f"{start} is not used, since it holds more than yes and no; give a column reverse_bandwidth"
