"""Draw a solved network: its suppliers, shortages, currents, link states and costliest bottlenecks."""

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
from netalloc.io.assembly.nodes import read_coordinates
from netalloc.io.outputs import layout
from netalloc.io.outputs.spacing import LabelPlacer
from netalloc.observables import IDLE, LINK_STATES, SATURATED, UNSATURATED
from netalloc.solvers.solution import Solution
from netalloc.util.arrays import Array
from netalloc.util.palette import LINK_COLORS

NAMED_NODES, NAMED_LINKS = 80, 250  # up to these, every node is named and every current has an arrow
MAX_LINKS = 20_000  # of a network with more links or nodes, only a part is drawn
NEIGHBOURHOOD = 250  # links in that part, if the nodes have no coordinates
STATE_COLORS = [LINK_COLORS[state] for state in LINK_STATES]
THINNEST, THICKEST = 0.9, 4.0  # points, for no current and for the largest
SUPPLIER_COLOR = "#009E73"


class View(NamedTuple):
    """The part of the network that is drawn, with the positions of its nodes and the picture's title."""

    nodes: Array  # sorted indices into the network's nodes
    links: Array  # indices into the network's links
    ends: Array  # of those links, as indices into `nodes`
    place: Array  # x and y for each of `nodes`
    title: str


def draw_picture(path: Path, user: UserNetwork, solution: Solution, costliest: list[int]) -> None:
    """Draw the solved network, with the `costliest` links numbered, and save the picture at `path`."""
    with warnings.catch_warnings(), mpl.rc_context():
        warnings.filterwarnings("ignore", "Glyph .* missing")  # such a letter shows as a box
        mpl.rcdefaults()  # the user's own settings may ask for LaTeX
        _build_figure(user, solution, costliest).savefig(path, dpi=150, pil_kwargs={"compress_level": 3})


def _choose_view(user: UserNetwork, solution: Solution, costliest: list[int]) -> View:
    """Choose which nodes and links to draw, and where: at the user's coordinates, or else by a layout.

    Of a very large network, only the most congested links or the bottlenecks' surroundings are drawn.
    """
    network = user.network
    coordinates = read_coordinates(user.nodes)
    nodes = np.arange(network.n_nodes)
    links = np.arange(network.n_links)
    title = f"{network.n_nodes:,} nodes, {network.n_links:,} links"
    if max(network.n_links, network.n_nodes) > MAX_LINKS:
        load = np.abs(solution.current)
        if coordinates:
            links = np.lexsort([load, solution.multiplier])[-MAX_LINKS:]
            title += f": the {len(links):,} most jammed or busiest"
        else:
            centres = costliest or np.argsort(load)[-5:].tolist()
            links = layout.links_around(network.links, centres, network.n_nodes, NEIGHBOURHOOD)
            title += f": around the {'costliest bottlenecks' if costliest else 'busiest links'}"
        # If there is no link to draw, the node with the largest shortage stands alone.
        shown = network.links[links] if len(links) else [solution.shortage.argmax()]
        nodes = np.unique(shown).astype(int)
    ends = np.searchsorted(nodes, network.links[links])
    if not coordinates:
        return View(nodes, links, ends, layout.stress_layout(ends, len(nodes)), title)
    place = layout.fill_missing_places(coordinates.places, network.links)[nodes]
    if coordinates.are_degrees:  # degrees of longitude shrink towards the poles
        place[:, 0] *= max(np.cos(np.radians(np.nanmean(place[:, 1]))), 0.2)
    unplaced = np.isnan(place[:, 0])
    if unplaced.any():
        place[unplaced] = np.nanmin(place, axis=0)
        title += f"; {unplaced.sum()} without a place stand in the lower left corner"
    return View(nodes, links, ends, place, title)


def _shorten_name(name: str) -> str:
    """Cut a node's name to 24 characters for the picture."""
    return name if len(name) <= 24 else f"{name[:23]}…"


def _link_style(state: int) -> dict[str, Any]:
    """Return the colour and line style of a link that is idle, unsaturated or saturated."""
    return {"color": STATE_COLORS[state], "linestyle": ":" if state == IDLE else "-"}


def _link_widths(view: View, solution: Solution) -> Array:
    """Return the line width of each drawn link, in points, which grows linearly with its current."""
    load = np.abs(solution.current[view.links])
    return THINNEST + (THICKEST - THINNEST) * load / (load.max(initial=0) or 1)


