"""Measure one run on one batch of samples, and store its records."""

import json
import time
from collections.abc import Iterator
from functools import cache, lru_cache, partial

import numpy as np

from netalloc.ensembles.samples import Sample, StoredSamples, draw_sample
from netalloc.jobs.logs import EDITED, log
from netalloc.jobs.versions import versions
from netalloc.measurements.record import Record, stacked
from netalloc.measurements.run import Run
from netalloc.plan.batches import Batch, run_folder
from netalloc.storage import ResultError, Variable, write_result

PROGRESS_SECONDS = 5


def solve(parameters: str, output: str, *graphs: str) -> None:
    run = Run.from_parameters(json.loads(parameters))
    batch = Batch.at(output)
    if batch.folder != run_folder(run):
        raise RuntimeError(EDITED)
    log.info("samples %d to %d of %s", batch.start, batch.stop - 1, run.json)
    log.info("graphs from %s", ", ".join(graphs) or "the seed")
    record = stacked("sample", batch.samples, list(_measured(run, batch.samples, graphs)))
    attrs: dict[str, object] = {"recipe": batch.stamp, "parameters": run.json, "seed": str(run.seed)}
    if "error_bound" in record:
        attrs["worst_error_bound"] = np.max(record["error_bound"][1])
    described = run.descriptions()
    variables = {name: Variable(*entry, described[name]) for name, entry in record.items()}
    write_result(batch.path, variables, attrs | {"versions": versions()})


def _measured(run: Run, samples: range, graph_files: tuple[str, ...]) -> Iterator[Record]:
    stored = _stored(graph_files, samples)
    reported = time.monotonic()

    def sample(index: int) -> Sample:
        assert run.graphs
        return stored[index] if index in stored else draw_sample(run.seed, run.graphs, index)

    for index in samples:
        try:
            yield run.measure(index, cache(partial(sample, index)))
        except Exception as error:
            error.add_note(f"In sample {index} of {run.json}")
            raise
        if time.monotonic() > reported + PROGRESS_SECONDS or index == samples[-1]:
            log.info("%d of %d samples done", index - samples[0] + 1, len(samples))
            reported = time.monotonic()


@lru_cache(maxsize=1)
def _stored(graph_files: tuple[str, ...], samples: range) -> dict[int, Sample]:
    """Kept for the worker's next job, which is often another curve on the same graphs."""
    found: dict[int, Sample] = {}
    for path in graph_files:
        try:
            file = StoredSamples(path)
        except ResultError as error:  # they are a cache
            log.info("drawing them again: %s", error)
            continue
        found |= {index: file[index] for index in Batch.at(path).samples if index in samples}
    return found
