"""What all experiments share. Each has `measure(spec, index)`, which gives the Record of one sample."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

Spec = dict[str, Any]
# name → (dimensions, values). An entry named after its own dimension is that dimension's coordinate.
Record = dict[str, tuple[tuple[str, ...], Any]]


def numbers(**values: Any) -> Record:
    return {name: ((), value) for name, value in values.items()}


def along(dim: str, values: Sequence[Any], measure: Callable[[Any], Record]) -> Record:
    """Measure at each value and stack the records along a new first dimension."""
    records = [measure(value) for value in values]
    stacked: Record = {dim: ((dim,), np.array(values))}
    for name, (dims, first) in records[0].items():
        is_coordinate = dims == (name,)
        stacked[name] = (
            (dims, first) if is_coordinate else ((dim, *dims), np.array([r[name][1] for r in records]))
        )
    return stacked


def over_bandwidths(spec: Spec, measure: Callable[[float], Record]) -> Record:
    """Measure at the spec's bandwidth, or along its list of them."""
    dim = "total_bandwidth" if "total_bandwidth" in spec else "bandwidth"
    return along(dim, spec[dim], measure) if isinstance(spec[dim], list) else measure(spec[dim])
