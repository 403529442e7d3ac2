"""Read a table from delimited text, such as CSV, with the titles and comments that people leave in it."""

import _csv
import csv
import io
import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from netalloc.io.tables import tntp
from netalloc.io.tables.bare_lists import refuse_doubtful_link_list
from netalloc.io.tables.columns import NODES, TableKind, assign_roles, missing_columns_error
from netalloc.io.tables.header import Header, find_header
from netalloc.io.tables.separators import DELIMITERS
from netalloc.io.tables.table import MAX_BYTES, Hints, InputError, Table, decode_file

# How the collections KONECT and SNAP describe a network, in a comment above its links.
_SAYS_DIRECTED = re.compile(r"\A%\s*asym\b|^#\s*Directed\b", re.M)
_SAYS_BIPARTITE = re.compile(r"%\s*bip\b")
TOP = 300_000  # characters, within which the header must lie


class _Row(NamedTuple):
    """One row of data in a text file, with its place in the file."""

    line: int  # on which it starts
    cells: list[str]
    spans_lines: bool  # a quoted cell holds a line break


def read_delimited(path: Path, data: bytes, kind: TableKind, hints: Hints) -> Table:
    """Read a table of nodes or links from delimited text: find its header and delimiter, roles and rows."""
    text, assumed_code_page = _decode_table_text(path, data, hints)
    is_tntp = tntp.holds_links(text)
    if is_tntp:
        text = tntp.link_table(text)
        hints = replace(hints, chosen={**tntp.COLUMNS, **hints.chosen})
    elif kind is NODES and tntp.holds_nodes(path, text):
        text = tntp.node_table(text)
    csv.field_size_limit(MAX_BYTES)
    header = find_header(path, text[:TOP], kind, hints)
    if header.delimiter == " ":  # tabs count as spaces, and none may end a line
        text = re.sub(r"(?m) +(?=\r?$)", "", text.replace("\t", " "))

    table = _empty_table(path, header, kind, hints)
    table.assumed_code_page = assumed_code_page
    table.form = "TNTP" if is_tntp else f"cells between {DELIMITERS[header.delimiter]}"
    table.form += f", header in line {header.above}" if header.named else ", no header"
    titles = _lines_above_table(header, text)
    table.skipped = [k for k, line in enumerate(titles, 1) if line.strip(f" \t{header.delimiter}")]
    _read_rows(table, text, header.above)

    if kind is not NODES:
        if not header.named and not hints.first_line:
            table.notes += _notes_on_titles(path, titles)
        if not header.named and not hints.first_line and table.lines:
            refuse_doubtful_link_list(path, table.columns, table.lines[0])
        if is_tntp or _SAYS_DIRECTED.search("\n".join(titles)):
            table.directed = [True] * len(table.lines)
    return table


def _decode_table_text(path: Path, data: bytes, hints: Hints) -> tuple[str, bool]:
    """Return the text of a table file, and whether its code page had to be assumed.

    An empty file is refused, and so is a bipartite network of KONECT.
    """
    text, assumed = decode_file(path, data, hints.encoding)
    text = text.rstrip("\x1a\0")  # old programs end a file with these characters
    if not text.strip():
        raise InputError(f"{path} is empty")
    if _SAYS_BIPARTITE.match(text):
        raise InputError(
            f"{path} has two kinds of node, each numbered from 1, so that one number names two nodes. Give "
            "the nodes of its second column other names, and delete its first line"
        )
    return text, assumed


def _empty_table(path: Path, header: Header, kind: TableKind, hints: Hints) -> Table:
    """Return a table that has the header's columns and their roles, but no rows. Refuse a missing column."""
    table = Table(path, header.headings, [], [], delimiter=header.delimiter, headerless=not header.named)
    place = f"{path}, line {max(header.above, 1)}"
    assign_roles(table, kind, hints.chosen, place)
    if lacking := [role for role in kind.required if role not in table.roles]:
        raise missing_columns_error(table, lacking, hints.chosen, place)
    return table


def _lines_above_table(header: Header, text: str) -> list[str]:
    """Return the titles and comments: the lines before the header, or before the data if there is none."""
    lines = re.split(r"\r\n|\r|\n", text[:TOP], maxsplit=header.above)
    return lines[: header.above - 1 if header.named else header.above]


def _notes_on_titles(path: Path, lines: list[str]) -> list[str]:
    """Return a note if lines above a list of links without a header were skipped, comments aside."""
    titles = [line.strip() for line in lines if line.strip()[:1] not in ("", "#", "%")]
    return [f"{titles[0][:40]!r} in {path} was taken for a title, and not for a link"] if titles else []


