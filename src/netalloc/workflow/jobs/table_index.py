"""Compose the page that says which CSV table holds each panel's data, and what each column means."""

import json
from collections.abc import Mapping

import xarray as xr

from netalloc.config import catalogue
from netalloc.config.variable_kinds import MEAN

OPENING = """# The figures' data as tables

There is one table for each set of dimensions of a figure's data. Its first columns are those dimensions, and
it has a row for each combination of their values. An empty cell has no value. `x_error` is the standard error
of `x`, `x_recursion` is `x` by Eq. 13, `x_theory` is a formula at the same points, and `line_x` is a line on
a fine axis. Text that starts with `=`, `+`, `-` or `@` has an apostrophe in front, so that no spreadsheet
runs it as a formula."""
Tables = Mapping[str, list[str]]  # the name of a file → its variables


def index_page(figures: Mapping[str, tuple[xr.Dataset, Tables]]) -> str:
    """Return the Markdown index of a folder of CSV tables, given each figure's data and tables by name."""
    lines = [OPENING]
    for name, (data, tables) in figures.items():
        lines += _figure_section(name, data, tables)
    return "\n".join(lines) + "\n"


def _escape_cell(text: object) -> str:
    """Escape the signs that would break a cell of a Markdown table."""
    return str(text).replace("|", "\\|").replace("<", "&lt;")


def _figure_section(name: str, data: xr.Dataset, tables: Tables) -> list[str]:
    """Return the lines on one figure in the index of the CSV tables: its caption, then its columns."""
    entry = catalogue.entry(data.attrs["figure"], name)
    settings = entry.figure.settings.model_validate(json.loads(data.attrs["parameters"]))
    drawn = entry.figure.drawn(settings) if callable(entry.figure.drawn) else entry.figure.drawn
    caption = _escape_cell(entry.caption_of(data)) or "Data for the verdicts, with no picture."
    return [f"\n## {name}\n\n{caption}", *_picture_parts_table(drawn, tables), *_columns_table(data, tables)]


def _picture_parts_table(drawn: Mapping[str, str], tables: Tables) -> list[str]:
    """Return the lines of a Markdown table that names the CSV columns behind each part of a picture.

    `drawn` gives the variables that each part plots, separated by spaces.
    """
    rows = []
    for part, plotted in drawn.items():
        for file, variables in tables.items():
            columns = [f"`{name}`" for name in plotted.split() if name in variables]
            if columns:
                rows.append(f"| {part} | [{file}]({file}) | {', '.join(columns)} |")
    if not rows:
        return []
    return ["\n| in the picture | table | columns |\n|---|---|---|", *rows]


def _columns_table(data: xr.Dataset, tables: Tables) -> list[str]:
    """Return the lines of a Markdown table that explains each column of a figure's CSV files."""
    lines = ["\n| table | column | meaning |\n|---|---|---|"]
    for file, variables in tables.items():
        dims = sorted(map(str, data[variables[0]].dims))
        errors = {f"{name}_error" for name in variables}  # the page's opening explains these
        columns = dims + [name for name in variables if name not in errors]
        for row, column in enumerate(columns):
            link = f"[{file}]({file})" if row == 0 else ""
            lines.append(f"| {link} | `{column}` | {_escape_cell(_column_meaning(data, column))} |")
    return lines


def _column_meaning(data: xr.Dataset, column: str) -> str:
    """Return the description of a CSV column, with the number of samples if it holds a mean."""
    if column not in data.variables:
        return "a counter, from 0"
    attrs = data[column].attrs
    if attrs.get("kind") != MEAN:
        return str(attrs["long_name"])
    source = "from" if "errors" in attrs else "the mean of"  # a function of means has errors of its own kind
    count = f"up to {attrs['samples']}" if "entries" in attrs else attrs["samples"]
    meaning = f"{attrs['long_name']}; {source} {count} samples"
    if "recursion_samples" in attrs:
        meaning += f", or {attrs['recursion_samples']} for the recursion"
    return meaning
