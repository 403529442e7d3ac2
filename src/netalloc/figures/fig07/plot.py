"""The picture of Fig. 7: Maxwell's construction."""

import xarray as xr
from matplotlib.figure import Figure

from netalloc.figures.fig07 import Settings
from netalloc.figures.style import key, legend, panel_row, setting


def draw(data: xr.Dataset, s: Settings) -> Figure:
    """Draw Fig. 7: (a) Eq. 58 with its turning points and (b) the plateau with its equal areas A and B."""
    figure, (left, right) = panel_row(0.38, setting(s, "total_bandwidth", "mean_capacity"), 2)
    right.sharey(left)
    for ax in left, right:
        ax.set(xlabel=r"$\Lambda$", ylabel=r"$\mu$")
    left.plot(data.capacity, data.branch, "C0")
    keys = [key("Eq. 58", color="C0")]
    right.plot(data.capacity, data.branch, "C0", linewidth=0.7)
    if "potential_theory" in data:
        right.plot(data.capacity, data.potential_theory, "k", linewidth=1.6)
        keys.append(key("Eq. 66", linewidth=1.6))
    if "plateau_end" not in data:
        legend(figure, keys)
        return figure
    left.plot(data.turning_capacity, data.turning_potential, "o", color="C1", markersize=5)
    # The axis is widened to leave room on the left, where the plateau's height is named.
    level = float(1.1 * data.capacity[0] - 0.1 * data.capacity[-1]), s.mean_capacity
    right.plot([level[0], data.plateau_end[0]], [s.mean_capacity] * 2, "k:", linewidth=0.8)
    right.set_xlim(level[0], float(1.1 * data.capacity[-1] - 0.1 * data.capacity[0]))
    right.annotate(r"$\mu_o$", level, (5, -3), textcoords="offset points", va="top", size="large")
    for side, area, name, sign in (("lower", "A", r"$\Lambda_<$", -1), ("upper", "B", r"$\Lambda_>$", 1)):
        half = data.sel(side=side)
        inside = data.sel(capacity=slice(*sorted([float(half.plateau_end), s.mean_capacity])))
        right.fill_between(
            inside.capacity, inside.branch, s.mean_capacity, color="C0", alpha=0.2, linewidth=0
        )
        right.text(
            half.turning_capacity,
            (half.turning_potential + s.mean_capacity) / 2,
            area,
            ha="center",
            va="center",
        )
        end = float(half.plateau_end), s.mean_capacity
        right.plot(*end, "ko")
        right.annotate(name, end, (9 * sign, -8 * sign), textcoords="offset points", ha="center", va="center")
    legend(figure, [*keys, key("turning points", marker="o", color="C1")])
    return figure
