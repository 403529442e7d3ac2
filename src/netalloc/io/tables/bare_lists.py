"""Find where a list of links without a header starts, and which delimiter is between its cells.

Its first two columns are the source and the target, unless --column gives other numbers.
"""

from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from netalloc.io.tables.columns import LINKS, Chosen, columns_by_synonym, matching_columns
from netalloc.io.tables.decimals import NUMBER
from netalloc.io.tables.separators import find_leftover_separator
from netalloc.io.tables.table import Hints, InputError

FirstRows = dict[str, list[list[str]]]  # the top of the file, as each delimiter splits it
SPACE = " "  # the delimiter that splits a line into its words


class Reading(NamedTuple):
    """One way to read the top of a file as a list of links."""

    delimiter: str
    start: int  # the index of the first link's line
    links: list[list[str]]  # the cells of the first links

    @property
    def width(self) -> int:
        """The number of cells in the first link."""
        return len(self.links[0])

    @property
    def ends(self) -> set[str]:
        """The cells in the first two columns."""
        return {cell for cells in self.links for cell in cells[:2]}


def read_as_bare_list(rows: FirstRows, first: int, hints: Hints) -> Reading | None:
    """Return the best way to read a file as links without a header, or None if it seems to have a header.

    `first` is the index of the first line that is neither blank nor a comment.
    """
    if hints.first_line == "header":
        return _best_reading(rows, first + 1, hints)
    from_first_line = _best_reading(rows, first, hints)
    if from_first_line and _is_surely_a_link(from_first_line, hints):
        return from_first_line
    n_lines = len(rows[SPACE])
    for start in range(first + 1, n_lines):
        below = _best_reading(rows, start, hints)
        if below:
            has_titles = all(_is_title(rows, line, below, hints) for line in range(first, start))
            return below if has_titles else from_first_line
    return from_first_line


def implied_headings(width: int, chosen: Chosen) -> list[str]:
    """Return headings for a list of links that has none: source, target, "column 3" and so on."""
    numbered = [f"column {k + 1}" for k in range(width)]
    headings = list(numbered)
    by_flag = {role: matching_columns(numbered, role, chosen) for role in LINKS.required}
    for place, role in enumerate(LINKS.required):
        if not by_flag[role]:
            headings[place] = role
    for role, columns in by_flag.items():
        for k in columns:
            headings[k] = role
    return headings


def _best_reading(rows: FirstRows, start: int, hints: Hints) -> Reading | None:
    """Return the reading from line `start` on that leaves no separator in the names, or else the first.

    A line such as "1;2;3,5" splits at a comma too, so the first delimiter that gives a link will not do.
    """
    readings = list(_readings(rows, start, hints))
    if not readings or not _leaves_a_separator(readings[0], hints):
        return next(iter(readings), None)
    for reading in readings[1:]:
        is_even = all(len(cells) == reading.width for cells in reading.links)
        if is_even and not _leaves_a_separator(reading, hints):
            return reading
    return readings[0]


def _readings(rows: FirstRows, start: int, hints: Hints) -> Iterator[Reading]:
    """Yield a reading for each delimiter at which the next row from line `start` on looks like a link."""
    for delimiter, split_rows in rows.items():
        links = [cells for cells in split_rows[start:] if _has_content(cells)]
        if not links or len(links[0]) < 2:
            continue
        # If the next rows do not split at this delimiter, the first only happens to hold it.
        others_split_too = all(len(cells) > 1 for cells in links[1:3])
        if not others_split_too or not (hints.first_line or _starts_with_a_link(links, hints)):
            continue
        if delimiter != SPACE or not _names_hold_spaces(rows, start, hints):
            yield Reading(delimiter, start, links)


def _names_hold_spaces(rows: FirstRows, start: int, hints: Hints) -> bool:
    """Return whether the spaces in the rows from `start` on belong to names, as in "Node 1,Node 2"."""
    spaced = [words for words in rows[SPACE][start:] if _has_content(words)]
    if all(_could_be_node(word, hints) for word in spaced[0][:2]):
        return False
    is_ragged = len({len(words) for words in spaced}) > 1
    for delimiter in ",;\t|":
        links = [cells for cells in rows[delimiter][start:] if _has_content(cells)]
        if not links or min(map(len, links)) < 2:
            continue
        ends_with_spaces = sum(any(" " in cells[end] for cells in links) for end in (0, 1))
        if ends_with_spaces == 2 or (ends_with_spaces == 1 and is_ragged):
            return True
    return False


