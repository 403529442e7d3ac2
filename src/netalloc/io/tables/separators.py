"""Name the separators between cells, and spot rows that were split at the wrong one."""

from collections.abc import Callable, Container, Sequence
from typing import NamedTuple

from netalloc.io.tables.decimals import NUMBER

DELIMITERS = {",": "commas", ";": "semicolons", "\t": "tabs", "|": "bars", " ": "spaces"}


class Leftover(NamedTuple):
    """A name in a list of links that seems to be several cells, with a separator still between them."""

    row: int
    name: str
    separator: str


class _CompoundEnd(NamedTuple):
    """An end of a link whose name holds a separator."""

    row: int
    name: str
    words: list[str]  # the name, split at the separator
    other_end: str  # in a row that was split wrongly, this is mostly a number


def find_leftover_separator(
    sources: Sequence[str],
    targets: Sequence[str],
    short_rows: Container[int],
    is_listed: Callable[[str], bool],
) -> Leftover | None:
    """Return the first link whose end seems to be several cells, such as "1;2;3", or None if there is none.

    True names hold separators too, as "New York" does. So a name counts only if no table of nodes lists it,
    its words look like the cells of a link, and the link's other end has no such separator. Even then, most
    names in its column must be like it, unless its row is one of the `short_rows`, which lack a cell.
    """
    text = "".join(sources) + "".join(targets)
    for separator in DELIMITERS:
        if separator not in text:
            continue
        suspects = _ends_made_of_cells(sources, targets, separator, is_listed)
        n_sources = sum(end.name == sources[end.row] for end in suspects)
        fills_a_column = 2 * max(n_sources, len(suspects) - n_sources) > len(sources)
        for end in suspects:
            if fills_a_column or (end.row in short_rows and NUMBER.fullmatch(end.other_end)):
                return Leftover(end.row, end.name, separator)
    return None


def _ends_made_of_cells(
    sources: Sequence[str], targets: Sequence[str], separator: str, is_listed: Callable[[str], bool]
) -> list[_CompoundEnd]:
    """Return the unlisted ends that fall apart into cells at a separator which the other end lacks."""
    compound_ends = []
    for row, (source, target) in enumerate(zip(sources, targets, strict=True)):
        name, other_end = (source, target) if separator in source else (target, source)
        if separator in name and separator not in other_end and not is_listed(name):
            words = [word.strip() for word in name.split(separator) if word.strip()]
            if len(words) > 1 and other_end != words[0]:  # "Hub" may well be linked to "Hub 1"
                compound_ends.append(_CompoundEnd(row, name, words, other_end))
    if not compound_ends:
        return []
    # A word that comes first in one name and second in another behaves like a node.
    recurring = {end.words[0] for end in compound_ends} & {end.words[1] for end in compound_ends}
    all_ends = {*sources, *targets}

    def is_made_of_cells(words: list[str]) -> bool:
        """Return whether the words of a name are all nodes or numbers, or else a link with its weight."""
        if all(word in all_ends or NUMBER.fullmatch(word) or is_listed(word) for word in words):
            return True
        has_weight = len(words) > 2 and NUMBER.fullmatch(words[-1]) is not None
        return has_weight and (separator in ";\t" or not recurring.isdisjoint(words[:2]))

    return [end for end in compound_ends if is_made_of_cells(end.words)]
