"""Write figure data as tables, for those who plot with other tools."""

import os
from collections import defaultdict
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import NamedTuple

import xarray as xr

from netalloc.storage import open_result, read_result
from netalloc.util.formulas import as_inert_text
from netalloc.util.text import listed_in_words
from netalloc.workflow.jobs.logs import say
from netalloc.workflow.jobs.table_index import Tables, index_page
from netalloc.workflow.plan import stamps
from netalloc.workflow.plan.plan import TABLES, TABLES_INDEX
from netalloc.workflow.store import records, removal, unrecorded
from netalloc.workflow.store.conditions import is_ours
from netalloc.workflow.store.records import FileRecord, Sources


class TextFile(NamedTuple):
    """The bytes of a CSV table or of the tables' index, with its record."""

    content: bytes
    record: FileRecord


def csv(*sources: str) -> None:
    """Write figure data as CSV tables with an index page, and delete our other tables in the same folders.

    The rule `results/csv` runs this. `sources` are the files of figure data to read. Their tables go to the
    folder `csv` beside theirs. Any other table of ours there is out of date; the user's files stay.
    """
    wanted = tables_of(map(Path, sources))
    has_kept_a_copy = write_tables(wanted)
    for path, index in indexes_of(map(Path, sources)).items():
        folder = path.parent
        if _is_in_the_way(path, index):
            say(f"{path} is yours, so the tables have no index. Move it away to get one.")
        else:
            if not _has_content(path, index):
                say(f"Wrote {path}, which says what the tables hold")
            has_kept_a_copy |= _write(path, index)
        outdated = [table for table in folder.glob("*.csv") if table not in wanted and is_ours(table)]
        has_kept_a_copy |= removal.remove(outdated)
        for note in unrecorded.needless_notes([folder]):
            note.unlink()
        say(f"Wrote {sum(table.parent == folder for table in wanted)} tables to {folder}")
    if has_kept_a_copy:
        say(removal.ON_COPIES)


def write_tables(wanted: Mapping[Path, TextFile]) -> bool:
    """Write CSV tables with their records, and return whether a copy of an old one had to be kept.

    Raise FileExistsError, and write none, if one would replace a file of the user's.
    """
    if foreign := [str(path) for path, table in wanted.items() if _is_in_the_way(path, table)]:
        raise FileExistsError(
            f"no table was written, since that would replace {listed_in_words(foreign)}, which netalloc did "
            "not write or which was edited since. Move it away and run this again."
        )
    copied = [_write(path, table) for path, table in wanted.items()]
    return any(copied)


def _has_content(path: Path, new: TextFile) -> bool:
    """Return whether the file at `path` already has the content of the `new` one."""
    return path.is_file() and path.read_bytes() == new.content


def _is_in_the_way(path: Path, new: TextFile) -> bool:
    """Return whether writing the `new` file would replace something of the user's."""
    return os.path.lexists(path) and not _has_content(path, new) and not is_ours(path)


def _write(path: Path, new: TextFile) -> bool:
    """Write a table or an index with its record, and return whether a copy of the old one had to be kept.

    A file that has not changed keeps its date, so that the rules which read it do not run again.
    """
    if _has_content(path, new):
        records.store(new.record)
        return False
    has_kept_a_copy = removal.keep_copy_if_in_doubt(path)
    with records.writing(new.record) as scratch:
        scratch.write_bytes(new.content)
    return has_kept_a_copy


def tables_of(data_files: Iterable[Path]) -> dict[Path, TextFile]:
    """Return the CSV tables of these files of figure data, by the paths to write them to.

    Raise ValueError if two figures have a table of the same name.
    """
    tables: dict[Path, TextFile] = {}
    for data_file in data_files:
        name, sources = data_file.stem, Sources()
        data = read_result(data_file, sources.read(data_file))
        stamp = stamps.table_stamp(data.attrs["recipe"])
        for file_name, text in _csv_texts(name, data).items():
            path = _table_folder(data_file) / file_name
            if path in tables:
                raise ValueError(
                    f"{tables[path].record.figure} and {name} would both have the table {path}, since a "
                    "table is named after its figure and its dimensions. Rename one of the two."
                )
            record = sources.record(path, stamp, name, sources.settings_of(data_file))
            tables[path] = TextFile(text.encode(), record.with_content(text.encode()))
    return tables


def _table_folder(data_file: Path) -> Path:
    """Return the folder for the CSV tables of a file of figure data, such as results/csv."""
    return data_file.parent.with_name(TABLES.name)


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
        frame = frame.reset_index(drop=not dims)
        for column in frame.select_dtypes(exclude=["number", "bool"]):  # a user's text, such as a parameter
            frame[column] = [as_inert_text(cell) if isinstance(cell, str) else cell for cell in frame[column]]
        texts[file] = frame.to_csv(index=False)
    return texts


def indexes_of(data_files: Iterable[Path]) -> dict[Path, TextFile]:
    """Return the index page for each folder of these figures' CSV tables, by the page's path."""
    folders: dict[Path, dict[str, tuple[xr.Dataset, Tables]]] = defaultdict(dict)
    for file in data_files:
        data = open_result(file)
        folders[_table_folder(file) / TABLES_INDEX][file.stem] = data, _variables_by_table(file.stem, data)
    indexes = {}
    for path, figures in folders.items():
        content = index_page(figures).encode()
        indexes[path] = TextFile(content, FileRecord(str(path)).with_content(content))
    return indexes
