"""Look in a file's bytes for a stamp, a label or signs of damage. No library is needed for that."""

import mmap
import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from netalloc.workflow.store.labels import Label, label_in

# How a whole file of each kind begins and ends. HDF5 states its own length instead of an ending.
_BEGINNINGS = {".nc": b"\x89HDF", ".png": b"\x89PNG", ".pdf": b"%PDF", ".svg": b"<?xml"}
_ENDINGS = {".png": b"IEND", ".pdf": b"%%EOF", ".svg": b"</svg>"}


@contextmanager
def _content(path: Path) -> Iterator[bytes | mmap.mmap]:
    """Give the bytes of a file without loading them. They are empty if it is missing or unreadable."""
    if not path.is_file() or not os.access(path, os.R_OK) or not path.stat().st_size:
        yield b""
        return
    with path.open("rb") as file, mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as content:
        yield content


def _ends_early(suffix: str, content: bytes | mmap.mmap) -> bool:
    """Return whether a netCDF file or a picture was cut short, judging by its format's length or ending."""
    if suffix == ".nc":
        states_its_length = content[8:9] == b"\2"  # the version of HDF5's superblock
        return states_its_length and int.from_bytes(content[28:36], "little") > len(content)
    return _ENDINGS.get(suffix, b"") not in content[-64:]


def has_stamp(path: Path, stamp: str) -> bool:
    """Return whether the file is whole and has this stamp."""
    with _content(path) as content:
        return not _ends_early(path.suffix, content) and content.find(stamp.encode()) >= 0


def contains_text(path: Path, text: str) -> bool:
    """Return whether this text occurs anywhere in the file's bytes."""
    with _content(path) as content:
        return content.find(text.encode()) >= 0


def label_of(path: Path) -> Label | None:
    """Return the label that netalloc wrote into this file, or None if it has none."""
    with _content(path) as content:
        return label_in(content)


def is_damaged(path: Path) -> bool:
    """Return whether a file was cut short or left blank, as by a power cut, so that nobody can use it."""
    if not path.is_file() or not os.access(path, os.R_OK):
        return False
    with _content(path) as content:
        if not content[:4096].strip(b"\0"):
            return True
        begins_well = path.suffix in _BEGINNINGS and content[:5].startswith(_BEGINNINGS[path.suffix])
        return begins_well and _ends_early(path.suffix, content)
