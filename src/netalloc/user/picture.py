"""A picture of a solved network: shortages, the state of the links, and the costliest bottlenecks."""

import warnings
from collections import Counter
from pathlib import Path
from typing import Any, NamedTuple

import matplotlib as mpl
import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from netalloc.arrays import Array
from netalloc.observables import LINK_STATES
from netalloc.palette import LINK_COLORS
from netalloc.solvers.solution import Solution
from netalloc.user import layout
from netalloc.user.assemble import UserNetwork
from netalloc.user.nodes import coordinates
from netalloc.user.page import Page

NAMED_NODES, NAMED_LINKS = 80, 250  # up to these, every node is named and every current has an arrow
MAX_LINKS, NEIGHBOURHOOD = 20_000, 250
LINKS: list[dict[str, Any]] = [
    {"color": LINK_COLORS["idle"], "linestyle": ":", "linewidth": 1.2},
    {"color": LINK_COLORS["unsaturated"], "linestyle": "-", "linewidth": 1.2},
    {"color": LINK_COLORS["saturated"], "linestyle": "-", "linewidth": 3},
]


class View(NamedTuple):
    """The part of the network that is drawn."""

    nodes: Array
    links: Array
    ends: Array  # of those links, as indices into `nodes`
    place: Array
    title: str


def draw_picture(path: Path, user: UserNetwork, solution: Solution, costliest: list[int]) -> None:
    with warnings.catch_warnings(), mpl.rc_context():
        warnings.filterwarnings("ignore", "Glyph .* missing")  # such a letter shows as a box
        mpl.rcdefaults()  # the user's own may ask for LaTeX
        _figure(user, solution, costliest).savefig(path, dpi=150, pil_kwargs={"compress_level": 3})


def _view(user: UserNetwork, solution: Solution, costliest: list[int]) -> View:
    network, given = user.network, coordinates(user.nodes)
    nodes, links, title = (
        np.arange(network.n_nodes),
        np.arange(network.n_links),
        f"{network.n_nodes:,} nodes, {network.n_links:,} links",
    )
    if max(network.n_links, network.n_nodes) > MAX_LINKS:
        busiest = np.abs(solution.current)
        if given:
            links = np.lexsort([busiest, solution.multiplier])[-MAX_LINKS:]
            title += f": the {len(links):,} most jammed or busiest"
        else:
            centres = costliest or np.argsort(busiest)[-5:].tolist()
            links = layout.around(network.links, centres, network.n_nodes, NEIGHBOURHOOD)
            title += f": around the {'costliest bottlenecks' if costliest else 'busiest links'}"
        nodes = np.union1d(network.links[links], [] if len(links) else [solution.shortage.argmax()]).astype(
            int
        )
    ends = np.searchsorted(nodes, network.links[links])
    if not given:
        return View(nodes, links, ends, layout.by_distances(ends, len(nodes)), title)
    place = layout.completed(given[0], network.links)[nodes]
    if given[1]:  # degrees of longitude shrink towards the poles
        place[:, 0] *= max(np.cos(np.radians(np.nanmean(place[:, 1]))), 0.2)
    if (lost := np.isnan(place[:, 0])).any():
        place[lost] = np.nanmin(place, axis=0)
        title += f"; {lost.sum()} without a place stand in the lower left corner"
    return View(nodes, links, ends, place, title)


def _short(name: str) -> str:
    return name if len(name) <= 24 else f"{name[:23]}…"


