"""Where a table of text has its header, if it has one, and what separates its cells."""

import csv
import io
import re
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from netalloc.io.tables.columns import LINKS, NODES, Kind, matches, usual_names
from netalloc.io.tables.decimals import NUMBER
from netalloc.io.tables.table import HEADER_WITHIN, MAX_COLUMNS, Hints, InputError, too_wide

DELIMITERS = {",": "commas", ";": "semicolons", "\t": "tabs", "|": "bars", " ": "spaces"}


class Header(NamedTuple):
    delimiter: str
    above: int  # rows before the data
    headings: list[str]
    named: bool = True  # or else the columns count by their places


class _Candidate(NamedTuple):
    """One of the first rows, split at one of the delimiters and read as a header."""

    header: Header
    roles: list[str]  # that its headings name


FirstRows = dict[str, list[list[str]]]  # the top of the file, as each delimiter splits it


def find_header(path: Path, text: str, kind: Kind, hints: Hints) -> Header:
    """Try each of the first rows with each delimiter, and take the first of these readings that fits.

    1. A row names all the columns that are needed.
    2. There is no header, and the first row looks like data.
    3. The row that comes closest to a header. The caller then reports which columns it lacks.
    """
    rows = {delimiter: _first_rows(text, delimiter) for delimiter in DELIMITERS}
    first = _first_content_line(text)
    if any(len(each[first]) > MAX_COLUMNS for each in rows.values() if first < len(each)):
        raise too_wide(path)
    candidates = _candidates(rows, kind, hints)
    said_to_have_none = kind is not NODES and hints.first_line == "data"
    if not said_to_have_none and (header := _naming_all(candidates, kind)):
        return header
    bare = _bare_nodes(rows, first) if kind is NODES else _bare_links(rows, first, hints)
    return bare or max(candidates, key=_closeness).header


def _first_content_line(text: str) -> int:
    """The index of the first line that is neither blank nor a comment."""
    lines = re.split(r"\r\n|\r|\n", text, maxsplit=HEADER_WITHIN)[:HEADER_WITHIN]
    return next((k for k, line in enumerate(lines) if line.strip() and line.lstrip()[0] not in "#%"), 0)


def _candidates(rows: FirstRows, kind: Kind, hints: Hints) -> list[_Candidate]:
    telling_roles = *kind.required, *kind.optional[:1]
    found = []
    for delimiter, each in rows.items():
        for k, cells in enumerate(each):
            headings = _spaced_headings(each, k, kind, hints) if delimiter == " " else cells[:MAX_COLUMNS]
            roles = [role for role in telling_roles if matches(headings, role, hints.chosen)]
            found.append(_Candidate(Header(delimiter, k + 1, headings), roles))
    return found


def _naming_all(candidates: list[_Candidate], kind: Kind) -> Header | None:
    fitting = [c for c in candidates if set(kind.required) <= set(c.roles) and len(c.header.headings) > 1]
    # A title may hold the right words, so a row that is split at spaces comes last.
    fitting = [c for c in fitting if c.header.delimiter != " "] or fitting
    if not fitting:
        return None
    if kind is NODES:  # a row that names the capacity too is better than one that does not
        return max(fitting, key=lambda c: len(c.roles)).header
    return fitting[0].header


def _bare_nodes(rows: FirstRows, first: int) -> Header | None:
    """Two columns without a header: names and numbers."""
    for delimiter, each in rows.items():
        cells = next(filter(any, each[first:]), [])
        if len(cells) == 2 and NUMBER.fullmatch(cells[1]):
            return Header(delimiter, first, ["node", "capacity"], named=False)
    return None


def _bare_links(rows: FirstRows, first: int, hints: Hints) -> Header | None:
    """Sources and targets in the first two columns, without a header or below one that is to be skipped."""
    start = first + 1 if hints.first_line == "header" else first
    for delimiter, each in rows.items():
        cells = next(filter(any, each[start:]), [])
        if len(cells) < 2:
            continue
        # If the next rows do not split at this delimiter, the first was a title that happens to hold it.
        is_title = any(len(row) == 1 and row[0][:1] not in "#%" for row in each[first + 1 : first + 3])
        if hints.first_line or (_is_link(cells, hints) and not is_title):
            others = (f"column {k + 1}" for k in range(2, len(cells)))
            return Header(delimiter, start, [*LINKS.required, *others], named=False)
    return None


