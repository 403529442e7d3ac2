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
from netalloc.workflow.jobs import table_index
from netalloc.workflow.jobs.logs import say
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
    text: str
    record: str  # its stamp and its label


def csv(*sources: str) -> None:
    """All tables of these data. Any others of ours in their folders are out of date, and go."""
    wanted = {path: table for file in sources for path, table in tables_of(Path(file)).items()}
    _write(wanted)
    for index, text in indexes_of(map(Path, sources)).items():
        folder = index.parent
        if os.path.lexists(index) and not is_our_index(index):
            say(f"{index} is yours, so the tables have no index. Move it away to get one.")
        elif not _holds(index, text):
            with atomic(index) as scratch:
                scratch.write_bytes(text.encode())
            say(f"Wrote {index}, which says what the tables hold")
        for old in [path for path in folder.glob("*.csv") if path not in wanted and is_our_table(path)]:
            old.unlink()
            record_of(old).unlink(missing_ok=True)
        (folder / RELEASED_LIST).unlink(missing_ok=True)
        say(f"Wrote {sum(path.parent == folder for path in wanted)} tables to {folder}")


def one_table(data_file: Path, path: Path) -> None:
    found = tables_of(data_file)
    if path not in found:
        names = listed_in_words([each.name for each in found])
        raise ValueError(f"{data_file.stem} has no table {path.name}; it has {names}")
    _write({path: found[path]})


def _write(wanted: dict[Path, Table]) -> None:
    """A table that has not changed keeps its date, so that the rules which read it do not run again."""
    changed = [path for path, table in wanted.items() if not _holds(path, table.text)]
    if theirs := [
        str(path) for path in changed if (path.exists() or path.is_symlink()) and not is_our_table(path)
    ]:
        raise FileExistsError(
            f"no table was written, since that would replace {listed_in_words(theirs)}, which netalloc did "
            "not write or which was edited since. Move it away and run this again."
        )
    for path, table in wanted.items():
        for file, text in (path, table.text), (record_of(path), table.record):
            if not _holds(file, text):
                with atomic(file) as scratch:
                    scratch.write_bytes(text.encode())


def _holds(path: Path, text: str) -> bool:
    return path.is_file() and path.read_bytes() == text.encode()


def tables_of(data_file: Path) -> dict[Path, Table]:
    data, made_from = open_result(data_file), file_checks.label_of(data_file)
    stamp = stamps.table_stamp(data.attrs["recipe"])
    settings = made_from.settings if made_from else {}
    found = {}
    for name, text in tables(data_file.stem, data).items():
        path = table_folder(data_file) / name
        label = Label(str(path), data_file.stem, settings, table=content_digest(text.encode()))
        found[path] = Table(text, f"{stamp} {label.text}\n")
    return found


def table_folder(data_file: Path) -> Path:
    return data_file.parent.with_name("csv")


def table_paths(data_file: Path, data: xr.Dataset) -> list[Path]:
    return [table_folder(data_file) / name for name in _grouped(data_file.stem, data)]


def _grouped(name: str, data: xr.Dataset) -> dict[str, list[str]]:
    """The variables of each set of dimensions, by the name of their file."""
    groups = defaultdict(list)
    for variable in data.data_vars.values():
        groups[f"{'-'.join([name, *sorted(map(str, variable.dims))])}.csv"].append(str(variable.name))
    return groups


def tables(name: str, data: xr.Dataset) -> dict[str, str]:
    texts = {}
    for file, names in _grouped(name, data).items():
        dims = sorted(map(str, data[names[0]].dims))
        frame = data[names].to_dataframe(dims) if dims else data[names].expand_dims("row").to_dataframe()
        texts[file] = frame.to_csv(index=bool(dims))
    return texts


def indexes_of(data_files: Iterable[Path]) -> dict[Path, str]:
    """A page for each folder of tables. Its last line vouches for the rest."""
    folders: dict[Path, dict[str, tuple[xr.Dataset, table_index.Tables]]] = defaultdict(dict)
    for file in data_files:
        data = open_result(file)
        folders[table_folder(file) / INDEX][file.stem] = data, _grouped(file.stem, data)
    pages = {path: table_index.page(figures) for path, figures in folders.items()}
    return {
        path: f"{text}{INDEX_MARK}{Label(str(path), table=content_digest(text.encode())).text} -->\n"
        for path, text in pages.items()
    }
