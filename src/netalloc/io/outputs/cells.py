"""Hold the columns of an output table as text, and write them as CSV."""

import re
from collections.abc import Sequence
from itertools import pairwise
from pathlib import Path
from typing import Literal, NamedTuple, overload

from pydantic_core import to_json

from netalloc.io.tables.decimals import is_plain_number
from netalloc.util.arrays import Array
from netalloc.util.formulas import FORMULA_SIGNS, as_inert_text

_ROWS_PER_WRITE = 20_000  # rows


class Column(NamedTuple):
    """One column of an output table, with its cells as text and the type that they are to be written as."""

    heading: str
    cells: Sequence[str]
    kind: Literal["text", "number", "as given"]  # in a column "as given", each cell is judged by itself


class NumberCells(Sequence[str]):
    """An array of numbers seen as a sequence of text cells, each the shortest that reads back exactly.

    The text is made a slice at a time, ten times as fast as by repr.
    """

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
            stop = None if rows == -1 else rows + 1
            return self[rows:stop][0]
        values = self._values[rows] + 0.0  # adding 0 turns −0 into 0
        text = to_json(values.tolist()).decode()[1:-1]  # without the list's brackets
        return text.replace("Infinity", "inf").split(",") if text else []


def _quote_cell(cell: str) -> str:
    """Return a cell in CSV quotes, with an apostrophe in front if a spreadsheet would run it as a formula."""
    return '"' + as_inert_text(cell).replace('"', '""') + '"'


def _csv_cells(cells: Sequence[str], kind: str) -> tuple[Sequence[str], str]:
    """Return a column's cells ready for CSV, and the quotation mark, if any, still to go around each.

    Leaving the marks to the caller is faster than quoting cell by cell.
    """
    if kind == "number":
        return cells, ""
    if kind == "as given":
        return [cell if not cell or is_plain_number(cell) else _quote_cell(cell) for cell in cells], ""
    text = "\0" + "\0".join(cells)  # \0 marks the start of each cell, so that one search covers them all
    may_hold_formula = any(sign in text and f"\0{sign}" in text for sign in FORMULA_SIGNS)
    if '"' in text or may_hold_formula:
        return list(map(_quote_cell, cells)), ""
    return cells, '"'


def write_csv(path: Path, columns: list[Column]) -> None:
    """Write the columns as a CSV file in which a spreadsheet garbles no accent and runs no formula."""
    # Excel reads UTF-8 only after a byte-order mark, which plain ASCII can do without.
    is_ascii = all(
        column.heading.isascii() and (column.kind == "number" or "".join(column.cells).isascii())
        for column in columns
    )
    headings = (
        c.heading if re.fullmatch(r'\w[^",\r\n]*', c.heading) else _quote_cell(c.heading) for c in columns
    )
    with path.open("w", newline="", encoding="utf-8" if is_ascii else "utf-8-sig") as file:
        file.write(",".join(headings) + "\r\n")
        for start in range(0, len(columns[0].cells), _ROWS_PER_WRITE):
            rows = slice(start, start + _ROWS_PER_WRITE)
            prepared = [_csv_cells(column.cells[rows], column.kind) for column in columns]
            cells, quotes = zip(*prepared, strict=True)
            glue = [quotes[0], *(f"{a},{b}" for a, b in pairwise(quotes)), f"{quotes[-1]}\r\n"]
            file.write(interleave(cells, glue))


def interleave(columns: Sequence[Sequence[str]], glue: list[str]) -> str:
    """Join columns of cells into one text, row after row, with fixed strings around and between the cells.

    Each row is glue[0], its first cell, glue[1], its second cell, … glue[-1].
    """
    row = [""] * (2 * len(glue) - 1)
    row[::2] = glue  # the odd places are for the cells
    parts = row * len(columns[0])
    for k, cells in enumerate(columns):
        parts[2 * k + 1 :: len(row)] = cells
    return "".join(parts)
