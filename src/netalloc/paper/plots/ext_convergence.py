"""The solvers' error against work, and their work against c/R."""

from typing import Any

import xarray as xr
from matplotlib.figure import Figure

from netalloc.paper.plots.style import key, legend, new_figure, points, series, setting, value

METHODS = {"newton": "Newton–CG", "price": "price iteration", "message_passing": "message passing"}


def draw(data: xr.Dataset, s: Any) -> Figure:
    figure = new_figure(0.48, setting(s, "nodes", "bandwidth", "mean_capacity") + ",  quadratic costs")
    left, right = figure.subplots(1, 2)
    for k, method in enumerate(METHODS):
        one = data.sel({"method": method})
        left.plot(one.passes, one.residual, **series(k), linewidth=0.7, markersize=3)
        for c in s.connectivity:
            curve = one.sel(connectivity=c)
            points(right, curve.stiffness, curve, "work", **series(k), linestyle="-", linewidth=0.5)
    left.set(
        xlabel="passes over the links",
        ylabel="error bound",
        yscale="log" if data.residual.any() else "linear",
    )
    left.set_title(
        f"{value('connectivity', s.connectivity[0])}, {value('resistance', data.trace_resistance)}"
    )
    right.set(xlabel="$c/R$", ylabel="passes to reach the tolerance", xscale="log", yscale="log")
    right.set_title(f"a line for each of $c={', '.join(map(str, s.connectivity))}$")
    legend(figure, [key(label, **series(k)) for k, label in enumerate(METHODS.values())])
    return figure
