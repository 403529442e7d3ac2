"""How a study's keys and values are written in its picture."""

from typing import NamedTuple

import numpy as np
import xarray as xr
from matplotlib.axis import Axis

from netalloc.config.fields import listed
from netalloc.config.values import written
from netalloc.figures.study.names import GIVEN_NETWORK, ensemble_in, in_words, is_own
from netalloc.figures.study.physics import OWN_NODES, our_graph
from netalloc.figures.study.settings import CASE_KEYS, GRAPH_KEYS, Scale, Settings
from netalloc.figures.style import RULES, SYMBOLS, log_axis, value
from netalloc.figures.untangle import NAMED_TICKS
from netalloc.util.arrays import Array
from netalloc.util.text import plural

WIDE_RANGE = 100  # a list whose ends differ by this factor has a logarithmic axis, unless told otherwise


def _plain(text: str) -> str:
    return text.replace("_", " ").replace("$", r"\$")


def label(name: str, given: object) -> str:
    """Of one value of a key or of a parameter."""
    if name in SYMBOLS:
        return value(name, float(str(given)))
    if name == "bandwidth_rule":
        return RULES[str(given)]
    if name not in CASE_KEYS:
        return _plain(f"{name} = {written(given)}")
    keys = whole[1] if (whole := ensemble_in(str(given))) else {}
    return ", ".join([_plain(in_words(str(given))), *(label(*each) for each in keys.items())])


def _defaults(graph: str) -> dict[str, object]:
    if ours := our_graph(graph):
        return {key: value for key, value in ours.arguments.defaults.items() if key in GRAPH_KEYS}
    return {"nodes": OWN_NODES} if is_own(graph) and not graph.startswith(GIVEN_NETWORK) else {}


def title(s: Settings) -> str:
    """All that is held fixed."""
    fixed = s.values | ({"bandwidth": 1} if s.bandwidth is None and s.total_bandwidth is None else {})
    graphs, parts = {graph: _defaults(graph) for graph in listed(s.graph)}, []
    for name, given in fixed.items():
        if name in s.lists or (name, given) == ("method", "newton"):
            continue
        values = {graph: given or keys[name] for graph, keys in graphs.items() if name in keys}
        values = {graph: each for graph, each in values.items() if isinstance(each, int | float)}
        # A key of some graphs only says which, and so does a default that differs among them.
        if values and (len(values) < len(graphs) or len({*values.values()}) > 1):
            parts += [f"{label(name, each)} ({label('graph', graph)})" for graph, each in values.items()]
        elif values or given is not None:
            parts.append(label(name, next(iter(values.values()), given)))
    return ",  ".join([*parts, f"{s.samples} {plural('sample', s.samples)}"])


class Places(NamedTuple):
    """Of a list's values along an axis. Words, an infinite value or a single one stand at even steps."""

    name: str | None
    values: Array
    is_numeric: bool
    is_log: bool

    @classmethod
    def of(cls, data: xr.Dataset, name: str | None, scale: Scale | None) -> "Places":
        values = data[name].values if name else np.array([""])
        is_numeric = values.dtype.kind in "if" and bool(np.isfinite(values).all()) and len(values) > 1
        is_wide = is_numeric and values.max() >= WIDE_RANGE * values.min() > 0
        return cls(name, values, is_numeric, is_numeric and (scale == "log" or (is_wide and not scale)))

    @property
    def positions(self) -> Array:
        return self.values if self.is_numeric else np.arange(len(self.values))

    def mark(self, axis: Axis) -> None:
        if not self.is_numeric or not self.name:
            axis.set_ticks(self.positions, [label(self.name, v) if self.name else "" for v in self.values])
            axis.set_gid(NAMED_TICKS)
            axis.set_view_interval(-0.5, len(self.values) - 0.5, ignore=True)
            return
        axis.set_label_text(f"${SYMBOLS[self.name]}$" if self.name in SYMBOLS else _plain(self.name))
        if self.is_log:
            log_axis(axis, self.values.max() / self.values.min())
