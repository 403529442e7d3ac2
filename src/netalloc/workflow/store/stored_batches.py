"""Which stored batches a figure is made from."""

from pathlib import Path

from netalloc.workflow.plan.batches import BATCH_NAME, Batch
from netalloc.workflow.plan.plan import Plan


def batches_in_use(plan: Plan, name: str) -> list[Batch]:
    """The plan's, or longer ones on disk that begin with them, so that fewer samples need no solve."""
    return list(dict.fromkeys(_stored_or_own(plan, batch) for batch in plan.batches(name)))


def run_files(plan: Plan, name: str) -> list[Path]:
    return [batch.path for batch in batches_in_use(plan, name)]


def _stored_or_own(plan: Plan, batch: Batch) -> Batch:
    if batch.path.exists():
        return batch
    files = (path for path in batch.folder.glob(f"{batch.start}-*.nc") if BATCH_NAME.fullmatch(path.name))
    longer = (other for other in sorted(map(Batch.at, files)) if other.stop > batch.stop)
    return next((other for other in longer if plan.is_current(other.path)), batch)
