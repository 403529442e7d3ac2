"""Fig. 10: nodes' (Λ, μ) at several resistances over Eqs. 70–72, and P(μ)."""

from typing import Any

import xarray as xr
from matplotlib.figure import Figure

from netalloc.paper.plots.style import (
    cloud,
    key,
    legend,
    over_cloud,
    points,
    series,
    series_keys,
    setting,
    with_inset,
)


def draw(data: xr.Dataset, s: Any) -> Figure:
    title = setting(s, "nodes", "connectivity", "total_bandwidth", "mean_capacity")
    figure, main, inset = with_inset(f"{title},  {data.sizes['point']} nodes shown for each $R$")
    curves = [data.sel(resistance=resistance) for resistance in s.resistance]
    for k, curve in reversed(list(enumerate(curves))):
        cloud(main, curve, f"C{k}", size=1.8)
        points(inset, curve.potential, curve.where(curve.density > 0), "density", **series(k), markersize=2.5)
    inset.set(xlabel=r"$\mu$", ylabel=r"$P(\mu)$", yscale="log")
    inset.set_ylim(inset.get_ylim())
    for k, curve in enumerate(curves):
        over_cloud(main, curve, linewidth=0.5)
        if "line_density" in data:
            inset.plot(curve.line_potential, curve.line_density, color=f"C{k}", linewidth=0.8)
    legend(figure, series_keys("resistance", s.resistance) + [key("Eqs. 70–72")] * ("line_density" in data))
    return figure
