"""GML as a node table and a link table, through networkx."""

import re
from collections.abc import Mapping
from pathlib import Path

from netalloc.text import decode
from netalloc.user.table import InputError, Table, from_records


def _flat(attributes: Mapping[str, object]) -> dict[str, str]:
    """Drawing programs keep the coordinates under `graphics`."""
    graphics = attributes.get("graphics")
    place = {key: graphics[key] for key in "xy" if key in graphics} if isinstance(graphics, dict) else {}
    return {key: str(value) for key, value in {**place, **attributes}.items() if key != "graphics"}


def read_gml(path: Path, data: bytes, encoding: str | None) -> tuple[Table, Table]:
    import networkx as nx  # slow to import, and seldom needed

    try:
        text = decode(data, encoding)[0]
        # Read as a directed multigraph, so that parallel links stay and none is turned round.
        directed = bool(re.search(r"\bdirected\s+1\b", text))
        text = re.sub(
            r"\bgraph\s*\[",
            "graph [ directed 1 multigraph 1 ",
            re.sub(r"\b(directed|multigraph)\s+[01]\b", "", text),
            count=1,
        )
        graph = nx.parse_gml(text.splitlines(), label=None)
    except (nx.NetworkXError, ValueError, LookupError, TypeError, AttributeError) as error:
        raise InputError(f"{path}: not valid GML ({error})") from None
    records = [{"node": str(node)} | _flat(attributes) for node, attributes in graph.nodes(data=True)]
    nodes = from_records(path, ["node"], records, range(1, len(records) + 1))
    records = [
        {"source": str(i), "target": str(j)} | _flat(attributes)
        for i, j, attributes in graph.edges(data=True)
    ]
    links = from_records(path, ["source", "target"], records, range(1, len(records) + 1))
    nodes.unit, nodes.roles = "node number", {"node": 0}
    links.unit, links.roles, links.directed = "link", {"source": 0, "target": 1}, [directed] * len(records)
    return nodes, links
