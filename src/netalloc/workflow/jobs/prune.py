"""Delete the graphs and runs that no plan uses."""

from pathlib import Path

from netalloc.workflow.jobs.logs import say
from netalloc.workflow.store.removal import ON_COPIES, remove, total_size


def prune(*files: str) -> None:
    """Delete the given files of graphs and runs, and print how much space that freed.

    The rule `prune` runs this. `files` are those that the inventory found no plan to use.
    """
    paths = [Path(file) for file in files]
    freed = total_size(paths)
    if remove(paths):
        say(ON_COPIES)
    say(f"Deleted {len(paths)} files of graphs and runs that are not in use; freed {freed}.")
