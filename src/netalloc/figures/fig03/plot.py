"""Fig. 3: P(Λ | n_sat)."""

import xarray as xr
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from netalloc.figures.fig03 import Settings
from netalloc.figures.page import is_narrow
from netalloc.figures.style import RECURSION, Look, key, legend, line, new_figure, points, series, setting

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


def _name_roles(ax: Axes, data: xr.Dataset, s: Settings) -> None:
    """Names for the peaks, in their colour. The paper's “donors” would clash with those of Eq. 59."""
    offset = (data.capacity - s.mean_capacity) / s.bandwidth
    top = float(data.density.max())
    for n, centre, role in ROLES:
        near = data.density.sel(n_saturated=n).where(abs(offset - centre) < 0.8)
        if near.max() > 0.05:
            look: Look = {"color": f"C{n}", "ha": "center", "va": "center"}
            if is_narrow():  # upright, since they would not fit side by side
                look |= {"rotation": 90, "va": "bottom", "size": "small"}
                ax.text(float(near.idxmax()), 1.08 * top, role.replace("\n", " "), **look)
            else:
                ax.text(float(near.idxmax()), (1.15 if n == 3 else 1.03) * top, role, **look)
    ax.set_ylim(0, (1.6 if is_narrow() else 1.25) * top)


def draw(data: xr.Dataset, s: Settings) -> Figure:
    title = setting(s, "nodes", "connectivity", "resistance", "bandwidth", "mean_capacity", "samples")
    figure = new_figure(1.0 if is_narrow() else 0.55, title)
    ax, keys = figure.subplots(), []
    for n in data.n_saturated.values:
        group = data.sel(n_saturated=n)
        points(ax, data.capacity, group, "density", **series(n), markersize=3)
        line(ax, data.capacity, group, "density_recursion", color=f"C{n}", **RECURSION)
        share = f"{100 * float(group.class_fraction):.3g} %" if group.class_fraction > 0 else "no nodes"
        keys.append(key(rf"$n_\mathrm{{sat}}={n}$ ({share})", **series(n)))
    ax.set(xlabel=r"$\Lambda$", ylabel=r"$P(\Lambda\,|\,n_\mathrm{sat})$", ylim=(0, None))
    ax.margins(x=0)
    if s.connectivity == 3 and s.mean_capacity <= -3 and 0.8 <= s.bandwidth <= 1.2:
        _name_roles(ax, data, s)
    if "density_recursion" in data:
        keys.append(key("Eq. 13", **RECURSION))
    legend(figure, keys, columns=5)
    return figure
