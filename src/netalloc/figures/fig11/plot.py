"""Fig. 11: nodes' (Λ, μ) in a scale-free and a regular network."""

import xarray as xr
from matplotlib.figure import Figure

from netalloc.figures.fig11 import Settings
from netalloc.figures.style import (
    FORMULA,
    RECURSION,
    RULES,
    Look,
    cloud,
    hold_limits,
    key,
    legend,
    line,
    new_figure,
    setting,
    shade,
)

OWN: Look = {"linestyle": ":", "linewidth": 1.0}


def draw(data: xr.Dataset, s: Settings) -> Figure:
    title = setting(s, "nodes", "resistance", "total_bandwidth", "mean_capacity")
    law = rf"$P(c_i)\sim c_i^{{-{s.exponent:g}}}$ for $c_i\geq{s.min_degree}$"
    figure = new_figure(0.52, f"{title},  {law},  {RULES[s.bandwidth_rule]}")
    left, right = figure.subplots(1, 2)
    groups = (left, "scale_free_high", "C0"), (right, "regular", "C1"), (right, "scale_free_low", "C0")
    for ax, group, color in groups:
        cloud(ax, data.sel(group=group), color, size=2.4, darkest=0.15)
    for ax, group, color in groups:
        one, dark = data.sel(group=group), shade(color, -0.45)
        hold_limits(ax)
        inner = one.where(abs(data.capacity_offset) < 3.25)
        line(ax, s.mean_capacity + data.capacity_offset, inner, "profile_recursion", color=dark, **RECURSION)
        if group != "regular":  # in (b) both networks have the same line
            shared = "k" if ax is right else dark
            line(ax, data.get("capacity", []), one, "potential_theory", color=shared, **FORMULA)
            line(ax, data.get("capacity", []), one, "own_bandwidth_potential", color=shared, **OWN)
    left.set_title(f"$c_i={s.hub_degree}$")
    right.set_title(f"$c_i={s.connectivity}$")
    keys = [
        key("scale-free", marker="o", color="C0"),
        key(f"regular, $c={s.connectivity}$", marker="o", color="C1"),
    ]
    for name, label, look in (
        ("profile_recursion", "mean by Eq. 13", RECURSION),
        ("potential_theory", "Eqs. 70–72 with $c=c_i$", FORMULA),
        ("own_bandwidth_potential", r"the same with $\tilde W=c_iW$", OWN),
    ):
        if name in data:
            keys.append(key(label, **look))
    legend(figure, keys)
    return figure
