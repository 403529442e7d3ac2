"""A picture of a solved network: the graph itself if it is small, else its potentials and link states."""

import warnings
from collections import Counter
from pathlib import Path
from typing import Any

import networkx as nx
import numpy as np
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from netalloc.arrays import Array
from netalloc.observables import LINK_STATES
from netalloc.solvers.solution import Solution
from netalloc.user.tables import UserNetwork

MAX_NODES, MAX_LINKS = 80, 250
LINKS: list[dict[str, Any]] = [
    {"color": "0.55", "linestyle": ":", "linewidth": 1.2},
    {"color": "#0072B2", "linestyle": "-", "linewidth": 1.2},
    {"color": "#D55E00", "linestyle": "-", "linewidth": 3},
]


def draw_picture(path: Path, user: UserNetwork, solution: Solution) -> None:
    small = user.network.n_nodes <= MAX_NODES and user.network.n_links <= MAX_LINKS
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")  # such a letter shows as a box
        (_graph if small else _overview)(user, solution).savefig(path, dpi=150)


def _layout(user: UserNetwork) -> Array:
    """Distances along links become distances on the page; separate parts sit a little further apart."""
    graph = nx.empty_graph(user.network.n_nodes)
    graph.add_edges_from(user.network.links.tolist())
    hops = nx.floyd_warshall_numpy(graph)
    hops[np.isinf(hops)] = 0.6 * hops[np.isfinite(hops)].max() + 1.5
    place = nx.kamada_kawai_layout(graph, dist={i: dict(enumerate(row)) for i, row in enumerate(hops)})
    return np.array([place[node] for node in graph])


def _free_side(user: UserNetwork, place: Array, node: int) -> tuple[float, float]:
    """The direction of the widest gap between a node's links, where its name hides no arrow."""
    links = user.network.links
    x, y = (place[links[:, ::-1][links == node]] - place[node]).T
    angles = np.sort(np.arctan2(y, x)) if len(x) else np.array([-np.pi / 2])
    gaps = np.diff(angles, append=angles[0] + 2 * np.pi)
    middle = angles[gaps.argmax()] + gaps.max() / 2
    return np.cos(middle), np.sin(middle)


def _graph(user: UserNetwork, solution: Solution) -> Figure:
    side = 5.5 + user.network.n_nodes / 14
    figure = Figure((1.25 * side, side), layout="constrained")
    ax, place = figure.subplots(), _layout(user)
    drawn: Counter[frozenset[int]] = Counter()
    for (i, j), current, state in zip(
        user.network.links.tolist(), solution.current, solution.state, strict=True
    ):
        tail, head = (i, j) if current >= 0 else (j, i)
        k = drawn[frozenset((i, j))]  # parallel links fan out
        drawn[frozenset((i, j))] += 1
        bend = 0.2 * ((k + 1) // 2) * (-1) ** (k + (tail > head))
        arrow = {"arrowstyle": "-|>" if state else "-", "connectionstyle": f"arc3,rad={bend}", **LINKS[state]}
        ax.annotate("", place[head], place[tail], arrowprops={"shrinkA": 8, "shrinkB": 8, **arrow})
    top = max(solution.shortage.max(), 1e-6 * np.abs(user.numbers["capacity"]).max()) or 1.0
    dots = ax.scatter(
        place[:, 0],
        place[:, 1],
        s=170,
        c=solution.shortage,
        cmap="Purples",
        vmin=0,
        vmax=top,
        edgecolors="k",
        zorder=3,
    )
    box = {"facecolor": "white", "alpha": 0.75, "linewidth": 0, "pad": 1}
    for node, name in enumerate(user.names):
        label, (x, y) = name if len(name) <= 24 else f"{name[:23]}…", _free_side(user, place, node)
        align = ("right", "center", "left")[round(x) + 1], ("top", "center", "bottom")[round(y) + 1]
        look: Any = {"ha": align[0], "va": align[1], "size": 9, "bbox": box, "parse_math": False}
        ax.annotate(label, place[node], (10 * x, 10 * y), textcoords="offset points", **look)
    ax.margins(0.14)
    ax.set_axis_off()
    figure.colorbar(dots, ax=ax, label="shortage", shrink=0.6)
    labels = [*LINK_STATES[:2], "saturated: a bottleneck"]
    keys = [Line2D([], [], label=label, **look) for label, look in zip(labels, LINKS, strict=True)]
    figure.legend(handles=keys, loc="outside lower center", ncols=3, frameon=False)
    return figure


def _overview(user: UserNetwork, solution: Solution) -> Figure:
    figure = Figure((9, 4.2), layout="constrained")
    left, right = figure.subplots(1, 2, width_ratios=[3, 2])
    left.plot(
        user.numbers["capacity"], solution.potential, ".", color=LINKS[1]["color"], markersize=3, alpha=0.6
    )
    left.set(xlabel=r"capacity $\Lambda$", ylabel=r"potential $\mu$", title=f"{user.network.n_nodes} nodes")
    bars = right.bar(
        LINK_STATES, np.bincount(solution.state, minlength=3), color=[look["color"] for look in LINKS]
    )
    right.bar_label(bars, fmt="%d")
    right.set(ylabel="links", title=f"{user.network.n_links} links")
    return figure
