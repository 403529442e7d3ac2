"""Where a table of text has its header, if it has one, and what separates its cells."""

import csv
import io
import re
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from netalloc.user.columns import LINKS, NODES, Kind, matches, usual_names
from netalloc.user.table import HEADER_WITHIN, MAX_COLUMNS, Hints, InputError, too_wide

DELIMITERS = {",": "commas", ";": "semicolons", "\t": "tabs", "|": "bars", " ": "spaces"}
NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?", re.I)


class Header(NamedTuple):
    delimiter: str
    above: int  # rows before the data
    headings: list[str]
    named: bool = True  # or else the columns count by their places


def find_header(path: Path, text: str, kind: Kind, hints: Hints) -> Header:
    """The likeliest, if none fits."""
    rows = {delimiter: _first_rows(text, delimiter) for delimiter in DELIMITERS}
    lines = re.split(r"\r\n|\r|\n", text, maxsplit=HEADER_WITHIN)[:HEADER_WITHIN]
    first = next((k for k, line in enumerate(lines) if line.strip() and line.lstrip()[0] not in "#%"), 0)
    if any(len(each[first]) > MAX_COLUMNS for each in rows.values() if first < len(each)):
        raise too_wide(path)
    candidates = []
    for delimiter, each in rows.items():
        for k, cells in enumerate(each):
            cells = _spaced_headings(each, k, kind, hints) if delimiter == " " else cells[:MAX_COLUMNS]
            found = [
                role for role in (*kind.required, *kind.optional[:1]) if matches(cells, role, hints.chosen)
            ]
            candidates.append((Header(delimiter, k + 1, cells), found))
    fitting = [
        (h, found) for h, found in candidates if set(kind.required) <= set(found) and len(h.headings) > 1
    ]
    if fitting and (kind is NODES or hints.first_line != "data"):
        # A title may hold the right words, so a header split at spaces comes last.
        return min(fitting, key=lambda each: (each[0].delimiter == " ", kind is NODES and -len(each[1])))[0]
    skipped = kind is not NODES and hints.first_line == "header"
    for delimiter, each in rows.items():
        cells = next(filter(any, each[first + skipped :]), [])
        if len(cells) > 1 and kind is NODES and len(cells) == 2 and NUMBER.fullmatch(cells[1]):
            return Header(delimiter, first, ["node", "capacity"], named=False)
        lone = any(len(row) == 1 and row[0][:1] not in "#%" for row in each[first + 1 : first + 3])  # a title
        if (
            len(cells) > 1
            and kind is not NODES
            and (hints.first_line or (_is_link(cells, hints) and not lone))
        ):
            others = (f"column {k + 1}" for k in range(2, len(cells)))
            return Header(delimiter, first + skipped, [*LINKS.required, *others], named=False)
    return max(
        candidates,
        key=lambda c: (len(c[0].headings) > 1, c[0].delimiter != " ", len(c[1]), len(c[0].headings)),
    )[0]


def _first_rows(text: str, delimiter: str) -> list[list[str]]:
    lines = io.StringIO(text.replace("\t", " ") if delimiter == " " else text, newline="")
    rows = islice(csv.reader(lines, delimiter=delimiter, skipinitialspace=True), HEADER_WITHIN)
    return [[cell.strip() for cell in cells if cell or delimiter != " "] for cells in rows]


def _is_link(cells: list[str], hints: Hints) -> bool:
    """Headings are neither numbers nor the names of nodes."""
    if not all(cells[:2]) or (
        any(usual_names(cells, role) for role in LINKS.required) and not all(map(hints.is_node, cells[:2]))
    ):
        return False
    return any(map(hints.is_node, cells[:2])) or all(map(NUMBER.fullmatch, cells[2:] or cells))


def _spaced_headings(rows: list[list[str]], k: int, kind: Kind, hints: Hints) -> list[str]:
    """Spaces also part the words of a sentence, so a comment is a header only if it fits the rows below."""
    headings: list[str] = []
    for word in rows[k][:MAX_COLUMNS]:
        if headings and word[0] in "([":  # a unit belongs to the heading before it
            headings[-1] += f" {word}"
        elif word.strip("#%"):
            headings.append(word)
    start = min((at for role in kind.required for at in matches(headings, role, hints.chosen)), default=0)
    lead = max((at + 1 for at in range(start) if headings[at].endswith(":")), default=0)  # as in "Format:"
    if not rows[k] or rows[k][0][0] not in "#%":
        return headings[lead:]
    width = next((len(cells) for cells in rows[k + 1 :] if cells and cells[0][0] not in "#%"), 0)
    return next((headings[at:] for at in (lead, start) if len(headings) - at == width), [])


def refuse_other_readings(path: Path, columns: list[list[str]], line: int) -> None:
    """A bare list of numbers may start with its counts, or be a matrix."""
    size, first = len(columns[0]), [column[0] for column in columns if column and column[0]]
    if size < 2 or not all(map(NUMBER.fullmatch, first)):
        return
    if size == len(columns) and all(
        NUMBER.fullmatch(c[k]) and not float(c[k]) for k, c in enumerate(columns)
    ):
        raise InputError(
            f"{path} looks like an adjacency matrix, a format that netalloc reads only as Matrix Market. "
            "If its rows are links, add --first-line data"
        )
    counts = [float(cell) for cell in first]
    if len(counts) > 3 or size - 1 not in counts or not all(cell.isdigit() for cell in first):
        return
    names = {*columns[0][1:], *columns[1][1:]}
    highest = max((int(name) for name in names if name.isdigit()), default=0)
    counts.remove(size - 1)
    if counts[0] >= max(len(names), highest) and len({*counts}) == 1:
        raise InputError(
            f"{path}, line {line}: is {' '.join(first)!r} a link, or the counts of nodes and links? "
            "Add --first-line data if it is a link, or --first-line header to skip it"
        )