def _closeness(candidate: _Candidate) -> tuple[bool, bool, int, int]:
    """How much a row is like a header; the earlier criteria weigh more."""
    width = len(candidate.header.headings)
    return width > 1, candidate.header.delimiter != " ", len(candidate.roles), width


def _first_rows(text: str, delimiter: str) -> list[list[str]]:
    lines = io.StringIO(text.replace("\t", " ") if delimiter == " " else text, newline="")
    rows = islice(csv.reader(lines, delimiter=delimiter, skipinitialspace=True), HEADER_WITHIN)
    return [[cell.strip() for cell in cells if cell or delimiter != " "] for cells in rows]


def _is_link(cells: list[str], hints: Hints) -> bool:
    """Whether a row is data. Headings are neither numbers nor the names of nodes."""
    ends = cells[:2]
    if not all(ends):
        return False
    has_usual_heading = any(usual_names(cells, role) for role in LINKS.required)
    if has_usual_heading and not all(map(hints.is_node, ends)):
        return False
    return any(map(hints.is_node, ends)) or all(map(NUMBER.fullmatch, cells[2:] or cells))


def _spaced_headings(rows: list[list[str]], k: int, kind: Kind, hints: Hints) -> list[str]:
    """Row k as headings between spaces, as in "# Format: from to capacity (MW)".

    Spaces also part the words of a sentence, so a comment counts only if it is as wide as the rows below.
    """
    words: list[str] = []
    for word in rows[k][:MAX_COLUMNS]:
        if words and word[0] in "([":  # a unit belongs to the heading before it
            words[-1] += f" {word}"
        elif word.strip("#%"):
            words.append(word)
    first_known = min((at for role in kind.required for at in matches(words, role, hints.chosen)), default=0)
    after_label = max((at + 1 for at in range(first_known) if words[at].endswith(":")), default=0)
    if not _is_comment(rows[k]):
        return words[after_label:]
    width = next((len(cells) for cells in rows[k + 1 :] if cells and not _is_comment(cells)), 0)
    for start in after_label, first_known:
        if len(words) - start == width:
            return words[start:]
    return []


def _is_comment(words: list[str]) -> bool:
    return bool(words) and words[0][0] in "#%"


def refuse_other_readings(path: Path, columns: list[list[str]], line: int) -> None:
    """Numbers without a header were read as links. Ask if they may as well be something else."""
    first_row = [column[0] for column in columns if column and column[0]]
    if len(columns[0]) < 2 or not all(map(NUMBER.fullmatch, first_row)):
        return
    if _is_square_with_zero_diagonal(columns):
        raise InputError(
            f"{path} looks like an adjacency matrix, a format that netalloc reads only as Matrix Market. "
            "If its rows are links, add --first-line data"
        )
    if _counts_the_rest(first_row, columns):
        raise InputError(
            f"{path}, line {line}: is {' '.join(first_row)!r} a link, or the counts of nodes and links? "
            "Add --first-line data if it is a link, or --first-line header to skip it"
        )


def _is_square_with_zero_diagonal(columns: list[list[str]]) -> bool:
    if len(columns) != len(columns[0]):
        return False
    return all(NUMBER.fullmatch(column[k]) and float(column[k]) == 0 for k, column in enumerate(columns))


def _counts_the_rest(first_row: list[str], columns: list[list[str]]) -> bool:
    """Whether the first row could be "nodes links" or "nodes nodes links" of the rows below it."""
    if not 2 <= len(first_row) <= 3 or not all(cell.isdigit() for cell in first_row):
        return False
    counts = [int(cell) for cell in first_row]
    links = len(columns[0]) - 1
    if links not in counts:
        return False
    counts.remove(links)
    names = {*columns[0][1:], *columns[1][1:]}
    highest = max((int(name) for name in names if name.isdigit()), default=0)
    return len(set(counts)) == 1 and counts[0] >= max(len(names), highest)