def _read_rows(table: Table, text: str, above: int) -> None:
    """Fill the table's columns from the text, skipping its first `above` rows."""
    stream = io.StringIO(text, newline="")
    reader = csv.reader(stream, delimiter=table.delimiter, skipinitialspace=True)
    list(islice(reader, above))  # moves the stream to the first row of data
    if columns := _split_plain_columns(table, text[stream.tell() :]):
        table.columns = columns
        first = reader.line_num + 1
        table.lines = range(first, first + len(columns[0]))
        return
    try:
        _read_row_by_row(table, _data_rows(reader, table), has_open_quote=text.count('"') % 2 == 1)
    except csv.Error as error:
        raise InputError(
            f"{table.path}, line {reader.line_num}: {error}; is a quotation mark left open?"
        ) from None


def _split_plain_columns(table: Table, body: str) -> list[list[str]] | None:
    """Split the text below the header into columns at one go, which is five times as fast as row by row.

    Return None unless the rows are as a program writes them: all of one width, with no blank line, comment
    or missing value, and no quotation marks that matter.
    """
    delimiter, width = table.delimiter, len(table.headings)
    starts_blank = body[:1] in "\r\n"
    body = body.replace("\r\n", "\n").strip("\n")
    if starts_blank or any(sign in body for sign in "\r#%") or not table.headings[-1]:
        return None
    if '"' in body:  # quotation marks may only enclose a cell that needs none
        bare_cell = rf'[^"{delimiter}\n]*+'
        if not re.fullmatch(rf'(?:(?:"{bare_cell}"|{bare_cell})(?:[{delimiter}\n]|\Z))*+', body):
            return None
        body = body.replace('"', "")
    # Each line break becomes a cell of its own. The rows are of one width if the breaks are evenly spaced.
    cells = body.replace("\n", f"{delimiter}\n{delimiter}").split(delimiter)
    rows = body.count("\n") + 1
    stride = width + 1
    if len(cells) != rows * stride - 1 or cells[width::stride].count("\n") != rows - 1:
        return None
    columns = [cells[k::stride] for k in range(width)]
    if not body.isascii() or any(space in body for space in " \t" if space != delimiter):
        columns = [list(map(str.strip, column)) for column in columns]
    return columns if all(all(columns[k]) for k in table.roles.values()) else None


def _read_row_by_row(table: Table, rows: Iterator[_Row], has_open_quote: bool) -> None:
    """Fill the table's columns from parsed rows. A short row is padded, and a long one refused."""
    width = max(k for k, heading in enumerate(table.headings) if heading) + 1
    lines: list[int] = []
    table.lines, table.columns = lines, [[] for _ in table.headings]
    padding = [""] * len(table.headings)
    for row in rows:
        lines.append(row.line)
        if row.spans_lines and has_open_quote:
            raise table.row_error(-1, "a quotation mark is opened and never closed")
        if any(row.cells[width:]):
            raise table.row_error(-1, _too_many_cells_message(table, width))
        for column, cell in zip(table.columns, row.cells + padding, strict=False):
            column.append(cell)


def _too_many_cells_message(table: Table, width: int) -> str:
    """Return the message for a row with more than `width` cells, with the likely remedy."""
    if table.headerless:
        remedy = "if that row is a title or a line of counts, add --first-line header"
        return f"more cells than the first row's {width}. Each line must be one link; {remedy}"
    advice = {
        ",": "; a decimal comma needs semicolons between the cells",
        " ": "; put quotes around a name with spaces",
    }
    return f"more cells than the header's {width}{advice.get(table.delimiter, '')}"


def _data_rows(reader: "_csv.Reader", table: Table) -> Iterator[_Row]:
    """Yield the CSV reader's rows that are neither empty nor comments, and note the comments as skipped."""
    last = reader.line_num
    for given in reader:
        first, last = last + 1, reader.line_num
        cells = [cell.strip() for cell in given]
        if not any(cells):
            continue
        if _is_comment(cells, table):
            table.skipped.append(first)
        else:
            yield _Row(first, cells, spans_lines=last > first)


def _is_comment(cells: list[str], table: Table) -> bool:
    """Return whether a row is plainly a comment.

    A name may start with #, so a row with the shape of data is kept for `assembly.comments` to judge.
    """
    if table.delimiter == " ":
        return cells[0] in ("#", "%")
    is_misshapen = not any(cells[1:]) or any(cells[len(table.headings) :])
    return cells[0][:2] in ("#", "# ") and is_misshapen
