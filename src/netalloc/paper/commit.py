"""The git commit that results were made from."""

import subprocess
from functools import cache
from pathlib import Path

from netalloc.paper import TEMPLATE


def commit(root: Path) -> str:
    """Its id, and on a second line whether there were changes. An unpacked archive has it on record."""

    def git(*arguments: str) -> str:
        return subprocess.run(
            ["git", "-C", str(root), *arguments], capture_output=True, text=True, check=True
        ).stdout

    try:
        git("ls-files", "--error-unmatch", "Snakefile")  # or the repository is only an enclosing one
        changed = git("status", "--porcelain", "-uno")
        return git("rev-parse", "HEAD") + "with uncommitted changes\n" * bool(changed)
    except (OSError, subprocess.CalledProcessError):
        earlier = root / "provenance/commit.txt"
        if not earlier.exists():
            return ""
        return earlier.read_text().removesuffix("through an archive\n") + "through an archive\n"


@cache
def source_commit() -> str:
    """Of the project, or else of the clone that it runs."""
    return (commit(Path()) or commit(TEMPLATE)).removesuffix("through an archive\n")
