"""The picture of Fig. 6: the mean shortage, and the variance of the potentials against the size."""

import numpy as np
import xarray as xr
from matplotlib.figure import Figure

from netalloc.figures.fig06 import Settings
from netalloc.figures.keys import grouped_legend
from netalloc.figures.style import (
    FORMULA,
    MEAN,
    Look,
    key,
    line,
    looks,
    panel_row,
    points,
    setting,
    stretch_near_zero,
    value,
)

FINITE: Look = {"linestyle": ":", "linewidth": 1.0}
FLOOR: Look = {"linestyle": "-", "linewidth": 0.8}


def draw(data: xr.Dataset, s: Settings) -> Figure:
    """Draw Fig. 6: (a) the mean shortage against ⟨Λ⟩ and (b) the potentials' excess variance against N."""
    palette = looks(len(s.connectivity))
    figure, (main, inset) = panel_row(0.43, setting(s, "nodes", "resistance", "bandwidth", "samples"), 2)
    stretch_near_zero(main.xaxis, 0.1, s.mean_capacity)
    stretch_near_zero(main.yaxis, 0.004, data.mean_shortage)
    for k, c in enumerate(s.connectivity):
        points(main, data.mean_capacity, data.sel(connectivity=c), "mean_shortage", **palette[k])
    main.set(xlabel=f"${MEAN}$", ylabel="$m_A$")
    if main.get_yscale() != "linear":
        main.set(xlim=main.get_xlim(), ylim=(-0.002, main.get_ylim()[1]))
    elif data.mean_shortage.max() < 1e-9:  # no node is short
        main.set_ylim(-0.05, 1)
    if "line_mean_shortage" in data:
        main.plot(data.line_crowded_capacity, data.line_limit_shortage, color="k", zorder=1, **FORMULA)
    if "line_finite_shortage" in data:
        for k, c in enumerate(s.connectivity):
            finite = data.line_finite_shortage.sel(connectivity=c)
            main.plot(data.line_crowded_capacity, finite, color=palette[k]["color"], zorder=1, **FINITE)
    keys = []
    for k, c in enumerate(s.connectivity):
        curve, label = data.sel(connectivity=c), value("connectivity", c)
        points(inset, data.nodes, curve, "excess_variance", **palette[k])
        if "exponent" in data and np.isfinite(curve.exponent):
            inset.plot(data.nodes, curve.power_law, "-.", color=palette[k]["color"], linewidth=0.9)
            label += f", fit $N^{{{float(curve.exponent):.2f}}}$"
        line(inset, data.nodes, curve, "floor_law", color=palette[k]["color"], zorder=1, **FLOOR)
        keys.append(key(label, **palette[k]))
    if "floor_law" in data:
        keys.append(key("constant $+1/N$", **FLOOR))
    quantity = r"$\sigma_\mu^2-(1+c/R)^{-2}$" if "exponent" in data else r"$\sigma_\mu^2$"
    inset.set(xlabel="$N$", ylabel=quantity, xscale="log")
    inset.set_title(value("mean_capacity", s.inset_mean_capacity))
    if (data.excess_variance > 0).any():
        inset.set_yscale("log")
    if "line_finite_shortage" in data:
        keys.append(key(s.formula_range.marked("Eq. 34"), **FINITE))
    if "line_mean_shortage" in data:
        keys.append(key(s.formula_range.marked("Eq. 35"), **FORMULA))
    grouped_legend(figure, keys[: len(palette)], keys[len(palette) :])
    return figure
