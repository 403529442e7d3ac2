"""Draw one figure from its data file, as a PDF and a PNG."""

import json
from importlib import import_module

from netalloc.atomic import atomic
from netalloc.measurements.run import Costs
from netalloc.paper import captions, catalogue, stamps
from netalloc.paper.config import Style
from netalloc.storage import open_result


def draw(name: str, style: str, source: str, pdf: str, png: str) -> None:
    data, sheet = open_result(source), import_module(f"{catalogue.HOME}.style")
    entry = catalogue.entry(data.attrs["figure"], name)
    parameters, costs = json.loads(data.attrs["parameters"]), json.loads(data.attrs["costs"])
    sheet.use_style(Style.model_validate_json(style))
    figure = import_module(entry.module("plot")).draw(data, entry.figure.settings.model_validate(parameters))
    small = entry.figure.undersized(parameters)
    remarks = [data.attrs.get("remark", "")]
    if any(costs.values()) and not data.attrs.get("own_costs"):
        remarks.insert(0, Costs(**costs).in_words)
    box = sheet.finish(
        figure, f"NOT AT PAPER SIZE: {', '.join(small)}" if small else "", " ".join(remarks).strip()
    )
    stamp = stamps.picture_stamp(entry, data.attrs["recipe"], style)
    notes = {"Comment": stamp, captions.KEY: captions.described(entry.caption, parameters)}
    with atomic(png) as scratch:
        figure.savefig(scratch, format="png", bbox_inches=box, metadata=notes)
    with atomic(pdf) as scratch:
        figure.savefig(
            scratch, format="pdf", bbox_inches=box, metadata={"CreationDate": None, "Keywords": stamp}
        )
