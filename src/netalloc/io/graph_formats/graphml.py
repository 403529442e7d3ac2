"""GraphML as a node table and a link table.

networkx would merge a repeated node, invent an unknown one and forget the line numbers, so the file is
read with expat.
"""

from pathlib import Path

from netalloc.io.graph_formats.xml import local_name, new_parser, parse
from netalloc.io.tables.table import InputError, Table, from_records

_IDENTITY = {"node": {"node": "id"}, "edge": {"source": "source", "target": "target"}}


def _enclosing_node(stack: list[tuple[str, dict[str, str]]]) -> dict[str, str] | None:
    """yEd keeps a node's label and place deep inside its own elements."""
    return next((fields for tag, fields in reversed(stack[-8:]) if tag == "node"), None)


def _centre(box: dict[str, str], corner: str, size: str, sign: int) -> str:
    try:
        return repr(sign * (float(box[corner]) + float(box.get(size, 0)) / 2) + 0.0)
    except (KeyError, ValueError):
        return ""


def read_graphml(path: Path, data: bytes) -> tuple[Table, Table]:
    parser = new_parser()
    keys: dict[str, tuple[str, str]] = {}  # id → (what it is for, its name)
    defaults: dict[str, str] = {}
    found: dict[str, list[tuple[int, dict[str, str]]]] = {"node": [], "edge": []}
    stack: list[tuple[str, dict[str, str]]] = [("", {})]
    text: list[str] = []
    directed: list[bool] = []
    directed_graphs: list[str] = []

    def start(name: str, attributes: dict[str, str]) -> None:
        tag = local_name(name)
        # A graph inside a node, such as a group of yEd, is part of the one network.
        if tag == "hyperedge" or (tag == "graph" and stack[-1][0] == "graphml" and found["node"]):
            raise InputError(
                f"{path}, line {parser.CurrentLineNumber}: only one graph, of plain edges, can be read"
            )
        if tag == "key" and (
            "attr.name" in attributes or not any(key.startswith("yfiles") for key in attributes)
        ):
            key = attributes.get("id", "")
            keys[key] = attributes.get("for", "all"), attributes.get("attr.name", key).strip()
        if stack[-1][0] == "NodeLabel":  # its text stands before its children
            stack[-1][1].setdefault(" text", "".join(text))
        if tag == "edge":
            usually = "true" if stack[-1][1].get("edgedefault") == "directed" else "false"
            directed.append(attributes.get("directed", usually) in ("true", "1"))
        if tag == "graph" and attributes.get("edgedefault") == "directed":
            directed_graphs.append(attributes.get("id", ""))
        if tag in found:
            # A space keeps these apart from the ids of keys.
            attributes = {
                f" {column}": attributes.get(source, "").strip() for column, source in _IDENTITY[tag].items()
            }
            found[tag].append((parser.CurrentLineNumber, attributes))
        if tag == "Geometry" and (node := _enclosing_node(stack)) is not None:
            node.setdefault(" x", _centre(attributes, "x", "width", 1))
            node.setdefault(" y", _centre(attributes, "y", "height", -1))  # yEd counts downwards
        stack.append((tag, attributes))
        text.clear()

    def end(name: str) -> None:
        (tag, attributes), (parent, fields) = stack.pop(), stack[-1]
        if tag == "default" and parent == "key":
            defaults[fields.get("id", "")] = "".join(text).strip()
        if tag == "NodeLabel" and (node := _enclosing_node(stack)) is not None:
            node.setdefault(" label", " ".join(attributes.get(" text", "".join(text)).split()))
        if tag == "data" and parent in found and attributes.get("key") in keys:
            fields[attributes["key"]] = "".join(text).strip()

    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler = text.append
    parse(parser, path, data)

    def table(tag: str) -> Table:
        # networkx writes a key for each type that an attribute has, so keys of one name are one column.
        names = {key: name for key, (use, name) in keys.items() if use in (tag, "all")}
        fallback = {names[key]: value for key, value in defaults.items() if key in names}
        records = []
        for line, fields in found[tag]:
            record = {keys[key][1] if key in keys else key: value for key, value in fields.items()}
            if len(record) < len(fields):
                raise InputError(f"{path}, line {line}: this {tag} has two values under one name")
            records.append(fallback | record)
        declared = [name for key, name in names.items() if keys[key][0] == tag]
        whole = from_records(
            path,
            [*(f" {role}" for role in _IDENTITY[tag]), *declared],
            records,
            [line for line, _ in found[tag]],
        )
        whole.headings = [heading.strip() for heading in whole.headings]
        whole.roles = {role: k for k, role in enumerate(_IDENTITY[tag])}
        return whole

    nodes, links = table("node"), table("edge")
    links.directed = directed if directed_graphs or any(directed) else []
    nodes.form = links.form = "GraphML"
    return nodes, links
