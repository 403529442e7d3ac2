"""The key of a figure. It stands below the panels, so that it covers no data whatever the values."""

import math
from collections.abc import Iterable, Sequence

from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from netalloc.figures.page import fits, inches


def legend(figure: Figure, keys: list[Line2D], columns: int = 6) -> None:
    """In as few rows as fit the page."""
    _first_that_fits(figure, ((keys, count) for count in range(min(columns, len(keys)), 0, -1)))


def grouped_legend(figure: Figure, *groups: Sequence[Line2D]) -> None:
    """Each group begins a new column, if the page has room for that."""

    def in_rows(rows: int) -> tuple[list[Line2D], int]:
        blank = Line2D([], [], linestyle="", label=" ")
        keys = [key for group in groups for key in (*group, *[blank] * (-len(group) % rows))]
        return keys, len(keys) // rows

    every = [key for group in groups for key in group]
    apart = map(in_rows, range(math.ceil(len(every) / 7), max(map(len, groups)) + 1))
    _first_that_fits(figure, [*apart, *((every, count) for count in range(len(groups) - 1, 0, -1))])


def _first_that_fits(figure: Figure, choices: Iterable[tuple[list[Line2D], int]]) -> None:
    """The page was planned for one row, and grows by the others."""
    for keys, columns in choices:
        shown = figure.legend(handles=keys, loc="outside lower center", ncols=columns)
        if columns == 1 or fits(shown, figure):
            height, rows = inches(shown, figure)[1], math.ceil(len(keys) / columns)
            figure.set_figheight(figure.get_figheight() + height * (rows - 1) / (rows + 0.3))
            return
        shown.remove()
