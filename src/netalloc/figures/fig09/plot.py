"""The picture of Fig. 9: single nodes' (Λ, μ) over Eq. 66."""

import xarray as xr
from matplotlib.figure import Figure

from netalloc.figures.fig09 import Settings
from netalloc.figures.style import (
    FORMULA,
    hold_limits,
    key,
    legend,
    line,
    setting,
    shaded_cloud,
    value,
    with_inset,
)


def draw(data: xr.Dataset, s: Settings) -> Figure:
    """Draw Fig. 9: a cloud of nodes (Λ, μ) with the curve of Eq. 66, at each of two total bandwidths."""
    figure, *axes = with_inset(setting(s, "nodes", "connectivity", "resistance", "mean_capacity"))
    for ax, name in zip(axes, data.panel.values, strict=True):
        panel = data.sel(panel=name)
        shaded_cloud(ax, panel, "C0", size=1.8)
        hold_limits(ax)
        line(ax, data.get("capacity", []), panel, "potential_theory", color="C1", **FORMULA)
        ax.set_title(value("total_bandwidth", panel.total_bandwidth))
    keys = [key(f"{data.sizes['point']} nodes, darker where they pile up", marker="o", color="C0")]
    if "potential_theory" in data:
        keys.append(key(s.formula_range.marked("Eq. 66"), color="C1", **FORMULA))
    legend(figure, keys)
    return figure
