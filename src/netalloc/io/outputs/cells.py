"""The columns of an output table, as text, and their CSV form."""

import re
from collections.abc import Sequence
from itertools import pairwise
from pathlib import Path
from typing import Literal, NamedTuple, overload

from pydantic_core import to_json

from netalloc.io.tables.decimals import is_number
from netalloc.util.arrays import Array

_CHUNK = 20_000  # rows
_HARMLESS = re.compile(r"[-+][\d.,]+(?:[eE][-+]?\d+)?")


class Column(NamedTuple):
    heading: str
    cells: Sequence[str]
    kind: Literal["text", "number", "as given"]


class Printed(Sequence[str]):
    """Numbers as their shortest exact text, made a slice at a time and ten times as fast as by repr."""

    def __init__(self, values: Array) -> None:
        self._values = values

    def __len__(self) -> int:
        return len(self._values)

    @overload
    def __getitem__(self, rows: int) -> str: ...
    @overload
    def __getitem__(self, rows: slice) -> list[str]: ...
    def __getitem__(self, rows: int | slice) -> str | list[str]:
        if not isinstance(rows, slice):
            return self[rows : rows + 1 or None][0]
        text = to_json((self._values[rows] + 0.0).tolist()).decode()[1:-1]  # adding 0 turns −0 into 0
        return text.replace("Infinity", "inf").split(",") if text else []


def _quoted(cell: str) -> str:
    """A spreadsheet runs a cell that starts with = + - or @, unless an apostrophe comes first."""
    if cell[:1] in ("=", "+", "-", "@") and not _HARMLESS.fullmatch(cell):
        cell = f"'{cell}"
    return '"' + cell.replace('"', '""') + '"'


def _csv_cells(cells: Sequence[str], kind: str) -> tuple[Sequence[str], str]:
    """And the quotation mark that is still to go around each."""
    if kind == "number":
        return cells, ""
    if kind == "as given":
        return [cell if not cell or is_number(cell) else _quoted(cell) for cell in cells], ""
    text = "\0" + "\0".join(cells)
    if '"' in text or any(sign in text and f"\0{sign}" in text for sign in "=+-@"):
        return list(map(_quoted, cells)), ""
    return cells, '"'


def write_csv(path: Path, columns: list[Column]) -> None:
    # Excel reads UTF-8 only after a byte-order mark, which plain ASCII can do without.
    plain = all(c.heading.isascii() and (c.kind == "number" or "".join(c.cells).isascii()) for c in columns)
    headings = (
        c.heading if re.fullmatch(r'\w[^",\r\n]*', c.heading) else _quoted(c.heading) for c in columns
    )
    with path.open("w", newline="", encoding="utf-8" if plain else "utf-8-sig") as file:
        file.write(",".join(headings) + "\r\n")
        for start in range(0, len(columns[0].cells), _CHUNK):
            cells, quotes = zip(
                *(_csv_cells(c.cells[start : start + _CHUNK], c.kind) for c in columns), strict=True
            )
            glue = [quotes[0], *(f"{a},{b}" for a, b in pairwise(quotes)), f"{quotes[-1]}\r\n"]
            file.write(interleaved(cells, glue))


def interleaved(columns: Sequence[Sequence[str]], glue: list[str]) -> str:
    """Row after row: glue[0], the first cell, glue[1], … glue[-1]."""
    row = [part for before in glue for part in (before, "")][:-1]
    parts = row * len(columns[0])
    for k, cells in enumerate(columns):
        parts[2 * k + 1 :: len(row)] = cells
    return "".join(parts)
