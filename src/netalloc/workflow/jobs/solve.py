"""Measure one run on one batch of samples, and store its records."""

import json
import time

import numpy as np

from netalloc.measurements.batch import GraphFile, as_variables, measured
from netalloc.measurements.run import Run
from netalloc.storage import write_result
from netalloc.workflow.jobs.logs import EDITED, log, versions
from netalloc.workflow.jobs.stored_points import known_points
from netalloc.workflow.plan.batches import Batch, run_folder

PROGRESS_SECONDS = 5


def solve(parameters: str, output: str, reuse: str, *graphs: str) -> None:
    """`reuse` is yes or no: whether it may take what other stored batches already hold."""
    run = Run.from_parameters(json.loads(parameters))
    batch = Batch.at(output)
    if batch.folder != run_folder(run):
        raise RuntimeError(EDITED)
    log.info("samples %d to %d of %s", batch.start, batch.stop - 1, run.json)
    log.info("graphs from %s", ", ".join(graphs) or "the seed")
    known = known_points(run, batch) if reuse == "yes" else {}
    if known:
        log.info("other batches hold %d of these samples, in whole or in part", len(known))
    files = tuple(GraphFile(path, Batch.at(path).samples) for path in graphs)
    records, reported = [], time.monotonic()
    for record in measured(run, batch.samples, files, known):
        records.append(record)
        if time.monotonic() > reported + PROGRESS_SECONDS or len(records) == len(batch.samples):
            log.info("%d of %d samples done", len(records), len(batch.samples))
            reported = time.monotonic()
    variables = as_variables(run, batch.samples, records)
    attrs: dict[str, object] = {"recipe": batch.stamp, "parameters": run.json, "seed": str(run.seed)}
    if "error_bound" in variables:
        attrs["worst_error_bound"] = np.max(variables["error_bound"].values)
    write_result(batch.path, variables, attrs | {"versions": versions()})
