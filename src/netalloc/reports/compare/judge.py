"""Whether two builds of one figure are identical, agree within their errors, or differ.

What cannot be compared does not count as agreement. A lost variable or value is a difference, and a figure
that agrees says which variables were left out, and how large a difference it could have seen.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np
import xarray as xr

from netalloc.config import variable_kinds
from netalloc.reports.compare import scatter_plots
from netalloc.reports.compare.builds import parameters
from netalloc.reports.compare.curves import COUNTS, Curve, at_common_points, curve, on_one_grid
from netalloc.reports.compare.difference import Pair, Worst, has_lost_values
from netalloc.workflow.legacy.guessed_kinds import with_kinds

IDENTICAL, AGREES, DIFFERS = "identical", "agrees", "differs"
FALSE_ALARM = 1e-3  # the chance that a figure differs by bad luck, however many points it has
BLUNT = 0.1  # a variable is named if one of its curves could be this far off unseen


@dataclass
class Judgement:
    points: int = 0
    has_changed: bool = False
    worst: Worst | None = None  # the point that fails most clearly, if any fails
    faults: list[str] = field(default_factory=list)  # differences that have no size
    remarks: list[str] = field(default_factory=list)
    unjudged: list[str] = field(default_factory=list)  # variables that changed, and have no errors
    blunt: dict[str, float] = field(default_factory=dict)  # variable → how far off a curve could be, unseen

    @property
    def status(self) -> str:
        if self.worst or self.faults:
            return DIFFERS
        return AGREES if self.has_changed else IDENTICAL

    def __str__(self) -> str:
        if self.status == DIFFERS:
            return "; ".join([*([str(self.worst)] if self.worst else []), *self.faults])
        parts = [f"{self.points:,} points", *self.remarks]
        if self.unjudged:
            parts.append(f"no errors to judge {_some(self.unjudged)} by")
        if self.blunt:
            sizes = [f"{name} {_percent(share)}" for name, share in self.blunt.items()]
            parts.append(f"a curve could be this far off unseen: {_some(sizes)}")
        return "; ".join(parts)


def _percent(share: float) -> str:
    return f"{100 * share:.0f} %" if share < 1 else "over 100 %"


def _some(names: list[str], most: int = 4) -> str:
    rest = f" and {len(names) - most} more" if len(names) > most else ""
    return ", ".join(names[:most]) + rest


def judge(a: xr.Dataset, b: xr.Dataset) -> Judgement:
    a, b, found = with_kinds(a), with_kinds(b), Judgement()
    _compare_names(a, b, found)
    _compare_axes(a, b, found)
    changed = list(_changed_variables(a, b, found))
    chance = FALSE_ALARM / max(found.points, 1)
    failing = []
    for pair in changed:
        worst = pair.worst()
        if worst is None:
            found.unjudged.append(pair.name)
        elif worst.chance < chance:
            failing.append(worst)
        elif pair.a.error is not None and (unseen := pair.largest_unseen(chance)) > BLUNT:
            found.blunt[pair.name] = unseen
    # The largest difference that has errors says more than a formula that moved with a parameter.
    found.worst = max(failing, key=lambda each: (each.a.error is not None, each.size), default=None)
    if not found.points and not found.faults:
        found.faults.append("no value in common")
    return found


def _release(data: xr.Dataset) -> tuple[int, ...]:
    return tuple(map(int, data.attrs.get("netalloc_version", "0").split(".")[:3]))


def _compare_names(a: xr.Dataset, b: xr.Dataset, found: Judgement) -> None:
    for side, own, other in ("first", a, b), ("second", b, a):
        lacking = [str(name) for name in other.data_vars if name not in own.variables]
        named = [
            name for name in lacking if name.removesuffix("_error") not in lacking or name[-6:] != "_error"
        ]
        if named and _release(own) < _release(other):
            found.remarks.append(f"netalloc {own.attrs.get('netalloc_version')} has no {_some(named)}")
        elif named:
            found.faults.append(f"the {side} build lacks {_some(named, 8)}")


def _compare_axes(a: xr.Dataset, b: xr.Dataset, found: Judgement) -> None:
    partly_shared = []
    for dim in map(str, a.indexes):
        if dim in b.indexes:
            common = {*a[dim].values} & {*b[dim].values}
            if not common and not dim.startswith("line_"):
                found.faults.append(f"no {dim} in common")
            elif len(common) < max(a.sizes[dim], b.sizes[dim]):
                partly_shared.append(dim)
    if partly_shared:
        found.remarks.append(f"only at the common values of {_some(partly_shared, 2)}")


def _changed_variables(a: xr.Dataset, b: xr.Dataset, found: Judgement) -> Iterator[Pair]:
    """Those whose values are not the same. It adds the points and the faults of all to `found`."""
    lost, reshaped = [], []
    equal = {
        name
        for name, variable in a.variables.items()
        if name in b.variables and variable.equals(b.variables[name])
    }
    for name in map(str, a.data_vars):
        variable = a.variables[name]
        if name not in b.data_vars or variable.dtype.kind not in "fiub":
            continue
        kind = variable.attrs["kind"]
        if equal >= {name, *_places(a, variable)}:
            found.points += _points(variable)
            continue
        for pair in _pairs(a, b, name):
            if pair is None:
                reshaped.append(name)
                continue
            found.points += _points(pair.a.value.variable) if kind != variable_kinds.ERROR else 0
            if pair.is_same():
                continue
            found.has_changed = True
            may_lack = "sample" in variable.dims or _has_one_sample(a, b, name)  # a sample has empty bins
            if has_lost_values(pair.a.value, pair.b.value) and not may_lack:
                lost.append(pair.name)
            elif kind not in (
                variable_kinds.ERROR,
                variable_kinds.GRID,
            ):  # these count through the values that they belong to
                yield pair
    if lost:
        found.faults.append(f"one build has no numbers where the other has some, in {_some(lost, 8)}")
    if reshaped:
        has_excuse = _release(a) != _release(b) or parameters(a) != parameters(b)
        (found.remarks if has_excuse else found.faults).append(f"no point in common in {_some(reshaped)}")


def _places(data: xr.Dataset, variable: xr.Variable) -> list[object]:
    """The variables that say where its values lie: its axes, its grid, or the capacities of its nodes."""
    other = variable.attrs.get("source" if variable.attrs["kind"] == variable_kinds.NODES else "grid")
    return [name for name in (*variable.dims, other) if name in data.variables]


def _points(values: xr.Variable) -> int:
    kind = values.attrs.get("kind")
    if "point" in values.dims:
        return values.size // max(values.sizes["point"], 1) * len(scatter_plots.QUANTILES)
    return (
        0
        if kind in (variable_kinds.ERROR, variable_kinds.SINGLE, variable_kinds.GRID)
        else int(np.count_nonzero(~np.isnan(values.values)))
    )


def _has_one_sample(a: xr.Dataset, b: xr.Dataset, name: str) -> bool:
    """Then it is right that an error has no numbers."""
    mean = name.removesuffix("_error")
    return mean != name and any(mean in each and 1 in map(each[mean].attrs.get, COUNTS) for each in (a, b))


def _pairs(a: xr.Dataset, b: xr.Dataset, name: str) -> Iterator[Pair | None]:
    """What is compared of one variable; None where the two have no point in common."""
    for (label, first), (_, second) in zip(_curves(a, name), _curves(b, name), strict=False):
        both = at_common_points(first, second)
        grid = a[name].attrs.get("grid")
        if both and grid in a and grid in b:
            both = on_one_grid(*both, a[grid], b[grid])
        yield Pair(label, *both) if both else None


def _curves(data: xr.Dataset, name: str) -> Iterator[tuple[str, Curve]]:
    attrs = data[name].attrs
    if attrs["kind"] != variable_kinds.NODES:
        yield name, curve(data, name)
        return
    network_size = float(np.min(np.asarray(parameters(data).get("nodes", np.inf))))
    yield name, scatter_plots.quantiles(data[name], network_size)
    if (capacity := attrs.get("source")) in data:
        yield f"slope of {name}", scatter_plots.slopes(data[capacity], data[name], network_size)
