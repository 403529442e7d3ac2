"""Fig. 3: P(Λ | n_sat)."""

from typing import Any

import xarray as xr
from matplotlib.figure import Figure

from netalloc.paper.plots.style import key, legend, new_figure, points, series, setting


def draw(data: xr.Dataset, s: Any) -> Figure:
    figure = new_figure(
        0.55, setting(s, "nodes", "connectivity", "resistance", "bandwidth", "mean_capacity", "samples")
    )
    ax, keys = figure.subplots(), []
    for n in data.n_saturated.values:
        group = data.sel(n_saturated=n)
        points(ax, data.capacity, group, "density", **series(n), linestyle="-", linewidth=0.6, markersize=3)
        share = f"{100 * float(group.class_fraction):.3g} %" if group.class_fraction > 0 else "no nodes"
        keys.append(key(rf"$n_\mathrm{{sat}}={n}$ ({share})", **series(n)))
    ax.set(xlabel=r"$\Lambda$", ylabel=r"$P(\Lambda\,|\,n_\mathrm{sat})$", ylim=(0, None))
    ax.margins(x=0)
    legend(figure, keys, columns=5)
    return figure
