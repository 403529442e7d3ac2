"""Keep `from netalloc.paper.fields import …` working in users' figure folders."""

from netalloc.config.fields import (
    MANY,
    ONE,
    Axis,
    Bandwidth,
    Count,
    Curves,
    Index,
    NonNegative,
    OneOrAxis,
    OneOrCurves,
    Positive,
    Real,
    Several,
    listed,
)

__all__ = [
    "MANY",
    "ONE",
    "Axis",
    "Bandwidth",
    "Count",
    "Curves",
    "Index",
    "NonNegative",
    "OneOrAxis",
    "OneOrCurves",
    "Positive",
    "Real",
    "Several",
    "listed",
]
