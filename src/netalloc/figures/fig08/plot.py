"""The picture of Fig. 8: the fraction of balanced nodes."""

import xarray as xr
from matplotlib.figure import Figure

from netalloc.figures import ranges
from netalloc.figures.fig08 import Settings
from netalloc.figures.style import FORMULA, LIMIT, key, legend, looks, panel_row, points, series_keys, value


def draw(data: xr.Dataset, s: Settings) -> Figure:
    """Draw Fig. 8: the balanced fraction against the total bandwidth, as Eq. 68 and as simulated points."""
    # Data stored before netalloc 0.3.0 have no simulation.
    simulated = data.connectivity.values if "simulated_fraction" in data else []
    palette = looks(len(simulated))
    fixed = {
        "nodes": "nodes",
        "resistance": "simulated_resistance",
        "mean_capacity": "simulated_mean_capacity",
    }
    heading = ",  ".join(value(name, data[stored]) for name, stored in fixed.items() if stored in data)
    figure, (ax,) = panel_row(0.34, heading, 1)
    ax.plot(data.total_bandwidth, data.balanced_fraction, "k", **FORMULA)
    for k, c in enumerate(simulated):
        points(ax, data.simulated_bandwidth, data.sel(connectivity=c), "simulated_fraction", **palette[k])
        if "transition_fraction" in data and c in data.transition_connectivity:
            near = data.sel(transition_connectivity=c)
            points(ax, data.transition_bandwidth, near, "transition_fraction", **palette[k])
    ax.axvline(float(data.critical_bandwidth), **LIMIT)
    ax.set(
        xlabel=r"$\tilde W$", ylabel=r"$f_\mathrm{bal}$", xlim=(0, s.max_total_bandwidth), ylim=(-0.03, 1.03)
    )
    in_range = ranges.transition(float(data.get("simulated_mean_capacity", -1)))
    keys = [key(in_range.marked("Eq. 68"), **FORMULA), key(r"$\tilde W=\sqrt{\pi/2}$", **LIMIT)]
    legend(figure, series_keys("connectivity", simulated) + keys)
    return figure
