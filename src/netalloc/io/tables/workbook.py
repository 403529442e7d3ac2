"""Read a table from an Excel workbook, through openpyxl."""

import io
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from netalloc.io.tables.columns import TableKind, assign_roles, missing_columns_error
from netalloc.io.tables.decimals import is_plain_number
from netalloc.io.tables.sheets import choose_sheets
from netalloc.io.tables.table import (
    HEADER_WITHIN,
    MAX_BYTES,
    MAX_COLUMNS,
    MAX_ROWS,
    Hints,
    InputError,
    Table,
    too_many_columns_error,
)

if TYPE_CHECKING:
    from openpyxl import Workbook

Row = tuple[object, ...]


@contextmanager
def _open_workbook(path: Path, data: bytes, formulas: bool = False) -> Iterator["Workbook"]:
    """Open a workbook for reading, and turn any failure to read it into an `InputError`.

    Cells give their stored values, or their formulas if `formulas` is set.
    """
    import openpyxl  # slow to import, and seldom needed

    try:
        if sum(part.file_size for part in zipfile.ZipFile(io.BytesIO(data)).infolist()) > MAX_BYTES:
            raise InputError(
                f"{path} is past the limit of {MAX_BYTES // 10**6} MB once unpacked; save it as CSV"
            )
        with warnings.catch_warnings(action="ignore"):  # openpyxl warns about styles, which do not matter
            yield openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=not formulas)
    except (InputError, MemoryError):
        raise
    except Exception as error:  # openpyxl has no error class of its own
        raise InputError(
            f"{path} is an archive or a workbook that cannot be read ({error}); save it as xlsx or CSV"
        ) from None


def _sheet_rows(path: Path, book: "Workbook", title: str, max_rows: int = MAX_ROWS + 1) -> Iterator[Row]:
    """Yield the rows of one sheet as tuples of cell values, and refuse a row with too many columns."""
    book[title].reset_dimensions()  # some programs state them wrongly
    for row in islice(book[title].iter_rows(values_only=True), max_rows):
        if len(row) > MAX_COLUMNS and any(row[MAX_COLUMNS:]):
            raise too_many_columns_error(path)
        yield row[:MAX_COLUMNS]


class _Sheet(NamedTuple):
    """A sheet that was chosen to be read, with all its rows as openpyxl gives them."""

    title: str
    header: int  # the index of the header's row
    rows: list[Row]
    others: str  # a sentence that names the other sheets


def _other_sheets_sentence(book: "Workbook", title: str) -> str:
    """Return a sentence for an error message that lists the sheets other than `title`, or "" if none."""
    others = [
        repr(s.title) if s.sheet_state == "visible" else f"{s.title!r} (hidden)"
        for s in book.worksheets
        if s.title != title
    ]
    return f". Its other sheets are {', '.join(others)}; see --sheet" if others else ""


def read_workbook(path: Path, data: bytes, kind: TableKind, hints: Hints) -> list[Table]:
    """Read a workbook's one table of links, or its tables of nodes: one for each sheet that --sheet names.

    If --sheet names no suitable sheet, the one whose header fits best is read.
    """
    with _open_workbook(path, data) as book:
        tops = {}
        for sheet in book.worksheets:
            first_rows = _sheet_rows(path, book, sheet.title, HEADER_WITHIN)
            tops[sheet.title] = [[_cell_text(cell) for cell in row] for row in first_rows]
        # A hidden sheet must be asked for.
        shown = [title for title in tops if book[title].sheet_state == "visible" or title in hints.sheets]
        readable = [title for title in shown if tops[title]]
        if not readable:
            raise InputError(f"{path} is empty{_other_sheets_sentence(book, '')}")
        headers, unread = choose_sheets(path, tops, readable, kind, hints)
        sheets = [
            _Sheet(title, header, list(_sheet_rows(path, book, title)), _other_sheets_sentence(book, title))
            for title, header in headers.items()
        ]
    tables = [_table_from_sheet(path, data, sheet, kind, hints) for sheet in sheets]
    for title in unread:
        tables[0].notes.append(f"the sheet {title!r} of {path} lists supplies or demands, but was not named")
    return tables


def _table_from_sheet(path: Path, data: bytes, sheet: _Sheet, kind: TableKind, hints: Hints) -> Table:
    """Turn a sheet's rows into a table of text with its roles assigned, and refuse a missing column."""
    title, header, rows, others = sheet
    if len(rows) > MAX_ROWS:
        raise InputError(f"{path} is past the limit of {MAX_ROWS:,} rows")
    filled = [line for line, row in enumerate(rows, 1) if any(map(_cell_text, row))]
    headings = [_cell_text(cell) for cell in rows[header]]
    lines = [line for line in filled if line > header + 1]
    data_rows = [rows[line - 1] for line in lines]
    typed_columns = [[row[k] if k < len(row) else None for row in data_rows] for k in range(len(headings))]
    columns = [list(map(_cell_text, cells)) for cells in typed_columns]
    table = Table(path, headings, columns, lines, unit="row")
    table.form = f"sheet {title!r}, header in row {header + 1}"
    table.sheet = title
    table.skipped = [line for line in filled if line <= header]
    for k, cells in enumerate(typed_columns):
        if any(isinstance(cell, str) and is_plain_number(cell) for cell in cells):
            table.text_columns.add(k)
    place = f"{path}, sheet {title!r}, row {header + 1}"
    assign_roles(table, kind, hints.chosen, place)
    if lacking := [role for role in kind.required if role not in table.roles]:
        error = missing_columns_error(table, lacking, hints.chosen, place)
        error.remedy += others
        raise error
    if not all(all(table.columns[k]) for k in table.roles.values()):
        _refuse_uncomputed_formulas(table, data)
    return table


def _refuse_uncomputed_formulas(table: Table, data: bytes) -> None:
    """Raise if a cell that netalloc needs is empty only because its formula has no stored value."""
    with _open_workbook(table.path, data, formulas=True) as book:
        rows = list(_sheet_rows(table.path, book, table.sheet))
    for role, k in table.roles.items():
        for row, (line, cell) in enumerate(zip(table.lines, table.columns[k], strict=True)):
            if not cell and any(rows[line - 1][k : k + 1]):
                remedy = "open the workbook in a spreadsheet and save it, which computes the values"
                raise table.row_error(row, f"the {role} is a formula with no stored value; {remedy}")


def _cell_text(cell: object) -> str:
    """Return a workbook cell's value as text. A whole number has no ".0", and an empty cell gives ""."""
    if isinstance(cell, float) and cell.is_integer() and abs(cell) < 1e15:
        return str(int(cell))
    return "" if cell is None else str(cell).strip()
