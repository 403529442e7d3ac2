"""The picture of `ext_placement`: the energy and idle fraction under each way of placing the bandwidth."""

import xarray as xr
from matplotlib.figure import Figure

from netalloc.figures.ext_placement import Settings
from netalloc.figures.style import Look, key, legend, panel_table, points, series, setting

SCHEMES = {
    "uniform": "uniform",
    "optimal": "optimal",
    "degree": r"$W_{ij}\propto\sqrt{c_i c_j}$",
    "inverse_degree": r"$W_{ij}\propto 1/\sqrt{c_i c_j}$",
}
UNUSED: Look = series(1) | {"markerfacecolor": "none", "markersize": 7.5}


def draw(data: xr.Dataset, s: Settings) -> Figure:
    """Draw each placement's energy and idle fraction against the mean bandwidth, a column per network."""
    title = setting(s, "nodes", "resistance", "mean_capacity", "samples")
    figure, columns = panel_table(0.52, title, "mean $W$", ["$E/N$", "idle links"], 2)
    titles = {
        "regular": f"regular, $c={s.connectivity}$",
        "scale_free": rf"scale-free, $c_i\geq{s.min_degree}$",
    }
    for column, (kind, title) in zip(columns, titles.items(), strict=True):
        # On a regular graph, weighting by degree is uniform.
        schemes = ["uniform", "optimal"] if kind == "regular" else list(SCHEMES)
        for k, scheme in enumerate(schemes):
            for ax, name in zip(column, ("energy", "idle_fraction"), strict=True):
                curve = data.sel(kind=kind, scheme=scheme)
                points(ax, data.bandwidth, curve, name, **series(k), linestyle="-", linewidth=0.5)
        if "unused_fraction" in data:  # data stored before netalloc 0.4.0 lack it
            optimal = data.sel(kind=kind, scheme="optimal")
            points(column[1], data.bandwidth, optimal, "unused_fraction", **UNUSED)
        column[0].set_title(title)
    for ax in figure.axes:
        ax.set_ylim(0, None)
    keys = [key(label, **series(k)) for k, label in enumerate(SCHEMES.values())]
    if "unused_fraction" in data:
        keys.insert(2, key("optimal, links with $W_{ij}=0$", **UNUSED))
    legend(figure, keys)
    return figure
