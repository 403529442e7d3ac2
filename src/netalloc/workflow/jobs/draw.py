"""Draw one figure from its data file, in the formats that the names of its pictures ask for."""

import json
from importlib import import_module
from pathlib import Path

from netalloc.config import catalogue
from netalloc.config.schema import Style
from netalloc.config.values import as_assignments, flat, is_under, without_nulls
from netalloc.storage import read_result
from netalloc.workflow.jobs import captions
from netalloc.workflow.jobs.picture import draw_figure, remark_of, size_warning
from netalloc.workflow.plan import stamps
from netalloc.workflow.store.labels import Label
from netalloc.workflow.store.records import Sources, writing


def draw(name: str, style: str, source: str, *pictures: str) -> None:
    """Draw one figure from its data, and save it in each format asked for, with its record.

    The rules `draw_fig01`, `draw_scenario` and their like run this. `name` is the figure's or study's name.
    `style` is that section of the config as JSON; for a scenario it has the key `heading` too. `source` is
    the file of figure data to read, and `pictures` are the files to write: PDF, PNG or SVG, or a .txt file
    for the words that a picture without headings leaves out.
    """
    sources = Sources()
    data = read_result(source, sources.read(Path(source)))
    style_keys = json.loads(style)
    entry = catalogue.entry(data.attrs["figure"], name)
    heading = style_keys.pop("heading", "")
    look = Style.model_validate(style_keys)
    page = import_module(f"{catalogue.HOME}.page")
    figure = draw_figure(entry, data, look, heading)
    stamp = stamps.picture_stamp(entry, data.attrs["recipe"], style)
    caption = captions.caption_as_json(entry.caption_of(data), json.loads(data.attrs["parameters"]))
    settings = {**sources.settings_of(Path(source)), **flat({"style": json.loads(style)})}
    with page.styled(look):
        page.fix_layout(figure)
        for path in map(Path, pictures):
            mark = f"{stamp} {Label(str(path), name, settings, data.attrs['recipe']).text}"
            record = sources.record(path, stamp, name, settings)
            if path.suffix == ".txt":
                paragraphs = [heading, size_warning(entry, data), entry.caption_of(data), remark_of(data)]
                paragraphs += _title_and_parameters(str(figure.get_label()), settings)
                with writing(record) as scratch:
                    scratch.write_text(
                        "\n\n".join(filter(None, [*paragraphs, mark])) + "\n", encoding="utf-8"
                    )
                continue
            metadata = {  # without dates, so that equal input gives equal bytes
                "png": {"Comment": mark, captions.KEY: caption},
                "pdf": {"CreationDate": None, "Keywords": mark},
                "svg": {"Date": None, "Identifier": mark},
            }
            file_format = path.suffix.removeprefix(".")
            with writing(record) as scratch:
                figure.savefig(scratch, format=file_format, metadata=metadata[file_format])


def _title_and_parameters(title: str, settings: dict[str, object]) -> list[str]:
    """Return two paragraphs for a figure's .txt file: its title, if any, and the settings of its data."""
    given = as_assignments(
        {key: value for key, value in without_nulls(settings).items() if not is_under(key, "style")}
    )
    return [f"Title, in LaTeX: {title}" if title else "", f"Parameters: {'; '.join(given)}."]
