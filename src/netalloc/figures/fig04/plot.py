"""The picture of Fig. 4: the rescaled distribution of currents, and the idle fraction."""

import xarray as xr
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from netalloc.figures.fig04 import Settings
from netalloc.figures.style import (
    FORMULA,
    MEAN,
    RECURSION,
    key,
    legend,
    line,
    looks,
    note,
    panel_grid,
    points,
    series_keys,
    setting,
    stretch_near_zero,
    value,
)

SMALLEST_ATOM = 1e-3  # a smaller fraction of saturated links gets no arrow


def _mark_atom(ax: Axes, place: float, weight: float, color: str, height: float) -> None:
    """Draw a δ function at `place` as an arrow, labelled with its weight. `height` is a share of the axes."""
    coordinates = "data", "axes fraction"
    arrow = {"arrowstyle": "<|-", "color": color, "linewidth": 0.9, "shrinkA": 0, "shrinkB": 0}
    ax.annotate("", (place, 0), (place, height), xycoords=coordinates, arrowprops=arrow)
    note(
        ax,
        f"{100 * weight:.3g} %" if weight > 0.99 else f"{100 * weight:.2g} %",
        (place, height),
        color=color,
        xycoords=coordinates,
    )


def draw(data: xr.Dataset, s: Settings) -> Figure:
    """Draw Fig. 4: a panel of the rescaled currents for each mean capacity, and one of the idle fraction."""
    palette = looks(len(s.connectivity))
    rows = (len(s.mean_capacity) + 2) // 2
    fixed = setting(s, "nodes", "resistance", "bandwidth", "samples")
    figure, (*panels, inset) = panel_grid(0.08 + 0.27 * rows, fixed, len(s.mean_capacity) + 1, columns=2)
    for ax, mean in zip(panels, s.mean_capacity, strict=True):
        panel = data.sel(mean_capacity=mean)
        for k, c in enumerate(s.connectivity):
            curve = panel.sel(connectivity=c)
            points(ax, curve.rescaled_current, curve, "density", **palette[k], markersize=2.5)
            line(
                ax, curve.rescaled_current, curve, "density_recursion", color=palette[k]["color"], **RECURSION
            )
        reach = float(
            data.rescaled_current.where(panel.density > 0.003 * panel.density.max()).max().fillna(1)
        )
        for k, c in enumerate(s.connectivity):
            atom = float(panel.link_fraction.sel(connectivity=c, link_state="saturated"))
            if atom >= SMALLEST_ATOM:
                place = (c + s.resistance) * s.bandwidth
                _mark_atom(ax, place, atom, palette[k]["color"], 0.08 + 0.9 * min(atom, 0.6) ** 0.5)
                reach = max(reach, 1.05 * place)
        title = value("mean_capacity", mean)
        if "line_density" in data:
            ax.plot(data.line_current, panel.line_density, color="k", zorder=3, **FORMULA)
            title += ", " + s.formula_range(mean).marked("Eq. 48" if mean < 0 else "Eq. 38")
        ax.set(
            xlabel="$(c+R)|y|$",
            ylabel="$P[(c+R)y]/(c+R)$",
            title=title,
            xlim=(0, 1.05 * reach),
            ylim=(0, None),
        )
    for k, c in enumerate(s.connectivity):
        points(inset, data.inset_mean_capacity, data.sel(connectivity=c), "idle_fraction", **palette[k])
    keys = series_keys("connectivity", s.connectivity)
    if "density_recursion" in data:
        keys.append(key("Eq. 13", **RECURSION))
    if "line_idle_fraction" in data:
        inset.plot(data.line_mean_capacity, data.line_idle_fraction, color="k", **FORMULA)
        keys.append(key(r"$c\to\infty$", **FORMULA))
    if (data.link_fraction.sel(link_state="saturated") >= SMALLEST_ATOM).any():
        keys.append(key("$|y|=W$", marker=r"$\uparrow$", markersize=7, markeredgewidth=0))
    stretch_near_zero(inset.xaxis, 0.1, s.inset_mean_capacity)
    inset.set(xlabel=f"${MEAN}$", ylabel="$P(y=0)$", title="idle links")
    legend(figure, keys, columns=7)
    return figure
