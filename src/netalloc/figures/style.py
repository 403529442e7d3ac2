"""The look that all figures share.

Simulation is points with error bars, the recursion is solid lines, and the paper's formulas are dashed. The
paper's insets stand beside the main panel, so that they cover no data whatever the parameters.
"""

import textwrap
from collections.abc import Iterable
from string import ascii_lowercase
from typing import Any, SupportsFloat

import matplotlib as mpl
import numpy as np
import xarray as xr
from matplotlib import rcsetup
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import FixedLocator, LogLocator, NullFormatter, NullLocator
from matplotlib.transforms import Bbox
from numpy.typing import ArrayLike

from netalloc.palette import LINK_COLORS
from netalloc.paper.config import Section, Style

Look = dict[str, Any]  # keyword arguments of matplotlib
RECURSION: Look = {"linestyle": "-", "linewidth": 0.8}
FORMULA: Look = {"linestyle": (0, (4, 2)), "linewidth": 1.0}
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


def use_style(style: Style) -> None:
    mpl.rcdefaults()
    settings: Any = {
        "font.size": style.font_size,
        "font.family": "STIXGeneral",
        "mathtext.fontset": "stix",
        "axes.titlesize": "medium",
        "axes.labelsize": "large",
        "axes.linewidth": 0.7,
        "axes.prop_cycle": rcsetup.cycler(color=style.colors),
        "figure.figsize": (style.width, style.width),
        "figure.titlesize": "medium",
        "savefig.dpi": style.dpi,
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


def with_inset(title: str) -> tuple[Figure, Axes, Axes]:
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
        f"{v} sample{'s' * (v > 1)}" if name == "samples" else value(name, v) for name, v in fixed.items()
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
    capacity, potential = data.node_capacity.values, data.node_potential.values
    alpha = float(np.clip(20 / np.sqrt(capacity.size + 1), 0.2, 0.6))
    look: Look = {"markersize": size, "markeredgewidth": 0, "alpha": alpha, "rasterized": True, "zorder": 1}
    ax.plot(capacity, potential, "o", color=shade(color, darkest), **look)
    ax.set(xlabel=r"$\Lambda$", ylabel=r"$\mu$")


def log_axis(axis: Axis) -> None:
    """Logarithmic, with plain numbers at 1, 2 and 5."""
    assert axis.axes
    axis.axes.set(**{f"{axis.axis_name}scale": "log"})  # type: ignore[attr-defined]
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
    figure.legend(handles=keys, loc="outside lower center", ncols=min(columns, len(keys)))


def finish(figure: Figure, warning: str, remark: str) -> Bbox:
    """Letter the panels, put a warning above and a remark below, and lay out once for all formats."""
    if len(figure.axes) > 1:
        for letter, ax in zip(ascii_lowercase, figure.axes, strict=False):
            ax.title.set_text(f"({letter}) {ax.get_title()}".strip())
    if warning:
        figure.text(0.5, 1.005, warning, color="#B00020", weight="bold", ha="center", va="bottom")
    renderer = FigureCanvasAgg(figure).get_renderer()
    if engine := figure.get_layout_engine():
        engine.execute(figure)
    figure.set_layout_engine(None)
    for each in figure.legends:  # or it would follow the edge of the saved picture, down into the remark
        each.set_bbox_to_anchor(Bbox.unit(), figure.transFigure)
    if remark:
        text = textwrap.fill(remark, 130).replace("W̃", r"$\tilde W$")
        lowest = (
            min([0, *(each.get_window_extent(renderer).y0 for each in figure.legends)]) / figure.bbox.height
        )
        figure.text(0.5, lowest - 0.01, text, color="0.3", ha="center", va="top")
    overhang = [each.get_window_extent(renderer) for each in (*figure.texts, *figure.legends)]
    return Bbox.union([figure.bbox, *overhang]).transformed(figure.dpi_scale_trans.inverted()).padded(0.05)
