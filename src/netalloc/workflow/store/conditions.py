"""Tell whether a file on the disk is as netalloc wrote it. The config plays no part in that."""

import os
from enum import Enum, auto
from pathlib import Path
from typing import NamedTuple

from netalloc.util.checksums import file_checksum
from netalloc.workflow.plan.batches import is_batch
from netalloc.workflow.plan.plan import is_table
from netalloc.workflow.store import records, unrecorded
from netalloc.workflow.store.records import FileRecord

_NETCDF_OPENING = b"\x89HDF"
_ENDINGS = {".png": b"IEND", ".pdf": b"%%EOF", ".svg": b"</svg>"}  # of a whole picture


class Condition(Enum):
    """What is known of the content of a file, and so what may be done with it.

    - Intact, damaged and unrecorded files are ours: a build may replace them, and `clean` deletes them.
    - A familiar file is treated likewise, but only while the config asks for a file of its name.
    - Edited and foreign files are the user's, and are never replaced or deleted.
    """

    INTACT = auto()  # it has a checksum that we recorded for its path
    EDITED = auto()  # we wrote a file here, and this one differs
    DAMAGED = auto()  # it differs too, but in a way that nobody intends
    UNRECORDED = auto()  # it has no record, but says that netalloc wrote it here
    FAMILIAR = auto()  # it has no record, and is blank or looks like ours without saying where it was written
    FOREIGN = auto()  # anything else, or no file at all


class Finding(NamedTuple):
    """A file's condition, and the record that tells most about it."""

    condition: Condition
    record: FileRecord


def examine(path: Path) -> Finding:
    """Return the condition of the file at `path`, with its record. A missing file counts as foreign."""
    if record := records.matching_record(path):
        return Finding(Condition.INTACT, record)
    if not path.is_file() or not os.access(path, os.R_OK):
        return Finding(Condition.FOREIGN, FileRecord(""))
    if versions := records.recorded_versions(path):
        return Finding(Condition.DAMAGED if _is_damaged(path, versions[0]) else Condition.EDITED, versions[0])
    record = unrecorded.recognise(path)
    if record is None:
        return Finding(Condition.FAMILIAR if _is_blank(path) else Condition.FOREIGN, FileRecord(""))
    if record.checksum:  # release 0.5.0 kept one for each CSV file
        is_intact = record.checksum == file_checksum(path)
        return Finding(Condition.INTACT if is_intact else Condition.EDITED, record)
    return Finding(Condition.UNRECORDED if record.path else Condition.FAMILIAR, record)


def is_ours(path: Path) -> bool:
    """Return whether netalloc wrote this file here, and nobody is known to have edited it."""
    return examine(path).condition in (Condition.INTACT, Condition.DAMAGED, Condition.UNRECORDED)


def _is_blank(path: Path) -> bool:
    """Return whether a file is empty or begins with a block of zeros, as after a power cut.

    A table does not count, since an empty one may be the user's.
    """
    with path.open("rb") as file:
        return not is_table(path) and not file.read(4096).strip(b"\0")


def _is_damaged(path: Path, written: FileRecord) -> bool:
    """Return whether a file that differs from its record was spoilt by accident, and not edited.

    That is so if it is blank or cut short. Nobody edits runs or graphs, so any change counts for them, short
    of putting another kind of file in their place.
    """
    if _is_blank(path):
        return True
    content = path.read_bytes()
    is_netcdf = content.startswith(_NETCDF_OPENING)
    if is_batch(path):
        return is_netcdf or len(content) == written.size
    if len(content) >= written.size:
        return False
    if is_netcdf:  # version 2 of HDF5's header states the length of the file
        return content[8:9] == b"\2" and int.from_bytes(content[28:36], "little") > len(content)
    return path.suffix in _ENDINGS and _ENDINGS[path.suffix] not in content[-64:]
