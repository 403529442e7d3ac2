"""Energy and link fractions of real networks and their rewirings, a column for each network."""

from typing import Any

import xarray as xr
from matplotlib.figure import Figure

from netalloc.paper.plots.style import key, legend, new_figure, points, series, setting

WIRINGS: dict[str, dict[str, Any]] = {
    "real": {"linestyle": "-", "linewidth": 0.7, "markersize": 3},
    "rewired": {"linestyle": "--", "linewidth": 0.7, "markersize": 3, "markerfacecolor": "white"},
}


def draw(data: xr.Dataset, s: Any) -> Figure:
    figure = new_figure(0.62, setting(s, "resistance", "mean_capacity", "samples"))
    if "network" not in data.sizes:
        return figure
    axes = figure.subplots(2, data.sizes["network"], sharex=True, sharey="row", squeeze=False)
    for (energy, links), name in zip(axes.T, data.network.values, strict=True):
        for wiring, look in reversed(WIRINGS.items()):
            one = data.sel(network=name, wiring=wiring)
            points(energy, data.bandwidth, one, "energy", color="k", marker="o", **look)
            for k in range(3):
                points(links, data.bandwidth, one.isel(link_state=k), "link_fraction", **series(k), **look)
        short = name if len(name) <= 22 else f"…{name[-21:]}"
        energy.set_title(f"{short}\n{int(one.n_nodes)} nodes, {int(one.n_links)} links", parse_math=False)
        links.set_xlabel("$W$")
    axes[0, 0].set(ylabel="$E/N$", ylim=(0, None))
    axes[1, 0].set_ylabel("fraction of links")
    keys = [key(wiring, marker="o", **look) for wiring, look in WIRINGS.items()]
    legend(figure, keys + [key(state, **series(k)) for k, state in enumerate(data.link_state.values)])
    return figure
