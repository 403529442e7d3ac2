"""Delete the graphs and runs that no plan uses."""

from pathlib import Path

from netalloc.paper.jobs.logs import say


def prune(*files: str) -> None:
    paths = [Path(file) for file in files]
    freed = sum(path.stat().st_size for path in paths)
    for path in paths:
        path.unlink()
        if not any(path.parent.iterdir()):
            path.parent.rmdir()
    say(f"Deleted {len(paths)} files of graphs and runs that are not in use; freed {freed / 1e6:.1f} MB.")
