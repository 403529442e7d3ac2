"""Write the remarks under a study's picture: what it leaves out, or shows otherwise than expected."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np
import xarray as xr

from netalloc.config.fields import listed
from netalloc.config.function_names import is_own
from netalloc.config.theories import Theory
from netalloc.figures.study.coverage import Coverage
from netalloc.figures.study.names import in_words, quantity_named, short_name
from netalloc.figures.study.own_curves import is_curve_of
from netalloc.figures.study.physics import builtin_graph
from netalloc.figures.study.settings import Settings
from netalloc.io.file_graph import FromFile
from netalloc.measurements.own_results import OwnNames
from netalloc.util.text import listed_in_words, plural

IN_FIXED_WINDOWS = "profile", "shortage_profile", "shortage_slope"  # of Λ − ⟨Λ⟩, whatever its spread


def all_remarks(s: Settings, main: xr.Dataset, data: xr.Dataset) -> Iterator[str]:
    """Yield a study's remarks on a missing recursion, the user's functions and files, and hidden points."""
    if s.recursion:
        yield from _recursion_remarks(s, Coverage.from_runs(main))
    yield from _capacity_remarks(s, main)
    yield from _spread_remarks(s, main)
    yield from _file_remarks(s)
    yield from _quantity_remarks(s, data)
    yield from _derived_remarks(s, data)
    functions = s.own_names_under("show")
    unseeded = [in_words(name) for name in functions if main[OwnNames.for_function(name).two_results].any()]
    if unseeded:
        yield (
            f"{listed_in_words(unseeded)} gave two results for one sample, so another build may give other "
            "numbers. A quantity should name the argument rng, and take all its random numbers from that."
        )
    if s.yscale == "log":
        shown = (data[quantity.variable] for quantity in s.quantities if not s.is_mapped(quantity))
        if hidden := sum(int((values <= 0).sum()) for values in shown):
            yield f"The logarithmic axis cannot show {_points(hidden)} at or below 0."


def _recursion_remarks(s: Settings, coverage: Coverage) -> Iterator[str]:
    """Yield a remark for each reason why Eq. 13 is left out, with the graphs or quantities it concerns."""
    cases = s.cases()
    is_wanted = any(quantity.by_recursion for quantity in s.quantities)
    if is_wanted:
        yield from coverage.remarks(Theory.RECURSION, cases)
    covers_some = len(coverage.uncovered(Theory.RECURSION)) < len(cases)
    own = [quantity_named(name).label for name in s.own_names_under("show")]
    if own and covers_some:
        yield f"Eq. 13 is left out for {listed_in_words(own)}: your own quantities need a whole network."


def _capacity_remarks(s: Settings, main: xr.Dataset) -> Iterator[str]:
    """Yield a remark for each of the user's capacity laws whose values plainly do not average to 0.

    Such a function must return Λ − ⟨Λ⟩, or else the picture names a wrong ⟨Λ⟩.
    """
    offset_by_law: dict[str, float] = {}
    for case, means in zip(s.cases(), main.sample_capacity.values, strict=True):
        offsets = means.reshape(len(means), -1)[:, 0] - case.mean_capacity
        if is_own(case.capacity_law) and len(offsets) >= 5:
            error = np.std(offsets, ddof=1) / np.sqrt(len(offsets))
            if abs(offsets.mean()) > 10 * error + 1e-9:
                offset_by_law.setdefault(case.capacity_law, offsets.mean())
    for name, offset in offset_by_law.items():
        yield f"The values of {in_words(name)} have a mean of {offset:.2g}, not 0, which adds to ⟨Λ⟩."


def _spread_remarks(s: Settings, main: xr.Dataset) -> Iterator[str]:
    """Yield a remark if quantities that are made for capacities of spread 1 are shown for quite another."""
    shown = [name.replace("_", " ") for name in IN_FIXED_WINDOWS if name in s.show]
    if not shown:
        return
    spreads = main.capacity_spread.median("sample").values
    if unusual := [spread for spread in spreads.ravel() if not 1 / 3 < spread < 3]:
        yield (
            f"The capacities have a spread of {unusual[0]:.2g}, but the bins or windows of "
            f"{listed_in_words(shown)} are made for a spread of 1."
        )


def _file_remarks(s: Settings) -> Iterator[str]:
    """Yield the notes on how each graph's file was read, and a remark if its own bandwidths are not used."""
    for name in listed(s.graph):
        if builtin_graph(name) or is_own(name):
            continue
        file = FromFile.at(name)
        yield from file.remarks()
        # With a bandwidth_law the user has chosen, if only `even`.
        if s.bandwidth_law is None and (heading := file.bandwidth_heading()):
            yield (
                f"The column {heading} of {Path(name).name} is not used. "
                "Set bandwidth_law to file to use it, or to even to drop this remark."
            )


def _quantity_remarks(s: Settings, data: xr.Dataset) -> Iterator[str]:
    """Yield a remark for each of the user's curves that is empty, or has points that few samples share."""
    for name in map(short_name, s.own_names_under("show")):
        if not is_curve_of(name, data[name]):
            if data[name].isnull().any():
                yield f"{name} is left out, since no sample has an entry."
            continue
        counts = data[f"{name}_count"]
        if rare := int(((counts > 0) & (counts <= s.samples / 2)).sum()):
            yield (
                f"At {_points(rare)}, half of the samples or more have no entry of {name}. They are left out "
                "of its mean, and do not count as 0; a point from one sample has no error bar."
            )


def _derived_remarks(s: Settings, data: xr.Dataset) -> Iterator[str]:
    """Yield a remark for each function of averages that leaves points without a value or an error bar."""
    for name in map(short_name, s.derived):
        values, errors = data[name], data[f"{name}_error"]
        if count := int(values.isnull().sum()):
            yield f"{name} is left out at {_points(count)}, where it has no finite value."
        if s.samples > 1 and (count := int((values.notnull() & errors.isnull()).sum())):
            yield f"{name} has no error bar at {_points(count)}, where its value rests on one sample."


def _points(count: int) -> str:
    return f"{count} {plural('point', count)}"
