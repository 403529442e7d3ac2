"""What --direction makes of the rows of a link table."""

from collections import defaultdict

import numpy as np

from netalloc.io.tables.columns import standard_name
from netalloc.io.tables.table import InputError, Table
from netalloc.util.arrays import Array

OFF = {"0", "0.0", "false", "no", "n", "off"}
ON = {"1", "1.0", "true", "yes", "y", "on"}
# Columns that say which links are one-way, by their names: the words for one-way, and those for two-way.
_COLUMNS = {"type": ({"directed"}, {"undirected", "mutual"}), "directed": (ON, OFF), "oneway": (ON, OFF)}


def read_from_column(links: Table) -> None:
    """Let a column such as Gephi's `Type` say which links are directed, unless the format has said so."""
    for heading, cells in zip(links.headings, links.columns, strict=True):
        if not links.directed and (words := _COLUMNS.get(standard_name(heading))):
            values = [cell.lower() for cell in cells]
            if {*values} & words[0] and {*values} <= {"", *words[0], *words[1]}:
                links.directed = [value in words[0] for value in values]
                links.directed_by = heading


def unheeded(links: Table, ends: Array, names: list[str]) -> str:
    """A note, if the file seems to mean a direction."""
    causes, count = [], sum(links.directed)
    if links.directed_by:
        causes.append(f"the column {links.directed_by!r} of {links.path} makes {count} of its links one-way")
    elif count:
        some = "" if count == len(links.directed) else f" in {count} of its links"
        causes.append(f"{links.path} is directed{some}")
    if len(opposed := _listed_both_ways(ends, len(names))):
        a, b = (names[i] for i in divmod(int(opposed[0]), len(names)))
        causes.append(
            f"{len(opposed)} pairs of nodes, such as {a!r} and {b!r}, are listed both ways in {links.path}"
        )
    if not causes:
        return ""
    effect = ", which adds up the bandwidths of a pair" if len(opposed) else ""
    choices = "see --direction one-way and --direction pairs, or --direction ignore to keep it so"
    return f"{', and '.join(causes)}. Each row was used both ways{effect}; {choices}"


def _listed_both_ways(ends: Array, n_nodes: int) -> Array:
    """Each such pair of nodes i < j, as i × n_nodes + j."""
    source, target = ends.astype(np.int64).T
    pair = np.minimum(source, target) * n_nodes + np.maximum(source, target)
    return np.intersect1d(pair[source < target], pair[source > target])


def one_way(links: Table, bandwidth: Array) -> Array:
    """The reverse bandwidths. A file that says which of its links are directed is taken at its word."""
    return np.where(links.directed, 0.0, bandwidth) if links.directed else np.zeros_like(bandwidth)


def paired(links: Table, ends: Array, numbers: dict[str, Array]) -> tuple[list[int], Array, int]:
    """The rows that stay, their reverse bandwidths, and how many had no partner and so are one-way."""
    waiting = defaultdict[tuple[int, int], list[int]](list)
    partner = {}
    for row, (i, j) in enumerate(ends.tolist()):
        if links.directed and not links.directed[row]:
            partner[row] = row  # a two-way link gives both of its own bandwidths
        elif waiting[j, i]:
            partner[waiting[j, i].pop(0)] = row
        else:
            waiting[i, j].append(row)
            partner[row] = -1
    first = np.array(list(partner), int)
    second = np.array(list(partner.values()), int)
    is_pair = (second >= 0) & (second != first)
    for name, sign in (("resistance", 1), ("bias", -1)):
        if (
            name in numbers
            and (differs := is_pair & (numbers[name][first] != sign * numbers[name][second])).any()
        ):
            k = int(differs.argmax())
            rule = "the same resistance" if sign > 0 else "opposite biases"
            raise InputError(
                f"{links.path}, {links.place(first[k])} and {links.place(second[k])}: to be one link, these "
                f"need {rule}; --direction one-way lets each keep its own"
            )
    return first.tolist(), np.where(second >= 0, numbers["bandwidth"][second], 0.0), int((second < 0).sum())
