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


def picture(entry: catalogue.Entry, data: xr.Dataset, style: Style, heading: str = "") -> "Figure":
    """With the heading and any warning above it, and its remarks below."""
    page = import_module(f"{catalogue.HOME}.page")
    parameters = json.loads(data.attrs["parameters"])
    costs = json.loads(data.attrs["costs"])
    small = entry.figure.undersized(parameters)
    remarks = [data.attrs.get("remark", "")]
    if any(costs.values()) and not data.attrs.get("own_costs"):
        remarks.insert(0, Costs(**costs).in_words)
    with page.styled(style):
        settings = entry.figure.settings.model_validate(parameters)
        figure: Figure = import_module(entry.module("plot")).draw(data, settings)
        warning = f"NOT AT PAPER SIZE: {', '.join(small)}" if small else ""
        page.finish(figure, heading, warning, " ".join(remarks).strip())
    return figure
