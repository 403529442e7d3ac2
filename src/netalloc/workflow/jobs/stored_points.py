"""What stored batches already hold of a run: its own, and those of runs that differ only in their sweep."""

import json
from contextlib import suppress
from pathlib import Path

from netalloc.measurements.batch import Points, points_of
from netalloc.measurements.record import Record
from netalloc.measurements.run import Run
from netalloc.storage import ResultError, opened, read_variables
from netalloc.workflow.jobs.logs import versions
from netalloc.workflow.plan.batches import BATCH_NAME, RUNS, Batch, run_folder


def known_points(run: Run, wanted: Batch) -> dict[int, Points]:
    """By the index of the sample."""
    key = run.pointwise_key
    values = {*getattr(run, key)} if key else {None}
    known: dict[int, Points] = {index: {} for index in wanted.samples}
    for folder in sorted(RUNS.glob(f"{run.label}_*")) if key else [wanted.folder]:
        for batch in _overlapping(folder, wanted):
            shared = known.keys() & batch.samples
            lacking = {value for index in shared for value in values - known[index].keys()}
            with suppress(OSError, ResultError):  # it is damaged, or has gone meanwhile
                if (records := _records(batch, run, lacking)) is None:
                    break  # the folder is of no use
                for index in shared & records.keys():
                    known[index] |= points_of(records[index], key, lacking)
    return {index: points for index, points in known.items() if points}


def _overlapping(folder: Path, wanted: Batch) -> list[Batch]:
    batches = (Batch.at(path) for path in sorted(folder.glob("*.nc")) if BATCH_NAME.fullmatch(path.name))
    return [each for each in batches if each.start < wanted.stop and wanted.start < each.stop]


def _records(batch: Batch, run: Run, lacking: set[float | None]) -> dict[int, Record] | None:
    """None if it is not today's batch of this run, or of the same with another sweep.

    It gives no records if it has none of the values that are lacking, or if other libraries made it.
    """
    with opened(batch.path) as file:
        if key := run.pointwise_key:
            sweep = json.loads(getattr(file, "parameters", "{}")).get(key)
            if not isinstance(sweep, list):
                return None
            run, lacking = run.with_sweep(tuple(sweep)), lacking & {*sweep}
        if run_folder(run) != batch.folder:
            return None
        if not lacking or getattr(file, "recipe", "") != batch.stamp or file.versions != versions():
            return {}
        variables = read_variables(file)
    del variables["sample"]
    return {
        index: {
            name: (dims[1:], values[row]) if dims[0] == "sample" else (dims, values)  # type: ignore[index]
            for name, (dims, values, *_) in variables.items()
        }
        for row, index in enumerate(batch.samples)
    }
