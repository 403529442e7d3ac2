"""Fig. 1 under each kind of cost, with the kinds of node."""

from typing import Any

import xarray as xr
from matplotlib.figure import Figure

from netalloc.paper.plots.style import key, legend, new_figure, points, series, setting


def _curve(ax: Any, data: xr.Dataset, name: str, look: dict[str, Any]) -> None:
    points(ax, data.bandwidth, data, name, **look, markersize=3)
    if f"{name}_theory" in data:
        points(ax, data.bandwidth, data, f"{name}_theory", color=look["color"], linestyle="-", linewidth=0.8)


def draw(data: xr.Dataset, s: Any) -> Figure:
    figure = new_figure(0.85, setting(s, "nodes", "connectivity", "resistance", "mean_capacity", "samples"))
    axes = figure.subplots(3, 3, sharex=True, sharey="row")
    titles = ["quadratic", f"friction, $a={s.friction:g}$", f"anharmonic, $u={s.anharmonicity:g}$"]
    for (energy, links, nodes), costs, title in zip(axes.T, data.costs.values, titles, strict=True):
        one = data.sel(costs=costs)
        _curve(energy, one, "energy", {"color": "k", "marker": "o"})
        for k in range(3):
            _curve(links, one.isel(link_state=k), "link_fraction", series(k))
            _curve(nodes, one.isel(node_kind=k), "node_fraction", series(k + 3))
        energy.set_title(title)
        nodes.set_xlabel("$W$")
    for ax, label in zip(axes[:, 0], ("$E/N$", "fraction of links", "fraction of nodes"), strict=True):
        ax.set_ylabel(label)
    labels = [*data.link_state.values, r"surplus, $\mu=0$", r"used up, $\mu<0$, $\xi=0$", r"short, $\xi>0$"]
    keys = [key(label, **series(k)) for k, label in enumerate(labels)]
    legend(figure, keys + [key("Eq. 13")] * ("energy_theory" in data), columns=7)
    return figure
