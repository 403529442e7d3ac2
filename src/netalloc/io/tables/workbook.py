"""Read a table from an Excel workbook, through openpyxl."""

import io
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from netalloc.io.tables.columns import Kind, assign_roles, missing
from netalloc.io.tables.decimals import is_number
from netalloc.io.tables.sheets import choose
from netalloc.io.tables.table import (
    HEADER_WITHIN,
    MAX_BYTES,
    MAX_COLUMNS,
    MAX_ROWS,
    Hints,
    InputError,
    Table,
    too_wide,
)

if TYPE_CHECKING:
    from openpyxl import Workbook

Row = tuple[object, ...]


@contextmanager
def _opened(path: Path, data: bytes, formulas: bool = False) -> Iterator["Workbook"]:
    import openpyxl  # slow to import, and seldom needed

    try:
        if sum(part.file_size for part in zipfile.ZipFile(io.BytesIO(data)).infolist()) > MAX_BYTES:
            raise InputError(
                f"{path} is past the limit of {MAX_BYTES // 10**6} MB once unpacked; save it as CSV"
            )
        with warnings.catch_warnings(action="ignore"):  # about styles
            yield openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=not formulas)
    except (InputError, MemoryError):
        raise
    except Exception as error:  # openpyxl has no error class of its own
        raise InputError(
            f"{path} is an archive or a workbook that cannot be read ({error}); save it as xlsx or CSV"
        ) from None


def _rows(path: Path, book: "Workbook", title: str, most: int = MAX_ROWS + 1) -> Iterator[Row]:
    book[title].reset_dimensions()  # some programs state them wrongly
    for row in islice(book[title].iter_rows(values_only=True), most):
        if len(row) > MAX_COLUMNS and any(row[MAX_COLUMNS:]):
            raise too_wide(path)
        yield row[:MAX_COLUMNS]


class _Sheet(NamedTuple):
    title: str
    header: int  # the index of its row
    rows: list[Row]
    others: str  # a sentence that names the other sheets


def _other_sheets(book: "Workbook", title: str) -> str:
    others = [
        repr(s.title) if s.sheet_state == "visible" else f"{s.title!r} (hidden)"
        for s in book.worksheets
        if s.title != title
    ]
    return f". Its other sheets are {', '.join(others)}; see --sheet" if others else ""


def read_workbook(path: Path, data: bytes, kind: Kind, hints: Hints) -> list[Table]:
    """One table of links, or one of nodes for each sheet that is named."""
    with _opened(path, data) as book:
        tops = {
            sheet.title: [[*map(_text, row)] for row in _rows(path, book, sheet.title, HEADER_WITHIN)]
            for sheet in book.worksheets
        }
        # A hidden sheet must be asked for.
        shown = [title for title in tops if book[title].sheet_state == "visible" or title in hints.sheets]
        if not (readable := [title for title in shown if tops[title]]):
            raise InputError(f"{path} is empty{_other_sheets(book, '')}")
        headers, unread = choose(path, tops, readable, kind, hints)
        sheets = [
            _Sheet(title, header, list(_rows(path, book, title)), _other_sheets(book, title))
            for title, header in headers.items()
        ]
    tables = [_table(path, data, sheet, kind, hints) for sheet in sheets]
    for title in unread:
        tables[0].notes.append(f"the sheet {title!r} of {path} lists supplies or demands, but was not named")
    return tables


def _table(path: Path, data: bytes, sheet: _Sheet, kind: Kind, hints: Hints) -> Table:
    title, header, rows, others = sheet
    if len(rows) > MAX_ROWS:
        raise InputError(f"{path} is past the limit of {MAX_ROWS:,} rows")
    filled = [k + 1 for k, row in enumerate(rows) if any(map(_text, row))]
    headings = [*map(_text, rows[header])]
    lines = [line for line in filled if line > header + 1]
    typed = [
        [rows[line - 1][k] if k < len(rows[line - 1]) else None for line in lines]
        for k in range(len(headings))
    ]
    table = Table(path, headings, [[*map(_text, column)] for column in typed], lines, unit="row")
    table.form = f"sheet {title!r}, header in row {header + 1}"
    table.sheet = title
    table.skipped = [line for line in filled if line <= header]
    table.text_columns = {
        k for k, cells in enumerate(typed) if any(isinstance(c, str) and is_number(c) for c in cells)
    }
    assign_roles(table, kind, hints.chosen, place := f"{path}, sheet {title!r}, row {header + 1}")
    if lacking := [role for role in kind.required if role not in table.roles]:
        raise InputError(f"{missing(table, lacking, hints.chosen, place)}{others}")
    if not all(all(table.columns[k]) for k in table.roles.values()):
        _refuse_bare_formulas(table, data)
    return table


def _refuse_bare_formulas(table: Table, data: bytes) -> None:
    with _opened(table.path, data, formulas=True) as book:
        rows = list(_rows(table.path, book, table.sheet))
    for role, k in table.roles.items():
        for row, (line, cell) in enumerate(zip(table.lines, table.columns[k], strict=True)):
            if not cell and any(rows[line - 1][k : k + 1]):
                remedy = "open the workbook in a spreadsheet and save it, which computes the values"
                raise table.error(row, f"the {role} is a formula with no stored value; {remedy}")


def _text(cell: object) -> str:
    if isinstance(cell, float) and cell.is_integer() and abs(cell) < 1e15:
        return str(int(cell))
    return "" if cell is None else str(cell).strip()
