"""Recognise and parse numbers as programs and spreadsheets write them.

One file has one decimal mark, a point or a comma, which --decimal or the file's own cells must reveal.
"""

import re
from collections.abc import Callable

import numpy as np

from netalloc.io.tables.table import VARIES_IN_TIME, Table
from netalloc.util.arrays import Array

# Any number that has no decimal comma and no separator of thousands.
NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?|inf", re.I)
_PLAIN_NUMBER = re.compile(r"-?(?:0|[1-9]\d{0,14})(?:\.0|\.\d*[1-9])?(?:[eE][-+]\d\d)?", re.A)
_TO_ASCII = str.maketrans(
    {"−": "-", "–": "-", "\xa0": " ", "\u202f": " ", "\u2009": " ", "’": "'", "∞": "inf"}
)


def _number_pattern(mark: str, group: str) -> re.Pattern[str]:
    """Return a regex for numbers with the decimal `mark`. Thousands may be parted by `group`, space or '."""
    whole = rf"\d+|[1-9]\d{{0,2}}(?:[{group} ']\d{{3}})+"
    return re.compile(
        rf"[-+]?(?:(?:(?:{whole})(?:[{mark}]\d*)?|[{mark}]\d+)(?:e[-+]?\d+)?|inf|infinity)", re.I | re.A
    )


_PATTERN_BY_MARK = {".": _number_pattern(".", ","), ",": _number_pattern(",", ".")}


# For each role: what its values must be, in words and as a test.
_ALLOWED_VALUES: dict[str, tuple[str, Callable[[Array], Array]]] = {
    "capacity": ("a supply or a finite demand", lambda x: x > -1e100),
    "demand": ("finite", lambda x: np.abs(x) < 1e100),
    "bandwidth": ("zero or more", lambda x: x >= 0),
    "reverse_bandwidth": ("zero or more", lambda x: x >= 0),
    "resistance": ("positive and finite", lambda x: (x > 0) & np.isfinite(x)),
    "bias": ("finite", lambda x: np.abs(x) < 1e100),
}


def is_plain_number(cell: str) -> bool:
    """Return whether a cell holds a number as a program writes it, so that a spreadsheet may store it as one.

    007, 12.10, 1E5 and +41 do not count, since they would not come back from a spreadsheet as they are.
    """
    return _PLAIN_NUMBER.fullmatch(cell) is not None


def read_numbers(table: Table, roles: list[str], mark: str | None = None) -> dict[str, Array]:
    """Parse the columns of these roles into arrays, and refuse a value that its role does not allow.

    `mark` is the decimal mark, which is detected if it is None.
    """
    numbers = _parse_plain_columns(table, roles, mark) or _parse_cell_by_cell(table, roles, mark)
    for role, values in numbers.items():
        rule, holds = _ALLOWED_VALUES[role]
        if not holds(values).all():
            row = int(np.argmin(holds(values)))
            raise table.row_error(row, f"the {role} must be {rule}, not {values[row]:g}")
    return numbers


def fill_gaps(table: Table, role: str, value: float | None, notes: list[str]) -> Array:
    """Put a placeholder of 1 in the empty cells of a link column, and return the indices of those rows.

    The caller later gives them `value`, from the role's flag; without that value, a gap is refused.
    NaN in a graph file is a gap too, since igraph writes it for a link that has no value.
    """
    cells = table.column(role)
    if all(cells) and not (table.from_graph and "nan" in "".join(cells).lower()):
        return np.empty(0, int)
    gaps = np.flatnonzero([not cell or (table.from_graph and cell.lower() == "nan") for cell in cells])
    if len(gaps) and value is None:
        raise table.row_error(
            gaps[0], f"the {role} is missing; --{role} gives one to the {len(gaps)} links without"
        )
    for row in gaps:
        cells[row] = "1"
    if len(gaps):
        notes.append(f"{len(gaps)} links of {table.path} have no {role}, and got {value:g} from --{role}")
    return gaps


def _customary_mark(table: Table) -> str:
    """Return the decimal mark that usually goes with the table's delimiter: a comma with semicolons."""
    return "," if table.delimiter == ";" else "."


def _parse_plain_columns(table: Table, roles: list[str], mark: str | None) -> dict[str, Array]:
    """Parse the columns of these roles quickly, or return {} unless all cells are bare decimal numbers."""
    columns = {role: table.column(role) for role in roles}
    if (mark or _customary_mark(table)) != ".":
        return {}
    if any("".join(cells).encode().translate(None, b"0123456789.eE+-inf") for cells in columns.values()):
        return {}
    try:
        return {role: np.fromiter(map(float, cells), float, len(cells)) for role, cells in columns.items()}
    except ValueError:
        return {}


def _parse_cell_by_cell(table: Table, roles: list[str], mark: str | None) -> dict[str, Array]:
    """Parse the columns of these roles into arrays, and refuse the first cell that is not a number.

    Decimal commas, separators of thousands and typographic signs are understood.
    """
    columns = {
        role: [cell if cell.isascii() else cell.translate(_TO_ASCII) for cell in table.column(role)]
        for role in roles
    }
    mark = mark or _detect_decimal_mark(table, columns)
    thousands = "," if mark == "." else "."
    to_plain = str.maketrans({" ": None, "'": None, thousands: None, mark: "."})
    numbers = {}
    for role, cells in columns.items():
        for row, cell in enumerate(cells):
            if not cell:
                raise table.row_error(row, f"the {role} is missing")
            if cell.endswith(VARIES_IN_TIME):
                values = cell.removesuffix(VARIES_IN_TIME)
                raise table.row_error(row, f"the {role} changes with time: {values[:60]}")
            if not _PATTERN_BY_MARK[mark].fullmatch(cell):
                cause = "is not a number"
                if any(pattern.fullmatch(cell) for pattern in _PATTERN_BY_MARK.values()):
                    cause = f"does not fit this file's decimal mark, '{mark}'"
                raise table.row_error(row, f"the {role} {cell[:60]!r} {cause}")
        numbers[role] = np.array([float(cell.translate(to_plain)) for cell in cells])
    return numbers


def _detect_decimal_mark(table: Table, columns: dict[str, list[str]]) -> str:
    """Return the file's decimal mark, "." or ",", from the first cell that is a number with only one of them.

    If no cell decides, the mark is the one customary for the delimiter. A cell that goes against that
    custom, such as 1.500 between semicolons, is then refused as ambiguous.
    """
    customary = _customary_mark(table)
    doubt = None
    for role, cells in columns.items():
        for row, cell in enumerate(cells):
            if "." in cell or "," in cell:
                marks = [mark for mark, pattern in _PATTERN_BY_MARK.items() if pattern.fullmatch(cell)]
                if len(marks) == 1:
                    return marks[0]
                if marks and customary not in cell and doubt is None:
                    advice = "say which mark is the decimal one, with --decimal . or --decimal ,"
                    cause = f"the {role} {cell!r} may be a decimal or thousands; {advice}"
                    doubt = table.row_error(row, cause)
    if doubt:
        raise doubt
    return customary
