"""What a study's picture does not show, or shows otherwise than one would think."""

from collections.abc import Iterator

import numpy as np
import xarray as xr

from netalloc.figures.study.names import in_words, is_own, quantity_named
from netalloc.figures.study.physics import our_graph
from netalloc.figures.study.settings import Settings
from netalloc.measurements.run import Costs
from netalloc.measurements.simulation import why_no_recursion
from netalloc.util.text import listed_in_words, plural

OWN_GRAPH = "it needs a random graph of uncorrelated degrees, and a function's graph may be any other"


def of_study(s: Settings, costs: Costs, main: xr.Dataset, data: xr.Dataset) -> Iterator[str]:
    if s.recursion:
        yield from _on_the_recursion(s, costs)
    yield from _on_own_capacities(s, main)
    if s.yscale == "log":
        shown = (data[each.variable] for each in s.quantities if not s.is_mapped(each))
        if hidden := sum(int((values <= 0).sum()) for values in shown):
            yield f"The logarithmic axis cannot show {hidden} {plural('point', hidden)} at or below 0."


def _on_the_recursion(s: Settings, costs: Costs) -> Iterator[str]:
    """One remark for each reason, which names the graphs unless it holds for all cases."""
    graphs: dict[str, list[str]] = {}
    for case in s.cases() if any(quantity.by_recursion for quantity in s.quantities) else []:
        uneven = s.total_bandwidth is not None and case.bandwidth_rule == "link_degrees"
        ours = our_graph(case.graph)
        law = ours.made(case.offered(costs), case.parameters).degree_law() if ours else None
        reason = why_no_recursion(law is not None, uneven, case.resistance)
        graphs.setdefault(OWN_GRAPH if is_own(case.graph) and not ours else reason, []).append(case.graph)
    has_cases, drawn = bool(graphs), graphs.pop("", [])
    for reason, names in graphs.items():
        which = ", ".join(dict.fromkeys(map(in_words, names)))
        scope = "" if not drawn else " for some cases" if {*names} & {*drawn} else f" for {which}"
        yield f"Eq. 13 is left out{scope}: {reason}."
    own = [quantity_named(name).label for name in s.show if is_own(name)]
    if own and (drawn or not has_cases):
        yield f"Eq. 13 is left out for {listed_in_words(own)}: it gives single nodes, and no solved network."


def _on_own_capacities(s: Settings, main: xr.Dataset) -> Iterator[str]:
    """A function must return Λ − ⟨Λ⟩. If its mean is plainly not 0, the picture names a wrong ⟨Λ⟩."""
    off: dict[str, float] = {}
    for case, means in zip(s.cases(), main.sample_capacity.values, strict=True):
        offsets = means.reshape(len(means), -1)[:, 0] - case.mean_capacity
        if is_own(case.capacity_law) and len(offsets) >= 5:
            error = np.std(offsets, ddof=1) / np.sqrt(len(offsets))
            if abs(offsets.mean()) > 10 * error + 1e-9:
                off.setdefault(case.capacity_law, offsets.mean())
    for name, offset in off.items():
        yield f"The values of {in_words(name)} have a mean of {offset:.2g}, not 0, which adds to ⟨Λ⟩."
