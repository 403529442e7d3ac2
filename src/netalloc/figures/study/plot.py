"""A study's panels: one for each quantity shown and each value of the lists that are not curves."""

import math
from itertools import combinations

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from netalloc.figures.study.lettering import Places, label, title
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
    looks,
    panel_grid,
    points,
    shade,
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
        points(ax, x, curve, name, **look)
        has_formula = _has_values(curve, f"line_{name}")
    else:
        if s.across and curve[s.across].dtype.kind in "if":
            curve = curve.sortby(s.across)
        places = Places.of(curve, s.across, s.xscale)
        curve = curve if s.across else curve.expand_dims("only")
        x, is_line = places.positions, places.is_numeric
        points(ax, x, curve, name, **look)
        places.mark(ax.xaxis)
        has_formula = _has_eq_68(curve, s, name)
    theory = RECURSION if is_line else {"linestyle": "", "marker": "_", "markersize": 14}
    line(ax, x, curve, f"{name}_recursion", color=look["color"], **theory)
    is_joined = is_line and not has_formula and not _has_values(curve, f"{name}_recursion")
    if is_joined:
        line(ax, x, curve, name, color=look["color"], **GUIDE)
    return is_joined


def _looks(s: Settings, curves: str | None) -> list[Look]:
    """Colours that stand for link states or kinds of node are not used for curves as well."""
    # Panels whose curves stand for different keys share one legend, so each key goes on with new looks.
    keys = [*dict.fromkeys(panel.curves for panel in s.panels())]
    counts = [len(s.lists[key]) if key else 1 for key in keys]
    taken = [color for each in s.quantities if each.parts for color in each.parts[1].values()]
    start = sum(counts[: keys.index(curves)])
    return looks(sum(counts), taken, ["black"] if taken else [])[start : start + counts[keys.index(curves)]]


def _coincide(values: xr.DataArray, curves: str | None) -> bool:
    """Whether the points of one curve would hide those of another."""
    rows = values.transpose(curves, ...).values if curves else np.empty(0)
    near = 0.02 * float(values.max() - values.min())
    return any(not (abs(one - other) > near).any() for one, other in combinations(rows, 2))


def _panel(ax: Axes, data: xr.Dataset, s: Settings, panel: Panel) -> list[Line2D]:
    """Returns the entries of its legend."""
    quantity, curves, keys, joined = panel.quantity, panel.curves, [], []
    name, (dim, parts) = quantity.variable, quantity.parts or ("", {})
    each = [data.isel({curves: k}) for k in range(data.sizes[curves])] if curves else [data]
    palette, steps = _looks(s, curves), np.linspace(0, 1, len(each))
    are_nested = _coincide(data[name], curves)
    for curve, look, step in zip(each, palette, steps, strict=True):
        if curves:
            keys.append(key(label(curves, curve[curves].item()), **look))
        look = look | {"markersize": 2.5 if quantity.axis else 3.5}
        if are_nested and step:  # each around the one before
            look |= {"markersize": look["markersize"] + 3.5 * step, "markerfacecolor": "none"}
        for part, color in parts.items():  # the colour is the part's, so a curve is known by its marker
            shaded = shade(color, 0.8 * step - 0.4 if len(each) > 1 else 0)
            joined.append(_curve(ax, curve.sel({dim: part}), s, quantity, look | {"color": shaded}))
        if not parts:
            joined.append(_curve(ax, curve, s, quantity, look))
    ax.set_ylabel(quantity.label)
    _scale_values(ax, data[name], s)
    if quantity.axis and f"line_{name}" in data:
        hold_limits(ax)
        for curve, look in reversed([*zip(each, palette, strict=True)]):
            ax.plot(data.line_capacity_offset, curve[f"line_{name}"], color=look["color"], **FORMULA)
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
    height = rows * ((0.55, 0.36) if s.y else (0.3, 0.27, 0.26))[columns - 1]
    figure, axes = panel_grid((0.06 if s.y else 0.1) + height, title(s), len(shown), columns)
    keys: dict[str, Line2D] = {}
    for ax, (panel, variable) in zip(axes, shown, strict=True):
        headings = [label(name, s.lists[name][place]) for name, place in panel.fixed.items()]
        if s.is_mapped(panel.quantity):
            draw_map(ax, data, s, panel, variable)
            headings += [panel.part.replace("_", " ")] if panel.part else []
            headings += ["Eq. 13"] if variable != panel.quantity.variable else []
        else:
            for entry in _panel(ax, data.isel(panel.fixed), s, panel):
                keys.setdefault(str(entry.get_label()), entry)
        ax.set_title(", ".join(headings))
    if keys:
        legend(figure, list(keys.values()))
    return figure
