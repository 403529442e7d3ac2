"""List the files in the user's folders, following symbolic links."""

from collections import deque
from collections.abc import Mapping
from pathlib import Path

# What tools keep for themselves, and no rule reads.
CACHES = "__pycache__", ".git", ".snakemake", ".ipynb_checkpoints", ".DS_Store", ".records"


def expand_folders(paths: Mapping[str, Path], with_hidden: bool) -> tuple[dict[str, Path], list[str]]:
    """Expand each folder among `paths` into its files; return the files by name, and the names skipped.

    Skipped are loops of links, whatever is neither file nor folder, and hidden entries unless `with_hidden`.
    Caches are left out without mention.
    """
    files, skipped = {}, []
    # Each entry is a name, its path, and the resolved folders that were opened on the way to it.
    pending: deque[tuple[Path, Path, list[Path]]] = deque(
        (Path(name), path, []) for name, path in paths.items()
    )
    while pending:
        name, path, above = pending.popleft()
        if name.name in CACHES:
            continue
        is_hidden = bool(above) and name.name.startswith(".")  # a path that was asked for is never hidden
        if is_hidden and not with_hidden:
            skipped.append(str(name))
        elif path.is_file():
            files[str(name)] = path
        elif path.is_dir() and not _leads_back(path, above):
            pending.extend((name / child.name, child, [*above, path.resolve()]) for child in path.iterdir())
        else:
            skipped.append(str(name))
    return files, skipped


def _leads_back(folder: Path, above: list[Path]) -> bool:
    """Return whether a folder, with links resolved, is or contains one of those `above` it: a loop."""
    return any(ancestor.is_relative_to(folder.resolve()) for ancestor in above)
