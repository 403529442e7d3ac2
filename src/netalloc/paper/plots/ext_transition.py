"""The simulated fraction of balanced nodes against the total bandwidth."""

from typing import Any

import xarray as xr
from matplotlib.figure import Figure

from netalloc.paper.plots.style import key, legend, new_figure, points, series, series_keys, setting


def draw(data: xr.Dataset, s: Any) -> Figure:
    figure = new_figure(0.55, setting(s, "nodes", "resistance", "mean_capacity", "samples"))
    ax, keys = figure.subplots(), series_keys("connectivity", s.connectivity)
    for k, c in enumerate(s.connectivity):
        points(
            ax,
            data.total_bandwidth,
            data.sel(connectivity=c),
            "balanced_fraction",
            **series(k),
            markersize=4.5,
        )
    if "critical_bandwidth" in data:
        ax.plot(data.line_total_bandwidth, data.line_balanced_fraction, "k", zorder=1)
        ax.axvline(float(data.critical_bandwidth), color="0.4", linestyle=":")
        keys += [key("Eq. 68"), key(r"$\sqrt{\pi/2}$", color="0.4", linestyle=":")]
    ax.set(xlabel=r"$\tilde W$", ylabel=r"$f_\mathrm{bal}$", ylim=(-0.03, 1.03))
    legend(figure, keys)
    return figure
