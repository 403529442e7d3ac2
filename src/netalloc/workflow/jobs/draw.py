"""Draw one figure from its data file, in the formats that the names of its pictures ask for."""

import json
from importlib import import_module
from pathlib import Path

from netalloc.config import catalogue
from netalloc.config.schema import Style
from netalloc.config.values import flat, is_under, stated, without_nulls
from netalloc.storage import open_result
from netalloc.util.atomic import atomic
from netalloc.workflow.jobs import captions
from netalloc.workflow.jobs.picture import picture, remark_of, warning_of
from netalloc.workflow.plan import stamps
from netalloc.workflow.store import file_checks
from netalloc.workflow.store.labels import Label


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
    made_from = file_checks.label_of(Path(source))
    settings = {**(made_from.settings if made_from else {}), **flat({"style": json.loads(style)})}
    with page.styled(look):
        page.fix_layout(figure)
        for path in map(Path, pictures):
            mark = f"{stamp} {Label(str(path), name, settings, data.attrs['recipe']).text}"
            if path.suffix == ".txt":
                said = heading, warning_of(entry, data), entry.caption_of(data), remark_of(data)
                _write_text(path, [*said, *_settings_in_words(str(figure.get_label()), settings), mark])
                continue
            metadata = {  # without dates, so that equal input gives equal bytes
                "png": {"Comment": mark, captions.KEY: described},
                "pdf": {"CreationDate": None, "Keywords": mark},
                "svg": {"Date": None, "Identifier": mark},
            }
            with atomic(path) as scratch:
                figure.savefig(scratch, format=path.suffix[1:], metadata=metadata[path.suffix[1:]])


def _settings_in_words(title: str, settings: dict[str, object]) -> list[str]:
    """The title that the picture goes without, and all that its data were made from."""
    given = stated(
        {key: value for key, value in without_nulls(settings).items() if not is_under(key, "style")}
    )
    return [f"Title, in LaTeX: {title}" if title else "", f"Parameters: {'; '.join(given)}."]


def _write_text(path: Path, paragraphs: list[str]) -> None:
    with atomic(path) as scratch:
        scratch.write_text("\n\n".join(filter(None, paragraphs)) + "\n", encoding="utf-8")