def _has_content(cells: list[str]) -> bool:
    """Return whether a row is neither blank nor a comment."""
    return any(cells) and cells[0][:1] not in ("#", "%")


def _leaves_a_separator(reading: Reading, hints: Hints) -> bool:
    """Return whether the names in a reading still hold another delimiter between what seem to be cells."""
    links = [cells for cells in reading.links if len(cells) > 1]
    sources, targets = [cells[0] for cells in links], [cells[1] for cells in links]
    width = max(map(len, links))
    short_rows = {row for row, cells in enumerate(links) if len(cells) < width}
    return find_leftover_separator(sources, targets, short_rows, hints.is_listed) is not None


def _is_number(cell: str) -> bool:
    """Return whether a cell is a number, with a decimal point or a decimal comma."""
    return NUMBER.fullmatch(cell.replace(",", ".")) is not None


def _could_be_node(cell: str, hints: Hints) -> bool:
    """Return whether a cell could name a node: a table of nodes lists it, or it is a whole number."""
    return cell.isdigit() or hints.is_listed(cell)


def _has_usual_heading(cells: list[str]) -> bool:
    """Return whether a row holds a usual heading for an end of a link, such as "source" or "to"."""
    return any(columns_by_synonym(cells, end) or matching_columns(cells, end, {}) for end in LINKS.required)


def _starts_with_a_link(rows: list[list[str]], hints: Hints) -> bool:
    """Return whether the first row is a link rather than a header, which holds neither numbers nor nodes."""
    cells = rows[0]
    if not all(cells[:2]):
        return False
    are_nodes = [_could_be_node(end, hints) for end in cells[:2]]
    if _has_usual_heading(cells) and not all(are_nodes):
        return False
    return any(are_nodes) or _is_continued(rows) or all(map(_is_number, cells[2:] or cells))


def _is_continued(rows: list[list[str]]) -> bool:
    """Return whether the first row's target is a later source, or its source a later target.

    Such a name is a node, even if no table lists it.
    """
    (source, target, *_), *below = rows
    return any(row[:1] == [target] or row[1:2] == [source] for row in below)


def _is_surely_a_link(reading: Reading, hints: Hints) -> bool:
    """Return whether the first row of a reading is a link, and not a title such as "Roads 2020"."""
    first, *others = reading.links
    if all(_could_be_node(end, hints) or _is_number(end) for end in first[:2]) or _is_continued(
        reading.links
    ):
        return True
    has_numbers = len(first) > 2 and all(map(_is_number, first[2:]))
    return has_numbers and all(len(cells) == len(first) for cells in others)


def _is_title(rows: FirstRows, line: int, below: Reading, hints: Hints) -> bool:
    """Return whether a line above a list of links can be skipped, since it is neither a link nor a header."""
    split_rows = rows[below.delimiter]
    if line >= len(split_rows) or not _has_content(split_rows[line]):
        return True
    cells = [cell for cell in split_rows[line] if cell]
    words = rows[SPACE][line]
    names_a_node = any(word in below.ends or hints.is_listed(word) for word in {*cells[:2], *words[:1]})
    if names_a_node or not any(letter.isalpha() for letter in "".join(cells)):
        return False

    if len(cells) == 1:  # it may still be a link or a header with another delimiter
        is_link = len(words) == 1 and any(delimiter in cells[0] for delimiter in rows)
        is_header = len(words) == below.width and _has_usual_heading(words)
        return not (is_link or is_header)
    if _has_usual_heading(cells) or any(matching_columns(cells, role, {}) for role in LINKS.optional):
        return False
    is_set_apart = _is_set_apart(split_rows, line)
    if len(cells) != below.width:
        return is_set_apart or not _others_could_be_ends(below)

    # It is as wide as the links. Even if it would change nothing as a header, it may be a link.
    if _others_could_be_ends(below) or hints.first_line == "data":
        return False
    return is_set_apart or (below.delimiter == SPACE and all(map(_is_number, below.ends)))


def _is_set_apart(rows: list[list[str]], line: int) -> bool:
    """Return whether a blank line follows this one, in a file that does not have one after every line."""

    def is_blank(k: int) -> bool:
        return k < len(rows) and not any(rows[k])

    return is_blank(line + 1) and not is_blank(line + 3)


def _others_could_be_ends(reading: Reading) -> bool:
    """Return whether a header might name a third or later column as an end. Fractions are no nodes."""
    for k in range(2, reading.width):
        cells = [row[k] for row in reading.links if k < len(row)]
        if not all(map(_is_number, cells)) or all(cell.isdigit() for cell in cells):
            return True
    return False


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
