"""The solvers' error against work, and their work against c/R."""

import xarray as xr
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from netalloc.figures.ext_convergence import Settings
from netalloc.figures.keys import grouped_legend
from netalloc.figures.style import Look, dashes, key, log_axis, panel_row, points, series, setting, value

METHODS = {"newton": "Newton–CG", "price": "price iteration", "message_passing": "backward messages"}
DAMPED: Look = {"markerfacecolor": "white", "linestyle": "--"}
INDEPENDENT: Look = {"color": "k", "marker": "v"}
# The two that panel (c) shares with the others keep their looks and names.
SCHEMES: dict[str, tuple[str, Look]] = {
    "price": ("", series(1)),
    "backward": ("", series(2)),
    "forward": ("forward messages", series(3)),
    "backward_damped": ("backward, damped", series(2) | DAMPED),
    "independent": ("independent $y$", INDEPENDENT),
    "independent_damped": ("independent, damped", INDEPENDENT | DAMPED),
}


def _schemes(ax: Axes, data: xr.Dataset) -> list[Line2D]:
    keys = []
    for scheme, (label, own) in SCHEMES.items():
        curve = data.sel(scheme=scheme)
        look = {"linestyle": "-", "linewidth": 0.8} | own
        points(ax, data.bandwidth, curve.where(curve.converged == 1), "sweeps", **look)
        ax.plot(
            data.bandwidth, curve.sweeps.where(curve.converged < 1), "x", color=look["color"], markersize=5
        )
        keys += [key(label, **look)] if label else []
    ax.set(xlabel="$W$", ylabel="sweeps to converge")
    if (data.sweeps > 0).any():
        ax.set_yscale("log")
    if (data.bandwidth > 0).all():
        log_axis(ax.xaxis)
    return keys


def draw(data: xr.Dataset, s: Settings) -> Figure:
    has_schemes = "sweeps" in data  # not before netalloc 0.3.0
    figure, (left, right, *third) = panel_row(
        0.42, setting(s, "nodes") + ",  quadratic costs", 2 + has_schemes
    )
    for k, method in enumerate(METHODS):
        one = data.sel({"method": method})
        left.plot(one.passes, one.residual, **series(k), linewidth=0.7, markersize=2)
        for n, c in enumerate(s.connectivity):
            curve = one.sel(connectivity=c)
            points(right, curve.stiffness, curve, "work", **series(k), linestyle=dashes(n), linewidth=0.8)
    left.set(
        xlabel="passes over the links",
        ylabel="error bound",
        yscale="log" if data.residual.any() else "linear",
    )
    case = f"{value('connectivity', s.connectivity[0])}, {value('resistance', data.trace_resistance)}"
    left.set_title(f"{case},\n{setting(s, 'bandwidth', 'mean_capacity')}")
    right.set(xlabel="$c/R$", ylabel="passes to converge", xscale="log")
    right.set(title=setting(s, "bandwidth", "mean_capacity"), yscale="log" if data.work.any() else "linear")
    keys = [key(label, **series(k)) for k, label in enumerate(METHODS.values())]
    for ax in third:
        ax.set_title(f"{case},\n{value('mean_capacity', s.scheme_mean_capacity)}")
        keys += _schemes(ax, data)
    lines = [
        key(f"{value('connectivity', c)} in (b)", linestyle=dashes(n)) for n, c in enumerate(s.connectivity)
    ]
    grouped_legend(figure, keys, lines)
    return figure
