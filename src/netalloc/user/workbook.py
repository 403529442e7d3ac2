"""Read a table from an Excel workbook, through openpyxl."""

import io
import shlex
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING

from netalloc.user.cells import is_number
from netalloc.user.columns import Kind, assign_roles, matches, missing
from netalloc.user.table import (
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


def _choose(path: Path, book: "Workbook", kind: Kind, hints: Hints) -> tuple[str, int]:
    """The sheet that has the columns, and the index of its header. A hidden one must be asked for."""
    titles = [sheet.title for sheet in book.worksheets]
    asked = [title for title in titles if title in hints.sheets]
    best = {}
    for title in asked or [sheet.title for sheet in book.worksheets if sheet.sheet_state == "visible"]:
        fits = []
        for k, row in enumerate(_rows(path, book, title, HEADER_WITHIN)):
            cells, groups = (
                [*map(_text, row)],
                (kind.required, kind.optional[:1] if len(kind.required) == 1 else ()),
            )
            found = (sum(bool(matches(cells, role, hints.chosen)) for role in roles) for roles in groups)
            fits.append(((*found, sum(map(bool, cells)) > 1), -k))
        if fits:
            best[title] = max(fits)
    if not best:
        raise InputError(f"{path} is empty{_other_sheets(book, '')}")
    top = max(fit for fit, _ in best.values())
    equal = [title for title, (fit, _) in best.items() if fit == top]
    if len(equal) > 1 and top[0] == len(kind.required):
        flags = " or ".join(f"--sheet {shlex.quote(title)}" for title in equal)
        raise InputError(f"{path}: {len(equal)} sheets have the columns; choose with {flags}")
    return equal[0], -best[equal[0]][1]


def _other_sheets(book: "Workbook", title: str) -> str:
    others = [
        repr(s.title) + " (hidden)" * (s.sheet_state != "visible")
        for s in book.worksheets
        if s.title != title
    ]
    return f". Its other sheets are {', '.join(others)}; see --sheet" if others else ""


def read_workbook(path: Path, data: bytes, kind: Kind, hints: Hints) -> Table:
    with _opened(path, data) as book:
        title, header = _choose(path, book, kind, hints)
        rows, others = list(_rows(path, book, title)), _other_sheets(book, title)
    if len(rows) > MAX_ROWS:
        raise InputError(f"{path} is past the limit of {MAX_ROWS:,} rows")
    filled = [k + 1 for k, row in enumerate(rows) if any(map(_text, row))]
    headings, lines = [*map(_text, rows[header])], [line for line in filled if line > header + 1]
    typed = [
        [rows[line - 1][k] if k < len(rows[line - 1]) else None for line in lines]
        for k in range(len(headings))
    ]
    table = Table(path, headings, [[*map(_text, column)] for column in typed], lines, unit="row")
    table.form, table.sheet = f"sheet {title!r}, header in row {header + 1}", title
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
