"""Measure batches of samples, and store each run's records."""

import json
import time
from collections import defaultdict
from collections.abc import Iterator
from functools import cache, lru_cache, partial

import numpy as np

from netalloc.ensembles.samples import Sample, StoredSamples, draw_sample
from netalloc.measurements.record import Record, stacked
from netalloc.measurements.run import Run
from netalloc.paper.batches import RUNS, Batch, graph_folder, stored
from netalloc.paper.jobs.logs import log
from netalloc.paper.jobs.provenance import versions
from netalloc.storage import ResultError, Variable, write_result

PROGRESS_SECONDS = 5


def solve(tasks: str) -> None:
    together = defaultdict(list)
    for parameters, start, stop in json.loads(tasks):
        run = Run.from_parameters(parameters)
        together[run.graphs, type(run), run.method, range(start, stop)].append(run)
    # Snakemake knows the job by its first file, so that one comes last.
    for (*_, samples), runs in reversed(together.items()):
        records = zip(*_measured(runs, samples), strict=True)
        for run, each in reversed(list(zip(runs, records, strict=True))):
            _store(run, Batch(RUNS / run.name, samples.start, samples.stop), stacked("sample", samples, each))
    _opened.cache_clear()  # the process goes on to other jobs


def _measured(runs: list[Run], samples: range) -> Iterator[list[Record]]:
    for run in runs:
        log.info("samples %d to %d of %s", samples[0], samples[-1], run.json)
    first, reported = runs[0], time.monotonic()
    graphs = stored(graph_folder(first.seed, first.graphs)) if first.graphs else []
    for index in samples:
        draw = cache(partial(_sample, first, graphs, index))
        try:
            yield type(first).measure_together(runs, index, draw)
        except Exception:
            for run in runs:  # alone, to name the one at fault
                try:
                    run.measure(index, draw)
                except Exception as error:
                    error.add_note(f"In sample {index} of {run.json}")
                    raise error from None
            raise
        if time.monotonic() > reported + PROGRESS_SECONDS or index == samples[-1]:
            log.info("%d of %d samples done", index - samples[0] + 1, len(samples))
            reported = time.monotonic()


@lru_cache(maxsize=1)
def _opened(batch: Batch) -> StoredSamples | None:
    try:
        log.info("graphs from %s", batch.path)
        return StoredSamples(batch.path)
    except (ResultError, FileNotFoundError) as error:
        log.info("drawing them again: %s", error)
        return None


def _sample(run: Run, graphs: list[Batch], index: int) -> Sample:
    """Stored graphs are a cache: without them, the same sample is drawn from the seed."""
    assert run.graphs
    file = next((_opened(batch) for batch in graphs if index in batch.samples), None)
    return file[index] if file else draw_sample(run.seed, run.graphs, index)


def _store(run: Run, batch: Batch, record: Record) -> None:
    attrs: dict[str, object] = {"recipe": batch.stamp, "parameters": run.json, "seed": str(run.seed)}
    if "error_bound" in record:
        attrs["worst_error_bound"] = np.max(record["error_bound"][1])
    described = run.descriptions()
    variables = {name: Variable(*entry, described[name]) for name, entry in record.items()}
    write_result(batch.path, variables, attrs | {"versions": versions()})
