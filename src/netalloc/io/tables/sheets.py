"""Choose which sheets of a workbook to read, and find the row of each one's header."""

import shlex
from pathlib import Path
from typing import NamedTuple

from netalloc.io.tables.columns import (
    AMOUNTS,
    LINKS,
    NODES,
    TableKind,
    columns_by_synonym,
    matching_columns,
    names_an_amount,
)
from netalloc.io.tables.table import Hints, InputError

Top = list[list[str]]  # the first rows of a sheet, as text


class SheetChoice(NamedTuple):
    """The sheets of a workbook that are to be read, and those left out that the user should hear of."""

    headers: dict[str, int]  # the sheets to read, each with the index of its header
    unread: list[str]  # others that seem to hold supplies or demands


class _HeaderFit(NamedTuple):
    """A score for how well a row would serve as the header. Scores compare as tuples, and more is better."""

    required: int  # how many of the required columns the row names
    is_right_kind: bool  # a sheet of links may have a column of ids too, but holds no nodes
    has_capacity: bool
    has_several_cells: bool


def _header_fit(cells: list[str], kind: TableKind, hints: Hints) -> _HeaderFit:
    """Score how well a row of cells would serve as the header of a table of this kind."""

    def count_roles_named(*roles: str) -> int:
        """Return how many of these roles have a heading in the row."""
        return sum(bool(matching_columns(cells, role, hints.chosen)) for role in roles)

    is_right_kind = kind is not NODES or count_roles_named(*LINKS.required) < 2
    return _HeaderFit(
        required=count_roles_named(*kind.required),
        is_right_kind=is_right_kind,
        has_capacity=kind is NODES and count_roles_named("capacity") > 0,
        has_several_cells=sum(map(bool, cells)) > 1,
    )


def choose_sheets(
    path: Path, tops: dict[str, Top], readable: list[str], kind: TableKind, hints: Hints
) -> SheetChoice:
    """Choose the sheets that hold the table of this kind, and raise if only the user can decide.

    `tops` has the first rows of every sheet. The choice is among the `readable` ones, at least one in number.
    """
    fits, headers = {}, {}  # for each sheet, the score and the index of its best row
    for title in readable:
        row_fits = [_header_fit(row, kind, hints) for row in tops[title]]
        fits[title] = max(row_fits)
        headers[title] = row_fits.index(fits[title])
    usable = [
        title for title, fit in fits.items() if fit.required == len(kind.required) and fit.is_right_kind
    ]
    asked = [title for title in fits if title in hints.sheets]
    with_amounts = [title for title in tops if kind is NODES and _lists_amounts(title, tops, hints)]
    # --sheet may be meant for the other table, so it counts only where the sheet has this one's columns.
    named = [title for title in asked if title in usable or title in with_amounts]

    candidates = named or usable or asked or list(fits)
    best_fit = max(fits[title] for title in candidates)
    best = [title for title in candidates if fits[title] == best_fit]
    chosen = named if kind is NODES and named else best[:1]  # only nodes may come from several sheets

    unread = [title for title in with_amounts if title not in chosen]
    rivals = [title for title in fits if title in best or title in unread]
    if usable and chosen != named and len(rivals) > 1:
        rival_tables = [tops[title][headers[title] :] for title in rivals]
        belong_together = kind is NODES and _are_complementary(rival_tables, hints)
        raise _ambiguous_sheets_error(path, rivals, named, belong_together)
    return SheetChoice({title: headers[title] for title in chosen}, unread)


def _lists_amounts(title: str, tops: dict[str, Top], hints: Hints) -> bool:
    """Return whether a sheet seems to give supplies or demands of nodes, under any of the usual headings."""

    def has_heading_for(row: list[str], role: str) -> bool:
        """Return whether a row has a heading for the role: its name, a synonym, or that of --column."""
        return bool(matching_columns(row, role, hints.chosen) or columns_by_synonym(row, role))

    roles = [role for role in AMOUNTS if hints.chosen.get(role) != ""]
    # Whatever its headings, a sheet lists nodes if it shares a cell with the data of another sheet.
    cells_elsewhere: set[str] = set()
    for other, top in tops.items():
        if other != title:
            cells_elsewhere.update(cell for row in top[1:] for cell in row if cell)
    for k, row in enumerate(tops[title]):
        if all(has_heading_for(row, end) for end in LINKS.required):
            return False
        has_amount = any(
            has_heading_for(row, role) or names_an_amount(cell, role) for role in roles for cell in row
        )
        rows_below = tops[title][k + 1 :]
        has_nodes = has_heading_for(row, "node") or any(cells_elsewhere & set(below) for below in rows_below)
        if has_amount and has_nodes and sum(map(bool, row)) > 1:
            return True
    return False


def _are_complementary(tops: list[Top], hints: Hints) -> bool:
    """Return whether no two of these node tables give the same kind of amount for the same node.

    Sheets of generators and of loads complement each other; sheets for two different years do not.
    """
    seen: set[tuple[bool, str]] = set()
    for header, *rows in tops:
        node_columns = matching_columns(header, "node", hints.chosen)
        if not node_columns:
            continue
        k = node_columns[0]
        is_demand = any(names_an_amount(cell, "demand") for cell in header)
        entries = {(is_demand, row[k]) for row in rows if k < len(row) and row[k]}
        if entries & seen:
            return False
        seen |= entries
    return True


def _ambiguous_sheets_error(
    path: Path, titles: list[str], named: list[str], belong_together: bool
) -> InputError:
    """Return the error that asks the user to say with --sheet which of several sheets to read."""
    flags = [f"--sheet {shlex.quote(title)}" for title in titles]
    if belong_together:
        finding = f"{path}: the sheets {', '.join(map(repr, titles))} all seem to list nodes"
        return InputError(f"{finding}. Name each one that counts, as in {' '.join(flags)}")
    remedy = "name only one of them" if named else f"choose with {' or '.join(flags)}"
    return InputError(f"{path}: {len(titles)} sheets have the columns; {remedy}")
