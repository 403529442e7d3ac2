"""Nothing that looks like a supply or a demand is passed over, or another network would be solved."""

import re
from collections.abc import Iterator

from netalloc.io.tables.columns import (
    AMOUNTS,
    Chosen,
    flag,
    holds_numbers,
    names_an_amount,
    standard_name,
    usual,
)
from netalloc.io.tables.table import InputError, Table
from netalloc.util.arrays import Array


def _unused(table: Table, role: str) -> list[str]:
    """The headings of columns that have no role, look like this one, and hold a number other than 0."""
    return [
        heading
        for k, (heading, cells) in enumerate(zip(table.headings, table.columns, strict=True))
        if k not in table.roles.values()
        and names_an_amount(heading, role)
        and any(re.match(r"(?i)[-+−]?([0.,]*[1-9]|inf)", cell) for cell in cells)
    ]


def _has_amounts(table: Table) -> bool:
    return bool(table.roles.keys() & AMOUNTS)


def refuse_unused_columns(tables: list[Table], chosen: Chosen) -> None:
    """Unless a flag has settled the matter for their table."""
    if not any(map(_has_amounts, tables)):  # which has a message of its own
        return
    for role in AMOUNTS:
        doubtful = [table for table in tables if _unused(table, role)]
        if chosen.get(role) == "":
            _refuse_wide_denial(doubtful, role)
            continue
        for table in doubtful:
            # A table replaces the values of a graph file, and says so.
            is_replaced = table.from_graph and any(role in each.roles for each in tables if each is not table)
            if not is_replaced and not (role in chosen and role in table.roles):
                raise _doubt(table, role, tables, chosen)


def _refuse_wide_denial(doubtful: list[Table], role: str) -> None:
    """It may be meant for one of these tables, and leave another with nothing to give."""
    emptied = [table for table in doubtful if not table.from_graph and not _has_amounts(table)]
    if emptied and len(doubtful) > 1:
        raise InputError(
            f"--column {role}= holds for all tables, and would leave out the column "
            f"{_unused(emptied[0], role)[0]!r} of {emptied[0].path} too. In its place, delete the "
            "column that is not meant"
        )


def _doubt(table: Table, role: str, tables: list[Table], chosen: Chosen) -> InputError:
    heading = _unused(table, role)[0]
    question = f"{table.name}: is the column {heading!r} a {AMOUNTS[role]}?"
    if role in table.roles:
        own = table.renamed.get(role, table.headings[table.roles[role]])
        choice = "" if role in chosen else f". If only {own!r} counts, add {flag(role, own)}"
        return InputError(
            f"{question} The table has {own!r} too. If both count, add them up in one column{choice}"
        )
    if role in chosen:  # for another table
        return InputError(f"{question} If so, name it {role}; if not, delete it")
    # A denial would hold for the other tables too.
    is_alone = not any(role in each.roles or _unused(each, role) for each in tables if each is not table)
    denial = f"deny it with --column {role}=" if is_alone else "else delete it"
    return InputError(f"{question} Say so with {flag(role, heading)}, or {denial}")


def idle_tables(tables: list[Table]) -> Iterator[tuple[Table, str]]:
    """Those that give neither amounts nor places, each with a column of numbers that it may be given for."""
    for table in tables:
        has_places = all(role in table.roles or usual(table, role) for role in "xy")
        if not (table.from_graph or _has_amounts(table) or has_places):
            free = (k for k in range(len(table.headings)) if k not in table.roles.values())
            numeric = [table.headings[k] for k in free if holds_numbers(table.columns[k])]
            yield from [(table, heading) for heading in numeric if standard_name(heading) != "id"][:1]


def account_for(idle: list[tuple[Table, str]], capacity: Array, chosen: Chosen) -> Iterator[str]:
    """A note on each. It is refused if the network lacks the supplies or the demands that it may hold."""
    for table, heading in idle:
        said = f"{table.name} gives no supply and no demand"
        role = "demand" if capacity.min() >= 0 else "capacity" if capacity.max() <= 0 else ""
        if not role or chosen.get(role) == "":
            yield f"{said}; its column {heading!r} is not used"
        elif role in chosen:
            raise InputError(f"{said}. If its column {heading!r} is the {role}, name it so")
        else:
            raise InputError(
                f"{said}, and no node has a {AMOUNTS[role]}. If its column {heading!r} holds them, add "
                f"{flag(role, heading)}; if there are none, add --column {role}="
            )
