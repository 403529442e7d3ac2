"""Find out which links of a table are one-way, and give them the reverse bandwidths of --direction."""

from collections import defaultdict

import numpy as np

from netalloc.io.tables.columns import standard_name
from netalloc.io.tables.table import InputError, Table
from netalloc.util.arrays import Array

OFF = {"0", "0.0", "false", "no", "n", "off"}
ON = {"1", "1.0", "true", "yes", "y", "on"}
# For each heading of a column that says which links are one-way: its words for one-way, and for two-way.
_DIRECTION_WORDS = {
    "type": ({"directed"}, {"undirected", "mutual"}),
    "directed": (ON, OFF),
    "oneway": (ON, OFF),
}


def read_direction_column(links: Table) -> None:
    """Set `links.directed` from a column such as Gephi's `Type`, unless the file's format has set it."""
    for heading, cells in zip(links.headings, links.columns, strict=True):
        name = standard_name(heading)
        if links.directed or name not in _DIRECTION_WORDS:
            continue
        one_way, two_way = _DIRECTION_WORDS[name]
        values = [cell.lower() for cell in cells]
        words = set(values) - {""}
        if words & one_way and words <= one_way | two_way:
            links.directed = [value in one_way for value in values]
            links.directed_by = heading


def notes_on_ignored_direction(links: Table, ends: Array, names: list[str], remedy: str) -> list[str]:
    """Return a note that ends in `remedy` if links that seem to be one-way were used both ways."""
    causes = []
    count = sum(links.directed)
    if links.directed_by:
        causes.append(f"the column {links.directed_by!r} of {links.path} makes {count} of its links one-way")
    elif count:
        some = "" if count == len(links.directed) else f" in {count} of its links"
        causes.append(f"{links.path} is directed{some}")
    opposed = _pairs_listed_both_ways(ends, len(names))
    if len(opposed):
        a, b = (names[i] for i in divmod(int(opposed[0]), len(names)))
        causes.append(
            f"{len(opposed)} pairs of nodes, such as {a!r} and {b!r}, are listed both ways in {links.path}"
        )
    if not causes:
        return []
    effect = ", which adds up the bandwidths of a pair" if len(opposed) else ""
    return [f"{', and '.join(causes)}. Each row was used both ways{effect}; {remedy}"]


def _pairs_listed_both_ways(ends: Array, n_nodes: int) -> Array:
    """Return the pairs of nodes i < j that have both a row i → j and a row j → i, each as i × n_nodes + j."""
    source, target = ends.astype(np.int64).T
    pair = np.minimum(source, target) * n_nodes + np.maximum(source, target)
    return np.intersect1d(pair[source < target], pair[source > target])


def one_way_reverse_bandwidths(links: Table, bandwidth: Array) -> Array:
    """Return the reverse bandwidths for --direction one-way: 0, unless the file calls a link two-way."""
    return np.where(links.directed, 0.0, bandwidth) if links.directed else np.zeros_like(bandwidth)


def pair_opposite_rows(links: Table, ends: Array, numbers: dict[str, Array]) -> tuple[list[int], Array, int]:
    """Merge each row i → j with a row j → i into one link, for --direction pairs.

    Return the rows that stay, their reverse bandwidths, and how many had no partner and so are one-way.
    Partners must have the same resistance and opposite biases.
    """
    waiting = defaultdict[tuple[int, int], list[int]](list)  # rows that have no partner yet, by their ends
    partner = {}  # for each row that stays, the row that gives its reverse bandwidth, or −1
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
        if name not in numbers:
            continue
        differs = is_pair & (numbers[name][first] != sign * numbers[name][second])
        if differs.any():
            k = int(differs.argmax())
            rule = "the same resistance" if sign > 0 else "opposite biases"
            raise InputError(
                f"{links.path}, {links.row_location(first[k])} and {links.row_location(second[k])}: "
                f"to be one link, these need {rule}; --direction one-way lets each keep its own"
            )
    reverse_bandwidth = np.where(second >= 0, numbers["bandwidth"][second], 0.0)
    return first.tolist(), reverse_bandwidth, int((second < 0).sum())
