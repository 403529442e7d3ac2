"""Find the header of a text table, if it has one, and the delimiter between its cells."""

import csv
import io
import re
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from netalloc.io.tables.columns import LINKS, NODES, TableKind, columns_by_synonym, matching_columns
from netalloc.io.tables.decimals import NUMBER
from netalloc.io.tables.table import HEADER_WITHIN, MAX_COLUMNS, Hints, InputError, too_many_columns_error

DELIMITERS = {",": "commas", ";": "semicolons", "\t": "tabs", "|": "bars", " ": "spaces"}


class Header(NamedTuple):
    """The layout of a text table: its delimiter, where its data start, and the headings of its columns."""

    delimiter: str
    above: int  # how many rows come before the data
    headings: list[str]
    named: bool = True  # False if the file has no header, so that the headings follow from the columns' order


class _Candidate(NamedTuple):
    """A possible header: one of the file's first rows, split at one of the delimiters."""

    header: Header
    roles: list[str]  # the roles that its headings name


FirstRows = dict[str, list[list[str]]]  # the top of the file, as each delimiter splits it


def find_header(path: Path, text: str, kind: TableKind, hints: Hints) -> Header:
    """Return the header and delimiter of a text table, by trying each of its first rows with each delimiter.

    The first of these readings that fits is taken:

    1. A row names all the columns that are needed.
    2. There is no header, and the first row looks like data.
    3. The row that comes closest to a header. The caller then reports which columns it lacks.
    """
    rows = {delimiter: _first_rows(text, delimiter) for delimiter in DELIMITERS}
    first = _first_content_line(text)
    if any(len(split_rows[first]) > MAX_COLUMNS for split_rows in rows.values() if first < len(split_rows)):
        raise too_many_columns_error(path)
    candidates = _header_candidates(rows, kind, hints)
    said_to_have_none = kind is not NODES and hints.first_line == "data"
    if not said_to_have_none and (header := _complete_header(candidates, kind)):
        return header
    implied = _implied_node_header(rows, first) if kind is NODES else _implied_link_header(rows, first, hints)
    return implied or max(candidates, key=_header_score).header


def _first_content_line(text: str) -> int:
    """Return the index of the first line that is neither blank nor a comment, or 0 if the top has none."""
    lines = re.split(r"\r\n|\r|\n", text, maxsplit=HEADER_WITHIN)[:HEADER_WITHIN]
    return next((k for k, line in enumerate(lines) if line.strip() and line.lstrip()[0] not in "#%"), 0)


def _header_candidates(rows: FirstRows, kind: TableKind, hints: Hints) -> list[_Candidate]:
    """Return each of the file's first rows, under each delimiter, as a possible header with its roles."""
    telling_roles = *kind.required, *kind.optional[:1]
    candidates = []
    for delimiter, split_rows in rows.items():
        for k, cells in enumerate(split_rows):
            headings = (
                _spaced_headings(split_rows, k, kind, hints) if delimiter == " " else cells[:MAX_COLUMNS]
            )
            roles = [role for role in telling_roles if matching_columns(headings, role, hints.chosen)]
            candidates.append(_Candidate(Header(delimiter, k + 1, headings), roles))
    return candidates


def _complete_header(candidates: list[_Candidate], kind: TableKind) -> Header | None:
    """Return the best of the possible headers that name every required column, or None if none does."""
    fitting = [c for c in candidates if set(kind.required) <= set(c.roles) and len(c.header.headings) > 1]
    # A title may hold the right words, so a row that is split at spaces comes last.
    fitting = [c for c in fitting if c.header.delimiter != " "] or fitting
    if not fitting:
        return None
    if kind is NODES:  # a row that names the capacity too is better than one that does not
        return max(fitting, key=lambda c: len(c.roles)).header
    return fitting[0].header


def _implied_node_header(rows: FirstRows, first: int) -> Header | None:
    """Return the header "node, capacity" if the data start with two cells, the second a number, or None."""
    for delimiter, split_rows in rows.items():
        cells = next(filter(any, split_rows[first:]), [])
        if len(cells) == 2 and NUMBER.fullmatch(cells[1]):
            return Header(delimiter, first, ["node", "capacity"], named=False)
    return None


