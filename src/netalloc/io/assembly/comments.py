"""Decide whether a row that starts with # is a comment, or data about a node whose name starts with #."""

from netalloc.io.tables.table import Table


def without_comments(tables: list[Table], links: Table, hash_rows: str | None) -> list[Table]:
    """The node tables and then the links, without the rows that # turns into comments."""
    every = [*tables, links]
    marked = [[] if t.from_graph or "#" not in "".join(t.columns[0]) else _marked(t) for t in every]
    if hash_rows == "data" or not any(marked):
        return every
    # A name that starts with # is real if a row that is no comment has it, or, without a space, two files do.
    places = [{*table.columns[0]} for table in every]
    elsewhere = {cell for role in ("source", "target") if links.roles[role] for cell in links.column(role)}
    elsewhere |= {cell for t in tables if t.from_graph or t.roles["node"] for cell in t.column("node")}
    elsewhere |= {cell for t in tables if t.from_graph and "name" in t.roles for cell in t.column("name")}
    kept = []
    for table, rows in zip(every, marked, strict=True):
        dropped = set()
        for row in rows:
            cell = table.columns[0][row]
            spaced = cell[1:2] in ("", " ")
            is_name = cell in elsewhere or (not spaced and sum(cell in names for names in places) > 1)
            if hash_rows == "comment" or (spaced and not is_name):
                dropped.add(row)
            elif not is_name:
                choices = "Add --hash-rows comment to skip such rows, or --hash-rows data to read them"
                raise table.error(row, f"does {cell!r} start a comment? {choices}")
        table.skipped += [table.lines[row] for row in dropped]
        kept.append(
            table.only([k for k in range(len(table.lines)) if k not in dropped]) if dropped else table
        )
    return kept


def _marked(table: Table) -> list[int]:
    return [row for row, cell in enumerate(table.columns[0]) if cell.startswith("#")]
