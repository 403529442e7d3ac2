"""Make sure that no *amount*, a supply or a demand, is overlooked, or another network would be solved."""

import re
from collections.abc import Iterator

from netalloc.io.tables.columns import (
    AMOUNTS,
    Chosen,
    column_flag,
    free_columns_by_synonym,
    holds_numbers,
    matching_columns,
    names_an_amount,
    standard_name,
)
from netalloc.io.tables.table import InputError, Table
from netalloc.util.arrays import Array

_NONZERO_NUMBER = re.compile(r"(?i)[-+−]?([0.,]*[1-9]|inf)")  # how such a number begins


def _unused_amount_headings(table: Table, role: str) -> list[str]:
    """Return the headings of the unused columns that look like supplies or demands (`role`), not all 0."""
    return [
        heading
        for k, (heading, cells) in enumerate(zip(table.headings, table.columns, strict=True))
        if k not in table.roles.values()
        and names_an_amount(heading, role)
        and any(_NONZERO_NUMBER.match(cell) for cell in cells)
    ]


def _has_amounts(table: Table) -> bool:
    """Return whether the table has a column that is used as supplies or as demands."""
    return bool(table.roles.keys() & AMOUNTS)


def refuse_ambiguous_flags(tables: list[Table], chosen: Chosen) -> None:
    """Raise if a --column flag that one table needs sets aside another table's column of the role's name.

    With --column capacity=supply, say, a second table that has both `supply` and `capacity` could mean
    either.
    """
    for role in AMOUNTS:
        if role not in chosen:
            continue
        heading = chosen[role]
        using_flag, with_both = [], []
        for table in tables:
            named_after_role = matching_columns(table.headings, role, {})
            if role in table.roles and table.roles[role] not in named_after_role:
                using_flag.append(table)
                if named_after_role:
                    with_both.append((table, table.headings[named_after_role[0]]))
        if with_both and len(with_both) < len(using_flag):
            table, set_aside = with_both[0]
            raise InputError(
                f"{table.name} has both {heading!r} and {set_aside!r}, and the choice of {heading!r} may be "
                f"meant for another table only. Rename the one that is not its {role}"
            )


def refuse_unused_columns(tables: list[Table], chosen: Chosen) -> None:
    """Raise if a node table has an unused column that looks like supplies or demands.

    A --column flag that settles the role for that table lets the column pass.
    """
    if not any(map(_has_amounts, tables)):  # joining the tables reports this, with a message of its own
        return
    for role in AMOUNTS:
        doubtful = [table for table in tables if _unused_amount_headings(table, role)]
        if chosen.get(role) == "":
            _refuse_overbroad_denial(doubtful, role)
            continue
        for table in doubtful:
            # A table's amounts replace those of a graph file, and a note tells the user of it.
            is_given_elsewhere = any(role in other.roles for other in tables if other is not table)
            is_replaced = table.from_graph and is_given_elsewhere
            is_settled_by_flag = role in chosen and role in table.roles
            if not is_replaced and not is_settled_by_flag:
                raise _unused_column_error(table, role, tables, chosen)


def _refuse_overbroad_denial(doubtful: list[Table], role: str) -> None:
    """Raise if `--column ROLE=` may be meant for one table, but leaves another with no supply or demand.

    `doubtful` are the tables that have an unused column which looks like the role.
    """
    emptied = [table for table in doubtful if not table.from_graph and not _has_amounts(table)]
    if emptied and len(doubtful) > 1:
        heading = _unused_amount_headings(emptied[0], role)[0]
        raise InputError(
            f"--column {role}= holds for all tables, and would leave out the column "
            f"{heading!r} of {emptied[0].path} too. In its place, delete the column that is not meant"
        )


def _unused_column_error(table: Table, role: str, tables: list[Table], chosen: Chosen) -> InputError:
    """Return the error that asks whether an unused column is a supply or a demand, and says how to answer."""
    heading = _unused_amount_headings(table, role)[0]
    question = f"{table.name}: is the column {heading!r} a {AMOUNTS[role]}?"
    if role in table.roles:
        own = table.original_headings.get(role, table.headings[table.roles[role]])
        choice = "" if role in chosen else f". If only {own!r} counts, add {column_flag(role, own)}"
        return InputError(
            f"{question} The table has {own!r} too. If both count, add them up in one column{choice}"
        )
    if role in chosen:  # the role's one flag is taken by another table
        return InputError(f"{question} If so, name it {role}; if not, delete it")
    # `--column ROLE=` says that no table has the role, so we advise it only if no other table might.
    others = [other for other in tables if other is not table]
    is_alone = not any(role in other.roles or _unused_amount_headings(other, role) for other in others)
    denial = f"deny it with --column {role}=" if is_alone else "else delete it"
    return InputError(f"{question} Say so with {column_flag(role, heading)}, or {denial}")


def tables_without_amounts(tables: list[Table]) -> Iterator[tuple[Table, str]]:
    """Yield each node table that gives no supplies, demands or coordinates, yet has a column of numbers.

    The heading of its first such column comes with it, since the user may have meant that as an amount.
    """
    for table in tables:
        has_places = all(role in table.roles or free_columns_by_synonym(table, role) for role in "xy")
        if table.from_graph or _has_amounts(table) or has_places:
            continue
        for k, heading in enumerate(table.headings):
            is_free = k not in table.roles.values() and standard_name(heading) != "id"
            if is_free and holds_numbers(table.columns[k]):
                yield table, heading
                break


def _lacking_role(capacity: Array) -> str | None:
    """Return "demand" if no node has a demand, or else "capacity" if none has a supply, or else None."""
    if capacity.min() >= 0:
        return "demand"
    if capacity.max() <= 0:
        return "capacity"
    return None


def notes_on_tables_without_amounts(
    without_amounts: list[tuple[Table, str]], capacity: Array, chosen: Chosen
) -> Iterator[str]:
    """Yield a note on each node table whose column of numbers is used neither as supply nor as demand.

    Raise instead if the network has no supplies or no demands, since that column may well hold them.
    """
    for table, heading in without_amounts:
        finding = f"{table.name} gives no supply and no demand"
        role = _lacking_role(capacity)
        if not role or chosen.get(role) == "":
            yield f"{finding}; its column {heading!r} is not used"
        elif role in chosen:
            raise InputError(f"{finding}. If its column {heading!r} is the {role}, name it so")
        else:
            raise InputError(
                f"{finding}, and no node has a {AMOUNTS[role]}. If its column {heading!r} holds them, add "
                f"{column_flag(role, heading)}; if there are none, add --column {role}="
            )
