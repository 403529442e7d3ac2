"""The spread of Fig. 11(b) against minimum degree, a panel for each bandwidth rule."""

import xarray as xr
from matplotlib.figure import Figure

from netalloc.figures.ext_hubs import Settings
from netalloc.figures.style import RULES, key, legend, new_figure, points, series, setting

KINDS = {"scale_free": "scale-free", "hub_free": "no hubs, same mean degree"}


def draw(data: xr.Dataset, s: Settings) -> Figure:
    figure = new_figure(
        0.45, setting(s, "nodes", "resistance", "total_bandwidth", "mean_capacity", "samples")
    )
    axes = figure.subplots(1, len(s.bandwidth_rule), sharey=True, squeeze=False)[0]
    for ax, rule in zip(axes, s.bandwidth_rule, strict=True):
        for k, kind in enumerate(KINDS):
            curve = data.sel(kind=kind, bandwidth_rule=rule)
            points(ax, data.min_degree, curve, "whole_spread", **series(k), markersize=4.5, capsize=4)
        ax.axhline(float(data.regular_whole_spread), color="k", linestyle="--", linewidth=0.9)
        ax.set(xlabel=r"$c_\mathrm{min}$", title=RULES[rule], xticks=s.min_degree)
        ax.set_xlim(s.min_degree[0] - 0.5, s.min_degree[-1] + 0.5)
    axes[0].set(ylabel=rf"spread of $\mu$, all nodes of $c_i={s.connectivity}$", ylim=(0, None))
    keys = [key(label, **series(k)) for k, label in enumerate(KINDS.values())]
    legend(figure, [*keys, key(f"regular, $c={s.connectivity}$", linestyle="--")])
    return figure
