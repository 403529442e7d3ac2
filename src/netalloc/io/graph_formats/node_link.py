"""Node-link JSON, as networkx and D3 write it, as a node table and a link table."""

import json
from pathlib import Path

from netalloc.io.tables.table import InputError, Table, decoded, graph_tables

Entry = dict[str, object]
ENDS = "source", "target"


def read_node_link(path: Path, data: bytes, encoding: str | None) -> tuple[Table, Table]:
    text, is_assumed = decoded(path, data, encoding)
    try:
        content = json.loads(text)
        nodes, links = _lists(content)
        names = _names(nodes)
        ends = _ends(links, nodes, names)
    except (ValueError, RecursionError) as error:
        cause = "it is nested too deeply" if isinstance(error, RecursionError) else error
        raise InputError(f"{path}: not valid node-link JSON ({cause})") from None
    node_table, link_table = graph_tables(
        path,
        "node-link JSON",
        [{" node": name} | _cells(node, "id", "node") for name, node in zip(names, nodes, strict=True)],
        [
            {" source": i, " target": j} | _cells(link, *ENDS, "key")
            for (i, j), link in zip(ends, links, strict=True)
        ],
    )
    node_table.unit = "node number"
    link_table.unit = "link"
    node_table.assumed_code_page = is_assumed
    if content.get("directed"):
        link_table.directed = [True] * len(links)
    return node_table, link_table


def _lists(content: object) -> tuple[list[Entry], list[Entry]]:
    if isinstance(content, dict):
        nodes = content.get("nodes")
        links = content.get("edges", content.get("links"))
        if isinstance(nodes, list) and isinstance(links, list):
            if not all(isinstance(entry, dict) for entry in nodes + links):
                raise ValueError("each node and each link must be an object")
            return nodes, links
    raise ValueError("it needs the lists nodes, and edges or links")


def _name(value: object) -> str:
    return str(tuple(value) if isinstance(value, list) else value)  # networkx writes a tuple as a list


def _names(nodes: list[Entry]) -> list[str]:
    """Their ids; without ids their names, if those differ; and else their places in the list."""
    if any("id" in node for node in nodes):
        if not all("id" in node for node in nodes):
            raise ValueError("some nodes have an id and some have none")
        return [_name(node["id"]) for node in nodes]
    names = [_name(node["name"]) for node in nodes if "name" in node]
    return names if len({*names}) == len(nodes) else [str(place) for place in range(len(nodes))]


def _ends(links: list[Entry], nodes: list[Entry], names: list[str]) -> list[tuple[str, str]]:
    """A link gives its nodes by id or, as in D3, by their places in the list."""
    if any(link.get(end) is None for link in links for end in ENDS):
        raise ValueError("each link needs a source and a target")
    given = [link[end] for link in links for end in ENDS]
    could_be_ids = any("id" in node for node in nodes) and any(name.isdecimal() for name in names)
    ends = [_name(end) for end in given]
    all_are_places = all(isinstance(end, int) and 0 <= end < len(names) for end in given)
    has_odd_number = any(isinstance(end, int | float) for end in given) and not set(ends) <= set(names)
    if not could_be_ids and (all_are_places or has_odd_number):
        ends = [_at_place(end, names) for end in given]
    elif not any("id" in node for node in nodes) and (unknown := set(ends) - set(names)):
        raise ValueError(f"a link ends at {min(unknown)!r}, which is neither a node's name nor its place")
    return list(zip(ends[::2], ends[1::2], strict=True))


def _at_place(end: object, names: list[str]) -> str:
    if not isinstance(end, int | float) or end not in range(len(names)):
        raise ValueError(f"its links give nodes by their places, 0 to {len(names) - 1}, but one has {end!r}")
    return names[int(end)]


def _cells(entry: Entry, *left_out: str) -> dict[str, str]:
    return {key: str(value) for key, value in entry.items() if key not in left_out and value is not None}
