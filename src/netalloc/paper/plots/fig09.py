"""Fig. 9: nodes' (Λ, μ) over Eq. 66."""

from typing import Any

import xarray as xr
from matplotlib.figure import Figure

from netalloc.paper.plots.style import cloud, key, legend, over_cloud, setting, value, with_inset


def draw(data: xr.Dataset, s: Any) -> Figure:
    figure, *axes = with_inset(setting(s, "nodes", "connectivity", "resistance", "mean_capacity"))
    for ax, name in zip(axes, data.panel.values, strict=True):
        panel = data.sel(panel=name)
        cloud(ax, panel, "C0", size=1.8)
        over_cloud(ax, panel)
        ax.set_title(value("total_bandwidth", panel.total_bandwidth))
    keys = [key(f"{data.sizes['point']} nodes", marker="o", color="C0")]
    legend(figure, keys + [key("Eq. 66")] * ("potential_theory" in data))
    return figure
