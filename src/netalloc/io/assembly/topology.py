"""Read a user's file for a figure, as `netalloc solve` would: its nodes, links and bandwidths."""

import hashlib
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np

from netalloc.io.assembly import directions, misreads
from netalloc.io.assembly.account import notes_on_ignored_columns, notes_on_lone_nodes
from netalloc.io.assembly.assemble import link_ends, match_numeric_names
from netalloc.io.assembly.comments import without_comments
from netalloc.io.assembly.nodes import node_index
from netalloc.io.files import read_file
from netalloc.io.tables import tntp
from netalloc.io.tables.columns import ENDS, TableKind, assign_roles, standard_name
from netalloc.io.tables.decimals import read_numbers
from netalloc.io.tables.table import Hints, InputError, Table
from netalloc.network import Network
from netalloc.util.arrays import Array
from netalloc.util.outside import located

_WITH_BANDWIDTH = TableKind(ENDS.required, ("bandwidth",))


class FileNetwork(NamedTuple):
    """The network in a user's file, with the notes that `netalloc solve` would print on it."""

    network: Network
    notes: tuple[str, ...]


def read_planned_network(name: str, content: str) -> Network:
    """Return the network in the file `name`, and raise if the file was edited since the run was planned.

    `content` is the file's digest at that time.
    """
    return read_network_with_notes(name, content).network


@cache
def read_network_with_notes(name: str, content: str) -> FileNetwork:
    """Return the network of `read_planned_network` with the notes on it, which name no folder."""
    notes: list[str] = []
    with _explaining_flags():
        links, nodes = _read_tables(name, content)
        listed = node_index(nodes) if nodes else {}
        names_in_file = misreads.Names.in_tables([], links)
        misreads.refuse_misread_links(links, names_in_file, chosen={})
        if unlisted := names_in_file.written_ends - listed.keys():
            match_numeric_names(links, unlisted, listed, notes)
        # The order decides which node draws which capacity, so another order would change stored results.
        names = list(dict.fromkeys([*links.names("source"), *links.names("target"), *listed]))
        index = {node: i for i, node in enumerate(names)}
        _, ends = link_ends(links, index, links.path, drop_self_loops=False, notes=notes)
    network = Network(ends, len(names))

    for table in (nodes, links) if nodes else (links,):
        notes += [*table.notes, *notes_on_ignored_columns(table)]
    directions.read_direction_column(links)
    remedy = "a figure has two-way links only, so list each link once"
    notes += directions.notes_on_ignored_direction(links, ends, names, remedy)
    notes += notes_on_lone_nodes(network, links.path, names)
    return FileNetwork(network, tuple(note.replace(str(links.path), links.path.name) for note in notes))


@cache
def read_planned_bandwidths(name: str, content: str) -> Array:
    """Return the bandwidth of each link of `read_planned_network`. They must be finite, and not all 0."""
    with _explaining_flags():
        links, _ = _read_tables(name, content)
        assign_roles(links, _WITH_BANDWIDTH, _usual_headings(links), str(links.path))
        if "bandwidth" not in links.roles:
            raise InputError(f"{links.path} has no column named bandwidth, only {', '.join(links.headings)}")
        if "" in links.column("bandwidth"):
            raise links.row_error(links.column("bandwidth").index(""), "the bandwidth is missing")
        bandwidths = read_numbers(links, ["bandwidth"])["bandwidth"]
    if np.isinf(bandwidths).any():
        raise links.row_error(
            int(bandwidths.argmax()), "an infinite bandwidth cannot be scaled to the mean 1"
        )
    if not bandwidths.any():
        raise InputError(f"{links.path}: every bandwidth is 0, which cannot be scaled to the mean 1")
    return bandwidths


@cache
def bandwidth_heading(name: str, content: str) -> str | None:
    """Return the heading of a column of the file that seems to hold its links' bandwidths, or None."""
    links, _ = _read_tables(name, content)
    headings = [heading for heading in links.headings if "bandwidth" in standard_name(heading)]
    return headings[0] if headings else _usual_headings(links).get("bandwidth")


def _usual_headings(links: Table) -> dict[str, str]:
    """Return {"bandwidth": heading} if the file's format has a word of its own for that, as TNTP has."""
    return {"bandwidth": tntp.COLUMNS["bandwidth"]} if "TNTP" in links.form else {}


def _read_tables(name: str, content: str) -> tuple[Table, Table | None]:
    """Return a file's links, and its nodes if it is a graph file. It must still have the digest `content`."""
    path = located(Path(name))
    if hashlib.sha256(path.read_bytes()).hexdigest() != content:
        raise InputError(f"{path} was edited during the build; run the same command again")
    links, nodes = read_file(path, ENDS, Hints())
    (links,) = without_comments([], links, hash_rows=None)
    links.assumed_code_page = False  # garbled names do no harm, since a figure has no other file to match
    if nodes:
        nodes.assumed_code_page = False
    if not links.names("source") + links.names("target"):  # asking for the names refuses a row without one
        raise InputError(f"{path} lists no link")
    return links, nodes


@contextmanager
def _explaining_flags() -> Iterator[None]:
    """Add to an error that advises a flag, within the block, that a figure has no such flags."""
    try:
        yield
    except InputError as error:
        if " --" in str(error):
            error.add_note(
                "Those flags are for `netalloc solve`. For a figure, mend the file itself, with the headings "
                "source and target, or use the links.csv that `netalloc solve` writes."
            )
        raise
