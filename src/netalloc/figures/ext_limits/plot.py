"""The picture of `ext_limits`: our two corrections to the paper at c = ∞."""

import xarray as xr
from matplotlib.figure import Figure

from netalloc.figures.ext_limits import Settings
from netalloc.figures.style import (
    FORMULA,
    Look,
    key,
    legend,
    looks,
    panel_row,
    points,
    series_keys,
    setting,
    value,
)

LIMIT: Look = {"markersize": 6, "markerfacecolor": "white", "zorder": 4}


def draw(data: xr.Dataset, s: Settings) -> Figure:
    """Draw (a) the plateau's slope, (b) the donors' Λ_o and (c) the balanced fraction against 1/c."""
    figure, (slope, donors, share) = panel_row(0.36, setting(s, "nodes", "resistance", "samples"), 3)
    palette = looks(len(s.total_bandwidth))
    x = 1 / data.connectivity
    for k, total in enumerate(s.total_bandwidth):
        curve = data.sel(total_bandwidth=total)
        points(slope, x, curve, "slope_ratio", **palette[k])
        if "slope_ratio_limit" in data:
            slope.plot(0, curve.slope_ratio_limit, **palette[k], **LIMIT)
    slope.axhline(1, color="k", **FORMULA)
    slope.set(ylabel="slope / Eq. 71", title=value("mean_capacity", s.mean_capacity))
    title = (
        f"{value('mean_capacity', s.second_mean_capacity)}, "
        f"{value('total_bandwidth', s.second_total_bandwidth)}"
    )
    for ax, name, label in (
        (donors, "donor_capacity", r"$\Lambda_o$"),
        (share, "balanced_fraction", r"$f_\mathrm{bal}$"),
    ):
        points(ax, x, data, name, color="k", marker="o")
        if f"{name}_limit" in data:
            ax.plot(0, data[f"{name}_limit"], "ko", **LIMIT)
        ax.set(ylabel=label, title=title)
    if "donor_capacity_theory" in data:
        donors.axhline(float(data.donor_capacity_theory), color="k", **FORMULA)
    if "balanced_fraction_limit" in data:
        share.axhline(0, color="k", **FORMULA)
    for ax in figure.axes:
        ax.set(xlabel="$1/c$", xlim=(-0.07 * float(x.max()), 1.07 * float(x.max())))
    keys = [key("the paper: Eqs. 71, 59, 68", **FORMULA)]
    if "slope_ratio_limit" in data or "donor_capacity_limit" in data:
        keys.append(key(r"corrected, $c=\infty$", marker="o", **LIMIT))
    legend(figure, series_keys("total_bandwidth", s.total_bandwidth) + keys)
    return figure
