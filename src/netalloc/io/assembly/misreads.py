"""Check that the tables hang together as one network, whatever their format.

Columns that were split or chosen wrongly still give a network, and it would solve. But they leave traces:

1. Names still hold a separator, as "1;2;3" does.
2. The links end at a word that is no node, as in "a feeds b".
3. Another column of a node table matches the links better than the chosen one; see `node_column`.
4. The nodes that a table lists are hardly ever the ends of links.

True networks may look odd too. A star, some lone nodes, or a table of a few suppliers is no trace.
"""

from collections import Counter
from collections.abc import Set
from typing import NamedTuple, Self

from netalloc.io.assembly.node_column import HARDLY_ANY, Choice, find_rival, rival_message
from netalloc.io.assembly.nodes import as_integer_name, display_names, loose_spelling
from netalloc.io.tables.columns import Chosen, holds_numbers
from netalloc.io.tables.separators import DELIMITERS, find_leftover_separator
from netalloc.io.tables.table import InputError, Table
from netalloc.util.text import closest_match

NEARLY_ALL = 0.8  # of the links
_DIAGNOSIS = "The columns were probably split or chosen wrongly"


class MisreadError(InputError):
    """The error for tables that do not hang together, most likely since we have read them wrongly."""


class Names(NamedTuple):
    """The names of nodes in each of a user's tables, written so that they can be compared."""

    written_ends: set[str]  # of the links, as the file has them
    ends: set[str]  # the same, with "1" for "1.0"
    by_table: list[set[str]]  # what each node table lists, with any labels

    @classmethod
    def in_tables(cls, node_tables: list[Table], links: Table) -> Self:
        """Collect the names from the node tables and the links."""
        by_table = []
        for table in node_tables:
            names = table.names("node")
            labels = display_names(table, names) if "name" in table.roles else []
            by_table.append(_with_integer_names({*names, *labels}))
        written_ends = {*links.names("source"), *links.names("target")}
        return cls(written_ends, _with_integer_names(written_ends), by_table)


def refuse_misread_links(links: Table, names: Names, chosen: Chosen) -> None:
    """Raise MisreadError if the ends of the links are unsplit cells, or words for a kind of link."""
    if links.from_graph or any(names.ends <= listed for listed in names.by_table):
        return
    listed = set[str]().union(*names.by_table)
    _refuse_leftover_separator(links, listed)
    if links.headerless and "target" not in chosen:
        _refuse_kind_of_link_as_target(links, listed)


def refuse_wrong_node_columns(tables: list[Table], names: Names, is_our_guess: bool = False) -> None:
    """Raise MisreadError if another column of a node table matches the links as well as the chosen one.

    `is_our_guess` says that we chose the column and not the user, so that a lesser doubt is enough.
    """
    main = next((k for k, listed in enumerate(names.by_table) if names.ends <= listed), None)
    for k, table in enumerate(tables):
        others = tables[:k] + tables[k + 1 :]
        known = [names.ends, *names.by_table[:k], *names.by_table[k + 1 :]]
        choice = Choice(is_only_table=not others, is_main_table=k == main, is_our_guess=is_our_guess)
        if rival := find_rival(table, known, choice):
            raise MisreadError(rival_message(table, rival, others))


def refuse_tables_apart(tables: list[Table], links: Table, names: Names) -> None:
    """Raise MisreadError if hardly any node of a table is an end of a link.

    A table may list lone nodes only, provided that they also stand in a table which does match the links.
    """
    known, apart = [names.ends], []
    for table, listed in zip(tables, names.by_table, strict=True):
        if _hardly_overlap(table, listed, names.ends):
            apart.append((table, listed))
        else:
            known.append(listed)
    for table, listed in apart:
        all_known = set[str]().union(*known)
        if _hardly_overlap(table, listed, all_known):
            raise MisreadError(_tables_apart_message(table, links, all_known))


def _with_integer_names(names: set[str]) -> set[str]:
    """Return the names with "1" in place of "1.0", since the two are taken for one node."""
    text = "".join(names)
    return set(map(as_integer_name, names)) if "." in text or "e+" in text or "e-" in text else names


