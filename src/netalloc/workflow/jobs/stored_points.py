"""Find what is already measured of a run, in its own batches and in runs that differ only in their sweep."""

import json
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from netalloc.measurements.batch import Points, split_into_points
from netalloc.measurements.record import Record
from netalloc.measurements.run import Run
from netalloc.storage import ResultError, Variable, open_netcdf, read_variables
from netalloc.workflow.jobs.logs import package_versions
from netalloc.workflow.plan.batches import BATCH_NAME, Batch, folders_of_other_sweeps, run_folder
from netalloc.workflow.store.records import matching_record


class Known(NamedTuple):
    """What stored batches hold of the samples that a job must measure."""

    # By the index of the sample. A point is its record at one value of the sweep, or at None without a sweep.
    points: dict[int, Points]
    user_files: dict[str, str]  # the checksums of the files that the user's functions read for these points


def known_points(run: Run, wanted: Batch) -> Known:
    """Return the points of a run's `wanted` samples that current stored batches already hold."""
    sweep_key = run.pointwise_key
    values: set[float | None] = set(getattr(run, sweep_key)) if sweep_key else {None}
    points: dict[int, Points] = {index: {} for index in wanted.samples}
    user_files: dict[str, str] = {}
    for folder in sorted({wanted.folder, *folders_of_other_sweeps(run)}):
        for batch in _overlapping_batches(folder, wanted):
            shared = points.keys() & batch.samples
            lacking = {value for index in shared for value in values - points[index].keys()}
            if not lacking:
                continue
            with suppress(OSError, ResultError):  # the file has gone meanwhile
                content = batch.path.read_bytes()
                written = matching_record(batch.path, content)
                if not written or not written.is_current(batch.stamp):
                    continue
                records = _reusable_records(batch, content, run, lacking)
                for index in shared & records.keys():
                    points[index] |= split_into_points(records[index], sweep_key, lacking)
                    user_files |= written.user_files
    return Known({index: found for index, found in points.items() if found}, user_files)


def _overlapping_batches(folder: Path, wanted: Batch) -> list[Batch]:
    """Return the stored batches in a run's folder that share a sample with the batch `wanted`."""
    batches = (
        Batch.from_path(path) for path in sorted(folder.glob("*.nc")) if BATCH_NAME.fullmatch(path.name)
    )
    return [batch for batch in batches if batch.start < wanted.stop and wanted.start < batch.stop]


def _reusable_records(
    batch: Batch, content: bytes, run: Run, lacking: set[float | None]
) -> dict[int, Record]:
    """Return the records in a stored batch's bytes that `run` may reuse, by the index of the sample.

    There are none unless the batch has a `lacking` value of the sweep, and was made for this run or the same
    with another sweep, by today's code and libraries.
    """
    with open_netcdf(batch.path, content) as file:
        if run.pointwise_key:
            sweep = json.loads(file.parameters)[run.pointwise_key]
            run = run.with_sweep(tuple(sweep))
            lacking = lacking & set(sweep)
        if not lacking or run_folder(run) != batch.folder or file.versions != package_versions():
            return {}
        variables = read_variables(file)
    del variables["sample"]
    return {index: _sample_record(variables, row) for row, index in enumerate(batch.samples)}


def _sample_record(variables: Mapping[str, Variable], row: int) -> Record:
    """Return the record of one sample, cut from row `row` of a batch's variables."""
    return {
        name: (dims[1:], values[row]) if dims[0] == "sample" else (dims, values)  # type: ignore[index]
        for name, (dims, values, *_) in variables.items()
    }
