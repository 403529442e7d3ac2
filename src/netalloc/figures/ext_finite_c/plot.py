"""The picture of `ext_finite_c`: the variance and slope of the potentials against the connectivity."""

import xarray as xr
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, NullFormatter

from netalloc.figures.ext_finite_c import Settings
from netalloc.figures.style import key, legend, looks, panel_row, points, series_keys, setting

PANELS = {
    "within_ratio": (r"$\sigma_\mu^2\,(1+c/R)^2$", "within a sample"),
    "pooled_ratio": (r"$\sigma_\mu^2\,(1+c/R)^2$", "pooled: adds $1/N$"),
    "slope_ratio": (r"$m\,(1+c/R)$", r"slope of $\mu$ on $\Lambda$"),
}
LINEAR = 1e-3  # the largest share of saturated links, or of nodes with a surplus, that counts as none


def draw(data: xr.Dataset, s: Settings) -> Figure:
    """Draw the potentials' variance (a) within and (b) across samples, and (c) their slope, against c."""
    figure, axes = panel_row(0.36, setting(s, "nodes", "bandwidth", "mean_capacity", "samples"), 3)
    palette = looks(len(s.resistance))
    limited = (
        data.link_fraction.sel(link_state="saturated") + data.node_fraction.sel(node_kind="surplus") > LINEAR
    )
    for ax, (name, (label, title)) in zip(axes, PANELS.items(), strict=True):
        for k, resistance in enumerate(s.resistance):
            curve = data.sel(resistance=resistance)
            hollow = limited.sel(resistance=resistance)
            points(ax, data.connectivity, curve.where(~hollow), name, **palette[k])
            points(ax, data.connectivity, curve.where(hollow), name, **palette[k], markerfacecolor="white")
            if f"line_{name}" in data:
                ax.plot(
                    data.line_connectivity, curve[f"line_{name}"], color=palette[k]["color"], linewidth=0.9
                )
        ax.axhline(1, color="k", linestyle="--", linewidth=0.9)
        ax.set(
            xlabel="$c$",
            ylabel=label,
            title=title,
            xscale="log",
            yscale="linear" if "slope" in name else "log",
        )
        log_axes = [ax.xaxis] if "slope" in name else [ax.xaxis, ax.yaxis]
        for scale in log_axes:
            scale.set(major_locator=LogLocator(subs=(1, 2, 3, 5)), minor_formatter=NullFormatter())
            scale.set_major_formatter("{x:g}")
    keys = [key("links saturate", marker="o", markerfacecolor="white"), key("the paper", linestyle="--")]
    if "line_slope_ratio" in data:
        keys.append(key("Kesten–McKay"))
    legend(figure, series_keys("resistance", s.resistance) + keys)
    return figure
