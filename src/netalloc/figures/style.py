"""The look that all figures share.

Simulation is points with error bars, the recursion is solid lines, and the paper's formulas are dashed. The
paper's insets stand beside the main panel, so that they cover no data whatever the parameters.
"""

import math
from collections.abc import Iterable
from typing import Any, SupportsFloat

import matplotlib as mpl
import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import FixedLocator, LogLocator, NullFormatter, NullLocator
from numpy.typing import ArrayLike

from netalloc.config.schema import Section
from netalloc.figures.page import StyledFigure, fits, inches, is_narrow, wrap
from netalloc.palette import LINK_COLORS
from netalloc.text import plural

Look = dict[str, Any]  # keyword arguments of matplotlib
RECURSION: Look = {"linestyle": "-", "linewidth": 0.8}
FORMULA: Look = {"linestyle": (0, (4, 2)), "linewidth": 1.0}
GUIDE: Look = {"linestyle": (0, (1, 1.5)), "linewidth": 0.8}  # joins points that have no theory
LIMIT: Look = {"color": "0.4", "linestyle": ":"}  # the place of the transition at c = ∞
MARKERS = "os^Dv<>ph"
RULES = {
    "mean_degree": r"$W=\tilde W/\langle c\rangle$",
    "min_degree": r"$W=\tilde W/c_\mathrm{min}$",
    "link_degrees": r"$W_{ij}=\tilde W/\sqrt{c_i c_j}$",
}
MEAN = r"\langle\Lambda\rangle"
SYMBOLS = {
    "nodes": "N",
    "connectivity": "c",
    "resistance": "R",
    "bandwidth": "W",
    "total_bandwidth": r"\tilde W",
    "mean_capacity": MEAN,
    "exponent": r"\gamma",
    "min_degree": r"c_\mathrm{min}",
    "cutoff": r"c_\mathrm{max}",
    "friction": "a",
    "anharmonicity": "u",
    "shortage_anharmonicity": "v",
}


STACKED_ASPECT = 0.62  # the height of one of the stacked panels of a narrow page, in widths


def new_figure(aspect: float, title: str = "") -> Figure:
    """Of the style's width. `aspect` allows for one line of title and one of legend; more make it taller."""
    width = mpl.rcParams["figure.figsize"][0]
    figure = StyledFigure(width, aspect * width)
    if title:
        text = figure.suptitle(title)
        one_line = inches(text, figure)[1]
        wrap(text, figure, "[,;]  ")
        figure.set_figheight(aspect * width + inches(text, figure)[1] - one_line)
    return figure


def panel_grid(aspect: float, title: str, count: int, columns: int) -> tuple[Figure, list[Axes]]:
    """Panels in rows of `columns`, or all one above the other on a narrow page."""
    if is_narrow():
        aspect, columns = 0.12 + STACKED_ASPECT * count, 1
    figure = new_figure(aspect, title)
    rows = math.ceil(count / columns)
    return figure, [figure.add_subplot(rows, columns, k + 1) for k in range(count)]


def panel_row(aspect: float, title: str, count: int) -> tuple[Figure, list[Axes]]:
    return panel_grid(aspect, title, count, columns=count)


def panel_table(
    aspect: float, title: str, xlabel: str, ylabels: list[str], cases: int
) -> tuple[Figure, list[list[Axes]]]:
    """For each case a panel of each quantity, with shared axes: a column, or on a narrow page a stack."""
    count = len(ylabels)
    if is_narrow():
        figure = new_figure(0.12 + 0.42 * count * cases, title)
        columns = figure.subplots(count * cases, sharex=True).reshape(cases, count).tolist()
    else:
        figure = new_figure(aspect, title)
        columns = figure.subplots(count, cases, sharex=True, sharey="row", squeeze=False).T.tolist()
    for column in columns:
        for ax, ylabel in zip(column, ylabels, strict=True):
            ax.set(xlabel=xlabel, ylabel=ylabel)
            ax.label_outer()
    return figure, columns


def with_inset(title: str) -> tuple[Figure, Axes, Axes]:
    if is_narrow():
        figure, (main, inset) = panel_row(0.5, title, 2)
    else:
        figure = new_figure(0.5, title)
        main, inset = figure.subplots(1, 2, width_ratios=[3, 2])
    return figure, main, inset


