"""The git commit that results were made from."""

import subprocess
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import NamedTuple

from netalloc.util.workflow_files import SNAKEFILES, TEMPLATE

RECORD = "provenance/commit.txt"  # in an archive
_CHANGED, _UNPACKED = "with uncommitted changes", "through an archive"


class Commit(NamedTuple):
    """The git commit of a project, and how surely it describes the files."""

    id: str
    has_changes: bool  # to files that git tracks
    is_unpacked: bool = False  # known only from an archive's record

    def record(self) -> str:
        """Return the text that an archive keeps in provenance/commit.txt."""
        lines = [self.id]
        if self.has_changes:
            lines.append(_CHANGED)
        if self.is_unpacked:
            lines.append(_UNPACKED)
        return "".join(f"{line}\n" for line in lines)


def commit(root: Path) -> Commit | None:
    """Return the commit of the project in this folder, from git or from the record of an unpacked archive."""

    def git(*arguments: str) -> str:
        """Run a git command in the project, and return what it prints."""
        command = ["git", "-C", str(root), *arguments]
        return subprocess.run(command, capture_output=True, text=True, check=True).stdout.strip()

    with suppress(OSError, subprocess.CalledProcessError):
        if git("ls-files", *SNAKEFILES, "*.smk"):  # none, in a repository that only encloses the project
            return Commit(git("rev-parse", "HEAD"), has_changes=bool(git("status", "--porcelain", "-uno")))
    lines = (root / RECORD).read_text().splitlines() if (root / RECORD).exists() else []
    return Commit(lines[0], _CHANGED in lines, is_unpacked=True) if lines else None


@cache
def source_commit() -> Commit | None:
    """Return the commit that the article names: the project's, or else that of the clone that it runs.

    Unpacking an archive does not change the answer, so the article stays current.
    """
    found = commit(Path()) or commit(TEMPLATE)
    return found._replace(is_unpacked=False) if found else None
