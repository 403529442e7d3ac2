"""Add the legend (the key) of a figure below its panels, where it covers no data whatever the values."""

import math
from collections.abc import Iterable, Sequence

from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from netalloc.figures.page import fits, inches


def legend(figure: Figure, keys: list[Line2D], columns: int = 6) -> None:
    """Add a legend of `keys` below the panels, in as many columns as fit the page, up to `columns`."""
    _add_first_that_fits(figure, ((keys, count) for count in range(min(columns, len(keys)), 0, -1)))


def grouped_legend(figure: Figure, *groups: Sequence[Line2D]) -> None:
    """Add a legend below the panels in which each group of entries begins a new column, if there is room."""

    def padded_layout(rows: int) -> tuple[list[Line2D], int]:
        """Return the entries, with each group padded to whole columns of `rows`, and the column count."""
        blank = Line2D([], [], linestyle="", label=" ")
        keys: list[Line2D] = []
        for group in groups:
            missing = -len(group) % rows
            keys += [*group, *[blank] * missing]
        return keys, len(keys) // rows

    all_keys = [key for group in groups for key in group]
    fewest_rows, most_rows = math.ceil(len(all_keys) / 7), max(map(len, groups))
    grouped = [padded_layout(rows) for rows in range(fewest_rows, most_rows + 1)]
    ungrouped = [(all_keys, columns) for columns in range(len(groups) - 1, 0, -1)]
    _add_first_that_fits(figure, grouped + ungrouped)


def _add_first_that_fits(figure: Figure, choices: Iterable[tuple[list[Line2D], int]]) -> None:
    """Add the first legend among `choices` (entries, columns) that fits the page's width or has one column.

    The page was planned for one row of legend, and grows by the others.
    """
    for keys, columns in choices:
        shown = figure.legend(handles=keys, loc="outside lower center", ncols=columns)
        if columns == 1 or fits(shown, figure):
            height, rows = inches(shown, figure)[1], math.ceil(len(keys) / columns)
            figure.set_figheight(figure.get_figheight() + height * (rows - 1) / (rows + 0.3))
            return
        shown.remove()
