"""Read node-link JSON, as networkx and D3 write it, into a node table and a link table."""

import json
from pathlib import Path

from netalloc.io.tables.table import InputError, Table, decode_file, graph_tables

Entry = dict[str, object]
ENDS = "source", "target"


def read_node_link(path: Path, data: bytes, encoding: str | None) -> tuple[Table, Table]:
    """Return the node table and the link table of a node-link JSON file."""
    text, is_assumed = decode_file(path, data, encoding)
    try:
        content = json.loads(text)
        nodes, links = _node_and_link_lists(content)
        names = _node_names(nodes)
        ends = _end_names(links, nodes, names)
    except (ValueError, RecursionError) as error:
        cause = "it is nested too deeply" if isinstance(error, RecursionError) else error
        raise InputError(f"{path}: not valid node-link JSON ({cause})") from None
    node_table, link_table = graph_tables(
        path,
        "node-link JSON",
        [{" node": name} | _entry_cells(node, "id", "node") for name, node in zip(names, nodes, strict=True)],
        [
            {" source": i, " target": j} | _entry_cells(link, *ENDS, "key")
            for (i, j), link in zip(ends, links, strict=True)
        ],
    )
    node_table.unit = "node number"
    link_table.unit = "link"
    node_table.assumed_code_page = is_assumed
    if content.get("directed"):
        link_table.directed = [True] * len(links)
    return node_table, link_table


def _node_and_link_lists(content: object) -> tuple[list[Entry], list[Entry]]:
    """Return the list of nodes and the list of links in parsed JSON, and raise if it lacks either."""
    if isinstance(content, dict):
        nodes = content.get("nodes")
        links = content.get("edges", content.get("links"))
        if isinstance(nodes, list) and isinstance(links, list):
            if not all(isinstance(entry, dict) for entry in nodes + links):
                raise ValueError("each node and each link must be an object")
            return nodes, links
    raise ValueError("it needs the lists nodes, and edges or links")


def _id_as_name(value: object) -> str:
    """Return a node's JSON id, which may be a number or a list, as text."""
    return str(tuple(value) if isinstance(value, list) else value)  # networkx writes a tuple as a list


def _node_names(nodes: list[Entry]) -> list[str]:
    """Return a name for each JSON node: its id, or else its name if all differ, or else its position."""
    if any("id" in node for node in nodes):
        if not all("id" in node for node in nodes):
            raise ValueError("some nodes have an id and some have none")
        return [_id_as_name(node["id"]) for node in nodes]
    names = [_id_as_name(node["name"]) for node in nodes if "name" in node]
    return names if len({*names}) == len(nodes) else [str(place) for place in range(len(nodes))]


def _end_names(links: list[Entry], nodes: list[Entry], names: list[str]) -> list[tuple[str, str]]:
    """Return the names of each JSON link's source and target, given by id or, as in D3, by position."""
    if any(link.get(end) is None for link in links for end in ENDS):
        raise ValueError("each link needs a source and a target")
    given = [link[end] for link in links for end in ENDS]
    has_ids = any("id" in node for node in nodes)
    has_numeric_ids = has_ids and any(name.isdecimal() for name in names)
    ends = [_id_as_name(end) for end in given]
    all_are_places = all(isinstance(end, int) and 0 <= end < len(names) for end in given)
    unknown = set(ends) - set(names)
    has_number = any(isinstance(end, int | float) for end in given)
    if not has_numeric_ids and (all_are_places or (has_number and unknown)):
        ends = [_name_at_position(end, names) for end in given]
    elif unknown and not has_ids:
        raise ValueError(f"a link ends at {min(unknown)!r}, which is neither a node's name nor its place")
    return list(zip(ends[::2], ends[1::2], strict=True))


def _name_at_position(end: object, names: list[str]) -> str:
    """Return the name of the node at position `end` in the list of nodes, and raise if there is none."""
    if not isinstance(end, int | float) or end not in range(len(names)):
        raise ValueError(f"its links give nodes by their places, 0 to {len(names) - 1}, but one has {end!r}")
    return names[int(end)]


def _entry_cells(entry: Entry, *left_out: str) -> dict[str, str]:
    """Return a JSON node's or link's values as text cells, by key, except nulls and the keys `left_out`."""
    return {key: str(value) for key, value in entry.items() if key not in left_out and value is not None}
