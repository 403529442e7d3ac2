"""Delete the graphs and runs that no plan uses."""

from pathlib import Path

from netalloc.workflow.jobs.logs import say
from netalloc.workflow.store.removal import megabytes, remove


def prune(*files: str) -> None:
    paths = [Path(file) for file in files]
    freed = megabytes(paths)
    remove(paths)
    say(f"Deleted {len(paths)} files of graphs and runs that are not in use; freed {freed}.")
