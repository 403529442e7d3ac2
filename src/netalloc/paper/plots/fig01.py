"""Fig. 1: energy and link fractions against bandwidth."""

from typing import Any

import xarray as xr
from matplotlib.figure import Figure

from netalloc.paper.plots.style import key, legend, points, setting, value, with_inset

METHODS: dict[str, tuple[str, dict[str, Any]]] = {
    "message_passing": ("message passing", {"marker": "o", "markersize": 5.5, "markerfacecolor": "none"}),
    "price": ("price iteration", {"marker": "s", "markersize": 2}),
    "recursion": ("Eq. 13", {"linestyle": "-", "linewidth": 0.9}),
}
LIMIT: dict[str, Any] = {"marker": "x", "markersize": 6, "markeredgewidth": 1.2, "clip_on": False}


def draw(data: xr.Dataset, s: Any) -> Figure:
    figure, main, inset = with_inset(setting(s, "nodes", "connectivity", "resistance", "samples"))
    central = data.sel(mean_capacity=min(s.mean_capacity, key=abs))
    for method in data.method.values:
        look = METHODS[method][1]
        for k, mean in enumerate(s.mean_capacity):
            points(
                main,
                data.bandwidth,
                data.sel({"method": method, "mean_capacity": mean}),
                "energy",
                color=f"C{k}",
                **look,
            )
        for state, shade in zip(data.link_state.values, ("k", "0.55", "0.3"), strict=True):
            points(
                inset,
                data.bandwidth,
                central.sel({"method": method, "link_state": state}),
                "link_fraction",
                color=shade,
                **look,
            )
    keys = [
        key(value("mean_capacity", mean), color=f"C{k}", linewidth=3)
        for k, mean in enumerate(s.mean_capacity)
    ]
    keys += [key(METHODS[method][0], **METHODS[method][1]) for method in data.method.values]
    if "energy_theory" in data:
        for k, energy in enumerate(data.energy_theory.values):
            main.plot(0, energy, color=f"C{k}", **LIMIT)
        inset.plot(0, central.idle_fraction_theory, color="k", **LIMIT)
        keys.append(key("Eqs. 28, 29", **LIMIT))
    for state in data.link_state.values:
        curve = central.link_fraction.sel({"method": "price", "link_state": state})
        at = {"idle": 1, "unsaturated": -2, "saturated": 2}[state]
        end = curve[max(min(at, len(curve) - 1), -len(curve))]
        offset = {"idle": (8, -14), "unsaturated": (-14, -14), "saturated": (-8, 16)}[state]
        inset.annotate(state, (end.bandwidth, end), offset, textcoords="offset points")
    main.set(xlabel="$W$", ylabel="$E/N$", xlim=(0, None))
    inset.set(xlabel="$W$", ylabel="fraction of links", xlim=(0, None), ylim=(-0.03, 1.03))
    inset.set_title(value("mean_capacity", central.mean_capacity))
    legend(figure, keys, columns=7)
    return figure
