"""Delete files that the inventory has listed, and keep a copy of any that may hold the user's work."""

import math
import shutil
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from netalloc.util.atomic import atomic
from netalloc.util.checksums import file_checksum
from netalloc.workflow.plan.batches import is_batch
from netalloc.workflow.store import records, unrecorded
from netalloc.workflow.store.conditions import Condition, examine

COPIES = Path("results/replaced")
ON_COPIES = (
    f"Copies are kept in {COPIES}/ of files that are damaged or have no record, in case you have edited "
    "them. Delete that folder when you no longer need it."
)


def total_size(files: Sequence[Path]) -> str:
    """Return the total size of these files as text, such as "1.5 MB" or "30 kB"."""
    size = sum(path.lstat().st_size for path in files)
    return f"{size / 1e6:.1f} MB" if size >= 1e5 else f"{math.ceil(size / 1e3)} kB"


def needs_a_copy(path: Path) -> bool:
    """Return whether a file could hold work of the user's, which replacing or deleting it would lose.

    The runs, graphs and logs of earlier releases are taken on trust. They are many, and nobody edits them.
    """
    is_helper = path.name.startswith(".") or path.parent.name == records.FOLDER  # a scratch file or a record
    if not path.is_file() or not path.stat().st_size or is_helper:
        return False
    condition = examine(path).condition
    if condition == Condition.UNRECORDED:
        return not is_batch(path) and path.suffix != ".log"
    return condition != Condition.INTACT


def keep_copy_if_in_doubt(path: Path) -> bool:
    """Copy a file to results/replaced/ if `needs_a_copy` says so, and return whether it did.

    The copy's name holds a part of its checksum, so that it replaces no other version.
    """
    if not needs_a_copy(path):
        return False
    copy = COPIES / path.with_stem(f"{path.stem}.{file_checksum(path)[:8]}")
    while copy.exists() and file_checksum(copy) != file_checksum(path):  # the user has worked on that copy
        copy = copy.with_stem(f"{copy.stem}_")
    if not copy.exists():
        with atomic(copy) as scratch:
            shutil.copy2(path, scratch)
    return True


def remove(files: Sequence[Path]) -> bool:
    """Delete these files with their records, and return whether a copy of any had to be kept.

    Folders that this leaves empty go too. The paths are relative to the project.
    """
    copied = [keep_copy_if_in_doubt(path) for path in files]  # all first: claims.md vouches for claims.csv
    gone = [*files, *map(records.record_file, files)]
    for path in gone:
        path.unlink(missing_ok=True)
    for note in unrecorded.needless_notes({path.parent for path in files if path.suffix == ".csv"}):
        note.unlink()
    for folder in sorted({parent for path in gone for parent in path.parents[:-1]}, reverse=True):
        with suppress(OSError):  # it holds something else, or is a link
            folder.rmdir()
    return any(copied)
