"""From a figure's data to its picture, for the workflow and for Python alike."""

import json
from importlib import import_module
from typing import TYPE_CHECKING

import xarray as xr

from netalloc.config import catalogue
from netalloc.config.schema import Style
from netalloc.measurements.run import Costs

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def warning_of(entry: catalogue.Entry, data: xr.Dataset) -> str:
    small = entry.figure.undersized(json.loads(data.attrs["parameters"]))
    return f"NOT AT PAPER SIZE: {', '.join(small)}" if small else ""


def remark_of(data: xr.Dataset) -> str:
    costs = "" if data.attrs.get("own_costs") else Costs(**json.loads(data.attrs["costs"])).in_words
    return f"{costs} {data.attrs.get('remark', '')}".strip()


def picture(entry: catalogue.Entry, data: xr.Dataset, style: Style, heading: str = "") -> "Figure":
    """With the heading and any warning above it, and its remarks below, unless the style wants none."""
    page = import_module(f"{catalogue.HOME}.page")
    with page.styled(style):
        settings = entry.figure.settings.model_validate(json.loads(data.attrs["parameters"]))
        figure: Figure = import_module(entry.module("plot")).draw(data, settings)
        page.letter_panels(figure)
        if style.headings:
            page.add_notices(figure, heading, warning_of(entry, data), remark_of(data))
        else:
            page.take_off_title(figure)
    return figure
