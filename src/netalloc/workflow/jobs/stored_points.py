"""Find what is already measured of a run, in its own batches and in runs that differ only in their sweep."""

import json
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path

from netalloc.measurements.batch import Points, split_into_points
from netalloc.measurements.record import Record
from netalloc.measurements.run import Run
from netalloc.storage import ResultError, Variable, open_netcdf, read_variables
from netalloc.workflow.jobs.logs import package_versions
from netalloc.workflow.plan.batches import BATCH_NAME, RUNS, Batch, run_folder


def known_points(run: Run, wanted: Batch) -> dict[int, Points]:
    """Return the points of a run that stored batches already hold, by the index of each wanted sample.

    A point is a sample's record at one value of the sweep. A run without a sweep has the one value None.
    """
    sweep_key = run.pointwise_key
    values: set[float | None]
    if sweep_key:
        values = set(getattr(run, sweep_key))
        folders = sorted(RUNS.glob(f"{run.label}_*"))
    else:
        values = {None}
        folders = [wanted.folder]
    known: dict[int, Points] = {index: {} for index in wanted.samples}
    for folder in folders:
        for batch in _overlapping_batches(folder, wanted):
            shared = known.keys() & batch.samples
            lacking = {value for index in shared for value in values - known[index].keys()}
            with suppress(OSError, ResultError):  # the file is damaged, or has gone meanwhile
                records = _reusable_records(batch, run, lacking)
                if records is None:
                    break  # the whole folder belongs to another run
                for index in shared & records.keys():
                    known[index] |= split_into_points(records[index], sweep_key, lacking)
    return {index: points for index, points in known.items() if points}


def _overlapping_batches(folder: Path, wanted: Batch) -> list[Batch]:
    """Return the stored batches in a run's folder that share a sample with the batch `wanted`."""
    batches = (
        Batch.from_path(path) for path in sorted(folder.glob("*.nc")) if BATCH_NAME.fullmatch(path.name)
    )
    return [batch for batch in batches if batch.start < wanted.stop and wanted.start < batch.stop]


def _reusable_records(batch: Batch, run: Run, lacking: set[float | None]) -> dict[int, Record] | None:
    """Read the records of a stored batch that `run` may reuse, by the index of the sample.

    Return None unless the batch was made by today's code for this run, or for the same with another sweep.
    Return no records if it has none of the `lacking` values of the sweep, has a wrong stamp, or was made by
    other versions of the libraries.
    """
    with open_netcdf(batch.path) as file:
        if run.pointwise_key:
            sweep = json.loads(getattr(file, "parameters", "{}")).get(run.pointwise_key)
            if not isinstance(sweep, list):
                return None
            run = run.with_sweep(tuple(sweep))
            lacking = lacking & set(sweep)
        if run_folder(run) != batch.folder:
            return None
        if not lacking or getattr(file, "recipe", "") != batch.stamp or file.versions != package_versions():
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
