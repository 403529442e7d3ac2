"""Find the header of a text table, if it has one, and the delimiter between its cells."""

import csv
import io
import re
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from netalloc.io.tables.bare_lists import FirstRows, implied_headings, read_as_bare_list
from netalloc.io.tables.columns import LINKS, NODES, TableKind, columns_by_synonym, matching_columns
from netalloc.io.tables.decimals import NUMBER
from netalloc.io.tables.separators import DELIMITERS
from netalloc.io.tables.table import HEADER_WITHIN, MAX_COLUMNS, Hints, too_many_columns_error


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


def find_header(path: Path, text: str, kind: TableKind, hints: Hints) -> Header:
    """Return the header and delimiter of a text table, by trying each of its first rows with each delimiter.

    The first of these readings that fits is taken:

    1. A row names all the columns that are needed.
    2. There is no header, and the first row below any titles looks like data.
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
    """Return a header for a list of links that has none, or None if the file does not look like one."""
    reading = read_as_bare_list(rows, first, hints)
    if reading is None:
        return None
    headings = implied_headings(reading.width, hints.chosen)
    return Header(reading.delimiter, reading.start, headings, named=False)


def _header_score(candidate: _Candidate) -> tuple[bool, bool, int, bool, int]:
    """Score how much a row is like a header, as a tuple whose earlier entries weigh more."""
    headings = candidate.header.headings
    names_both_ends = all(columns_by_synonym(headings, end) for end in LINKS.required)
    return (
        len(headings) > 1,
        candidate.header.delimiter != " ",
        len(candidate.roles),
        names_both_ends,
        len(headings),
    )


def _first_rows(text: str, delimiter: str) -> list[list[str]]:
    """Return the rows at the top of the text, split at this delimiter into stripped cells."""
    lines = io.StringIO(text.replace("\t", " ") if delimiter == " " else text, newline="")
    rows = islice(csv.reader(lines, delimiter=delimiter, skipinitialspace=True), HEADER_WITHIN)
    return [[cell.strip() for cell in cells if cell or delimiter != " "] for cells in rows]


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
