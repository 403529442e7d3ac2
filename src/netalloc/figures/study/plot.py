"""A study's panels: one for each quantity shown and each value of the lists that are not curves."""

import math
from pathlib import Path

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from netalloc.config.fields import listed
from netalloc.figures.study import CURVES, GRAPHS, Case, Quantity, Settings
from netalloc.figures.style import (
    FORMULA,
    RECURSION,
    RULES,
    SYMBOLS,
    Look,
    hold_limits,
    key,
    legend,
    line,
    panel_grid,
    points,
    series,
    value,
)
from netalloc.palette import LINK_COLORS
from netalloc.text import plural

# The variable and the label of each quantity.
QUANTITIES = {
    "energy": ("energy", "$E/N$"),
    "link_fraction": ("link_fraction", "fraction of links"),
    "node_fraction": ("node_fraction", "fraction of nodes"),
    "shortage": ("mean_shortage", r"$\langle\xi\rangle$"),
    "balanced_fraction": ("balanced_fraction", r"$f_\mathrm{bal}$"),
    "largest_cluster": ("largest_cluster", "largest cluster"),
    "potential_distribution": ("potential_density", r"$P(\mu)$, for $\mu<0$"),
    "current_distribution": ("current_density", "$P(|y|)$, for $0<|y|<W$"),
    "profile": ("profile", r"mean $\mu$"),
    "shortage_profile": ("shortage_profile", r"mean $\xi$"),
    "shortage_slope": ("shortage_slope", r"$-d\xi/d\Lambda$, over $|\Lambda-\langle\Lambda\rangle|<1$"),
}
PARTS = {
    "link_fraction": ("link_state", LINK_COLORS),
    "node_fraction": ("node_kind", {"surplus": "C2", "used_up": "C3", "short": "C4"}),
}
WORDS = {
    "barabasi_albert": "Barabási–Albert",
    "erdos_renyi": "Erdős–Rényi",
    "scale_free": "scale-free",
    "gaussian": "Gaussian",
    "newton": "Newton",
}


def _label(name: str, given: object) -> str:
    if name in SYMBOLS:
        return value(name, float(str(given)))
    if name == "bandwidth_rule":
        return RULES[str(given)]
    return WORDS.get(str(given), Path(str(given)).name.replace("_", " ").replace("$", r"\$"))


def _title(s: Settings) -> str:
    defaults = {"bandwidth": 1 if s.total_bandwidth is None else None}
    for graph in listed(s.graph):
        defaults = GRAPHS.get(graph, {}) | defaults  # type: ignore[assignment]
    fixed = {
        key: defaults.get(key) if getattr(s, key) is None else getattr(s, key)
        for key in (*Case._fields, "bandwidth", "total_bandwidth")
    }
    parts = []
    for name, given in fixed.items():
        if given is not None and name not in s.lists and given != "newton":
            takers = [graph for graph in listed(s.graph) if name in GRAPHS.get(graph, {})]
            # A key of some graphs only says which, and so does a default that differs among them.
            values = {graph: getattr(s, name) or GRAPHS[graph][name] for graph in takers}
            if takers and (len(takers) < len(listed(s.graph)) or len({*values.values()}) > 1):
                parts += [f"{_label(name, v)} ({_label('graph', graph)})" for graph, v in values.items()]
            else:
                parts.append(_label(name, given))
    return ",  ".join([*parts, f"{s.samples} {plural('sample', s.samples)}"])


def _against_key(ax: Axes, curve: xr.Dataset, name: str, across: str | None, look: Look) -> None:
    """Words, or an infinite value, stand at even steps."""
    values = curve[across].values if across else np.array([""])
    if not across:
        curve = curve.expand_dims("only")
    numeric = values.dtype.kind in "if" and np.isfinite(values).all()
    x = values if numeric else np.arange(len(values))
    points(ax, x, curve, name, **look)
    theory = RECURSION if numeric and len(x) > 1 else {"linestyle": "", "marker": "_", "markersize": 14}
    line(ax, x, curve, f"{name}_recursion", color=look["color"], **theory)
    if not numeric:
        ax.set_xticks(x, [_label(across, v) if across else "" for v in values])
        ax.set_xlim(-0.5, len(x) - 0.5)
    elif across:
        ax.set(xlabel=f"${SYMBOLS[across]}$", xscale="log" if x[0] > 0 and x[-1] >= 100 * x[0] else "linear")


