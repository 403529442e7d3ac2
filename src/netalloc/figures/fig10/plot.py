"""The picture of Fig. 10: single nodes' (Λ, μ) at several resistances over Eqs. 70–72, and P(μ)."""

import xarray as xr
from matplotlib.figure import Figure

from netalloc.figures.fig10 import Settings
from netalloc.figures.page import is_narrow
from netalloc.figures.style import (
    FORMULA,
    RECURSION,
    cloud,
    hold_limits,
    key,
    legend,
    line,
    looks,
    new_figure,
    panel_row,
    points,
    series_keys,
    setting,
    shade,
)


def draw(data: xr.Dataset, s: Settings) -> Figure:
    """Draw Fig. 10: (a) clouds of nodes (Λ, μ), (b) their mean μ less Eqs. 70–72, and (c) P(μ)."""
    title = setting(s, "nodes", "connectivity", "total_bandwidth", "mean_capacity")
    title += f",  {data.sizes['point']} nodes shown for each $R$"
    if is_narrow():
        figure, (main, gap, inset) = panel_row(0.72, title, 3)
    else:
        figure = new_figure(0.6, title)
        main, gap, inset = figure.subplot_mosaic("ab;ac", width_ratios=[3, 2]).values()
    palette = looks(len(s.resistance))
    curves = [data.sel(resistance=r) for r in s.resistance]
    centres = s.mean_capacity + data.capacity_offset
    for k, curve in reversed(list(enumerate(curves))):
        cloud(main, curve, palette[k]["color"], size=2.2, darkest=0.2)
        points(
            inset,
            curve.potential - s.mean_capacity,
            curve.where(curve.density > 0),
            "density",
            **palette[k],
            markersize=2.5,
        )
    inset.set(xlabel=r"$\mu-\langle\Lambda\rangle$", ylabel=r"$P(\mu)$", yscale="log")
    hold_limits(main)
    hold_limits(inset)
    for k, curve in enumerate(curves):
        dark = shade(palette[k]["color"], -0.4)
        inner = curve.where(abs(data.capacity_offset) < 4)
        line(main, centres, inner, "profile_recursion", color=dark, **RECURSION)
        line(main, data.get("capacity", []), curve, "potential_theory", color=dark, **FORMULA)
        line(
            inset,
            curve.potential - s.mean_capacity,
            curve,
            "density_recursion",
            color=palette[k]["color"],
            **RECURSION,
        )
        line(
            inset,
            curve.get("line_potential", 0.0) - s.mean_capacity,
            curve,
            "line_density",
            color=dark,
            **FORMULA,
        )
        points(gap, centres, inner, "profile_gap", **palette[k], markersize=2.5)
        line(gap, centres, inner, "profile_gap_recursion", color=palette[k]["color"], **RECURSION)
    keys = series_keys("resistance", s.resistance)
    if "density_recursion" in data:
        keys.append(key("Eq. 13", **RECURSION))
    if "line_density" in data:
        gap.axhline(0, color="k", **FORMULA)
        keys.append(key(s.formula_range.marked("Eqs. 70–72"), **FORMULA))
    gap.set(
        xlabel=r"$\Lambda$", ylabel=r"mean $\mu$ less Eqs. 70–72" if "line_density" in data else r"mean $\mu$"
    )
    legend(figure, keys)
    return figure
