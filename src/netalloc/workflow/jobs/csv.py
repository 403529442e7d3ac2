"""Write figure data as tables, for those who plot with other tools."""

import os
from collections import defaultdict
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

import xarray as xr

from netalloc.storage import open_result
from netalloc.util.atomic import atomic
from netalloc.util.text import listed_in_words
from netalloc.workflow.jobs.logs import say
from netalloc.workflow.jobs.table_index import Tables, index_page
from netalloc.workflow.plan import stamps
from netalloc.workflow.store import file_checks
from netalloc.workflow.store.csv_files import (
    INDEX,
    INDEX_MARK,
    RELEASED_LIST,
    content_digest,
    is_our_index,
    is_our_table,
    record_of,
)
from netalloc.workflow.store.labels import Label


class Table(NamedTuple):
    """The text of one CSV file, and of the hidden record that holds its stamp and label."""

    text: str
    record: str


def csv(*sources: str) -> None:
    """Write figure data as CSV tables with an index page, and delete our other tables in the same folders.

    The rule `results/csv` runs this. `sources` are the files of figure data to read. Their tables go to the
    folder `csv` beside theirs. Any other table of ours there is out of date; the user's files stay.
    """
    wanted = {path: table for file in sources for path, table in tables_of(Path(file)).items()}
    write_tables(wanted)
    for index, text in indexes_of(map(Path, sources)).items():
        folder = index.parent
        if os.path.lexists(index) and not is_our_index(index):
            say(f"{index} is yours, so the tables have no index. Move it away to get one.")
        elif not _has_text(index, text):
            with atomic(index) as scratch:
                scratch.write_bytes(text.encode())
            say(f"Wrote {index}, which says what the tables hold")
        outdated = [path for path in folder.glob("*.csv") if path not in wanted and is_our_table(path)]
        for path in outdated:
            path.unlink()
            record_of(path).unlink(missing_ok=True)
        (folder / RELEASED_LIST).unlink(missing_ok=True)
        say(f"Wrote {sum(path.parent == folder for path in wanted)} tables to {folder}")


def write_tables(wanted: dict[Path, Table]) -> None:
    """Write CSV tables and their records, or raise FileExistsError if one would replace a user's file.

    A table that has not changed keeps its date, so that the rules which read it do not run again.
    """
    changed = [path for path, table in wanted.items() if not _has_text(path, table.text)]
    foreign = [
        str(path) for path in changed if (path.exists() or path.is_symlink()) and not is_our_table(path)
    ]
    if foreign:
        raise FileExistsError(
            f"no table was written, since that would replace {listed_in_words(foreign)}, which netalloc did "
            "not write or which was edited since. Move it away and run this again."
        )
    for path, table in wanted.items():
        for file, text in (path, table.text), (record_of(path), table.record):
            if not _has_text(file, text):
                with atomic(file) as scratch:
                    scratch.write_bytes(text.encode())


def _has_text(path: Path, text: str) -> bool:
    """Return whether `path` is a file whose content is exactly `text`."""
    return path.is_file() and path.read_bytes() == text.encode()


def tables_of(data_file: Path) -> dict[Path, Table]:
    """Return the CSV tables for one file of figure data, by the paths to write them to."""
    data = open_result(data_file)
    data_label = file_checks.label_of(data_file)
    stamp = stamps.table_stamp(data.attrs["recipe"])
    settings = data_label.settings if data_label else {}
    tables = {}
    for name, text in _csv_texts(data_file.stem, data).items():
        path = _table_folder(data_file) / name
        label = Label(str(path), data_file.stem, settings, table=content_digest(text.encode()))
        tables[path] = Table(text, f"{stamp} {label.text}\n")
    return tables


def _table_folder(data_file: Path) -> Path:
    """Return the folder for the CSV tables of a file of figure data, such as results/csv."""
    return data_file.parent.with_name("csv")


def table_paths(data_file: Path, data: xr.Dataset) -> list[Path]:
    """Return the paths of the CSV tables of one figure's data, without making the tables."""
    return [_table_folder(data_file) / name for name in _variables_by_table(data_file.stem, data)]


def _variables_by_table(name: str, data: xr.Dataset) -> dict[str, list[str]]:
    """Group a figure's variables into one table for each set of dimensions, keyed by the CSV file's name."""
    groups = defaultdict(list)
    for variable in data.data_vars.values():
        stem = "-".join([name, *sorted(map(str, variable.dims))])
        groups[f"{stem}.csv"].append(str(variable.name))
    return groups


def _csv_texts(name: str, data: xr.Dataset) -> dict[str, str]:
    """Return the text of each CSV table of a figure's data, by the name of its file."""
    texts = {}
    for file, names in _variables_by_table(name, data).items():
        dims = sorted(map(str, data[names[0]].dims))
        frame = data[names].to_dataframe(dims) if dims else data[names].expand_dims("row").to_dataframe()
        texts[file] = frame.to_csv(index=bool(dims))
    return texts


def indexes_of(data_files: Iterable[Path]) -> dict[Path, str]:
    """Return the text of the index page for each folder of these figures' CSV tables, by the page's path.

    A page's last line holds a checksum of the rest, which tells whether the user has edited it.
    """
    folders: dict[Path, dict[str, tuple[xr.Dataset, Tables]]] = defaultdict(dict)
    for file in data_files:
        data = open_result(file)
        folders[_table_folder(file) / INDEX][file.stem] = data, _variables_by_table(file.stem, data)
    indexes = {}
    for path, figures in folders.items():
        text = index_page(figures)
        label = Label(str(path), table=content_digest(text.encode()))
        indexes[path] = f"{text}{INDEX_MARK}{label.text} -->\n"
    return indexes
