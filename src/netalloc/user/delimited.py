"""Tables of text as people save them: find the delimiter and the header, then read the columns."""

import _csv
import csv
import io
import re
from collections.abc import Callable, Iterator
from itertools import islice
from pathlib import Path

from netalloc.text import decode
from netalloc.user.columns import LINKS, NODES, Chosen, Kind, assign_roles, matches, missing
from netalloc.user.table import HEADER_WITHIN, MAX_BYTES, InputError, Table

_DELIMITERS = ",;\t| "
_NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?", re.I)
_TNTP = {"source": "init_node", "target": "term_node", "bandwidth": "capacity"}


def read_delimited(
    path: Path, data: bytes, kind: Kind, chosen: Chosen, encoding: str | None, is_node: Callable[[str], bool]
) -> Table:
    """`is_node` tells the first row of a bare list of links from a header."""
    try:
        text, assumed = decode(data, encoding)
    except (ValueError, LookupError) as error:
        raise InputError(f"{path}: {error}") from None
    if not (text := text.rstrip("\x1a\0")).strip():
        raise InputError(f"{path} is empty")
    metadata, mark, _ = text[:10_000].partition("<END OF METADATA>")
    if mark:  # the format TNTP of road networks: ~ starts the header, and ; ends a row
        rest = re.sub(r"(?m)^[ \t]*~|;?[ \t]*(?=\r?$)", "", text[len(metadata + mark) :])
        text, chosen = "\n" * metadata.count("\n") + re.sub(r"(?m)^[ \t]+", "", rest), {**_TNTP, **chosen}
    csv.field_size_limit(MAX_BYTES)
    delimiter, above, headings = _find_header(text[:300_000], kind, chosen, is_node)
    if delimiter == " ":
        text = re.sub(r"(?m) +(?=\r?$)", "", text.replace("\t", " "))
    table = Table(path, headings, [], [], delimiter=delimiter, assumed_code_page=assumed)
    assign_roles(table, kind, chosen, place := f"{path}, line {max(above, 1)}")
    if lacking := [role for role in kind.required if role not in table.roles]:
        raise missing(table, lacking, chosen, place)
    _read_rows(table, text, above)
    return table


def _rows(text: str, delimiter: str) -> "_csv.Reader":
    return csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True)


def _find_header(
    text: str, kind: Kind, chosen: Chosen, is_node: Callable[[str], bool]
) -> tuple[str, int, list[str]]:
    """The delimiter, the number of rows before the data, and the headings; or the likeliest, if none fits."""
    candidates = []
    for delimiter in _DELIMITERS:
        rows = _rows(text.replace("\t", " ") if delimiter == " " else text, delimiter)
        for row, cells in enumerate(islice(rows, HEADER_WITHIN), 1):
            cells = [cell.strip() for cell in cells]
            if delimiter == " ":
                cells = _with_units([cell for cell in cells if cell.strip("#%")])
            found = [role for role in (*kind.required, *kind.optional[:1]) if matches(cells, role, chosen)]
            candidates.append((delimiter, row, cells, found))
    fitting = [each for each in candidates if set(kind.required) <= set(each[3]) and (len(each[2]) > 1)]
    # A title may hold the right words, so a header split at spaces comes last.
    for delimiter, row, cells, _ in sorted(
        fitting, key=lambda each: (each[0] == " ", kind is NODES and -len(each[3]))
    ):
        return delimiter, row, cells
    lines = enumerate(re.split(r"\r\n|\r|\n", text, maxsplit=HEADER_WITHIN)[:HEADER_WITHIN], 1)
    first = next((row for row, line in lines if line.strip() and line.lstrip()[0] not in "#%"), 0)
    for delimiter, row, cells, _ in candidates:
        if row == first and len(cells) > 1:
            if kind.required == LINKS.required and all(is_node(cell) or cell.isdigit() for cell in cells[:2]):
                return (
                    delimiter,
                    row - 1,
                    ["source", "target", *(f"column {k + 1}" for k in range(2, len(cells)))],
                )
            if kind is NODES and len(cells) == 2 and _NUMBER.fullmatch(cells[1]):
                return delimiter, row - 1, ["node", "capacity"]
    return max(candidates, key=lambda each: (len(each[2]) > 1, each[0] != " ", len(each[3]), len(each[2])))[
        :3
    ]