def _implied_link_header(rows: FirstRows, first: int, hints: Hints) -> Header | None:
    """Return a header that takes the first two columns as source and target, or None if that seems wrong.

    This serves a list of links that has no header, or whose first line --first-line says to skip.
    """
    start = first + 1 if hints.first_line == "header" else first
    for delimiter, split_rows in rows.items():
        cells = next(filter(any, split_rows[start:]), [])
        if len(cells) < 2:
            continue
        # If the next rows do not split at this delimiter, the first was a title that happens to hold it.
        is_title = any(len(row) == 1 and row[0][:1] not in "#%" for row in split_rows[first + 1 : first + 3])
        if hints.first_line or (_looks_like_link(cells, hints) and not is_title):
            others = (f"column {k + 1}" for k in range(2, len(cells)))
            return Header(delimiter, start, [*LINKS.required, *others], named=False)
    return None


def _header_score(candidate: _Candidate) -> tuple[bool, bool, int, int]:
    """Score how much a row is like a header, as a tuple whose earlier entries weigh more."""
    width = len(candidate.header.headings)
    return width > 1, candidate.header.delimiter != " ", len(candidate.roles), width


def _first_rows(text: str, delimiter: str) -> list[list[str]]:
    """Return the rows at the top of the text, split at this delimiter into stripped cells."""
    lines = io.StringIO(text.replace("\t", " ") if delimiter == " " else text, newline="")
    rows = islice(csv.reader(lines, delimiter=delimiter, skipinitialspace=True), HEADER_WITHIN)
    return [[cell.strip() for cell in cells if cell or delimiter != " "] for cells in rows]


def _looks_like_link(cells: list[str], hints: Hints) -> bool:
    """Return whether a row is a link rather than a header, which holds neither numbers nor node names."""
    ends = cells[:2]
    if not all(ends):
        return False
    has_usual_heading = any(columns_by_synonym(cells, role) for role in LINKS.required)
    if has_usual_heading and not all(map(hints.is_node, ends)):
        return False
    return any(map(hints.is_node, ends)) or all(map(NUMBER.fullmatch, cells[2:] or cells))


def _spaced_headings(rows: list[list[str]], k: int, kind: TableKind, hints: Hints) -> list[str]:
    """Return the headings in row `k` of a space-separated file, as in "# Format: from to capacity (MW)".

    Spaces also part the words of a sentence, so a comment counts only if it is as wide as the rows below.
    """
    words: list[str] = []
    for word in rows[k][:MAX_COLUMNS]:
        if words and word[0] in "([":  # a unit belongs to the heading before it
            words[-1] += f" {word}"
        elif word.strip("#%"):
            words.append(word)
    # The headings start after a label such as "Format:", or else at the first word that names a role.
    known = [at for role in kind.required for at in matching_columns(words, role, hints.chosen)]
    first_known = min(known, default=0)
    after_label = max((at + 1 for at in range(first_known) if words[at].endswith(":")), default=0)
    if not _is_comment(rows[k]):
        return words[after_label:]
    width = next((len(cells) for cells in rows[k + 1 :] if cells and not _is_comment(cells)), 0)
    for start in after_label, first_known:
        if len(words) - start == width:
            return words[start:]
    return []


def _is_comment(words: list[str]) -> bool:
    """Return whether a row of words starts with # or %."""
    return bool(words) and words[0][0] in "#%"


def refuse_doubtful_link_list(path: Path, columns: list[list[str]], line: int) -> None:
    """Raise if numbers read as links without a header may be an adjacency matrix, or start with counts."""
    first_row = [column[0] for column in columns if column and column[0]]
    if len(columns[0]) < 2 or not all(map(NUMBER.fullmatch, first_row)):
        return
    if _is_square_with_zero_diagonal(columns):
        raise InputError(
            f"{path} looks like an adjacency matrix, a format that netalloc reads only as Matrix Market. "
            "If its rows are links, add --first-line data"
        )
    if _may_be_count_line(first_row, columns):
        raise InputError(
            f"{path}, line {line}: is {' '.join(first_row)!r} a link, or the counts of nodes and links? "
            "Add --first-line data if it is a link, or --first-line header to skip it"
        )


def _is_square_with_zero_diagonal(columns: list[list[str]]) -> bool:
    if len(columns) != len(columns[0]):
        return False
    return all(NUMBER.fullmatch(column[k]) and float(column[k]) == 0 for k, column in enumerate(columns))


def _may_be_count_line(first_row: list[str], columns: list[list[str]]) -> bool:
    """Return whether the first row could count the rows below it, as "nodes links" or "nodes nodes links"."""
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
