"""The values measured on one sample."""

from collections.abc import Callable, Sequence
from typing import TypeVar

import numpy as np
from numpy.typing import ArrayLike

# name → (dimensions, values). An entry named after its own dimension is that dimension's coordinate.
Record = dict[str, tuple[tuple[str, ...], ArrayLike]]
T = TypeVar("T")


def numbers(**values: ArrayLike) -> Record:
    return {name: ((), value) for name, value in values.items()}


def arrays(dim: str, **values: ArrayLike) -> Record:
    return {name: ((dim,), value) for name, value in values.items()}


def stacked(dim: str, values: Sequence[object], records: Sequence[Record]) -> Record:
    """The records along a new first dimension."""
    whole = arrays(dim, **{dim: np.array(values)})
    for name, (dims, first) in records[0].items():
        if dims == (name,):
            whole[name] = dims, first
        else:
            whole[name] = (dim, *dims), np.array([record[name][1] for record in records])
    return whole


def along(dim: str, values: Sequence[T], measure: Callable[[T], Record]) -> Record:
    return stacked(dim, values, [measure(value) for value in values])
