"""Which sheets of a workbook hold a table, and in which row its header stands."""

import shlex
from pathlib import Path
from typing import NamedTuple

from netalloc.io.tables.columns import AMOUNTS, LINKS, NODES, Kind, matches, names_an_amount, usual_names
from netalloc.io.tables.table import Hints, InputError

Top = list[list[str]]  # the first rows of a sheet, as text


class Choice(NamedTuple):
    headers: dict[str, int]  # the sheets to read, each with the index of its header
    unread: list[str]  # others that seem to hold supplies or demands


class _Fit(NamedTuple):
    """How well a row would serve as the header. Fits are ranked as tuples."""

    required: int  # columns found
    is_right_kind: bool  # a sheet of links may have a column of ids too, but holds no nodes
    has_capacity: bool
    has_several_cells: bool


def _fit(cells: list[str], kind: Kind, hints: Hints) -> _Fit:
    def count(*roles: str) -> int:
        return sum(bool(matches(cells, role, hints.chosen)) for role in roles)

    is_right_kind = kind is not NODES or count(*LINKS.required) < 2
    return _Fit(
        count(*kind.required),
        is_right_kind,
        kind is NODES and count("capacity") > 0,
        sum(map(bool, cells)) > 1,
    )


def choose(path: Path, tops: dict[str, Top], readable: list[str], kind: Kind, hints: Hints) -> Choice:
    """Among the `readable` sheets, of which there is at least one."""
    rows = {title: [_fit(row, kind, hints) for row in tops[title]] for title in readable}
    fits = {title: max(each) for title, each in rows.items()}
    headers = {title: rows[title].index(fit) for title, fit in fits.items()}
    usable = [
        title for title, fit in fits.items() if fit.required == len(kind.required) and fit.is_right_kind
    ]
    asked = [title for title in fits if title in hints.sheets]
    with_amounts = [title for title in tops if kind is NODES and _lists_amounts(title, tops, hints)]
    # --sheet may be meant for the other table, so it counts only where the sheet has this one's columns.
    named = [title for title in asked if title in usable or title in with_amounts]
    candidates = named or usable or asked or list(fits)
    best = [title for title in candidates if fits[title] == max(fits[other] for other in candidates)]
    chosen = named if kind is NODES and named else best[:1]
    unread = [title for title in with_amounts if title not in chosen]
    rivals = [title for title in fits if title in (*best, *unread)]
    if usable and chosen != named and len(rivals) > 1:
        parts = [tops[title][headers[title] :] for title in rivals]
        raise _which_sheets(path, rivals, named, belong_together=kind is NODES and _differ(parts, hints))
    return Choice({title: headers[title] for title in chosen}, unread)


def _lists_amounts(title: str, tops: dict[str, Top], hints: Hints) -> bool:
    """Whether the sheet seems to give supplies or demands of nodes, under any of the usual headings."""

    def has(row: list[str], role: str) -> bool:
        return bool(matches(row, role, hints.chosen) or usual_names(row, role))

    roles = [role for role in AMOUNTS if hints.chosen.get(role) != ""]
    elsewhere = {cell for other in tops if other != title for row in tops[other][1:] for cell in row if cell}
    for k, row in enumerate(tops[title]):
        if all(has(row, end) for end in LINKS.required):
            return False
        has_amount = any(has(row, role) or names_an_amount(cell, role) for role in roles for cell in row)
        has_nodes = has(row, "node") or any(elsewhere & {*below} for below in tops[title][k + 1 :])
        if has_amount and has_nodes and sum(map(bool, row)) > 1:
            return True
    return False


def _differ(tops: list[Top], hints: Hints) -> bool:
    """Whether no two of these tables give the same kind of amount for one node, as two years would."""
    entries = []
    for header, *rows in tops:
        is_demand = any(names_an_amount(cell, "demand") for cell in header)
        places = matches(header, "node", hints.chosen)[:1]
        entries.append({(is_demand, row[k]) for row in rows for k in places if any(row[k : k + 1])})
    return len(set().union(*entries)) == sum(map(len, entries))


def _which_sheets(path: Path, titles: list[str], named: list[str], belong_together: bool) -> InputError:
    flags = [f"--sheet {shlex.quote(title)}" for title in titles]
    if belong_together:
        found = f"{path}: the sheets {', '.join(map(repr, titles))} all seem to list nodes"
        return InputError(f"{found}. Name each one that counts, as in {' '.join(flags)}")
    remedy = "name only one of them" if named else f"choose with {' or '.join(flags)}"
    return InputError(f"{path}: {len(titles)} sheets have the columns; {remedy}")
