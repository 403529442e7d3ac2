"""The kinds of variable in figure data. Each variable states its own, so that two builds can be compared.

A variable `x` beside an `x_error` is a mean, `x_samples` holds its single terms, and any other is exact,
unless its figure's data.py says otherwise in `KINDS`. docs/results.md lists the attributes.
"""

from collections.abc import Container

MEAN, ERROR, EXACT = "mean", "error", "exact"
DERIVED, SINGLE, NODES, GRID = "derived", "single", "nodes", "grid"
Attributes = dict[str, str]


def usual_kind(name: str, names: Container[object]) -> str:
    if f"{name}_error" in names:
        return MEAN
    if name.endswith("_samples") and name.removesuffix("_samples") in names:
        return SINGLE
    return ERROR if name.endswith("_error") and name.removesuffix("_error") in names else EXACT


def single() -> Attributes:
    """It depends on the random numbers and has no error, like the course of one solve."""
    return {"kind": SINGLE}


def derived_from(mean: str) -> Attributes:
    """A line through the values of a mean, and so no more certain than that."""
    return {"kind": DERIVED, "source": mean}


def scatter_plot(capacity: str = "node_capacity", potential: str = "node_potential") -> dict[str, Attributes]:
    """The kinds of two variables that hold single nodes along the dimension `point`."""
    return {capacity: {"kind": NODES}, potential: {"kind": NODES, "source": capacity}}


def on_own_grid(grid: str, *names: str) -> dict[str, Attributes]:
    """The kinds of a grid that follows the range of the data, and of the variables that are given on it."""
    return {grid: {"kind": GRID}} | {name: {"grid": grid} for name in names}
