"""The picture of `ext_hubs`: the spread of Fig. 11(b) across networks and bandwidth rules."""

import xarray as xr
from matplotlib.figure import Figure

from netalloc.figures.ext_hubs import Settings
from netalloc.figures.style import RULES, Look, key, legend, log_axis, panel_row, points, series, setting

HOLLOW: Look = {"markerfacecolor": "white"}
# The label, the look and the shift along the axis. Each control is hollow, beside its network.
KINDS: dict[str, tuple[str, Look, float]] = {
    "scale_free": ("uncorrelated", series(0), -0.24),
    "hub_free": ("uncorrelated, control", series(0) | HOLLOW, -0.1),
    "barabasi_albert": ("Barabási–Albert", series(1), 0.1),
    "barabasi_albert_hub_free": ("Barabási–Albert, control", series(1) | HOLLOW, 0.24),
}


def draw(data: xr.Dataset, s: Settings) -> Figure:
    """Draw the spread of μ at low-degree nodes against the least degree, a panel per bandwidth rule."""
    title = setting(s, "nodes", "resistance", "total_bandwidth", "mean_capacity", "samples")
    figure, axes = panel_row(0.38, title, len(s.bandwidth_rule))
    for ax in axes[1:]:
        ax.sharey(axes[0])
    # Data of earlier releases have fewer kinds of network, and those of the first only the spread near ⟨Λ⟩.
    kinds = {kind: KINDS[kind] for kind in data.kind.values}
    name = "whole_spread"
    regular = "regular_whole_spread"
    part = ""
    if name not in data:
        name = "central_spread"
        regular = "regular_spread"
        part = "central "
    for ax, rule in zip(axes, s.bandwidth_rule, strict=True):
        for kind, (_, look, shift) in kinds.items():
            curve = data.sel(kind=kind, bandwidth_rule=rule)
            points(ax, data.min_degree + shift, curve, name, **look, markersize=4.5)
        ax.axhline(float(data[regular]), color="k", linestyle="--", linewidth=0.9)
        ax.set(xlabel=r"$c_\mathrm{min}$", title=RULES[rule], xticks=s.min_degree)
        ax.set_xlim(s.min_degree[0] - 0.5, s.min_degree[-1] + 0.5)
    axes[0].set(ylabel=rf"{part}spread of $\mu$ at $c_i={s.connectivity}$")
    if (data[name] > 0).all():
        log_axis(axes[0].yaxis, float(data[name].max() / data[name].min()))
    keys = [key(label, **look) for label, look, _ in kinds.values()]
    legend(figure, [*keys, key(f"regular, $c={s.connectivity}$", linestyle="--")])
    return figure
