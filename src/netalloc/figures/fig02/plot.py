"""The picture of Fig. 2: a small network and its currents."""

import math

import matplotlib as mpl
import numpy as np
import xarray as xr
from matplotlib.figure import Figure

from netalloc.figures.fig02 import Settings
from netalloc.figures.page import is_narrow
from netalloc.figures.style import Look, key, legend, new_figure, setting, value
from netalloc.util.palette import LINK_COLORS

# Indexed by a link's state, in which 0 is idle.
LINKS: list[Look] = [
    {"color": LINK_COLORS["idle"], "linestyle": ":", "linewidth": 1.1},
    {"color": LINK_COLORS["unsaturated"], "linestyle": "-", "linewidth": 1.1},
    {"color": LINK_COLORS["saturated"], "linestyle": "-", "linewidth": 2.6},
]
SHORT, SATISFIED = "#F6D5BD", "white"
PANEL_EMS = 26  # in a narrower panel the nodes would cover the links


def draw(data: xr.Dataset, s: Settings) -> Figure:
    """Draw Fig. 2: the small network with arrows for its currents, a panel per bandwidth, widest first."""
    panels = data.sizes["bandwidth"]
    title = rf"{setting(s, 'resistance')};  $\Lambda$ in the nodes, $|y|$ on the links"
    em = mpl.rcParams["font.size"]
    width_in_points = 72 * mpl.rcParams["figure.figsize"][0]
    columns = min(panels, max(1, int(width_in_points / (PANEL_EMS * em))))
    rows = math.ceil(panels / columns)
    # The height is chosen so that the panels are square.
    aspect = 0.12 + 0.95 * rows if is_narrow() else 0.08 + rows * min(0.5, 0.86 / columns)
    figure = new_figure(aspect, title)
    axes = [figure.add_subplot(rows, columns, k + 1) for k in range(panels)]
    place = np.column_stack([data.x, data.y])
    for ax, bandwidth in zip(axes, data.bandwidth.values[::-1], strict=True):
        solved = data.sel(bandwidth=bandwidth)
        link_columns = [solved[name].values for name in ("source", "target", "current", "state")]
        for i, j, y, state in zip(*link_columns, strict=True):
            tail, head = (place[i], place[j]) if y >= 0 else (place[j], place[i])
            arrow = {
                "arrowstyle": "-|>" if state else "-",
                "shrinkA": 1.2 * em,
                "shrinkB": 1.2 * em,
                **LINKS[state],
            }
            ax.annotate("", head, tail, arrowprops=arrow)
            if state:
                along = (head - tail) / np.hypot(*(head - tail))
                beside = (tail + head) / 2 + 0.1 * np.array([-along[1], along[0]])
                size = f"{abs(y):.2f}" if abs(y) >= 0.01 else f"{abs(y):.1g}"
                ax.text(beside[0], beside[1], size, color=LINKS[state]["color"], ha="center", va="center")
        fill = np.where(solved.shortage > 1e-7, SHORT, SATISFIED)
        ax.scatter(data.x, data.y, s=(2.15 * em) ** 2, c=fill, edgecolors="k", linewidths=0.8, zorder=3)
        for spot, capacity in zip(place, data.node_capacity.values, strict=True):
            ax.text(spot[0], spot[1], f"${capacity:g}$", ha="center", va="center_baseline")
        ax.set_title(f"{value('bandwidth', bandwidth)}: total shortage {float(solved.shortage.sum()):.2f}")
        ax.set_aspect("equal")
        ax.margins(0.1)
        ax.set_axis_off()
    keys = [key(name, **look) for name, look in zip(("idle", "unsaturated", "saturated"), LINKS, strict=True)]
    legend(figure, [*keys, key("node left short", marker="o", markersize=8, markerfacecolor=SHORT)])
    return figure
