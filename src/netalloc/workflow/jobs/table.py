"""Write one table of a figure's data, for a rule of the user's that reads it."""

from pathlib import Path

from netalloc.util.text import listed_in_words
from netalloc.workflow.jobs.csv import tables_of, write_tables


def table(source: str, output: str) -> None:
    """Write one CSV table of a figure's data, or raise ValueError if the figure has no such table.

    The rule `netalloc_table` runs this. `source` is the file of figure data to read, and `output` is the CSV
    file to write, whose name says which table is meant.
    """
    data_file, path = Path(source), Path(output)
    # Those of other figures whose names begin this table's, so that a clash of names is noticed.
    rivals = [
        other
        for other in sorted(data_file.parent.glob("*.nc"))
        if other != data_file and f"{path.stem}-".startswith(f"{other.stem}-")
    ]
    tables = tables_of([data_file, *rivals])
    own = [other for other, table in tables.items() if table.record.figure == data_file.stem]
    if path not in own:
        names = listed_in_words([other.name for other in own])
        raise ValueError(f"{data_file.stem} has no table {path.name}; it has {names}")
    write_tables({path: tables[path]})
