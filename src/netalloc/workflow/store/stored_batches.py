"""Which stored batches are current, and which a figure is made from."""

from pathlib import Path

from netalloc.workflow.plan.batches import BATCH_NAME, GRAPHS, Batch
from netalloc.workflow.plan.plan import Plan
from netalloc.workflow.store import records


def is_current_batch(batch: Batch) -> bool:
    """Return whether a stored batch is as its job wrote it, and the user's files behind it are unchanged.

    Graphs are too large to read on every call, so only their size is checked here. The job that reads them
    takes their checksum.
    """
    path = batch.path
    if batch.folder.parent != GRAPHS:
        return records.is_current(path, batch.stamp)
    sizes = [record.size for record in records.recorded_versions(path)]
    return path.is_file() and path.stat().st_size in sizes


def batches_in_use(plan: Plan, name: str) -> list[Batch]:
    """Return the batches that the named figure is made from.

    If a planned batch is missing, a longer stored one may stand in, so that fewer samples need no solve.
    """
    return list(dict.fromkeys(_batch_or_stand_in(batch) for batch in plan.batches(name)))


def run_files_in_use(plan: Plan, name: str) -> list[Path]:
    """Return the paths of the batches that the named figure is made from, stored stand-ins included."""
    return [batch.path for batch in batches_in_use(plan, name)]


def batch_files_in_use(plan: Plan, name: str) -> list[Path]:
    """Return the files of runs that the named figure is made from, and the files of their graphs."""
    files = []
    for batch in batches_in_use(plan, name):
        files.append(batch.path)
        files += [graphs.path for graphs in plan.graphs_of(batch)]
    return list(dict.fromkeys(files))


def _batch_or_stand_in(batch: Batch) -> Batch:
    """Return the batch itself or, if it is missing, a current longer one that starts at the same sample."""
    if batch.path.exists():
        return batch
    files = (path for path in batch.folder.glob(f"{batch.start}-*.nc") if BATCH_NAME.fullmatch(path.name))
    longer = (other for other in sorted(map(Batch.from_path, files)) if other.stop > batch.stop)
    return next((other for other in longer if is_current_batch(other)), batch)
