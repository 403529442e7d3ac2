"""A study's panels: one for each quantity shown and each value of the lists that are not curves."""

import math

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from netalloc.figures.study.labels import Places, label, title
from netalloc.figures.study.maps import draw_map
from netalloc.figures.study.settings import Panel, Settings
from netalloc.figures.style import (
    FORMULA,
    GUIDE,
    LIMIT,
    RECURSION,
    Look,
    hold_limits,
    key,
    legend,
    line,
    log_axis,
    panel_grid,
    points,
    series,
)
from netalloc.measurements.quantities import Quantity


def _has_values(curve: xr.Dataset, name: str) -> bool:
    return name in curve and bool(curve[name].notnull().any())


def _has_eq_68(data: xr.Dataset, s: Settings, name: str) -> bool:
    return name == "balanced_fraction" and s.across == "total_bandwidth" and "critical_bandwidth" in data


def _curve(ax: Axes, curve: xr.Dataset, s: Settings, quantity: Quantity, look: Look) -> bool:
    """Its points and its recursion. Returns whether the points are joined, for want of a theory."""
    name = quantity.variable
    if quantity.axis:
        x, is_line = curve[quantity.axis[0]].values, True
        ax.set_xlabel(quantity.axis[1])
        points(ax, x, curve, name, **look, markersize=2.5)
        has_formula = _has_values(curve, f"line_{name}")
    else:
        if s.across and curve[s.across].dtype.kind in "if":
            curve = curve.sortby(s.across)
        places = Places.of(curve, s.across, s.xscale)
        curve = curve if s.across else curve.expand_dims("only")
        x, is_line = places.positions, places.is_numeric and len(places.values) > 1
        points(ax, x, curve, name, **look)
        places.mark(ax.xaxis)
        has_formula = _has_eq_68(curve, s, name)
    theory = RECURSION if is_line else {"linestyle": "", "marker": "_", "markersize": 14}
    line(ax, x, curve, f"{name}_recursion", color=look["color"], **theory)
    is_joined = is_line and not has_formula and not _has_values(curve, f"{name}_recursion")
    if is_joined:
        line(ax, x, curve, name, color=look["color"], **GUIDE)
    return is_joined


def _curve_look(s: Settings, curves: str | None, k: int) -> Look:
    """Colours that stand for link states or kinds of node are not used for curves as well."""
    # Panels whose curves stand for different keys share one legend, so each key goes on with new looks.
    keys = [key for key in dict.fromkeys(panel.curves for panel in s.panels()) if key]
    k += sum(len(s.lists[key]) for key in keys[: keys.index(curves)]) if curves else 0
    taken = {"C0", "C1"} if "link_fraction" in s.show else set()
    if "node_fraction" in s.show:
        taken |= {"C2", "C3", "C4"}
    free = ["k", *(f"C{n}" for n in range(6) if f"C{n}" not in taken)]
    return series(k) | {"color": free[k % len(free)]} if taken else series(k)


def _panel(ax: Axes, data: xr.Dataset, s: Settings, panel: Panel) -> list[Line2D]:
    """Returns the entries of its legend."""
    quantity, curves, keys, joined = panel.quantity, panel.curves, [], []
    name, (dim, parts) = quantity.variable, quantity.parts or ("", {})
    each = [data.isel({curves: k}) for k in range(data.sizes[curves])] if curves else [data]
    for k, curve in enumerate(each):
        look = series(k) | {"color": "k"} if parts else _curve_look(s, curves, k)
        if curves:
            keys.append(key(label(curves, curve[curves].item()), **look))
        for part, color in parts.items():
            joined.append(_curve(ax, curve.sel({dim: part}), s, quantity, look | {"color": color}))
        if not parts:
            joined.append(_curve(ax, curve, s, quantity, look))
    ax.set_ylabel(quantity.label)
    _scale_values(ax, data[name], s)
    if quantity.axis and f"line_{name}" in data:
        hold_limits(ax)
        for k, curve in enumerate(each):
            color = _curve_look(s, curves, k)["color"]
            ax.plot(data.line_capacity_offset, curve[f"line_{name}"], color=color, **FORMULA)
        keys.append(key(r"$c=\infty$", **FORMULA))
    if _has_eq_68(data, s, name):
        ax.plot(data.line_total_bandwidth, data.line_balanced_fraction, color="k", zorder=1, **FORMULA)
        ax.axvline(float(data.critical_bandwidth), **LIMIT)
        keys += [key("Eq. 68", **FORMULA), key(r"$\sqrt{\pi/2}$", **LIMIT)]
    if f"{name}_recursion" in data:
        keys.append(key("Eq. 13", **RECURSION))
    if any(joined):
        keys.append(key("guide to the eye", **GUIDE))
    return keys + [key(part.replace("_", " "), color=color, linewidth=3) for part, color in parts.items()]


def _scale_values(ax: Axes, values: xr.DataArray, s: Settings) -> None:
    positive = values.values[values.values > 0]
    # Slopes fall by decades at the transition.
    is_wanted = s.yscale == "log" if s.yscale else values.name == "shortage_slope" and (values > 0).all()
    if is_wanted and positive.size:
        log_axis(ax.yaxis, np.max(positive) / np.min(positive))


def draw(data: xr.Dataset, s: Settings) -> Figure:
    # A map cannot hold its theory too, so that gets a map of its own.
    shown = [
        (panel, variable)
        for panel in s.panels()
        for variable in (panel.quantity.variable, f"{panel.quantity.variable}_recursion")
        if variable == panel.quantity.variable or (s.is_mapped(panel.quantity) and variable in data)
    ]
    columns = min(len(shown), 2 if len(shown) <= 4 or s.y else 3)
    rows = math.ceil(len(shown) / columns)
    height = rows * ((0.55, 0.36) if s.y else (0.42, 0.36, 0.28))[columns - 1]
    figure, axes = panel_grid((0.06 if s.y else 0.14) + height, title(s), len(shown), columns)
    keys: dict[tuple[str, str], Line2D] = {}
    for ax, (panel, variable) in zip(axes, shown, strict=True):
        headings = [label(name, s.lists[name][place]) for name, place in panel.fixed.items()]
        if s.is_mapped(panel.quantity):
            draw_map(ax, data, s, panel, variable)
            headings += [panel.part.replace("_", " ")] if panel.part else []
            headings += ["Eq. 13"] if variable != panel.quantity.variable else []
        else:
            for entry in _panel(ax, data.isel(panel.fixed), s, panel):
                keys.setdefault((str(entry.get_label()), str(entry.get_marker())), entry)
        ax.set_title(", ".join(headings))
    if keys:
        legend(figure, list(keys.values()))
    return figure