def _with_units(words: list[str]) -> list[str]:
    """A unit in brackets belongs to the heading before it."""
    headings: list[str] = []
    for word in words:
        if headings and word[0] in "([":
            headings[-1] += f" {word}"
        else:
            headings.append(word)
    return headings


def _read_rows(table: Table, text: str, above: int) -> None:
    stream, width = io.StringIO(text, newline=""), len(table.headings)
    reader = csv.reader(stream, delimiter=table.delimiter, skipinitialspace=True)
    list(islice(reader, above))
    table.columns, table.lines = [[] for _ in range(width)], []
    if not _read_plain(table, text, stream.tell(), reader.line_num + 1):
        try:
            _read_any(table, _data_rows(reader, table.delimiter), odd_quotes=text.count('"') % 2 == 1)
        except csv.Error as error:
            raise InputError(
                f"{table.path}, line {reader.line_num}: {error}; is a quotation mark left open?"
            ) from None


def _read_plain(table: Table, text: str, start: int, line: int) -> bool:
    """Whole columns at once, which is five times as fast, if the rows are as a program writes them."""
    body, mark, width = text[start:].replace("\r\n", "\n").strip("\n"), table.delimiter, len(table.headings)
    if (
        text[start : start + 1] in "\r\n"
        or "\r" in body
        or "#" in body
        or "%" in body
        or not table.headings[-1]
    ):
        return False
    if '"' in body:  # they may only enclose a cell that needs none
        if not re.fullmatch(rf'(?:(?:"[^"{mark}\n]*+"|[^"{mark}\n]*+)(?:[{mark}\n]|\Z))*+', body):
            return False
        body = body.replace('"', "")
    rows, padded = (
        body.count("\n") + 1,
        not body.isascii() or any(space in body for space in {*" \t"} - {mark}),
    )
    cells = body.replace("\n", f"{mark}\n{mark}").split(mark)
    if len(cells) != rows * (width + 1) - 1 or cells[width :: width + 1].count("\n") != rows - 1:
        return False
    columns = [
        list(map(str.strip, cells[k :: width + 1])) if padded else cells[k :: width + 1] for k in range(width)
    ]
    if not all(all(columns[k]) for k in table.roles.values()):
        return False
    table.columns, table.lines = columns, range(line, line + rows)
    return True


def _read_any(table: Table, rows: Iterator[tuple[int, list[str], bool]], odd_quotes: bool) -> None:
    named, lines = max(k for k, heading in enumerate(table.headings) if heading) + 1, list[int]()
    table.lines, padding = lines, [""] * len(table.headings)
    for line, cells, spans_lines in rows:
        lines.append(line)
        if spans_lines and odd_quotes:
            raise table.error(-1, "a quotation mark is opened and never closed")
        if any(cells[named:]):
            hint = {
                ",": "; a decimal comma needs semicolons between the cells",
                " ": "; put quotes around a name with spaces",
            }
            raise table.error(-1, f"more cells than the header's {named}{hint.get(table.delimiter, '')}")
        for column, cell in zip(table.columns, cells + padding, strict=False):
            column.append(cell)


def _data_rows(reader: "_csv.Reader", delimiter: str) -> Iterator[tuple[int, list[str], bool]]:
    """Each with its first line, and whether it has more; empty rows and comments are left out."""
    line = reader.line_num
    for cells in reader:
        first, line, cells = line + 1, reader.line_num, [cell.strip() for cell in cells]
        if any(cells):
            comment = (
                cells[0] in ("#", "%") if delimiter == " " else cells[0][:2] == "# " and not any(cells[1:])
            )
            if not comment:
                yield first, cells, line > first
