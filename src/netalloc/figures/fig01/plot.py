"""Fig. 1: energy and link fractions against bandwidth."""

from itertools import cycle

import xarray as xr
from matplotlib.figure import Figure

from netalloc.figures.fig01 import Settings
from netalloc.figures.style import RECURSION, Look, key, legend, line, points, setting, value, with_inset
from netalloc.palette import LINK_COLORS

METHODS: dict[str, tuple[str, Look]] = {
    "message_passing": ("message passing", {"marker": "o", "markersize": 5.5, "markerfacecolor": "none"}),
    "price": ("price iteration", {"marker": "s", "markersize": 2}),
}
MEAN_COLORS = "k", "C2", "C3", "C4", "C5"  # the first two of the style are those of link states
LIMIT: Look = {"marker": "x", "markersize": 6, "markeredgewidth": 1.2, "clip_on": False}


def draw(data: xr.Dataset, s: Settings) -> Figure:
    figure, main, inset = with_inset(setting(s, "nodes", "connectivity", "resistance", "samples"))
    means = dict(zip(s.mean_capacity, cycle(MEAN_COLORS)))
    curves = [(main, "energy", data.sel(mean_capacity=mean), color) for mean, color in means.items()]
    for state, color in LINK_COLORS.items():
        curves.append((inset, "link_fraction", data.sel(mean_capacity=s.central, link_state=state), color))
    for ax, name, curve, color in curves:
        for method, (_, look) in METHODS.items():
            points(ax, data.bandwidth, curve.sel({"method": method}), name, color=color, **look)
        line(ax, data.get("line_bandwidth", []), curve, f"line_{name}", color=color, **RECURSION)
    keys = [key(label, **look) for label, look in METHODS.values()]
    if "line_energy" in data:
        keys.append(key("Eq. 13", **RECURSION))
    if "energy_theory" in data:
        for mean, color in means.items():
            main.plot(0, data.energy_theory.sel(mean_capacity=mean), color=color, **LIMIT)
        inset.plot(
            0, data.idle_fraction_theory.sel(mean_capacity=s.central), color=LINK_COLORS["idle"], **LIMIT
        )
        keys.append(key("Eqs. 28, 29", **LIMIT))
    main.set(xlabel="$W$", ylabel="$E/N$", xlim=(0, None), ylim=(0, None))
    inset.set(xlabel="$W$", ylabel="fraction of links", xlim=(0, None), ylim=(-0.03, 1.03))
    inset.set_title(value("mean_capacity", s.central))
    main.legend(
        handles=[key(value("mean_capacity", m), color=c, linewidth=3) for m, c in means.items()], loc="best"
    )
    inset.legend(handles=[key(state, color=c, linewidth=3) for state, c in LINK_COLORS.items()], loc="best")
    legend(figure, keys)
    return figure
