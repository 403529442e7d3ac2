"""A picture of a solved network: suppliers, shortages, loads and states, and the costliest bottlenecks."""

import warnings
from collections import Counter
from pathlib import Path
from typing import Any, NamedTuple

import matplotlib as mpl
import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PathCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from netalloc.io.assembly.assemble import UserNetwork
from netalloc.io.assembly.nodes import coordinates
from netalloc.io.outputs import layout
from netalloc.io.outputs.spacing import Page
from netalloc.observables import IDLE, LINK_STATES, SATURATED, UNSATURATED
from netalloc.solvers.solution import Solution
from netalloc.util.arrays import Array
from netalloc.util.palette import LINK_COLORS

NAMED_NODES, NAMED_LINKS = 80, 250  # up to these, every node is named and every current has an arrow
MAX_LINKS, NEIGHBOURHOOD = 20_000, 250
COLORS = [LINK_COLORS[state] for state in LINK_STATES]
THINNEST, THICKEST = 0.9, 4.0  # points, for no current and for the largest
SUPPLIER = "#009E73"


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
    nodes = np.arange(network.n_nodes)
    links = np.arange(network.n_links)
    title = f"{network.n_nodes:,} nodes, {network.n_links:,} links"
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


def _link_look(state: int) -> dict[str, Any]:
    return {"color": COLORS[state], "linestyle": ":" if state == IDLE else "-"}


def _widths(view: View, solution: Solution) -> Array:
    """In points. They grow in proportion to the current."""
    load = np.abs(solution.current[view.links])
    return THINNEST + (THICKEST - THINNEST) * load / (load.max(initial=0) or 1)


