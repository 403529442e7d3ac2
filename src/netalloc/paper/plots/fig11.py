"""Fig. 11: nodes' (Λ, μ) in a scale-free and a regular network."""

from typing import Any

import xarray as xr
from matplotlib.figure import Figure

from netalloc.paper.plots.style import cloud, key, legend, new_figure, over_cloud, setting


def draw(data: xr.Dataset, s: Any) -> Figure:
    title = setting(s, "nodes", "resistance", "total_bandwidth", "mean_capacity")
    figure = new_figure(0.5, rf"{title},  $P(c_i)\sim c_i^{{-{s.exponent:g}}}$ for $c_i\geq{s.min_degree}$")
    left, right = figure.subplots(1, 2, sharex=True, sharey=True)
    for ax, group, color in (
        (left, "scale_free_high", "C0"),
        (right, "regular", "C1"),
        (right, "scale_free_low", "C0"),
    ):
        cloud(ax, data.sel(group=group), color, size=2.2)
    for ax, group in ((left, "scale_free_high"), (right, "scale_free_low")):
        over_cloud(ax, data.sel(group=group))
        if "own_bandwidth_potential" in data:
            ax.plot(data.capacity, data.own_bandwidth_potential.sel(group=group), "k--", linewidth=0.8)
    left.set_title(f"(a) $c_i={s.hub_degree}$")
    right.set(title=f"(b) $c_i={s.connectivity}$", ylabel="")
    keys = [
        key("scale-free", marker="o", color="C0"),
        key(f"regular, $c={s.connectivity}$", marker="o", color="C1"),
    ]
    keys += [key("Eqs. 70–72 with $c=c_i$")] * ("potential_theory" in data)
    keys += [key(r"the same with $\tilde W=c_iW$", linestyle="--")] * ("own_bandwidth_potential" in data)
    legend(figure, keys)
    return figure
