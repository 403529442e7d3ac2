"""The solvers' error against work, and their work against c/R."""

from itertools import cycle

import xarray as xr
from matplotlib.figure import Figure

from netalloc.figures.ext_convergence import Settings
from netalloc.figures.style import key, legend, new_figure, points, series, setting, value

METHODS = {"newton": "Newton–CG", "price": "price iteration", "message_passing": "message passing"}
DASHES = "-", "--", ":", "-."


def draw(data: xr.Dataset, s: Settings) -> Figure:
    figure = new_figure(0.48, setting(s, "nodes", "bandwidth", "mean_capacity") + ",  quadratic costs")
    left, right = figure.subplots(1, 2)
    for k, method in enumerate(METHODS):
        one = data.sel({"method": method})
        left.plot(one.passes, one.residual, **series(k), linewidth=0.7, markersize=3)
        for c, dashes in zip(s.connectivity, cycle(DASHES)):
            curve = one.sel(connectivity=c)
            points(right, curve.stiffness, curve, "work", **series(k), linestyle=dashes, linewidth=0.8)
    left.set(
        xlabel="passes over the links",
        ylabel="error bound",
        yscale="log" if data.residual.any() else "linear",
    )
    left.set_title(
        f"{value('connectivity', s.connectivity[0])}, {value('resistance', data.trace_resistance)}"
    )
    right.set(xlabel="$c/R$", ylabel="passes to reach the tolerance", xscale="log", yscale="log")
    styles = zip(s.connectivity, cycle(DASHES))
    right.legend(
        handles=[key(value("connectivity", c), linestyle=dashes) for c, dashes in styles], loc="best"
    )
    legend(figure, [key(label, **series(k)) for k, label in enumerate(METHODS.values())])
    return figure
