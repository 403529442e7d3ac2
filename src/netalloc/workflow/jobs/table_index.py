"""The page that says which table holds each panel's points and lines, and what each column means."""

import json
from collections.abc import Iterator, Mapping

import xarray as xr

from netalloc.config import catalogue
from netalloc.config.variable_kinds import MEAN

OPENING = """# The figures' data as tables

There is one table for each set of dimensions of a figure's data. Its first columns are those dimensions, and
it has a row for each combination of their values. An empty cell has no value. `x_error` is the standard error
of `x`, `x_recursion` is `x` by Eq. 13, `x_theory` is a formula at the same points, and `line_x` is a line on
a fine axis."""
Tables = Mapping[str, list[str]]  # the name of a file → its variables


def page(figures: Mapping[str, tuple[xr.Dataset, Tables]]) -> str:
    sections = (line for name, each in figures.items() for line in _section(name, *each))
    return "\n".join([OPENING, *sections]) + "\n"


def _cell(text: object) -> str:
    return str(text).replace("|", "\\|").replace("<", "&lt;")


def _section(name: str, data: xr.Dataset, tables: Tables) -> Iterator[str]:
    entry = catalogue.entry(data.attrs["figure"], name)
    settings = entry.figure.settings.model_validate(json.loads(data.attrs["parameters"]))
    drawn = entry.figure.drawn(settings) if callable(entry.figure.drawn) else entry.figure.drawn
    yield f"\n## {name}\n\n{_cell(entry.caption_of(data)) or 'Data for the verdicts, with no picture.'}"
    rows = [
        f"| {part} | [{file}]({file}) | {', '.join(f'`{each}`' for each in present)} |"
        for part, variables in drawn.items()
        for file, held in tables.items()
        if (present := [each for each in variables.split() if each in held])
    ]
    if rows:
        yield from ("\n| in the picture | table | columns |\n|---|---|---|", *rows)
    yield "\n| table | column | meaning |\n|---|---|---|"
    for file, held in tables.items():
        explained = [each for each in held if not each.endswith("_error") or each[:-6] not in held]
        for k, column in enumerate([*sorted(map(str, data[held[0]].dims)), *explained]):
            yield f"| {'' if k else f'[{file}]({file})'} | `{column}` | {_cell(_meaning(data, column))} |"


def _meaning(data: xr.Dataset, column: str) -> str:
    if column not in data.variables:
        return "a counter, from 0"
    attrs = data[column].attrs
    if attrs.get("kind") != MEAN:
        return str(attrs["long_name"])
    by_recursion = (
        f", or {attrs['recursion_samples']} for the recursion" if "recursion_samples" in attrs else ""
    )
    return f"{attrs['long_name']}; the mean of {attrs['samples']} samples{by_recursion}"
