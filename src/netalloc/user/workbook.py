"""Read a table from an Excel workbook, through openpyxl."""

import io
import shlex
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from netalloc.user.cells import is_number
from netalloc.user.columns import (
    AMOUNTS,
    LINKS,
    NODES,
    Kind,
    assign_roles,
    matches,
    missing,
    names_an_amount,
    usual_names,
)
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
Top = list[list[str]]  # the first rows of a sheet, as text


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


class _Fit(NamedTuple):
    """How well a row would serve as the header. Fits are ranked as tuples."""

    required: int  # columns found
    is_right_kind: bool  # a sheet of links may have a column of ids too, but holds no nodes
    has_capacity: bool
    has_several_cells: bool


def _fit(cells: list[str], kind: Kind, hints: Hints) -> _Fit:
    def count(*roles: str) -> int:
        return sum(bool(matches(cells, role, hints.chosen)) for role in roles)

    is_right_kind = kind is not NODES or count(*LINKS.required) < 2
    return _Fit(
        count(*kind.required),
        is_right_kind,
        kind is NODES and count("capacity") > 0,
        sum(map(bool, cells)) > 1,
    )


def _choose(path: Path, book: "Workbook", kind: Kind, hints: Hints) -> tuple[dict[str, int], list[str]]:
    """The sheets to read, each with the index of its header; and others that seem to hold amounts.

    A hidden sheet must be asked for.
    """
    tops = {
        sheet.title: [[*map(_text, row)] for row in _rows(path, book, sheet.title, HEADER_WITHIN)]
        for sheet in book.worksheets
        if sheet.sheet_state == "visible" or sheet.title in hints.sheets
    }
    rows = {title: [_fit(row, kind, hints) for row in top] for title, top in tops.items() if top}
    if not rows:
        raise InputError(f"{path} is empty{_other_sheets(book, '')}")
    fits = {title: max(each) for title, each in rows.items()}
    headers = {title: rows[title].index(fit) for title, fit in fits.items()}
    usable = [
        title for title, fit in fits.items() if fit.required == len(kind.required) and fit.is_right_kind
    ]
    asked = [title for title in fits if title in hints.sheets]
    with_amounts = [title for title in fits if kind is NODES and _lists_amounts(title, tops, hints)]
    # --sheet may be meant for the other table, so it counts only where the sheet has this one's columns.
    named = [title for title in asked if title in usable or title in with_amounts]
    candidates = named or usable or asked or list(fits)
    best = [title for title in candidates if fits[title] == max(fits[other] for other in candidates)]
    chosen = named if kind is NODES and named else best[:1]
    unread = [title for title in with_amounts if title not in chosen]
    rivals = [title for title in fits if title in (*best, *unread)]
    if usable and chosen != named and len(rivals) > 1:
        parts = [tops[title][headers[title] :] for title in rivals]
        raise _which_sheets(path, rivals, named, belong_together=kind is NODES and _differ(parts, hints))
    return {title: headers[title] for title in chosen}, unread


def _lists_amounts(title: str, tops: dict[str, Top], hints: Hints) -> bool:
    """Whether the sheet seems to give supplies or demands of nodes, under any of the usual headings."""

    def has(row: list[str], role: str) -> bool:
        return bool(matches(row, role, hints.chosen) or usual_names(row, role))

    roles = [role for role in AMOUNTS if hints.chosen.get(role) != ""]
    elsewhere = {cell for other in tops if other != title for row in tops[other][1:] for cell in row if cell}
    for k, row in enumerate(tops[title]):
        if all(has(row, end) for end in LINKS.required):
            return False
        has_amount = any(has(row, role) or names_an_amount(cell, role) for role in roles for cell in row)
        has_nodes = has(row, "node") or any(elsewhere & {*below} for below in tops[title][k + 1 :])
        if has_amount and has_nodes and sum(map(bool, row)) > 1:
            return True
    return False


def _differ(tops: list[Top], hints: Hints) -> bool:
    """Whether no two of these tables give the same kind of amount for one node, as two years would."""
    entries = []
    for header, *rows in tops:
        is_demand = any(names_an_amount(cell, "demand") for cell in header)
        places = matches(header, "node", hints.chosen)[:1]
        entries.append({(is_demand, row[k]) for row in rows for k in places if any(row[k : k + 1])})
    return len(set().union(*entries)) == sum(map(len, entries))


def _which_sheets(path: Path, titles: list[str], named: list[str], belong_together: bool) -> InputError:
    flags = [f"--sheet {shlex.quote(title)}" for title in titles]
    if belong_together:
        found = f"{path}: the sheets {', '.join(map(repr, titles))} all seem to list nodes"
        return InputError(f"{found}. Name each one that counts, as in {' '.join(flags)}")
    remedy = "name only one of them" if named else f"choose with {' or '.join(flags)}"
    return InputError(f"{path}: {len(titles)} sheets have the columns; {remedy}")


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
        headers, unread = _choose(path, book, kind, hints)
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
