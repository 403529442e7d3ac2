"""Recognise netalloc's files that have no record, by the label or the stamp in their bytes.

They are those of releases up to 0.5.0, and those whose records were lost. An edit does not show in this way,
so none of them is current. `removal` keeps a copy before one is replaced or deleted, unless it is a run, a
graph or a log.
"""

import mmap
import re
from collections.abc import Iterable
from pathlib import Path

from netalloc.config.scenarios import scenario_of
from netalloc.util.checksums import checksum
from netalloc.workflow.plan.batches import BATCH_NAME, STAMP_OPENING, Batch, is_batch
from netalloc.workflow.plan.plan import CLAIMS_TABLE, TABLES_INDEX, is_table
from netalloc.workflow.store import records
from netalloc.workflow.store.labels import label_in
from netalloc.workflow.store.records import FileRecord

RECIPES = Path("results/recipes")  # release 0.1.0 stamped nothing, but kept a file here for each result
_LIST_OF_TABLES = ".written"  # release 0.4.0 kept only the names of its tables, in this file
_STAMP = re.compile(rf"{STAMP_OPENING}[0-9a-f]{{16}}".encode())


def recognise(path: Path) -> FileRecord | None:
    """Return as much of a record as a file itself tells, or None if netalloc does not seem to have made it.

    The record's path is "" if the file does not say where it was written.
    """
    if is_table(path):
        return _recognise_table(path)
    if path.name == CLAIMS_TABLE.name:
        return _recognise_verdicts(path, path.read_bytes())
    if path.name == TABLES_INDEX:
        return _recognise_index(path, path.read_bytes())
    if not path.stat().st_size:
        return None
    # Mapped and not read, since a file of the user's may be larger than the memory.
    with path.open("rb") as file, mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as content:
        stamp = _stamp_in(content)
        if is_batch(path):
            return _recognise_batch(path, stamp, content)
        label = label_in(content)
        if label:
            is_in_its_place = label.path == str(path)
            return FileRecord(label.path, stamp, label.figure, label.settings) if is_in_its_place else None
        if path.suffix == ".log":
            return _recognise_old_log(path, content)
    return FileRecord("", stamp) if stamp or _has_a_recipe(path) else None


def _stamp_in(content: mmap.mmap) -> str:
    """Return the first stamp in a file's bytes, or "" if there is none."""
    found = _STAMP.search(content)
    return found[0].decode() if found else ""


def _bytes_of(path: Path) -> bytes:
    """Return the bytes of a file, which are empty if it cannot be read."""
    try:
        return path.read_bytes()
    except OSError:
        return b""


def _recognise_batch(path: Path, stamp: str, content: mmap.mmap) -> FileRecord | None:
    """Recognise a file of runs or graphs by the stamp that its path implies, or as one of release 0.1.0."""
    if not BATCH_NAME.fullmatch(path.name):
        return None
    if stamp == Batch.from_path(path).stamp or (not stamp and content.find(b"netalloc_version") >= 0):
        return FileRecord(str(path), stamp)
    return FileRecord("", stamp) if stamp else None


def _recognise_old_log(path: Path, content: mmap.mmap) -> FileRecord | None:
    """Recognise the log of a batch by the samples that it names. Up to release 0.4.0 it had no label."""
    is_of_batch = path.is_relative_to("logs/solve") or path.is_relative_to("logs/graphs")
    words = f" samples {path.stem.partition('-')[0]} to "
    return FileRecord(str(path)) if is_of_batch and content.find(words.encode()) >= 0 else None


def _recognise_verdicts(path: Path, content: bytes) -> FileRecord | None:
    """Recognise claims.csv by the label of the claims.md beside it, or else by its header."""
    page = path.with_suffix(".md")
    label = label_in(_bytes_of(page))
    if label and label.path != str(page):
        return None
    if label and label.table:
        return FileRecord(str(path), settings=label.settings, checksum=label.table)
    return FileRecord("") if content.startswith(b"id,figure,claim,expected,measured,") else None


def _recognise_index(path: Path, content: bytes) -> FileRecord | None:
    """Recognise the tables' unedited index of release 0.5.0, whose last line has a checksum of the rest."""
    label = label_in(content)
    text, _, last_line = content.rpartition(b"\n<!-- ")
    if not label or label.path != str(path) or last_line != f"{label.text} -->\n".encode():
        return None
    return FileRecord(str(path)).with_content(content) if label.table == checksum(text) else None


def _label_file(table: Path) -> Path:
    """Return the hidden file in which release 0.5.0 kept the label of a table."""
    return table.parent / records.FOLDER / f"{table.stem}.txt"


def _recognise_table(table: Path) -> FileRecord | None:
    """Recognise a table by the label that release 0.5.0 kept for it, or by the list of release 0.4.0."""
    if label := label_in(_bytes_of(_label_file(table))):
        if label.path != str(table):
            return None
        return FileRecord(label.path, figure=label.figure, settings=label.settings, checksum=label.table)
    listing = table.with_name(_LIST_OF_TABLES)
    is_listed = table.name.encode() in _bytes_of(listing).splitlines()
    # The list was written last, so a table that is newer has been edited.
    return FileRecord(str(table)) if is_listed and table.stat().st_mtime <= listing.stat().st_mtime else None


def _has_a_recipe(path: Path) -> bool:
    """Return whether release 0.1.0 has left a recipe for the figure or the verdicts at this path."""
    figure = re.match(r"fig\d\d|.*", path.stem)  # fig03 for any file of Fig. 3, or else the whole name
    return bool(figure and not scenario_of(path) and any(RECIPES.glob(f"{figure[0]}*")))


def needless_notes(folders: Iterable[Path]) -> list[Path]:
    """Return the hidden files of earlier releases, in these folders of tables, that no table needs now."""
    needless = []
    for folder in folders:
        without_record = [table for table in folder.glob("*.csv") if not records.recorded_versions(table)]
        needed = {_label_file(table) for table in without_record}
        for file in sorted(folder.glob(f"{records.FOLDER}/*.txt")):
            label = label_in(_bytes_of(file))
            if file not in needed and label and _label_file(Path(label.path)) == file:
                needless.append(file)
        if (folder / _LIST_OF_TABLES).is_file() and not any(map(_recognise_table, without_record)):
            needless.append(folder / _LIST_OF_TABLES)
    return needless
