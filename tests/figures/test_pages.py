"""Pictures at the widths of a journal's column and of its page."""

from itertools import combinations

import pytest
from matplotlib.text import Text

from netalloc import open_result
from netalloc.compare.builds import REFERENCE
from netalloc.config.catalogue import PAPER
from netalloc.config.schema import Style
from netalloc.jobs.picture import picture

pytestmark = pytest.mark.slow


def labels(figure):
    """The boxes of all text that is shown. A legend counts as one."""
    artists = [*figure.texts, *figure.legends]
    for ax in figure.axes:
        artists += [ax.title, *(text for text in ax.texts if type(text) is Text)]
        for axis in (ax.xaxis, ax.yaxis) if ax.axison else ():
            low, high = sorted(axis.get_view_interval())
            artists += [axis.label, *(t.label1 for t in axis.get_major_ticks() if low <= t.get_loc() <= high)]
    shown = (
        each for each in artists if each.get_visible() and (not isinstance(each, Text) or each.get_text())
    )
    return [(each, each.get_window_extent().padded(-0.5)) for each in shown]


@pytest.mark.parametrize(
    ("width", "font_size", "heading"), [(3.4, 8, ""), (7, 9, "Scenario a: " + "b = 1, " * 30)]
)
@pytest.mark.parametrize("name", PAPER)
def test_labels_stay_on_the_page_and_apart(name, width, font_size, heading):
    data = open_result(REFERENCE / f"results/figure_data/{name}.nc").isel(
        point=slice(200), missing_dims="ignore"
    )
    figure = picture(PAPER[name], data, Style(width=width, font_size=font_size), heading)
    figure.draw_without_rendering()
    assert figure.get_figwidth() == width
    boxes = labels(figure)
    assert [text for text, box in boxes if figure.bbox.count_contains(box.corners()) < 4] == []
    assert [(a, b) for (a, one), (b, other) in combinations(boxes, 2) if one.overlaps(other)] == []
    if width < 4:
        assert len({round(ax.get_position().x1, 1) for ax in figure.axes}) == 1
