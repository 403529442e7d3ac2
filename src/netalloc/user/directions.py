"""What --direction makes of the rows of a link table."""

from collections import defaultdict

import numpy as np

from netalloc.arrays import Array
from netalloc.user.table import InputError, Table


def unheeded(links: Table, ends: Array, names: list[str]) -> str:
    """A note, if the file seems to mean a direction."""
    choices = "see --direction one-way and --direction pairs, or --direction ignore to keep it so"
    if any(links.directed):
        return f"{links.path} is directed, but each link was used both ways; {choices}"
    source, target = ends.astype(np.int64).T
    forward = source < target
    keys = np.minimum(source, target) * len(names) + np.maximum(source, target)
    ordered = np.sort(2 * keys + forward)
    opposed = ordered[:-1][(np.diff(ordered) == 1) & (ordered[:-1] % 2 == 0)] // 2
    if not len(opposed):
        return ""
    a, b = (names[i] for i in divmod(int(opposed[0]), len(names)))
    return (
        f"{len(opposed)} pairs of nodes, such as {a!r} and {b!r}, are listed both ways in {links.path}. "
        f"Each row was used both ways, which adds up their bandwidths; {choices}"
    )


def one_way(links: Table, bandwidth: Array) -> Array:
    """The reverse bandwidths. A graph file that has links of both kinds is taken at its word."""
    return np.where(links.directed, 0.0, bandwidth) if any(links.directed) else np.zeros_like(bandwidth)


def paired(links: Table, ends: Array, numbers: dict[str, Array]) -> tuple[list[int], Array, int]:
    """The rows that stay, their reverse bandwidths, and how many had no partner and so are one-way."""
    waiting, partner = defaultdict[tuple[int, int], list[int]](list), {}
    for row, (i, j) in enumerate(ends.tolist()):
        if waiting[j, i]:
            partner[waiting[j, i].pop(0)] = row
        else:
            waiting[i, j].append(row)
            partner[row] = -1
    first, second = np.array(list(partner), int), np.array(list(partner.values()), int)
    for name, sign in (("resistance", 1), ("bias", -1)):
        if (
            name in numbers
            and (differs := (second >= 0) & (numbers[name][first] != sign * numbers[name][second])).any()
        ):
            k = int(differs.argmax())
            rule = "the same resistance" if sign > 0 else "opposite biases"
            raise InputError(
                f"{links.path}, {links.place(first[k])} and {links.place(second[k])}: to be one link, these "
                f"need {rule}; --direction one-way lets each keep its own"
            )
    return first.tolist(), np.where(second >= 0, numbers["bandwidth"][second], 0.0), int((second < 0).sum())
