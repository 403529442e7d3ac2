"""The page around the panels: matplotlib's settings, the exact width, and the text above and below."""

import io
import threading
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from string import ascii_lowercase
from typing import Any

import matplotlib as mpl
import matplotlib.style
from matplotlib import rcsetup
from matplotlib.artist import Artist
from matplotlib.backend_bases import RendererBase
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.layout_engine import ConstrainedLayoutEngine
from matplotlib.text import Text

from netalloc.config.schema import Style
from netalloc.figures.untangle import Untangling, wrap

NARROW_EMS = 42  # a page less wide than this many times the font's size has its panels one above the other
MARGIN = 0.04  # inches, around text
WARNING_COLOR = "#B00020"
_SETTINGS_IN_USE = threading.RLock()  # matplotlib has one set of settings for all threads


def _settings(style: Style) -> dict[str, object]:
    return {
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
        "svg.fonttype": "none" if style.editable_text else "path",
        "text.hinting": "no_hinting",  # or a line that fits at one resolution is too long at another
        "svg.hashsalt": "netalloc",  # or its ids would be random
        "legend.frameon": False,
        "legend.columnspacing": 1.3,
        "legend.handletextpad": 0.5,
        "lines.linewidth": 1.1,
        "lines.markersize": 3.5,
        "lines.markeredgewidth": 0.8,
        "xtick.direction": "in",
        "ytick.direction": "in",
        "xtick.major.pad": 5.5,  # or the two labels at a corner would touch
        "xtick.top": True,
        "ytick.right": True,
    }


@contextmanager
def _using(settings: Mapping[str, object]) -> Iterator[None]:
    """matplotlib's defaults with these over them. The caller's own settings come back afterwards."""
    with _SETTINGS_IN_USE, mpl.style.context(["default", dict(settings)]):
        yield


@contextmanager
def styled(style: Style) -> Iterator[None]:
    with _using(_settings(style)):
        yield


class StyledFigure(Figure):
    """A figure that keeps the settings it was made under. matplotlib looks some up only when it renders."""

    def __init__(self, width: float, height: float) -> None:
        super().__init__((width, height), layout=Untangling())
        FigureCanvasAgg(self)
        present: Any = mpl.rcParams
        self.settings: dict[str, object] = {key: present[key] for key in _settings(Style())}
        self._is_rendering = False

    @contextmanager
    def _rendering(self) -> Iterator[None]:
        if self._is_rendering:  # `savefig` calls `draw`, and has settings of its own by then
            yield
            return
        with _using(self.settings):
            self._is_rendering = True
            try:
                yield
            finally:
                self._is_rendering = False

    def draw(self, renderer: RendererBase) -> None:
        with self._rendering():
            super().draw(renderer)

    def savefig(self, *arguments: Any, **options: Any) -> None:
        with self._rendering():
            super().savefig(*arguments, **options)

    def _repr_png_(self) -> bytes:
        """For notebooks, which otherwise show only what pyplot made."""
        self.savefig(png := io.BytesIO(), format="png", dpi=120)
        return png.getvalue()


def is_narrow() -> bool:
    return bool(72 * mpl.rcParams["figure.figsize"][0] < NARROW_EMS * mpl.rcParams["font.size"])


def inches(artist: Artist, figure: Figure) -> tuple[float, float]:
    """Its width and height."""
    box = artist.get_window_extent()
    return box.width / figure.dpi, box.height / figure.dpi


def fits(artist: Artist, figure: Figure) -> bool:
    return inches(artist, figure)[0] <= figure.get_figwidth() - 2 * MARGIN


def line_room(figure: Figure) -> float:
    """Return the width of the page between its margins, in pixels."""
    return (figure.get_figwidth() - 2 * MARGIN) * figure.dpi


def letter_panels(figure: Figure) -> None:
    panels = [ax for ax in figure.axes if ax.get_label() != "<colorbar>"]
    if len(panels) > 1:
        for letter, ax in zip(ascii_lowercase, panels, strict=False):
            ax.title.set_text(f"({letter}) {ax.get_title()}".strip())


def take_off_title(figure: Figure) -> None:
    """The panels keep their size. The title stays known, as the figure's label."""
    for text in figure.texts:
        if text.get_text() == figure.get_suptitle() != "":
            figure.set_label(" ".join(text.get_text().split()))
            figure.set_figheight(figure.get_figheight() - inches(text, figure)[1] - MARGIN)
            figure.suptitle("").set_in_layout(False)


def add_notices(figure: Figure, heading: str, warning: str, remark: str) -> None:
    """Lengthen the page for the lines above the panels and the remark below them."""
    if not (heading or warning or remark):
        return

    def line(content: str, **look: Any) -> list[Text]:
        if not content:
            return []
        text = figure.text(0.5, 0, content, ha="center", va="top", in_layout=False, **look)
        wrap(text, line_room(figure), separator=" ")
        return [text]

    def room(texts: list[Text]) -> float:
        return sum(inches(text, figure)[1] + MARGIN for text in texts)

    # The title joins the other lines, since the layout would keep it at the very top.
    title = figure.get_suptitle()
    if title:
        figure.suptitle("").set_in_layout(False)
    titles = line(title)
    notices = line(warning, color=WARNING_COLOR, weight="bold") + line(
        heading, weight="bold", parse_math=False
    )
    remarks = line(remark.replace("$", r"\$").replace("W̃", r"$\tilde{W}$"), color="0.3")
    height = figure.get_figheight() + room(notices) + room(remarks)
    figure.set_figheight(height)
    for texts, top in (notices + titles, height - MARGIN), (remarks, room(remarks)):
        for text in texts:
            text.set_y(top / height)
            top -= room([text])
    bottom, top = room(remarks), height - room(notices + titles)
    for legend in figure.legends:  # the layout keeps no room for one that is placed by hand
        legend.set_bbox_to_anchor((0, bottom / height, 1, 1), figure.transFigure)
        bottom += inches(legend, figure)[1] + 2 * MARGIN
    if isinstance(engine := figure.get_layout_engine(), ConstrainedLayoutEngine):
        engine.set(rect=(0, bottom / height, 1, (top - bottom) / height))


def fix_layout(figure: Figure) -> None:
    """Lay it out once for all formats."""
    if engine := figure.get_layout_engine():
        engine.execute(figure)
    figure.set_layout_engine(None)