def _draw_arrows_and_names(
    ax: Axes, view: View, placer: LabelPlacer, user: UserNetwork, solution: Solution
) -> None:
    """Draw each link of a small network as an arrow along its current, and write each node's name."""
    drawn: Counter[frozenset[int]] = Counter()
    for (i, j), link, width in zip(view.ends.tolist(), view.links, _link_widths(view, solution), strict=True):
        tail, head = (i, j) if solution.current[link] >= 0 else (j, i)
        state = solution.state[link]
        # Parallel links fan out: the first is straight, and the others bend to either side in turn.
        k = drawn[frozenset((i, j))]
        drawn[frozenset((i, j))] += 1
        bend = 0.2 * ((k + 1) // 2) * (-1) ** (k + (tail > head))
        arrow = {"arrowstyle": "-" if state == IDLE else "-|>", "connectionstyle": f"arc3,rad={bend}"}
        arrow |= _link_style(state) | {"linewidth": width}
        ax.annotate("", view.place[head], view.place[tail], arrowprops={"shrinkA": 8, "shrinkB": 8, **arrow})
    box = {"facecolor": "white", "alpha": 0.75, "linewidth": 0, "pad": 1}
    for k, node in enumerate(view.nodes):
        name = _shorten_name(user.labels[node])
        offset, is_clear = placer.reserve_beside(view.place[k], (5.6 * len(name) + 2, 11), 9)
        look: Any = {"ha": "center", "va": "center", "size": 9, "bbox": box, "parse_math": False}
        leader = None if is_clear else {"arrowstyle": "-", "linewidth": 0.6, "shrinkA": 0, "shrinkB": 0}
        ax.annotate(
            name, view.place[k], offset, textcoords="offset points", arrowprops=leader, zorder=4, **look
        )


def _mark_bottlenecks(
    ax: Axes,
    view: View,
    placer: LabelPlacer,
    user: UserNetwork,
    solution: Solution,
    costliest: list[int],
    is_small: bool,
) -> list[Line2D]:
    """Number the `costliest` links in the picture by rank, and return a legend entry for each."""
    keys = []
    circle = {"boxstyle": "circle,pad=0.15", "facecolor": "white", "linewidth": 0.8}
    look: Any = {"ha": "center", "va": "center", "size": 8 if is_small else 10, "bbox": circle, "zorder": 5}
    for rank, link in enumerate(costliest, 1):
        ends = view.place[np.searchsorted(view.nodes, user.network.links[link])]
        if not is_small:
            ax.plot(*ends.T, color="k", linewidth=4.5, solid_capstyle="round", zorder=3.6)
            ax.plot(*ends.T, color=STATE_COLORS[SATURATED], linewidth=2.5, solid_capstyle="round", zorder=3.7)
        middle = ends.mean(axis=0)
        if is_small and placer.reserve_if_free(middle, (13, 13)):
            ax.annotate(str(rank), middle, **look)
        else:
            offset, _ = placer.reserve_beside(middle, (16, 16), 16)
            leader = {"arrowstyle": "-", "shrinkB": 0}
            ax.annotate(str(rank), middle, offset, textcoords="offset points", arrowprops=leader, **look)
        source, target = (_shorten_name(user.labels[i]).replace("$", r"\$") for i in user.network.links[link])
        label = f"{rank}  {source} – {target}: {solution.multiplier[link]:.3g}"
        keys.append(Line2D([], [], linestyle="", label=label))
    return keys


def _draw_many_links(ax: Axes, view: View, solution: Solution, thin: float) -> None:
    """Draw the links of a large network as plain lines, with their widths scaled by `thin`.

    Saturated links lie on top of the nodes, so that no crowd of dots can hide them.
    """
    widths = thin * _link_widths(view, solution)
    states = solution.state[view.links]
    for state, layer in (IDLE, 1), (UNSATURATED, 1.1), (SATURATED, 3.5):
        chosen = states == state
        own = np.maximum(widths[chosen], 0.6) if state == SATURATED else widths[chosen]
        segments = list(view.place[view.ends[chosen]])
        ax.add_collection(LineCollection(segments, linewidths=own, zorder=layer, **_link_style(state)))


def _draw_nodes(
    ax: Axes, view: View, user: UserNetwork, solution: Solution, room: float | None
) -> PathCollection:
    """Draw suppliers as squares and other nodes as dots, shaded by their shortage, and return the dots.

    `room` is the area of the page for each node, in points², or None if the nodes are few.
    """
    shortage = solution.shortage[view.nodes]
    is_supplier = user.numbers["capacity"][view.nodes] > 0
    largest = max(shortage.max(), -1e-6 * user.numbers["capacity"].min()) or 1.0
    if room is None:
        size, edge = np.full(len(shortage), 170.0), 1.0
    else:  # together the nodes cover little of the page, but the worst shortages stay large enough to see
        usual = min(0.12 * room, 30)
        size, edge = usual * (1 + 2 * shortage / largest), 0.1 * usual**0.5
        worst = np.argsort(shortage)[-20:]
        size[worst] = np.maximum(size[worst], 70 * (shortage[worst] / largest) ** 2)
    for chosen, marker, color, width in (
        (is_supplier, "s", SUPPLIER_COLOR, 2.2 * edge),
        (~is_supplier, "o", "k", edge),
    ):
        order = np.flatnonzero(chosen)[np.argsort(shortage[chosen])]
        x, y = view.place[order].T
        dots = ax.scatter(
            x, y, size[order], shortage[order], marker=marker, cmap="Purples", vmin=0, vmax=largest
        )
        dots.set(edgecolor=color, linewidth=width, zorder=3)
    return dots


def _legend_entries(view: View, solution: Solution) -> list[Line2D]:
    """Return the legend's entries for the three link states, the line width and the suppliers' marker."""
    labels = [*LINK_STATES[:2], "saturated: a bottleneck"]
    largest = np.abs(solution.current[view.links]).max(initial=0)
    supplier = Line2D([], [], label="a node with a supply", linestyle="", marker="s")
    supplier.set(markerfacecolor="white", markeredgecolor=SUPPLIER_COLOR, markeredgewidth=2)
    states = [
        Line2D([], [], label=label, linewidth=1.5, **_link_style(state)) for state, label in enumerate(labels)
    ]
    width = Line2D([], [], label=f"wider for more current, up to {largest:.4g}")
    width.set(color="0.3", linewidth=THICKEST)
    return [*states, width, supplier]


def _build_figure(user: UserNetwork, solution: Solution, costliest: list[int]) -> Figure:
    """Return the matplotlib figure of a solved network, with its colour bar and legends."""
    view = _choose_view(user, solution, costliest)
    is_small = len(view.nodes) <= NAMED_NODES and len(view.links) <= NAMED_LINKS
    side = 5.5 + len(view.nodes) / 14 if is_small else 10  # inches
    below = 0.55 + 0.22 * 5  # for five lines of the key
    figure = Figure((1.25 * side, side + below))
    bottom = below / (side + below)
    ax = figure.add_axes((0.02, bottom, 0.84, 0.95 - bottom))
    margin = 0.14 if is_small else 0.05
    extent = 72 * figure.get_size_inches() * ax.get_position().size  # of the axes, in points
    scale = float((extent / ((1 + 2 * margin) * np.ptp(view.place, axis=0) + 1e-9)).min())  # points a unit
    if is_small:
        placer = LabelPlacer(scale, view.place, view.ends)
    else:  # labels avoid only each other
        placer = LabelPlacer(scale, view.place[:0], view.ends[:0])
    bottleneck_entries = _mark_bottlenecks(ax, view, placer, user, solution, costliest, is_small)
    if is_small:
        _draw_arrows_and_names(ax, view, placer, user, solution)
    else:
        _draw_many_links(ax, view, solution, thin=float(np.clip(16 / np.sqrt(len(view.links) + 1), 0.2, 1)))
    room = None if is_small else float(extent.prod()) / len(view.nodes)
    dots = _draw_nodes(ax, view, user, solution, room)
    ax.margins(margin)
    ax.set_aspect("equal", adjustable="datalim")
    ax.set_axis_off()
    ax.set_title(view.title)
    figure.colorbar(dots, figure.add_axes((0.89, bottom + 0.15, 0.02, 0.65 - bottom)), label="shortage")
    figure.legend(handles=_legend_entries(view, solution), loc="lower left", frameon=False)
    if bottleneck_entries:
        title = "Energy saved per unit of extra bandwidth"
        figure.legend(
            handles=bottleneck_entries,
            title=title,
            loc="lower right",
            frameon=False,
            handlelength=0,
            alignment="left",
        )
    return figure
