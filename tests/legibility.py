"""What makes a picture hard to read, found from its artists."""

from itertools import combinations

import numpy as np
from matplotlib.colors import to_rgba
from matplotlib.text import Text


def _texts(figure):
    """Each with its box. A legend counts as one."""
    artists = [*figure.texts, *figure.legends]
    for ax in figure.axes:
        artists += [ax.title, *ax.texts, *filter(None, [ax.get_legend()])]
        for axis in (ax.xaxis, ax.yaxis) if ax.axison else ():
            low, high = sorted(axis.get_view_interval())
            ticks = [*axis.get_major_ticks(), *axis.get_minor_ticks()]
            shown = (tick for tick in ticks if low <= tick.get_loc() <= high and tick.get_visible())
            artists += [axis.label, axis.offsetText, *(text for t in shown for text in (t.label1, t.label2))]
    shown = (
        each for each in artists if each.get_visible() and (not isinstance(each, Text) or each.get_text())
    )
    return [(each, each.get_window_extent().padded(-0.5)) for each in shown]


def _look(line):
    face = line.get_markerfacecolor()
    is_hollow = isinstance(face, str) and face in ("none", "white")
    dashes = line._unscaled_dash_pattern if line.get_linestyle() != "None" else None
    return np.array(to_rgba(line.get_color())), (
        line.get_marker(),
        is_hollow,
        dashes,
        line.get_linewidth() > 1.5,
    )


def _alike(lines):
    looks = [(line, *_look(line)) for line in lines]
    return [
        (one, other)
        for (one, colour, shape), (other, other_colour, other_shape) in combinations(looks, 2)
        if shape == other_shape and np.linalg.norm(colour - other_colour) < 0.1
    ]


def faults(figure):
    figure.draw_without_rendering()
    boxes = _texts(figure)
    found = [
        f"{text} leaves the page" for text, box in boxes if figure.bbox.count_contains(box.corners()) < 4
    ]
    found += [f"{a} overlaps {b}" for (a, one), (b, other) in combinations(boxes, 2) if one.overlaps(other)]
    for legend in [*figure.legends, *filter(None, (ax.get_legend() for ax in figure.axes))]:
        if any(legend.get_window_extent().overlaps(ax.get_window_extent()) for ax in figure.axes):
            found.append("a key lies over a panel")
        keys = [key for key in legend.legend_handles if key.get_label().strip()]
        found += [f"the keys {a.get_label()} and {b.get_label()} look alike" for a, b in _alike(keys)]
        if len({key.get_label() for key in keys}) < len(keys):
            found.append("a key has one name twice")
    for k, ax in enumerate(figure.axes):
        curves = [
            each.lines[0]
            for each in ax.containers
            if np.isfinite(each.lines[0].get_xydata()).all(axis=1).any()
        ]
        # One curve may be drawn in two parts.
        found += [
            f"two curves of panel {k} look alike"
            for a, b in _alike(curves)
            if np.array_equal(a.get_xdata(), b.get_xdata())
        ]
        if ax.get_label() != "<colorbar>" and min(ax.get_window_extent().size) < 0.6 * figure.dpi:
            found.append(f"panel {k} is too small")
    return found
