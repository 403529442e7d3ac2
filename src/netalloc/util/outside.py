"""Where an unpacked archive keeps the user's files that lay outside the project.

Such a file keeps its name in the config, since that name is part of every stamp. The archive holds a copy,
and netalloc reads the copy wherever there is one.
"""

from pathlib import Path

OUTSIDE_FILES = Path("user_files/outside")


def is_outside(path: Path) -> bool:
    """Return whether a path, as a config or a record gives it, may lead out of the project's folder."""
    return path.is_absolute() or ".." in path.parts


def packed_path(path: Path) -> Path:
    """Return the path that a user's file has in an archive: ../mine.py is user_files/outside/up/mine.py."""
    if not is_outside(path):
        return path
    parts = path.parts[1:] if path.is_absolute() else path.parts
    return OUTSIDE_FILES.joinpath(*("up" if part == ".." else part for part in parts))


def located(path: Path) -> Path:
    """Return the path at which to read a user's file: that of an archive's copy, or else its own."""
    copy = packed_path(path)
    return copy if copy != path and copy.exists() else path
