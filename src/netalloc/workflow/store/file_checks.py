"""What the bytes of a file say about who made it. No library is needed to read them."""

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
    """Nothing, if there is no such file or it cannot be read."""
    if not path.is_file() or not os.access(path, os.R_OK) or not path.stat().st_size:
        yield b""
        return
    with path.open("rb") as file, mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as content:
        yield content


def _ends_early(suffix: str, content: bytes | mmap.mmap) -> bool:
    if suffix == ".nc":
        return content[8:9] == b"\2" and int.from_bytes(content[28:36], "little") > len(content)
    return _ENDINGS.get(suffix, b"") not in content[-64:]


def carries(path: Path, stamp: str) -> bool:
    """Whether the file is whole and has this stamp."""
    with _content(path) as content:
        return not _ends_early(path.suffix, content) and content.find(stamp.encode()) >= 0


def mentions(path: Path, text: str) -> bool:
    with _content(path) as content:
        return content.find(text.encode()) >= 0


def label_of(path: Path) -> Label | None:
    with _content(path) as content:
        return label_in(content)


def is_damaged(path: Path) -> bool:
    """Whether it was cut short or left blank, as by a power cut. Nobody can use such a file."""
    if not path.is_file() or not os.access(path, os.R_OK):
        return False
    with _content(path) as content:
        if not content[:4096].strip(b"\0"):
            return True
        begins_well = path.suffix in _BEGINNINGS and content[:5].startswith(_BEGINNINGS[path.suffix])
        return begins_well and _ends_early(path.suffix, content)
