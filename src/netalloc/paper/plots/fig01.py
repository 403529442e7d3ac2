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
STATES = {"idle": "k", "unsaturated": "C5", "saturated": "C3"}
LIMIT: dict[str, Any] = {"marker": "x", "markersize": 6, "markeredgewidth": 1.2, "clip_on": False}


def draw(data: xr.Dataset, s: Any) -> Figure:
    figure, main, inset = with_inset(setting(s, "nodes", "connectivity", "resistance", "samples"))
    central = min(s.mean_capacity, key=abs)
    for method in data.method.values:
        look, one = METHODS[method][1], data.sel({"method": method})
        for k, mean in enumerate(s.mean_capacity):
            points(main, data.bandwidth, one.sel(mean_capacity=mean), "energy", color=f"C{k}", **look)
        for state, color in STATES.items():
            curve = one.sel(mean_capacity=central, link_state=state)
            points(inset, data.bandwidth, curve, "link_fraction", color=color, **look)
    keys = [key(METHODS[method][0], **METHODS[method][1]) for method in data.method.values]
    if "energy_theory" in data:
        for k, energy in enumerate(data.energy_theory.values):
            main.plot(0, energy, color=f"C{k}", **LIMIT)
        inset.plot(0, data.idle_fraction_theory.sel(mean_capacity=central), color=STATES["idle"], **LIMIT)
        keys.append(key("Eqs. 28, 29", **LIMIT))
    main.set(xlabel="$W$", ylabel="$E/N$", xlim=(0, None), ylim=(0, None))
    inset.set(xlabel="$W$", ylabel="fraction of links", xlim=(0, None), ylim=(-0.03, 1.03))
    inset.set_title(value("mean_capacity", central))
    means = [
        key(value("mean_capacity", m), color=f"C{k}", linewidth=3) for k, m in enumerate(s.mean_capacity)
    ]
    main.legend(handles=means, loc="best")
    inset.legend(
        handles=[key(state, color=color, linewidth=3) for state, color in STATES.items()], loc="best"
    )
    legend(figure, keys)
    return figure