def _draw_in_detail(ax: Axes, view: View, page: Page, user: UserNetwork, solution: Solution) -> None:
    drawn: Counter[frozenset[int]] = Counter()
    for (i, j), link in zip(view.ends.tolist(), view.links, strict=True):
        (tail, head), state = (i, j) if solution.current[link] >= 0 else (j, i), solution.state[link]
        k = drawn[frozenset((i, j))]  # parallel links fan out
        drawn[frozenset((i, j))] += 1
        bend = 0.2 * ((k + 1) // 2) * (-1) ** (k + (tail > head))
        arrow = {"arrowstyle": "-|>" if state else "-", "connectionstyle": f"arc3,rad={bend}", **LINKS[state]}
        ax.annotate("", view.place[head], view.place[tail], arrowprops={"shrinkA": 8, "shrinkB": 8, **arrow})
    box = {"facecolor": "white", "alpha": 0.75, "linewidth": 0, "pad": 1}
    for k, node in enumerate(view.nodes):
        name = _short(user.labels[node])
        offset, clear = page.beside(view.place[k], (5.6 * len(name) + 2, 11), 9)
        look: Any = {"ha": "center", "va": "center", "size": 9, "bbox": box, "parse_math": False}
        leader = None if clear else {"arrowstyle": "-", "linewidth": 0.6, "shrinkA": 0, "shrinkB": 0}
        ax.annotate(
            name, view.place[k], offset, textcoords="offset points", arrowprops=leader, zorder=4, **look
        )


def _mark(
    ax: Axes, view: View, page: Page, user: UserNetwork, solution: Solution, costliest: list[int], small: bool
) -> list[Line2D]:
    """Number the bottlenecks, and return their names for the legend."""
    keys, circle = [], {"boxstyle": "circle,pad=0.15", "facecolor": "white", "linewidth": 0.8}
    look: Any = {"ha": "center", "va": "center", "size": 8 if small else 10, "bbox": circle, "zorder": 5}
    for rank, link in enumerate(costliest, 1):
        ends = view.place[np.searchsorted(view.nodes, user.network.links[link])]
        if not small:
            ax.plot(*ends.T, color="k", linewidth=4.5, solid_capstyle="round", zorder=2.5)
            ax.plot(*ends.T, color=LINKS[2]["color"], linewidth=2.5, solid_capstyle="round", zorder=2.6)
        middle = ends.mean(axis=0)
        if small and page.take(middle, (13, 13)):
            ax.annotate(str(rank), middle, **look)
        else:
            offset, leader = page.beside(middle, (16, 16), 16)[0], {"arrowstyle": "-", "shrinkB": 0}
            ax.annotate(str(rank), middle, offset, textcoords="offset points", arrowprops=leader, **look)
        source, target = (_short(user.labels[i]).replace("$", r"\$") for i in user.network.links[link])
        label = f"{rank}  {source} – {target}: {solution.multiplier[link]:.3g}"
        keys.append(Line2D([], [], linestyle="", label=label))
    return keys


def _figure(user: UserNetwork, solution: Solution, costliest: list[int]) -> Figure:
    view = _view(user, solution, costliest)
    small = len(view.nodes) <= NAMED_NODES and len(view.links) <= NAMED_LINKS
    side, below = 5.5 + len(view.nodes) / 14 if small else 10, 0.55 + 0.22 * max(len(costliest), 3)  # inches
    figure = Figure((1.25 * side, side + below))
    bottom = below / (side + below)
    ax, thin = (
        figure.add_axes((0.02, bottom, 0.84, 0.95 - bottom)),
        float(np.clip(16 / np.sqrt(len(view.links) + 1), 0.2, 1)),
    )
    margin, room = 0.14 if small else 0.05, 72 * figure.get_size_inches() * ax.get_position().size
    scale = float((room / ((1 + 2 * margin) * np.ptp(view.place, axis=0) + 1e-9)).min())
    page = Page(scale, view.place if small else view.place[:0], view.ends if small else view.ends[:0])
    named = _mark(ax, view, page, user, solution, costliest, small)
    if small:
        _draw_in_detail(ax, view, page, user, solution)
    else:
        for state, look in enumerate(LINKS):
            segments = view.place[view.ends[solution.state[view.links] == state]]
            ax.add_collection(
                LineCollection(segments, **look | {"linewidth": 0.8 * thin * look["linewidth"]})
            )
    shortage = solution.shortage[view.nodes]
    order, top = np.argsort(shortage), max(shortage.max(), -1e-6 * user.numbers["capacity"].min()) or 1.0
    # However many nodes there are, those that are short stay large enough to be seen, unless most are.
    short = shortage[order] > 1e-3 * top
    seen = float(np.clip(20 / np.sqrt(np.count_nonzero(short) + 1), thin, 1))
    size = 170 if small else np.where(short, seen**2 * (25 + 90 * shortage[order] / top), 20 * thin**2)
    size = np.maximum(size, 80 * (shortage[order] / top) ** 2)  # and the shortest in any case
    edges: Any = {"edgecolors": "k", "linewidths": 1 if small else 0.5 * np.where(short, seen, thin)}
    dots = ax.scatter(
        view.place[order, 0],
        view.place[order, 1],
        s=size,
        c=shortage[order],
        cmap="Purples",
        vmin=0,
        vmax=top,
        zorder=3,
        **edges,
    )
    ax.margins(margin)
    ax.set_aspect("equal", adjustable="datalim")
    ax.set_axis_off()
    ax.set_title(view.title)
    figure.colorbar(dots, figure.add_axes((0.89, bottom + 0.15, 0.02, 0.65 - bottom)), label="shortage")
    labels = [*LINK_STATES[:2], "saturated: a bottleneck"]
    keys = [Line2D([], [], label=label, **look) for label, look in zip(labels, LINKS, strict=True)]
    figure.legend(handles=keys, loc="lower left", frameon=False)
    if named:
        title = "Energy saved per unit of extra bandwidth"
        figure.legend(
            handles=named, title=title, loc="lower right", frameon=False, handlelength=0, alignment="left"
        )
    return figure