def _own_axis(ax: Axes, curve: xr.Dataset, quantity: Quantity, look: Look) -> None:
    name = QUANTITIES[quantity][0]
    x, label = {
        "potential_distribution": (curve.potential, r"$\mu$"),
        "current_distribution": (curve.current, "$|y|$"),
        "profile": (curve.capacity_offset, r"$\Lambda-\langle\Lambda\rangle$"),
    }[quantity.removeprefix("shortage_")]
    points(ax, x, curve, name, **look, markersize=2.5)
    line(ax, x, curve, f"{name}_recursion", color=look["color"], **RECURSION)
    ax.set_xlabel(label)


def _curve_look(s: Settings, curves: str | None, k: int) -> Look:
    """Colours that stand for link states or kinds of node are not used for curves as well."""
    # Panels whose curves stand for different keys share one legend, so each key goes on with new looks.
    keys = [key for key in dict.fromkeys(key for _, key, _ in s.panels()) if key]
    k += sum(len(s.lists[key]) for key in keys[: keys.index(curves)]) if curves else 0
    taken = {"C0", "C1"} if "link_fraction" in s.show else set()
    if "node_fraction" in s.show:
        taken |= set(PARTS["node_fraction"][1].values())
    free = ["k", *(f"C{n}" for n in range(6) if f"C{n}" not in taken)]
    return series(k) | {"color": free[k % len(free)]} if taken else series(k)


def _panel(ax: Axes, data: xr.Dataset, s: Settings, quantity: Quantity, curves: str | None) -> list[Line2D]:
    """Returns the entries of its legend."""
    (name, label), keys = QUANTITIES[quantity], []
    dim, parts = PARTS.get(quantity, ("", {}))
    each = [data.isel({curves: k}) for k in range(data.sizes[curves])] if curves else [data]
    for k, curve in enumerate(each):
        look = series(k) | {"color": "k"} if parts else _curve_look(s, curves, k)
        if curves:
            keys.append(key(_label(curves, curve[curves].item()), **look))
        if quantity in CURVES:
            _own_axis(ax, curve, quantity, look)
        for part, color in parts.items():
            _against_key(ax, curve.sel({dim: part}), name, s.across, look | {"color": color})
        if not parts and quantity not in CURVES:
            _against_key(ax, curve, name, s.across, look)
    ax.set_ylabel(label)
    if quantity == "shortage_slope" and (data[name] > 0).all():
        ax.set_yscale("log")
    if quantity.endswith("profile") and f"line_{name}" in data:
        hold_limits(ax)
        for k, curve in enumerate(each):
            ax.plot(
                data.line_capacity_offset,
                curve[f"line_{name}"],
                color=_curve_look(s, curves, k)["color"],
                **FORMULA,
            )
        keys.append(key(r"$c=\infty$", **FORMULA))
    if quantity == "balanced_fraction" and s.across == "total_bandwidth" and "critical_bandwidth" in data:
        ax.plot(data.line_total_bandwidth, data.line_balanced_fraction, color="k", zorder=1, **FORMULA)
        ax.axvline(float(data.critical_bandwidth), color="0.4", linestyle=":")
        keys += [key("Eq. 68", **FORMULA), key(r"$\sqrt{\pi/2}$", color="0.4", linestyle=":")]
    if f"{name}_recursion" in data:
        keys.append(key("Eq. 13", **RECURSION))
    return keys + [key(part.replace("_", " "), color=color, linewidth=3) for part, color in parts.items()]


def draw(data: xr.Dataset, s: Settings) -> Figure:
    panels = list(s.panels())
    columns = min(len(panels), 2 if len(panels) <= 4 else 3)
    rows = math.ceil(len(panels) / columns)
    figure, axes = panel_grid(0.14 + rows * (0.42, 0.36, 0.28)[columns - 1], _title(s), len(panels), columns)
    keys: dict[tuple[str, str], Line2D] = {}
    for ax, (quantity, curves, fixed) in zip(axes, panels, strict=True):
        for entry in _panel(ax, data.sel(fixed), s, quantity, curves):
            keys.setdefault((str(entry.get_label()), str(entry.get_marker())), entry)
        ax.set_title(", ".join(_label(name, given) for name, given in fixed.items()))
    if keys:
        legend(figure, list(keys.values()))
    return figure
