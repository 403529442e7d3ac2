"""Write and check an archive's list of checksums, in the form that `sha256sum -c` reads."""

import hashlib
import tarfile
from collections.abc import Iterable, Iterator
from pathlib import Path

SUMS = "SHA256SUMS"


def _checksum_line(name: str, content: bytes) -> str:
    """Return one file's line in SHA256SUMS. Raises ValueError if its name holds a line break."""
    if "\n" in name or "\r" in name:
        raise ValueError(f"No archive was made: the name {name!r} holds a line break. Rename that file.")
    return f"{hashlib.sha256(content).hexdigest()}  {name}\n"


def checksum_list(files: Iterable[tuple[str, bytes]]) -> str:
    """Return the text of SHA256SUMS for pairs of a file's name and content, sorted by name."""
    lines = {name: _checksum_line(name, content) for name, content in files}
    return "".join(lines[name] for name in sorted(lines))


def require_intact(archive: Path) -> None:
    """Read a new archive back, and raise ValueError unless its files match its list of checksums."""
    with tarfile.open(archive) as tar:
        lines = {
            name: content.decode() if name == SUMS else _checksum_line(name, content)
            for name, content in _files_in(tar)
        }
    listed = set(lines.pop(SUMS).splitlines(keepends=True))
    if wrong := sorted(listed.symmetric_difference(lines.values())):
        name = wrong[0].partition("  ")[2].strip()
        raise ValueError(f"No archive was made: {name} changed while it was packed. Run this again.")


def _files_in(tar: tarfile.TarFile) -> Iterator[tuple[str, bytes]]:
    """Yield the name and content of each file in an archive. Names are without the top folder."""
    for member in tar:
        if file := tar.extractfile(member):
            yield member.name.partition("/")[2], file.read()


def is_as_unpacked(root: Path, name: str) -> bool:
    """Return whether `root` is an unpacked archive whose file `name` has not changed since it was packed."""
    if not (root / SUMS).is_file() or not (root / "provenance").is_dir() or not (root / name).is_file():
        return False
    if name == SUMS:
        return True
    line = _checksum_line(name, (root / name).read_bytes())
    return line.encode() in (root / SUMS).read_bytes()
