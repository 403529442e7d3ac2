"""All that decides the numbers in a stored batch. The job around it only logs, looks up and labels."""

from collections.abc import Container, Iterator, Mapping, Sequence
from functools import cache, lru_cache, partial
from typing import NamedTuple

import numpy as np

from netalloc.ensembles.samples import Sample, StoredSamples, draw_sample
from netalloc.measurements.record import Record, stacked
from netalloc.measurements.run import Draw, Run
from netalloc.storage import ResultError, Variable

# One sample's record at each value of a sweep. A run without one has the single value None.
Points = dict[float | None, Record]


class GraphFile(NamedTuple):
    path: str
    samples: range


def measured(
    run: Run, samples: range, graph_files: tuple[GraphFile, ...], known: Mapping[int, Points]
) -> Iterator[Record]:
    """Each sample's record. What is `known` of a sample, by its index, is not measured again."""

    def sample(index: int) -> Sample:
        assert run.graphs
        stored = _stored(graph_files, samples)
        return stored[index] if index in stored else draw_sample(run.seed, run.graphs, index)

    for index in samples:
        try:
            yield _completed(run, index, cache(partial(sample, index)), known.get(index, {}))
        except Exception as error:
            error.add_note(f"In sample {index} of {run.json}")
            raise


def as_variables(run: Run, samples: range, records: Sequence[Record]) -> dict[str, Variable]:
    described = run.descriptions()
    whole = stacked("sample", samples, records)
    return {name: Variable(*entry, described[name]) for name, entry in whole.items()}


def _completed(run: Run, index: int, draw: Draw, known: Points) -> Record:
    key = run.pointwise_key
    if not known:
        return run.measure(index, draw)
    if key is None:
        return known[None]
    sweep = getattr(run, key)
    if missing := tuple(value for value in sweep if value not in known):
        known = known | points_of(run.with_sweep(missing).measure(index, draw), key, missing)
    return _joined([known[value] for value in sweep], key)


def points_of(record: Record, key: str | None, wanted: Container[float | None]) -> Points:
    """At those values of its sweep that are wanted. Each keeps that dimension, with a length of 1."""
    if key is None:
        return {None: record}
    places = {value: k for k, value in enumerate(np.asarray(record[key][1]).tolist()) if value in wanted}
    points: Points = {value: {} for value in places}
    for name, (dims, values) in record.items():
        before = (slice(None),) * dims.index(key) if key in dims else None
        for value, k in places.items():
            points[value][name] = dims, values if before is None else np.asarray(values)[*before, k : k + 1]
    return points


def _joined(points: Sequence[Record], key: str) -> Record:
    return {
        name: (
            dims,
            np.concatenate([each[name][1] for each in points], dims.index(key)) if key in dims else first,
        )
        for name, (dims, first) in points[0].items()
    }


@lru_cache(maxsize=1)
def _stored(graph_files: tuple[GraphFile, ...], samples: range) -> dict[int, Sample]:
    """Kept for the worker's next job, which is often another curve on the same graphs."""
    found: dict[int, Sample] = {}
    for path, held in graph_files:
        try:
            file = StoredSamples(path)
        except ResultError:  # they are a cache, and are drawn again
            continue
        found |= {index: file[index] for index in held if index in samples}
    return found
