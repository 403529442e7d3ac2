"""Energy and idle fraction under each way of placing the bandwidth."""

import xarray as xr
from matplotlib.figure import Figure

from netalloc.figures.ext_placement import Settings
from netalloc.figures.style import key, legend, new_figure, points, series, setting

SCHEMES = {
    "uniform": "uniform",
    "optimal": "optimal",
    "degree": r"$W_{ij}\propto\sqrt{c_i c_j}$",
    "inverse_degree": r"$W_{ij}\propto 1/\sqrt{c_i c_j}$",
}


def draw(data: xr.Dataset, s: Settings) -> Figure:
    figure = new_figure(0.72, setting(s, "nodes", "resistance", "mean_capacity", "samples"))
    axes = figure.subplots(2, 2, sharex=True, sharey="row")
    titles = {
        "regular": f"regular, $c={s.connectivity}$",
        "scale_free": rf"scale-free, $c_i\geq{s.min_degree}$",
    }
    for column, (kind, title) in zip(axes.T, titles.items(), strict=True):
        # On a regular graph, weighting by degree is uniform.
        for k, scheme in enumerate(list(SCHEMES)[: 2 if kind == "regular" else None]):
            for ax, name in zip(column, ("energy", "idle_fraction"), strict=True):
                curve = data.sel(kind=kind, scheme=scheme)
                points(ax, data.bandwidth, curve, name, **series(k), linestyle="-", linewidth=0.5)
        column[0].set_title(title)
        column[1].set_xlabel("mean $W$")
    axes[0, 0].set(ylabel="$E/N$", ylim=(0, None))
    axes[1, 0].set(ylabel="links without current", ylim=(0, None))
    legend(figure, [key(label, **series(k)) for k, label in enumerate(SCHEMES.values())])
    return figure
