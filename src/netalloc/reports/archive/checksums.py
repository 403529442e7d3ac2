"""An archive's list of checksums, as `sha256sum -c` reads it."""

import hashlib
import tarfile
from collections.abc import Iterable, Iterator
from pathlib import Path

SUMS = "SHA256SUMS"


def _line(name: str, content: bytes) -> str:
    if "\n" in name or "\r" in name:
        raise ValueError(f"No archive was made: the name {name!r} holds a line break. Rename that file.")
    return f"{hashlib.sha256(content).hexdigest()}  {name}\n"


def listing(files: Iterable[tuple[str, bytes]]) -> str:
    lines = {name: _line(name, content) for name, content in files}
    return "".join(lines[name] for name in sorted(lines))


def require_intact(archive: Path) -> None:
    """Read a new archive back, and hold it to its own list."""
    with tarfile.open(archive) as tar:
        found = {
            name: _line(name, content) if name != SUMS else content.decode() for name, content in _files(tar)
        }
    listed = found.pop(SUMS).splitlines(keepends=True)
    if wrong := sorted({*listed} ^ {*found.values()}):
        name = wrong[0].partition("  ")[2].strip()
        raise ValueError(f"No archive was made: {name} changed while it was packed. Run this again.")


def _files(tar: tarfile.TarFile) -> Iterator[tuple[str, bytes]]:
    for member in tar:
        if file := tar.extractfile(member):
            yield member.name.partition("/")[2], file.read()


def is_as_unpacked(root: Path, name: str) -> bool:
    """Whether this folder is an unpacked archive, and this file of it is unchanged."""
    if not (root / SUMS).is_file() or not (root / "provenance").is_dir() or not (root / name).is_file():
        return False
    return name == SUMS or _line(name, (root / name).read_bytes()).encode() in (root / SUMS).read_bytes()