def value(name: str, number: SupportsFloat) -> str:
    text = r"\infty" if np.isinf(float(number)) else f"{float(number):.7g}"
    return f"${SYMBOLS[name]}={{{text}}}$"


def setting(s: Section, *names: str) -> str:
    """The parameters that a figure holds fixed."""
    fixed = {name: getattr(s, name) for name in names}
    return ",  ".join(
        f"{v} {plural('sample', v)}" if name == "samples" else value(name, v) for name, v in fixed.items()
    )


def series(k: int) -> Look:
    return {"color": f"C{k}", "marker": MARKERS[k % len(MARKERS)]}


def points(ax: Axes, x: ArrayLike, data: xr.Dataset, name: str, **look: Any) -> None:
    """`name` with its standard error, if it has one."""
    error = np.nan_to_num(data[f"{name}_error"].values)
    ax.errorbar(np.asarray(x), data[name].values, error, **{"linestyle": "", "elinewidth": 0.7, **look})


def line(ax: Axes, x: ArrayLike, data: xr.Dataset, name: str, **look: Any) -> None:
    """A theory, if the data have it."""
    if name in data:
        ax.plot(np.asarray(x), data[name].values, **look)


def state_look(state: str) -> Look:
    return {"color": LINK_COLORS[state], "marker": MARKERS[list(LINK_COLORS).index(state)]}


def shade(color: str, lightness: float) -> tuple[float, ...]:
    """Towards white as `lightness` goes to 1, towards black as it goes to −1."""
    return tuple(part + abs(lightness) * ((lightness > 0) - part) for part in to_rgb(color))


def cloud(ax: Axes, data: xr.Dataset, color: str, size: float = 1.8, darkest: float = 0.0) -> None:
    """Single nodes as translucent dots, which darken where they pile up."""
    capacity = data.node_capacity.values
    potential = data.node_potential.values
    alpha = float(np.clip(20 / np.sqrt(capacity.size + 1), 0.2, 0.6))
    look: Look = {"markersize": size, "markeredgewidth": 0, "alpha": alpha, "rasterized": True, "zorder": 1}
    ax.plot(capacity, potential, "o", color=shade(color, darkest), **look)
    ax.set(xlabel=r"$\Lambda$", ylabel=r"$\mu$")


def log_axis(axis: Axis, span: float = 1.0) -> None:
    """Logarithmic. If the values `span` no more than a factor of 300, it has plain numbers at 1, 2 and 5."""
    assert axis.axes
    axis.axes.set(**{f"{axis.axis_name}scale": "log"})  # type: ignore[attr-defined]
    if span <= 300:
        axis.set(major_locator=LogLocator(subs=(1, 2, 5)), minor_formatter=NullFormatter())
        axis.set_major_formatter("{x:g}")


def stretch_near_zero(axis: Axis, width: float) -> None:
    """Linear within `width` of 0, where curves part, and logarithmic beyond."""
    assert axis.axes
    getattr(axis.axes, f"set_{axis.axis_name}scale")("asinh", linear_width=width)  # type: ignore[attr-defined]
    steps = 2 * width * 5.0 ** np.arange(8)
    axis.set(major_locator=FixedLocator([*-steps[::-1], 0, *steps]), minor_locator=NullLocator())
    axis.set_major_formatter(lambda x, _: f"{x:g}".replace("-", "−"))


def hold_limits(ax: Axes) -> None:
    """Lines that follow do not widen the axes beyond the data."""
    ax.set(xlim=ax.get_xlim(), ylim=ax.get_ylim())


def key(label: str, **look: Any) -> Line2D:
    plain = {"color": "k", "linestyle": "" if "marker" in look else "-"}
    return Line2D([], [], label=label, **{**plain, **look})


def series_keys(name: str, values: Iterable[float]) -> list[Line2D]:
    return [key(value(name, number), **series(k)) for k, number in enumerate(values)]


def legend(figure: Figure, keys: list[Line2D], columns: int = 6) -> None:
    """Below the panels, in as few rows as fit the page."""
    planned_height = 0.0
    for count in range(min(columns, len(keys)), 0, -1):
        shown = figure.legend(handles=keys, loc="outside lower center", ncols=count)
        planned_height = planned_height or inches(shown, figure)[1]
        if count == 1 or fits(shown, figure):
            figure.set_figheight(figure.get_figheight() + inches(shown, figure)[1] - planned_height)
            return
        shown.remove()
