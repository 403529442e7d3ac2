"""For projects laid out by netalloc 0.1.0."""

from netalloc.archive.job import archive as pack


def archive(root: str, resolved: str, *results: str) -> None:
    pack(root, resolved, "{}", *results)
