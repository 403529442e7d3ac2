"""The files in the user's folders, links followed."""

from collections.abc import Mapping
from pathlib import Path

# What tools keep for themselves, and no rule reads.
CACHES = "__pycache__", ".git", ".snakemake", ".ipynb_checkpoints", ".DS_Store", ".records"


def opened_folders(paths: Mapping[str, Path], with_hidden: bool) -> tuple[dict[str, Path], list[str]]:
    """These paths by their names, with each folder's files in its place; and the names that were skipped."""
    files, skipped = {}, []
    pending: list[tuple[Path, Path, list[Path]]] = [(Path(name), path, []) for name, path in paths.items()]
    for name, path, above in pending:  # which grows
        is_hidden = bool(above) and name.name.startswith(".")
        if name.name in CACHES:
            continue
        if is_hidden and not with_hidden:
            skipped.append(str(name))
        elif path.is_file():
            files[str(name)] = path
        elif path.is_dir() and not any(folder.is_relative_to(path.resolve()) for folder in above):
            pending += [(name / each.name, each, [*above, path.resolve()]) for each in path.iterdir()]
        else:
            skipped.append(str(name))
    return files, skipped
