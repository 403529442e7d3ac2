"""The look that all figures share. Each figure's module has `draw(data, section)`.

Simulation is points with error bars, theory is lines. The paper's insets stand beside the main panel,
so that they cover no data whatever the parameters.
"""

import textwrap
from typing import Any

import matplotlib as mpl
import numpy as np
import xarray as xr
from matplotlib import rcsetup
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

MARKERS = "os^Dv<>ph"
MEAN = r"\langle\Lambda\rangle"
SYMBOLS = {
    "nodes": "N",
    "connectivity": "c",
    "resistance": "R",
    "bandwidth": "W",
    "total_bandwidth": r"\tilde W",
    "mean_capacity": MEAN,
}


def use_style(font_size: float, width: float, dpi: int, colors: list[str]) -> None:
    mpl.rcdefaults()
    settings: Any = {
        "font.size": font_size,
        "font.family": "STIXGeneral",
        "mathtext.fontset": "stix",
        "axes.titlesize": "medium",
        "axes.labelsize": "large",
        "axes.linewidth": 0.7,
        "axes.prop_cycle": rcsetup.cycler(color=colors),
        "figure.figsize": (width, width),
        "figure.titlesize": "medium",
        "savefig.dpi": dpi,
        "pdf.fonttype": 42,
        "legend.frameon": False,
        "legend.columnspacing": 1.3,
        "legend.handletextpad": 0.5,
        "lines.linewidth": 1.1,
        "lines.markersize": 3.5,
        "lines.markeredgewidth": 0.8,
        "xtick.direction": "in",
        "ytick.direction": "in",
        "xtick.top": True,
        "ytick.right": True,
    }
    mpl.rcParams.update(settings)


def new_figure(aspect: float, title: str = "") -> Figure:
    width = mpl.rcParams["figure.figsize"][0]
    figure = Figure((width, aspect * width), layout="constrained")
    if title:
        figure.suptitle(title)
    return figure


def with_inset(title: str) -> tuple[Figure, Any, Any]:
    figure = new_figure(0.5, title)
    main, inset = figure.subplots(1, 2, width_ratios=[3, 2])
    return figure, main, inset


def value(name: str, number: Any) -> str:
    text = r"\infty" if np.isinf(number) else f"{float(number):.7g}"
    return f"${SYMBOLS[name]}={{{text}}}$"


def setting(s: Any, *names: str) -> str:
    """The parameters that a figure holds fixed."""
    samples = [f"{s.samples} sample{'s' * (s.samples > 1)}"] if "samples" in names else []
    return ",  ".join([value(name, getattr(s, name)) for name in names if name != "samples"] + samples)


def series(k: int) -> dict[str, Any]:
    return {"color": f"C{k}", "marker": MARKERS[k % len(MARKERS)]}


def points(ax: Axes, x: Any, data: xr.Dataset, name: str, **look: Any) -> None:
    """`name` with its standard error, if it has one."""
    error = np.nan_to_num(data[f"{name}_error"].values)
    ax.errorbar(np.asarray(x), data[name].values, error, **{"linestyle": "", "elinewidth": 0.7, **look})


def cloud(ax: Axes, data: xr.Dataset, color: str, size: float = 1.2) -> None:
    look: Any = {"markersize": size, "markeredgewidth": 0, "alpha": 0.6, "rasterized": True}
    ax.plot(data.node_capacity.values, data.node_potential.values, "o", color=color, **look)
    ax.set(xlabel=r"$\Lambda$", ylabel=r"$\mu$")


def over_cloud(ax: Axes, data: xr.Dataset, **look: Any) -> None:
    """The theory's μ(Λ), if there is one, without widening the axes."""
    ax.set(xlim=ax.get_xlim(), ylim=ax.get_ylim())
    if "potential_theory" in data:
        ax.plot(data.capacity, data.potential_theory, **{"color": "k", "linewidth": 0.8, **look})


def key(label: str, **look: Any) -> Line2D:
    plain = {"color": "k", "linestyle": "" if "marker" in look else "-"}
    return Line2D([], [], label=label, **{**plain, **look})


def series_keys(name: str, values: Any) -> list[Line2D]:
    return [key(value(name, number), **series(k)) for k, number in enumerate(np.asarray(values))]


def legend(figure: Figure, keys: list[Line2D], columns: int = 6) -> None:
    figure.legend(handles=keys, loc="outside lower center", ncols=min(columns, len(keys)))


def add_notes(figure: Figure, warning: str, remark: str) -> None:
    """A warning above the figure and a remark below it."""
    if warning:
        figure.text(0.5, 1.005, warning, color="#B00020", weight="bold", ha="center", va="bottom")
    if remark:
        text = textwrap.fill(remark, 130).replace("W̃", r"$\tilde W$")
        figure.text(0.5, 0, text, color="0.3", ha="center", va="top")