def _draw_in_detail(ax: Axes, view: View, page: Page, user: UserNetwork, solution: Solution) -> None:
    drawn: Counter[frozenset[int]] = Counter()
    for (i, j), link, width in zip(view.ends.tolist(), view.links, _widths(view, solution), strict=True):
        tail, head = (i, j) if solution.current[link] >= 0 else (j, i)
        state = solution.state[link]
        k = drawn[frozenset((i, j))]  # parallel links fan out
        drawn[frozenset((i, j))] += 1
        bend = 0.2 * ((k + 1) // 2) * (-1) ** (k + (tail > head))
        arrow = {"arrowstyle": "-|>" if state else "-", "connectionstyle": f"arc3,rad={bend}"}
        arrow |= _link_look(state) | {"linewidth": width}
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
    keys = []
    circle = {"boxstyle": "circle,pad=0.15", "facecolor": "white", "linewidth": 0.8}
    look: Any = {"ha": "center", "va": "center", "size": 8 if small else 10, "bbox": circle, "zorder": 5}
    for rank, link in enumerate(costliest, 1):
        ends = view.place[np.searchsorted(view.nodes, user.network.links[link])]
        if not small:
            ax.plot(*ends.T, color="k", linewidth=4.5, solid_capstyle="round", zorder=3.6)
            ax.plot(*ends.T, color=COLORS[SATURATED], linewidth=2.5, solid_capstyle="round", zorder=3.7)
        middle = ends.mean(axis=0)
        if small and page.take(middle, (13, 13)):
            ax.annotate(str(rank), middle, **look)
        else:
            offset = page.beside(middle, (16, 16), 16)[0]
            leader = {"arrowstyle": "-", "shrinkB": 0}
            ax.annotate(str(rank), middle, offset, textcoords="offset points", arrowprops=leader, **look)
        source, target = (_short(user.labels[i]).replace("$", r"\$") for i in user.network.links[link])
        label = f"{rank}  {source} – {target}: {solution.multiplier[link]:.3g}"
        keys.append(Line2D([], [], linestyle="", label=label))
    return keys


def _draw_many_links(ax: Axes, view: View, solution: Solution, thin: float) -> None:
    """The saturated ones lie on top of the nodes, so that no crowd of dots can hide them."""
    widths = thin * _widths(view, solution)
    states = solution.state[view.links]
    for state, layer in (IDLE, 1), (UNSATURATED, 1.1), (SATURATED, 3.5):
        chosen = states == state
        own = np.maximum(widths[chosen], 0.6) if state == SATURATED else widths[chosen]
        segments = list(view.place[view.ends[chosen]])
        ax.add_collection(LineCollection(segments, linewidths=own, zorder=layer, **_link_look(state)))


def _draw_nodes(
    ax: Axes, view: View, user: UserNetwork, solution: Solution, room: float | None
) -> PathCollection:
    """Suppliers as squares and the others as dots, shaded by their shortage. Returns the dots.

    `room` is the area of the page for each node, in points², or None if the nodes are few.
    """
    shortage = solution.shortage[view.nodes]
    is_supplier = user.numbers["capacity"][view.nodes] > 0
    top = max(shortage.max(), -1e-6 * user.numbers["capacity"].min()) or 1.0
    if room is None:
        size, edge = np.full(len(shortage), 170.0), 1.0
    else:  # together they cover little of the page, but the shortest few stay large enough to be seen
        usual = min(0.12 * room, 30)
        size, edge = usual * (1 + 2 * shortage / top), 0.1 * usual**0.5
        shortest = np.argsort(shortage)[-20:]
        size[shortest] = np.maximum(size[shortest], 70 * (shortage[shortest] / top) ** 2)
    for chosen, marker, color, width in (
        (is_supplier, "s", SUPPLIER, 2.2 * edge),
        (~is_supplier, "o", "k", edge),
    ):
        order = np.flatnonzero(chosen)[np.argsort(shortage[chosen])]
        x, y = view.place[order].T
        dots = ax.scatter(x, y, size[order], shortage[order], marker=marker, cmap="Purples", vmin=0, vmax=top)
        dots.set(edgecolor=color, linewidth=width, zorder=3)
    return dots


def _keys(view: View, solution: Solution) -> list[Line2D]:
    labels = [*LINK_STATES[:2], "saturated: a bottleneck"]
    largest = np.abs(solution.current[view.links]).max(initial=0)
    supplier = Line2D([], [], label="a node with a supply", linestyle="", marker="s")
    supplier.set(markerfacecolor="white", markeredgecolor=SUPPLIER, markeredgewidth=2)
    return [
        *(
            Line2D([], [], label=label, linewidth=1.5, **_link_look(state))
            for state, label in enumerate(labels)
        ),
        Line2D([], [], label=f"wider for more current, up to {largest:.4g}", color="0.3", linewidth=THICKEST),
        supplier,
    ]


def _figure(user: UserNetwork, solution: Solution, costliest: list[int]) -> Figure:
    view = _view(user, solution, costliest)
    small = len(view.nodes) <= NAMED_NODES and len(view.links) <= NAMED_LINKS
    side = 5.5 + len(view.nodes) / 14 if small else 10  # inches
    below = 0.55 + 0.22 * 5  # for five lines of the key
    figure = Figure((1.25 * side, side + below))
    bottom = below / (side + below)
    ax = figure.add_axes((0.02, bottom, 0.84, 0.95 - bottom))
    margin = 0.14 if small else 0.05
    extent = 72 * figure.get_size_inches() * ax.get_position().size
    scale = float((extent / ((1 + 2 * margin) * np.ptp(view.place, axis=0) + 1e-9)).min())  # points a unit
    page = Page(scale, view.place if small else view.place[:0], view.ends if small else view.ends[:0])
    named = _mark(ax, view, page, user, solution, costliest, small)
    if small:
        _draw_in_detail(ax, view, page, user, solution)
    else:
        _draw_many_links(ax, view, solution, thin=float(np.clip(16 / np.sqrt(len(view.links) + 1), 0.2, 1)))
    dots = _draw_nodes(ax, view, user, solution, None if small else float(extent.prod()) / len(view.nodes))
    ax.margins(margin)
    ax.set_aspect("equal", adjustable="datalim")
    ax.set_axis_off()
    ax.set_title(view.title)
    figure.colorbar(dots, figure.add_axes((0.89, bottom + 0.15, 0.02, 0.65 - bottom)), label="shortage")
    figure.legend(handles=_keys(view, solution), loc="lower left", frameon=False)
    if named:
        title = "Energy saved per unit of extra bandwidth"
        figure.legend(
            handles=named, title=title, loc="lower right", frameon=False, handlelength=0, alignment="left"
        )
    return figure
