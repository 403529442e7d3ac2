"""The balanced fraction at two resistances, and the critical bandwidth against 1/c."""

import xarray as xr
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from netalloc.figures.ext_transition import Settings
from netalloc.figures.study import plot
from netalloc.figures.style import (
    FORMULA,
    LIMIT,
    RECURSION,
    Look,
    key,
    legend,
    looks,
    panel_row,
    points,
    setting,
    value,
)


def draw(data: xr.Dataset, s: Settings) -> Figure:
    if "sharp_fraction" not in data:  # as up to netalloc 0.4.0
        return plot.draw(data, s.as_study)
    has_theory = "line_sharp_fraction" in data
    figure, axes = panel_row(0.36, setting(s, "nodes", "mean_capacity", "samples"), 2 + has_theory)
    rounded, sharp = axes[:2]
    every = sorted({*s.connectivity, *s.sharp_connectivity})
    palette = dict(zip(every, looks(len(every)), strict=True))
    keys = [key(value("connectivity", c), **look) for c, look in palette.items()]
    for c in s.connectivity:
        points(rounded, data.total_bandwidth, data.sel(connectivity=c), "balanced_fraction", **palette[c])
    for c in s.sharp_connectivity:
        points(sharp, data.sharp_bandwidth, data.sel(sharp_connectivity=c), "sharp_fraction", **palette[c])
    for ax, resistance in (rounded, s.resistance), (sharp, s.sharp_resistance):
        ax.set(xlabel=r"$\tilde W$", ylabel=r"$f_\mathrm{bal}$", xlim=ax.get_xlim(), ylim=(-0.03, 1.03))
        ax.set_title(value("resistance", resistance))
    if "line_balanced_fraction" in data:
        rounded.plot(data.line_total_bandwidth, data.line_balanced_fraction, "k", zorder=1, **FORMULA)
        rounded.axvline(float(data.critical_bandwidth), **LIMIT)
        keys += [key("Eq. 68", **FORMULA), key(r"$\sqrt{\pi/2}$", **LIMIT)]
    if has_theory:
        _draw_theory(sharp, axes[2], data, palette)
        keys.append(key("random-field Ising model", **RECURSION))
    legend(figure, keys)
    return figure


def _draw_theory(sharp: Axes, critical: Axes, data: xr.Dataset, palette: dict[int, Look]) -> None:
    critical.plot(data.line_inverse_connectivity, data.line_sharp_critical_bandwidth, "k", **RECURSION)
    for c in data.sharp_connectivity.values:
        own = data.sel(sharp_connectivity=c)
        sharp.plot(own.line_sharp_bandwidth, own.line_sharp_fraction, color=palette[c]["color"], **RECURSION)
        critical.plot(1 / c, own.sharp_critical_bandwidth, markerfacecolor="white", **palette[c])
    critical.axhline(float(data.line_sharp_critical_bandwidth[0]), **LIMIT)
    critical.set(xlabel="$1/c$", ylabel=r"critical $\tilde W$", xlim=(0, None), title=r"$R\to0$")
