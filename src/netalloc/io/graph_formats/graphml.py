"""Read GraphML into a node table and a link table.

networkx would merge a repeated node, invent an unknown one and forget the line numbers, so the file is
read with expat.
"""

from pathlib import Path

from netalloc.io.graph_formats.xml import local_name, new_xml_parser, parse_xml
from netalloc.io.tables.table import InputError, Table, table_from_records

# For each element, the XML attribute that holds each of its identifying roles.
_IDENTITY = {"node": {"node": "id"}, "edge": {"source": "source", "target": "target"}}


def _enclosing_node(stack: list[tuple[str, dict[str, str]]]) -> dict[str, str] | None:
    """Return the fields of the innermost node among the open XML elements, or None if none is near.

    yEd keeps a node's label and place deep inside its own elements.
    """
    return next((fields for tag, fields in reversed(stack[-8:]) if tag == "node"), None)


def _box_centre(box: dict[str, str], corner: str, size: str, sign: int) -> str:
    """Return one coordinate of the centre of a yEd node's box, times `sign`, as text, or "" if unknown."""
    try:
        return repr(sign * (float(box[corner]) + float(box.get(size, 0)) / 2) + 0.0)
    except (KeyError, ValueError):
        return ""


def read_graphml(path: Path, data: bytes) -> tuple[Table, Table]:
    """Return the node table and the link table of a GraphML file, with yEd's labels and positions if any."""
    parser = new_xml_parser()
    keys: dict[str, tuple[str, str]] = {}  # id → (what it is for, its name)
    defaults: dict[str, str] = {}  # a key's id → its default value
    elements: dict[str, list[tuple[int, dict[str, str]]]] = {"node": [], "edge": []}  # each: (line, fields)
    stack: list[tuple[str, dict[str, str]]] = [("", {})]  # the open elements, each as (tag, fields)
    text: list[str] = []  # the character data since the last opening tag
    directed: list[bool] = []  # for each edge
    directed_graphs: list[str] = []

    def on_start_tag(name: str, attributes: dict[str, str]) -> None:
        """Record what an opening XML tag declares: a key, a graph, a node, an edge, or yEd's geometry."""
        tag = local_name(name)
        parent, parent_fields = stack[-1]
        # A graph inside a node, such as a group of yEd, is part of the one network.
        is_second_graph = tag == "graph" and parent == "graphml" and elements["node"]
        if tag == "hyperedge" or is_second_graph:
            raise InputError(
                f"{path}, line {parser.CurrentLineNumber}: only one graph, of plain edges, can be read"
            )
        if tag == "key" and (
            "attr.name" in attributes or not any(key.startswith("yfiles") for key in attributes)
        ):
            key = attributes.get("id", "")
            keys[key] = attributes.get("for", "all"), attributes.get("attr.name", key).strip()
        if parent == "NodeLabel":  # a label's text stands before its children
            parent_fields.setdefault(" text", "".join(text))
        if tag == "edge":
            by_default = "true" if parent_fields.get("edgedefault") == "directed" else "false"
            directed.append(attributes.get("directed", by_default) in ("true", "1"))
        if tag == "graph" and attributes.get("edgedefault") == "directed":
            directed_graphs.append(attributes.get("id", ""))
        if tag in elements:
            # A leading space keeps the roles apart from the ids of keys.
            attributes = {
                f" {column}": attributes.get(source, "").strip() for column, source in _IDENTITY[tag].items()
            }
            elements[tag].append((parser.CurrentLineNumber, attributes))
        if tag == "Geometry" and (node := _enclosing_node(stack)) is not None:
            node.setdefault(" x", _box_centre(attributes, "x", "width", 1))
            node.setdefault(" y", _box_centre(attributes, "y", "height", -1))  # yEd counts downwards
        stack.append((tag, attributes))
        text.clear()

    def on_end_tag(name: str) -> None:
        """Store a closing XML element's text as a key's default, a yEd label, or an attribute's value."""
        tag, attributes = stack.pop()
        parent, fields = stack[-1]
        if tag == "default" and parent == "key":
            defaults[fields.get("id", "")] = "".join(text).strip()
        if tag == "NodeLabel" and (node := _enclosing_node(stack)) is not None:
            node.setdefault(" label", " ".join(attributes.get(" text", "".join(text)).split()))
        if tag == "data" and parent in elements and attributes.get("key") in keys:
            fields[attributes["key"]] = "".join(text).strip()

    parser.StartElementHandler, parser.EndElementHandler = on_start_tag, on_end_tag
    parser.CharacterDataHandler = text.append
    parse_xml(parser, path, data)

    def build_table(tag: str) -> Table:
        """Return the table of all "node" or all "edge" elements, with the keys' defaults filled in."""
        # networkx writes a key for each type that an attribute has, so keys of one name are one column.
        names = {key: name for key, (use, name) in keys.items() if use in (tag, "all")}
        fallback = {names[key]: value for key, value in defaults.items() if key in names}
        records = []
        for line, fields in elements[tag]:
            record = {keys[key][1] if key in keys else key: value for key, value in fields.items()}
            if len(record) < len(fields):
                raise InputError(f"{path}, line {line}: this {tag} has two values under one name")
            records.append(fallback | record)
        declared = [name for key, name in names.items() if keys[key][0] == tag]
        table = table_from_records(
            path,
            [*(f" {role}" for role in _IDENTITY[tag]), *declared],
            records,
            [line for line, _ in elements[tag]],
        )
        table.headings = [heading.strip() for heading in table.headings]
        table.roles = {role: k for k, role in enumerate(_IDENTITY[tag])}
        return table

    nodes, links = build_table("node"), build_table("edge")
    links.directed = directed if directed_graphs or any(directed) else []
    nodes.form = links.form = "GraphML"
    return nodes, links
