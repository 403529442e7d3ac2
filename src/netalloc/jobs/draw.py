"""Draw one figure from its data file, in the formats that the names of its pictures ask for."""

import json
from importlib import import_module
from pathlib import Path

from netalloc.atomic import atomic
from netalloc.config import catalogue
from netalloc.config.schema import Style
from netalloc.config.values import flat
from netalloc.jobs import captions
from netalloc.jobs.picture import picture
from netalloc.plan import marks, stamps
from netalloc.plan.labels import Label
from netalloc.storage import open_result


def draw(name: str, style: str, source: str, *pictures: str) -> None:
    """`style` is the config's section as JSON. For a scenario it has the key `heading` too."""
    data, keys = open_result(source), json.loads(style)
    entry = catalogue.entry(data.attrs["figure"], name)
    heading = keys.pop("heading", "")
    look = Style.model_validate(keys)
    page = import_module(f"{catalogue.HOME}.page")
    figure = picture(entry, data, look, heading)
    stamp = stamps.picture_stamp(entry, data.attrs["recipe"], style)
    described = captions.described(entry.caption_of(data), json.loads(data.attrs["parameters"]))
    made_from = marks.label_of(Path(source))
    settings = {**(made_from.settings if made_from else {}), **flat({"style": json.loads(style)})}
    with page.styled(look):
        page.fix_layout(figure)
        for path in map(Path, pictures):
            mark = f"{stamp} {Label(str(path), name, settings, data.attrs['recipe']).text}"
            metadata = {  # without dates, so that equal input gives equal bytes
                "png": {"Comment": mark, captions.KEY: described},
                "pdf": {"CreationDate": None, "Keywords": mark},
                "svg": {"Date": None, "Identifier": mark},
            }
            with atomic(path) as scratch:
                figure.savefig(scratch, format=path.suffix[1:], metadata=metadata[path.suffix[1:]])
