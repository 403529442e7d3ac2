"""Numbers as spreadsheets write them. One file has one decimal mark, which its own cells must reveal."""

import re
from collections.abc import Callable

import numpy as np

from netalloc.io.tables.table import CHANGING, Table
from netalloc.util.arrays import Array

NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?|inf", re.I)
# As a program writes a number. 007, 12.10, 1E5 and +41 would not come back from a spreadsheet as they are.
_NUMBER = re.compile(r"-?(?:0|[1-9]\d{0,14})(?:\.0|\.\d*[1-9])?(?:[eE][-+]\d\d)?", re.A)
_SIGNS = str.maketrans({"−": "-", "–": "-", "\xa0": " ", "\u202f": " ", "\u2009": " ", "’": "'", "∞": "inf"})


def _pattern(mark: str, group: str) -> re.Pattern[str]:
    whole = rf"\d+|[1-9]\d{{0,2}}(?:[{group} ']\d{{3}})+"
    return re.compile(
        rf"[-+]?(?:(?:(?:{whole})(?:[{mark}]\d*)?|[{mark}]\d+)(?:e[-+]?\d+)?|inf|infinity)", re.I | re.A
    )


_VALID = {".": _pattern(".", ","), ",": _pattern(",", ".")}


_RULES: dict[str, tuple[str, Callable[[Array], Array]]] = {
    "capacity": ("a supply or a finite demand", lambda x: x > -1e100),
    "demand": ("finite", lambda x: np.abs(x) < 1e100),
    "bandwidth": ("zero or more", lambda x: x >= 0),
    "reverse_bandwidth": ("zero or more", lambda x: x >= 0),
    "resistance": ("positive and finite", lambda x: (x > 0) & np.isfinite(x)),
    "bias": ("finite", lambda x: np.abs(x) < 1e100),
}


def is_number(cell: str) -> bool:
    return _NUMBER.fullmatch(cell) is not None


def read_numbers(table: Table, roles: list[str], mark: str | None = None) -> dict[str, Array]:
    numbers = _plain_numbers(table, roles, mark) or _any_numbers(table, roles, mark)
    for role, values in numbers.items():
        rule, holds = _RULES[role]
        if not holds(values).all():
            row = int(np.argmin(holds(values)))
            raise table.error(row, f"the {role} must be {rule}, not {values[row]:g}")
    return numbers


def with_gaps_filled(table: Table, role: str, value: float | None, notes: list[str]) -> Array:
    """Which rows have no value; they get 1 for now. igraph writes NaN for a link that has none."""
    cells = table.column(role)
    if all(cells) and not (table.from_graph and "nan" in "".join(cells).lower()):
        return np.empty(0, int)
    gaps = np.flatnonzero([not cell or (table.from_graph and cell.lower() == "nan") for cell in cells])
    if len(gaps) and value is None:
        raise table.error(
            gaps[0], f"the {role} is missing; --{role} gives one to the {len(gaps)} links without"
        )
    for row in gaps:
        cells[row] = "1"
    if len(gaps):
        notes.append(f"{len(gaps)} links of {table.path} have no {role}, and got {value:g} from --{role}")
    return gaps


def _plain_numbers(table: Table, roles: list[str], mark: str | None) -> dict[str, Array]:
    """Whole columns at once, if they are as a program writes them; otherwise nothing."""
    columns = {role: table.column(role) for role in roles}
    if (mark or (table.delimiter != ";" and ".")) != ".":
        return {}
    if any("".join(cells).encode().translate(None, b"0123456789.eE+-inf") for cells in columns.values()):
        return {}
    try:
        return {role: np.fromiter(map(float, cells), float, len(cells)) for role, cells in columns.items()}
    except ValueError:
        return {}


def _any_numbers(table: Table, roles: list[str], mark: str | None) -> dict[str, Array]:
    cells = {role: [c if c.isascii() else c.translate(_SIGNS) for c in table.column(role)] for role in roles}
    mark = mark or _decimal_mark(table, cells)
    plain = str.maketrans({" ": None, "'": None, ".,"[mark == "."]: None, mark: "."})
    numbers = {}
    for name, column in cells.items():
        for row, cell in enumerate(column):
            if not cell:
                raise table.error(row, f"the {name} is missing")
            if cell.endswith(CHANGING):
                raise table.error(row, f"the {name} changes with time: {cell.removesuffix(CHANGING)[:60]}")
            if not _VALID[mark].fullmatch(cell):
                elsewhere = any(pattern.fullmatch(cell) for pattern in _VALID.values())
                cause = f"does not fit this file's decimal mark, '{mark}'" if elsewhere else "is not a number"
                raise table.error(row, f"the {name} {cell[:60]!r} {cause}")
        numbers[name] = np.array([float(cell.translate(plain)) for cell in column])
    return numbers


def _decimal_mark(table: Table, cells: dict[str, list[str]]) -> str:
    usual = "," if table.delimiter == ";" else "."
    doubt = None
    for name, column in cells.items():
        for row, cell in enumerate(column):
            if "." in cell or "," in cell:
                marks = [mark for mark, pattern in _VALID.items() if pattern.fullmatch(cell)]
                if len(marks) == 1:
                    return marks[0]
                if marks and usual not in cell and doubt is None:
                    advice = "say which mark is the decimal one, with --decimal . or --decimal ,"
                    doubt = table.error(row, f"the {name} {cell!r} may be a decimal or thousands; {advice}")
    if doubt:
        raise doubt
    return usual
