"""The look that all figures share.

Simulation is points with error bars, the recursion is solid lines, and the paper's formulas are dashed. The
paper's insets stand beside the main panel, so that they cover no data whatever the parameters.
"""

import math
from collections.abc import Iterable, Sequence
from typing import Any, SupportsFloat

import matplotlib as mpl
import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.colors import to_hex, to_rgb
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import FixedLocator, LogLocator, NullFormatter, NullLocator
from numpy.typing import ArrayLike

from netalloc.config.schema import Section
from netalloc.figures.keys import legend as legend  # figure folders import it from here
from netalloc.figures.page import StyledFigure, inches, is_narrow, line_room
from netalloc.figures.untangle import NOTE, wrap
from netalloc.util.palette import LINK_COLORS
from netalloc.util.text import plural

Look = dict[str, Any]  # keyword arguments of matplotlib
RECURSION: Look = {"linestyle": "-", "linewidth": 0.8}
FORMULA: Look = {"linestyle": (0, (4, 2)), "linewidth": 1.0}
GUIDE: Look = {"linestyle": (0, (1, 1.5)), "linewidth": 0.8}  # joins points that have no theory
LIMIT: Look = {"color": "0.4", "linestyle": ":"}  # the place of the transition at c = ∞
MARKERS = "os^Dv<>phP*X"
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


CELLS, SHADES = 100, 10  # of a shaded cloud: along each axis, and from light to dark
MOST_COLUMNS = 4
STACKED_ASPECT = 0.62  # the height of one of the stacked panels of a narrow page, in widths


def new_figure(aspect: float, title: str = "") -> Figure:
    """Of the style's width. `aspect` allows for one line of title and one of legend; more make it taller."""
    width = mpl.rcParams["figure.figsize"][0]
    figure = StyledFigure(width, aspect * width)
    if title:
        text = figure.suptitle(title)
        one_line = inches(text, figure)[1]
        wrap(text, line_room(figure), separator="[,;]  ")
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
    elif cases <= MOST_COLUMNS:
        figure = new_figure(aspect, title)
        columns = figure.subplots(count, cases, sharex=True, sharey="row", squeeze=False).T.tolist()
    else:
        blocks = math.ceil(cases / MOST_COLUMNS)
        figure, across = new_figure(aspect * blocks, title), math.ceil(cases / blocks)
        grid = figure.add_gridspec(count * blocks, across)
        columns = [
            [figure.add_subplot(grid[count * (k // across) + row, k % across]) for row in range(count)]
            for k in range(cases)
        ]
    for column in columns:
        for ax, ylabel in zip(column, ylabels, strict=True):
            ax.set(xlabel=xlabel, ylabel=ylabel)
            if is_narrow() or cases <= MOST_COLUMNS:
                ax.label_outer()
    return figure, columns


def with_inset(title: str) -> tuple[Figure, Axes, Axes]:
    if is_narrow():
        figure, (main, inset) = panel_row(0.5, title, 2)
    else:
        figure = new_figure(0.43, title)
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


def colors(count: int, avoided: Iterable[str] = (), first: Sequence[str] = ()) -> list[str]:
    """As many different ones: `first` and the style's, or steps of a colour scale if those are too few."""
    taken = {*map(to_hex, avoided)}
    offered = map(to_hex, [*first, *mpl.rcParams["axes.prop_cycle"].by_key()["color"]])
    free = [color for color in dict.fromkeys(offered) if color not in taken]
    if count <= len(free):
        return free[:count]
    return [to_hex(color) for color in mpl.colormaps["plasma"](np.linspace(0, 0.87, count))]


def looks(count: int, avoided: Iterable[str] = (), first: Sequence[str] = ()) -> list[Look]:
    """For curves that must be told apart, in colour and without it."""
    return [series(k) | {"color": color} for k, color in enumerate(colors(count, avoided, first))]


def dashes(k: int) -> str | tuple[int, tuple[int, ...]]:
    """A different line for each k: from the fourth on, a dash and more and more dots."""
    return ("-", "--", ":")[k] if k < 3 else (0, (5, 1, *(1, 1) * (k - 2)))


def note(
    ax: Axes, text: str, at: tuple[float, float], offset: tuple[float, float] = (0, 3), **look: Any
) -> None:
    """Text beside a point, by an offset in points. It gives way to earlier notes."""
    look = {"ha": "center", "va": "bottom", "gid": NOTE, "in_layout": False, **look}
    ax.annotate(text, at, offset, textcoords="offset points", **look)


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
    """Single nodes as translucent dots."""
    capacity = data.node_capacity.values
    potential = data.node_potential.values
    alpha = float(np.clip(20 / np.sqrt(capacity.size + 1), 0.2, 0.6))
    look: Look = {"markersize": size, "markeredgewidth": 0, "alpha": alpha, "rasterized": True, "zorder": 1}
    ax.plot(capacity, potential, "o", color=shade(color, darkest), **look)
    ax.set(xlabel=r"$\Lambda$", ylabel=r"$\mu$")


def shaded_cloud(ax: Axes, data: xr.Dataset, color: str, size: float) -> None:
    """Single nodes, darker by the logarithm of their number nearby, where translucent ones saturate."""
    nodes = np.column_stack([data.node_capacity, data.node_potential])
    nodes = nodes[np.isfinite(nodes).all(axis=1)]
    cells = (CELLS * (nodes - nodes.min(axis=0)) / np.ptp(nodes, axis=0).clip(min=1e-9)).astype(int)
    _, cell, count = np.unique(cells @ [CELLS + 1, 1], return_inverse=True, return_counts=True)
    level = np.round((SHADES - 1) * np.log(count[cell]) / np.log(max(count.max(), 10)))
    look: Look = {"markersize": size, "markeredgewidth": 0, "rasterized": True, "zorder": 1}
    for k, lightness in enumerate(np.linspace(0.6, -0.75, SHADES)):
        ax.plot(*nodes[level == k].T, "o", color=shade(color, lightness), **look)
    ax.set(xlabel=r"$\Lambda$", ylabel=r"$\mu$")


def log_axis(axis: Axis, span: float = 1.0) -> None:
    """Logarithmic. If the values `span` no more than a factor of 300, it has plain numbers at 1, 2 and 5."""
    assert axis.axes
    axis.axes.set(**{f"{axis.axis_name}scale": "log"})  # type: ignore[attr-defined]
    if span <= 300:
        axis.set(major_locator=LogLocator(subs=(1, 2, 5)), minor_formatter=NullFormatter())
        axis.set_major_formatter("{x:g}")


def stretch_near_zero(axis: Axis, width: float, values: ArrayLike | None = None) -> None:
    """Linear within `width` of 0, where curves part, and logarithmic beyond, if `values` lie in both."""
    sizes = np.abs(np.asarray([0, np.inf] if values is None else values))
    if not sizes.min() <= 2 * width < 5 * width <= sizes.max():
        return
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
    numbers = list(values)
    return [
        key(value(name, number), **look) for number, look in zip(numbers, looks(len(numbers)), strict=True)
    ]
