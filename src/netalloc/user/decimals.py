"""Numbers as spreadsheets write them. One file has one decimal mark, which its own cells must reveal."""

import re

import numpy as np

from netalloc.arrays import Array
from netalloc.user.table import Table

_SIGNS = str.maketrans({"−": "-", "–": "-", "\xa0": " ", "\u202f": " ", "\u2009": " ", "’": "'", "∞": "inf"})


def _pattern(mark: str, group: str) -> re.Pattern[str]:
    whole = rf"\d+|[1-9]\d{{0,2}}(?:[{group} ']\d{{3}})+"
    return re.compile(
        rf"[-+]?(?:(?:(?:{whole})(?:[{mark}]\d*)?|[{mark}]\d+)(?:e[-+]?\d+)?|inf|infinity)", re.I | re.A
    )


_VALID = {".": _pattern(".", ","), ",": _pattern(",", ".")}


def read_numbers(table: Table, columns: list[str], mark: str | None = None) -> dict[str, Array]:
    cells = {
        name: [c if c.isascii() else c.translate(_SIGNS) for c in table.column(name)] for name in columns
    }
    mark = mark or _decimal_mark(table, cells)
    plain = str.maketrans({" ": None, "'": None, ".,"[mark == "."]: None, mark: "."})
    numbers = {}
    for name, column in cells.items():
        for row, cell in enumerate(column):
            if not cell:
                raise table.error(row, f"the {name} is missing")
            if not _VALID[mark].fullmatch(cell):
                elsewhere = any(pattern.fullmatch(cell) for pattern in _VALID.values())
                cause = f"does not fit this file's decimal mark, '{mark}'" if elsewhere else "is not a number"
                raise table.error(row, f"the {name} {cell!r} {cause}")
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
