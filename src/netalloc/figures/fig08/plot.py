"""Fig. 8: the fraction of balanced nodes."""

import xarray as xr
from matplotlib.figure import Figure

from netalloc.figures.fig08 import Settings
from netalloc.figures.style import key, legend, new_figure


def draw(data: xr.Dataset, s: Settings) -> Figure:
    figure = new_figure(0.5)
    ax = figure.subplots()
    ax.plot(data.total_bandwidth, data.balanced_fraction, "C0", linewidth=1.6)
    ax.axvline(float(data.critical_bandwidth), color="0.4", linestyle=":")
    ax.set(
        xlabel=r"$\tilde W$", ylabel=r"$f_\mathrm{bal}$", xlim=(0, s.max_total_bandwidth), ylim=(-0.03, 1.03)
    )
    legend(figure, [key("Eq. 68", color="C0"), key(r"$\tilde W=\sqrt{\pi/2}$", color="0.4", linestyle=":")])
    return figure
