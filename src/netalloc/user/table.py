"""A table of text cells that knows which line of which file each row came from."""

import csv
import difflib
import io
import re
import unicodedata
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from typing import Any

from netalloc.text import decode

MAX_BYTES, MAX_ROWS = 100_000_000, 2_000_000
_DELIMITERS = ",;\t|"
_HEADER_WITHIN = 50  # rows
# Text that another code page has garbled: symbols or rare letters, or a run of accents.
_NOT_WESTERN = re.compile(r"[^\x00-\x7fÀ-ÖØ-öø-ÿŠšŽžŒœ‘’“”–—°€\xa0]|[^\x00-\x7f]{3}")


class InputError(ValueError):
    """Something in a user's file or arguments that they can mend."""


@dataclass
class Table:
    path: Path
    header: list[str]  # the columns that netalloc reads have their standard names
    rows: list[list[str]]
    lines: list[int]
    delimiter: str = ","
    assumed_code_page: bool = False

    def column(self, name: str) -> list[str]:
        at = self.header.index(name)
        return [row[at] for row in self.rows]

    def error(self, row: int, cause: str) -> InputError:
        return InputError(f"{self.path}, line {self.lines[row]}: {cause}")

    def names(self, column: str) -> list[str]:
        """Names stay text. An apostrophe that shields one from a spreadsheet is taken off again."""
        names = [name[1:] if re.match(r"'[=+\-@]", name) else name for name in self.column(column)]
        for row, name in enumerate(names):
            if not name:
                raise self.error(row, f"the {column} is missing")
            if not name.isascii():
                if self.assumed_code_page and _NOT_WESTERN.search(name):
                    advice = "save it as UTF-8, or name its code page, as in --encoding cp1250"
                    raise self.error(row, f"the file is not UTF-8, and {name!r} looks garbled; {advice}")
                names[row] = unicodedata.normalize("NFC", name.replace("\xa0", " "))
        return names


def read_bytes(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            data = b"" if (large := path.stat().st_size > MAX_BYTES) else file.read(MAX_BYTES + 1)
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None
    if (
        large
        or len(data) > MAX_BYTES
        or max(data.count(b"\n"), data.count(b"\r")) > MAX_ROWS + _HEADER_WITHIN
    ):
        limit = f"{MAX_BYTES // 10**6} MB and {MAX_ROWS:,} lines"
        raise InputError(
            f"{path} is past the limit of {limit} a file; for more, call netalloc.solve from Python"
        )
    return data


def standard_name(heading: str) -> str:
    """Without case, spaces or a unit in brackets."""
    return re.sub(r"\(.*\)|\[.*\]|[\W_]", "", heading.casefold())


def read_table(path: Path, required: list[str], optional: list[str], encoding: str | None = None) -> Table:
    data = read_bytes(path)
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise InputError(f"{path} is a workbook or an archive; save the sheet as CSV")
    try:
        text, assumed = decode(data, encoding)
    except (ValueError, LookupError) as error:
        raise InputError(f"{path}: {error}") from None
    text = text.rstrip("\x1a\0")
    delimiter, above = _find_header(path, text, required)
    reader = _reader(text, delimiter)
    headings = [cell.strip() for cell in next(islice(reader, above, None))]
    table = Table(
        path, _header(f"{path}, line {reader.line_num}", headings, required, optional), [], [], delimiter
    )
    table.assumed_code_page, width, line = assumed, len(headings), reader.line_num
    named = max(k for k, heading in enumerate(headings) if heading) + 1
    odd_quotes = text.count('"') % 2
    try:
        for cells in reader:
            first, line = line + 1, reader.line_num
            cells = [cell.strip() for cell in cells]
            if not any(cells) or (cells[0].startswith("# ") and not any(cells[1:])):
                continue
            table.rows.append(cells[:width] + [""] * (width - len(cells)))
            table.lines.append(first)
            if line > first and odd_quotes:
                raise table.error(-1, "a quotation mark is opened and never closed")
            if any(cells[named:]):
                hint = "; a decimal comma needs semicolons between the cells" * (delimiter == ",")
                raise table.error(-1, f"more cells than the header's {named}{hint}")
    except csv.Error as error:
        raise InputError(f"{path}, line {line + 1}: {error}; is a quotation mark left open?") from None
    return table


def _reader(text: str, delimiter: str) -> Any:
    return csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True)


def _find_header(path: Path, text: str, required: list[str]) -> tuple[str, int]:
    """The delimiter, and the number of rows above the header."""
    nearest: set[str] = set()
    for delimiter in _DELIMITERS:
        for above, cells in enumerate(islice(_reader(text[:100_000], delimiter), _HEADER_WITHIN)):
            found = set(required) & set(map(standard_name, cells))
            if len(found) == len(required):
                return delimiter, above
            nearest = max(nearest, found, key=len)
    if not text.strip():
        raise InputError(f"{path} is empty")
    missing = " and ".join(name for name in required if name not in nearest)
    raise InputError(
        f"{path}, line 1: no column named {missing}; the header must name {' and '.join(required)}"
    )


def _header(place: str, headings: list[str], required: list[str], optional: list[str]) -> list[str]:
    header = [
        name if (name := standard_name(heading)) in required + optional else heading for heading in headings
    ]
    for name in required + optional:
        if header.count(name) > 1:
            raise InputError(f"{place}: two columns are named {name}")
        # Passing over a misspelt column would silently solve another problem.
        for heading in headings if name not in header else []:
            if name in standard_name(heading) or difflib.get_close_matches(
                standard_name(heading), [name], cutoff=0.8
            ):
                raise InputError(
                    f"{place}: is the column {heading!r} the {name}? Name it so, or something else"
                )
    return header