def _refuse_leftover_separator(links: Table, listed: Set[str]) -> None:
    """Raise if the ends of links are several cells with a separator still between them."""
    short_rows = {row for row, cell in enumerate(links.columns[-1]) if not cell}
    leftover = find_leftover_separator(
        links.names("source"), links.names("target"), short_rows, listed.__contains__
    )
    if leftover:
        raise MisreadError(
            f"{links.name}, {links.row_location(leftover.row)}: {leftover.name!r} looks like several cells "
            f"with {DELIMITERS[leftover.separator]} between them, and not like one node. {_DIAGNOSIS}. "
            "Use the same separator between all cells of the file; or, if it is a node, list it with --nodes"
        )


def _refuse_kind_of_link_as_target(links: Table, listed: Set[str]) -> None:
    """Raise if the lines of a list without a header read "source kind target", as in "a feeds b"."""
    third_column = 2
    if len(links.columns) <= third_column or third_column in links.roles.values():
        return
    sources, targets = links.names("source"), links.names("target")
    nodes = {*listed, *sources}
    kinds = Counter(word for word in targets if word not in nodes and not holds_numbers([word]))
    if kinds.total() < NEARLY_ALL * len(targets):
        return
    if not _holds_the_targets(links.columns[third_column], sources, nodes, len(kinds)):
        return
    kind, count = kinds.most_common(1)[0]
    remedy = "If the third word is the target, add --column target=3"
    if any(not holds_numbers(cells) and not nodes.isdisjoint(cells) for cells in links.columns[3:]):
        remedy = "Write one link a line, under a header that names the columns source and target"
    raise MisreadError(
        f"{links.name}: {count} of the {len(targets)} links end at {kind!r}, which looks like a kind of link "
        f"and not like a node. {_DIAGNOSIS}. {remedy}; if {kind!r} is a node, give the file a header"
    )


def _holds_the_targets(cells: list[str], sources: list[str], nodes: Set[str], n_kinds: int) -> bool:
    """Return whether the third column of a list holds nodes, and not the weights or the types of a true star.

    `n_kinds` is the number of different words in the second column.
    """
    n_nodes = sum(cell in nodes for cell in cells)
    varies_more = len(set(cells)) > n_kinds
    repeats_a_source = len(set(sources)) < len(sources)  # which a star does not
    if not holds_numbers(cells):
        return n_nodes > 0 or (varies_more and repeats_a_source)
    # Whole weights may be nodes by chance, so numbers need more evidence than words.
    are_numbered_alike = all(name.isdigit() for name in (*sources, *cells))
    has_few_kinds = n_kinds == 1 or varies_more
    return are_numbered_alike and has_few_kinds and (2 * n_nodes >= len(cells) or repeats_a_source)


def _hardly_overlap(table: Table, listed: Set[str], known: Set[str]) -> bool:
    """Return whether a table's nodes (`listed`) and the `known` ones have hardly any in common.

    They are counted against the smaller set, since a table may list a few suppliers, or many lone nodes.
    """
    n_nodes = min(len(listed), len(table.lines))  # a label is a second name, and not a second node
    fewer = min(n_nodes, len(known))
    return fewer > 0 and len(listed & known) <= HARDLY_ANY * fewer


def _tables_apart_message(table: Table, links: Table, known: Set[str]) -> str:
    """Return the message that a node table and the links do not match, with a few names from each."""
    strangers = [name for name in table.names("node") if as_integer_name(name) not in known]
    first_ends = []
    for source, target in zip(links.names("source")[:10], links.names("target"), strict=False):
        first_ends += [source, target]
    finding = (
        f"{table.name} and the links of {links.name} have hardly a node in common: the table lists "
        f"{_first_few(strangers)}, but the links join {_first_few(first_ends)}. {_DIAGNOSIS}"
    )
    by_spelling = {loose_spelling(name): name for name in sorted(known)[:10_000]}
    nearest = strangers and closest_match(loose_spelling(strangers[0]), by_spelling, likeness=0.75)
    if not nearest:
        return finding
    return f"{finding}, or a name is misspelt: for {strangers[0]!r}, did you mean {by_spelling[nearest]!r}?"


def _first_few(names: list[str]) -> str:
    """Return the first three different names, in quotes."""
    return ", ".join(repr(name[:40]) for name in list(dict.fromkeys(names))[:3])
