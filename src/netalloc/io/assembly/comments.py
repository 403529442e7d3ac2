"""Decide whether a row that starts with # is a comment, or data about a node whose name starts with #."""

from netalloc.io.tables.table import Table


def without_comments(node_tables: list[Table], links: Table, hash_rows: str | None) -> list[Table]:
    """Return the node tables and then the link table, without the rows that # turns into comments.

    `hash_rows`, from --hash-rows, is "comment" or "data". Without it, a row that may be either is refused.
    """
    tables = [*node_tables, links]
    hash_rows_by_table = [_rows_starting_with_hash(table) for table in tables]
    if hash_rows == "data" or not any(hash_rows_by_table):
        return tables
    sure_names = _undoubted_names(node_tables, links)
    first_columns = [set(table.columns[0]) for table in tables]
    kept = []
    for table, rows in zip(tables, hash_rows_by_table, strict=True):
        dropped = set()
        for row in rows:
            cell = table.columns[0][row]
            hash_stands_alone = cell[1:2] in ("", " ")
            # Two files may start with the same comment, but hardly with one that has no space after the #.
            is_in_two_tables = sum(cell in column for column in first_columns) > 1
            is_name = cell in sure_names or (is_in_two_tables and not hash_stands_alone)
            if hash_rows == "comment" or (hash_stands_alone and not is_name):
                dropped.add(row)
            elif not is_name:
                choices = "Add --hash-rows comment to skip such rows, or --hash-rows data to read them"
                raise table.row_error(row, f"does {cell!r} start a comment? {choices}")
        table.skipped += [table.lines[row] for row in dropped]
        if dropped:
            kept.append(table.select_rows([k for k in range(len(table.lines)) if k not in dropped]))
        else:
            kept.append(table)
    return kept


def _rows_starting_with_hash(table: Table) -> list[int]:
    """Return the indices of the rows that start with #, and so may be comments. A graph file has none."""
    if table.from_graph or "#" not in "".join(table.columns[0]):
        return []
    return [row for row, cell in enumerate(table.columns[0]) if cell.startswith("#")]


def _undoubted_names(node_tables: list[Table], links: Table) -> set[str]:
    """Return the node names that cannot be comments, as they stand past column 1 or in a graph file."""
    names: set[str] = set()
    for role in "source", "target":
        if links.roles[role] > 0:
            names.update(links.column(role))
    for table in node_tables:
        if table.from_graph or table.roles["node"] > 0:
            names.update(table.column("node"))
        if table.from_graph and "name" in table.roles:
            names.update(table.column("name"))
    return names
