"""Measure one run on one batch of samples, and store its records."""

import json
import time
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from netalloc.measurements.batch import GraphFile, as_variables, measure_samples
from netalloc.measurements.own_code.function import functions_in
from netalloc.measurements.run import Run
from netalloc.storage import write_result
from netalloc.workflow.jobs.logs import EDITED, log, package_versions
from netalloc.workflow.jobs.stored_points import Known, known_points
from netalloc.workflow.jobs.watching import watching
from netalloc.workflow.plan.batches import Batch, run_folder
from netalloc.workflow.store.records import FileRecord, matching_record, writing

PROGRESS_SECONDS = 5  # between two lines of progress in the log


def solve(parameters: str, output: str, reuse: str, *graphs: str) -> None:
    """Measure one run on one batch of samples, and write the records to a netCDF file.

    The rule `solve` runs this. `parameters` is the run as JSON. `output` is the file to write, whose name
    says which samples, as in 0-200.nc. `reuse` is yes or no: whether to take the points that other stored
    batches already hold. `graphs` are the files of stored graphs to read; a sample that none of them holds is
    drawn from the seed.
    """
    run = Run.from_parameters(json.loads(parameters))
    batch = Batch.from_path(output)
    if batch.folder != run_folder(run):
        raise RuntimeError(EDITED)
    log.info("samples %d to %d of %s", batch.start, batch.stop - 1, run.json)
    known = known_points(run, batch) if reuse == "yes" else Known({}, {})
    if known.points:
        log.info("other batches hold %d of these samples, in whole or in part", len(known.points))
    records = []
    last_report = time.monotonic()
    with watching(functions_in(run.parameters), known.user_files) as watch:
        for record in measure_samples(run, batch.samples, _intact_graphs(graphs), known.points):
            records.append(record)
            if time.monotonic() > last_report + PROGRESS_SECONDS or len(records) == len(batch.samples):
                log.info("%d of %d samples done", len(records), len(batch.samples))
                last_report = time.monotonic()
    user_files = watch.files()
    if user_files:
        log.info("your functions read %s", ", ".join(user_files))
    variables = as_variables(run, batch.samples, records)
    attrs: dict[str, object] = {"recipe": batch.stamp, "parameters": run.json, "seed": str(run.seed)}
    if "error_bound" in variables:
        attrs["worst_error_bound"] = np.max(variables["error_bound"].values)
    with writing(FileRecord(output, batch.stamp, user_files=user_files)) as scratch:
        write_result(scratch, variables, attrs | {"versions": package_versions()})


def _intact_graphs(files: Sequence[str]) -> tuple[GraphFile, ...]:
    """Return those files of graphs that are as their jobs wrote them. The others' samples are drawn again."""
    intact = []
    for file in files:
        if matching_record(Path(file)):
            intact.append(GraphFile(file, Batch.from_path(file).samples))
        else:
            log.info("%s is damaged, and not used", file)
    log.info("graphs from %s", ", ".join(graphs.path for graphs in intact) or "the seed")
    return tuple(intact)
