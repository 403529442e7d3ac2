"""Fig. 4: the rescaled distribution of currents, a panel for each mean capacity, and the idle fraction."""

from typing import Any

import xarray as xr
from matplotlib.figure import Figure

from netalloc.paper.plots.style import (
    MEAN,
    key,
    legend,
    new_figure,
    points,
    series,
    series_keys,
    setting,
    value,
)


def draw(data: xr.Dataset, s: Any) -> Figure:
    rows = (len(s.mean_capacity) + 2) // 2
    figure = new_figure(0.1 + 0.34 * rows, setting(s, "nodes", "resistance", "bandwidth", "samples"))
    *panels, inset = (figure.add_subplot(rows, 2, k + 1) for k in range(len(s.mean_capacity) + 1))
    for ax, mean in zip(panels, s.mean_capacity, strict=True):
        panel = data.sel(mean_capacity=mean)
        for k, c in enumerate(s.connectivity):
            curve = panel.sel(connectivity=c)
            points(ax, curve.rescaled_current, curve, "density", **series(k), markersize=2.5)
        reach = data.rescaled_current.where(panel.density > 0.003 * panel.density.max()).max().fillna(1)
        title = value("mean_capacity", mean)
        if "line_density" in data:
            ax.plot(data.line_current, panel.line_density, "k", zorder=3, linewidth=0.9)
            title += ", Eq. 48" if mean < 0 else ", Eq. 38"
        ax.set(
            xlabel="$(c+R)|y|$",
            ylabel="$P[(c+R)y]/(c+R)$",
            title=title,
            xlim=(0, 1.05 * reach),
            ylim=(0, None),
        )
    for k, c in enumerate(s.connectivity):
        points(inset, data.inset_mean_capacity, data.sel(connectivity=c), "idle_fraction", **series(k))
    keys = series_keys("connectivity", s.connectivity)
    if "line_idle_fraction" in data:
        inset.plot(data.line_mean_capacity, data.line_idle_fraction, "k", linewidth=0.9)
        keys.append(key(r"$c\to\infty$"))
    inset.set(xlabel=f"${MEAN}$", ylabel="$P(y=0)$", title="idle links")
    legend(figure, keys)
    return figure
