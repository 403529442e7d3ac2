"""Deleting files that the inventory has listed, and saying how much that is."""

from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path


def total_size(files: Sequence[Path]) -> str:
    """Return the total size of these files as text, such as "1.5 MB"."""
    return f"{sum(path.lstat().st_size for path in files) / 1e6:.1f} MB"


def a_build_is_running() -> bool:
    """Return whether Snakemake holds any lock in the working directory.

    Snakemake's own check sees only the files that two builds both name.
    """
    return any(Path(".snakemake/locks").glob("*.lock"))


def remove(files: Sequence[Path]) -> None:
    """Delete these files, and the folders that this leaves empty. The paths are relative to the project."""
    for path in files:
        path.unlink(missing_ok=True)
    for folder in sorted({parent for path in files for parent in path.parents[:-1]}, reverse=True):
        with suppress(OSError):  # it holds something else, or is a link
            folder.rmdir()
