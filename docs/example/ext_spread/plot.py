"""The picture of `ext_spread`."""

import xarray as xr
from matplotlib.figure import Figure
from netalloc.figures.ext_spread import Settings

from netalloc.figures.style import new_figure, points, series, setting


def draw(data: xr.Dataset, s: Settings) -> Figure:
    """Draw the standard deviation of the potentials against the resistance, with error bars."""
    figure = new_figure(0.5, setting(s, "nodes", "connectivity", "samples"))
    ax = figure.subplots()
    points(ax, data.resistance, data, "spread", **series(0))
    ax.set(xlabel="$R$", ylabel=r"$\sigma_\mu$", xscale="log")
    return figure
