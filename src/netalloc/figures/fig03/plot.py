"""The picture of Fig. 3: P(Λ | n_sat), the distribution of capacities at each number of saturated links."""

import xarray as xr
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from netalloc.figures import ranges
from netalloc.figures.fig03 import Settings
from netalloc.figures.page import is_narrow
from netalloc.figures.style import (
    RECURSION,
    Look,
    key,
    legend,
    line,
    looks,
    new_figure,
    note,
    points,
    setting,
)

# n_sat, the place of the peak in units of W, and its name.
ROLES = [
    (3, -3, "sinks"),
    (2, -2, "importers"),
    (3, -1, "sink-like\nrelays"),
    (2, 0, "relays"),
    (3, 1, "source-like\nrelays"),
    (2, 2, "exporters"),
    (3, 3, "sources"),
]


def _label_peaks(ax: Axes, data: xr.Dataset, s: Settings, palette: list[Look]) -> None:
    """Write above each peak of Fig. 3 the role of its nodes, such as "sinks", in its curve's colour.

    The paper's name “donors” is avoided, since it would clash with the donors of Eq. 59.
    """
    offset = (data.capacity - s.mean_capacity) / s.bandwidth
    highest = data.density + data.density_error.fillna(0)
    for n, centre, role in ROLES:
        near = highest.sel(n_saturated=n).where(abs(offset - centre) < 0.8)
        if near.max() > 0.05:
            look: Look = {"color": palette[n]["color"]}
            if is_narrow():  # upright, since they would not fit side by side
                look, role = look | {"rotation": 90, "size": "small"}, role.replace("\n", " ")
            note(ax, role, (float(near.idxmax()), float(near.max())), (0, 5), **look)
    ax.set_ylim(0, (1.5 if is_narrow() else 1.25) * float(highest.max()))


def draw(data: xr.Dataset, s: Settings) -> Figure:
    """Draw Fig. 3: one curve of P(Λ | n_sat) for each number of saturated links that occurs."""
    title = setting(s, "nodes", "connectivity", "resistance", "bandwidth", "mean_capacity", "samples")
    figure = new_figure(1.0 if is_narrow() else 0.45, title)
    ax, keys = figure.subplots(), []
    data = data.sel(n_saturated=data.class_fraction + data.get("class_fraction_recursion", 0) > 0)
    palette = looks(data.sizes["n_saturated"])
    for n, look in zip(data.n_saturated.values, palette, strict=True):
        group = data.sel(n_saturated=n)
        points(ax, data.capacity, group, "density", **look, markersize=3)
        line(ax, data.capacity, group, "density_recursion", color=look["color"], **RECURSION)
        share = f"{100 * float(group.class_fraction):.3g} %" if group.class_fraction > 0 else "no nodes"
        keys.append(key(rf"$n_\mathrm{{sat}}={n}$ ({share})", **look))
    ax.set(xlabel=r"$\Lambda$", ylabel=r"$P(\Lambda\,|\,n_\mathrm{sat})$", ylim=(0, None))
    ax.margins(x=0)
    if len(palette) == 4 and ranges.roles(s.connectivity, s.mean_capacity, s.bandwidth, s.resistance).is_met:
        _label_peaks(ax, data, s, palette)
    if "density_recursion" in data:
        keys.append(key("Eq. 13", **RECURSION))
    legend(figure, keys, columns=5)
    return figure
