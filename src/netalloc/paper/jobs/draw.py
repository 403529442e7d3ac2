"""Draw one figure from its data file, as a PDF and a PNG."""

import json
from importlib import import_module
from types import SimpleNamespace

from netalloc.paper.catalogue import FIGURES
from netalloc.paper.plots.style import add_notes, use_style
from netalloc.storage import atomic, open_result


def draw(name: str, style: str, source: str, pdf: str, png: str) -> None:
    data = open_result(source)
    parameters, costs = json.loads(data.attrs["parameters"]), json.loads(data.attrs["costs"])
    use_style(**json.loads(style))
    figure = import_module(f"netalloc.paper.plots.{name}").draw(data, SimpleNamespace(**parameters))
    small = [
        f"{key} {parameters[key]} of {size}"
        for key, size in FIGURES[name].full_size.items()
        if parameters[key] < size
    ]
    remarks = [data.attrs.get("remark", "")]
    if any(costs.values()) and not data.attrs.get("own_costs"):
        remarks.insert(0, "Friction {friction:g}, anharmonicity {anharmonicity:g}.".format(**costs))
    add_notes(figure, f"NOT AT PAPER SIZE: {', '.join(small)}" if small else "", " ".join(remarks).strip())
    # Laying out once serves both formats.
    figure.get_layout_engine().execute(figure)
    figure.set_layout_engine(None)
    with atomic(png) as scratch:
        figure.savefig(scratch, format="png", bbox_inches="tight")
    with atomic(pdf) as scratch:
        figure.savefig(scratch, format="pdf", bbox_inches="tight", metadata={"CreationDate": None})
