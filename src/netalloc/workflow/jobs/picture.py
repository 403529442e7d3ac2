"""Turn a figure's data into a matplotlib figure, for the workflow and for the Python API alike."""

import json
from importlib import import_module
from typing import TYPE_CHECKING

import xarray as xr

from netalloc.config import catalogue
from netalloc.config.schema import Style
from netalloc.measurements.cost_caption import costs_in_words
from netalloc.measurements.run import Costs

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def size_warning(entry: catalogue.Entry, data: xr.Dataset) -> str:
    """Return the warning that a figure's data are below the paper's size, or "" if they are not."""
    undersized = entry.figure.undersized(json.loads(data.attrs["parameters"]))
    return f"NOT AT PAPER SIZE: {', '.join(undersized)}" if undersized else ""


def remark_of(data: xr.Dataset) -> str:
    """Return the note below a figure: any costs that are not the paper's, and the remark in its data."""
    costs = "" if data.attrs.get("own_costs") else costs_in_words(Costs(**json.loads(data.attrs["costs"])))
    return f"{costs} {data.attrs.get('remark', '')}".strip()


def draw_figure(entry: catalogue.Entry, data: xr.Dataset, style: Style, heading: str = "") -> "Figure":
    """Draw a figure from its data in the given style, and return the matplotlib figure.

    The heading and any warning go above it and its remarks below, unless the style wants no headings.
    """
    page = import_module(f"{catalogue.HOME}.page")
    with page.styled(style):
        settings = entry.figure.settings.model_validate(json.loads(data.attrs["parameters"]))
        figure: Figure = import_module(entry.module("plot")).draw(data, settings)
        page.letter_panels(figure)
        if style.headings:
            page.add_notices(figure, heading, size_warning(entry, data), remark_of(data))
        else:
            page.take_off_title(figure)
    return figure
