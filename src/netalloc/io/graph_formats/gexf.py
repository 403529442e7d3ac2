"""Read GEXF, the format of Gephi, into a node table and a link table. Versions 1.1 to 1.3 are understood."""

import re
from pathlib import Path

from netalloc.io.graph_formats.xml import local_name, new_xml_parser, parse_xml
from netalloc.io.tables.table import (
    VARIES_IN_TIME,
    InputError,
    Table,
    decode_file,
    graph_tables,
    notes_on_merged_relations,
)

Record = dict[str, str]  # a key that starts with a space is the format's own, not a user's attribute
_TIME_ATTRIBUTES = "start", "end", "startopen", "endopen", "timestamp"
_OWN_COLUMNS = {"node": ("label",), "edge": ("id", "label", "weight", "kind")}


class _GexfReader:
    """The handlers that collect a GEXF file's nodes, edges and attributes while its XML is parsed."""

    def __init__(self, path: Path) -> None:
        self.path, self.parser = path, new_xml_parser()
        self.records: dict[str, list[Record]] = {"node": [], "edge": []}
        self.lines: dict[str, list[int]] = {"node": [], "edge": []}
        self.edge_types: list[str] = []
        self.titles: dict[str, dict[str, str]] = {"node": {}, "edge": {}}  # of the attributes, by their ids
        self.defaults: dict[str, Record] = {"node": {}, "edge": {}}
        self.default_edge_type = ""  # empty until the graph starts
        self._open: list[tuple[str, Record]] = []  # a stack, since nodes may stand inside a node
        self._declared = "node", ""  # the class and the title of the attribute that is being declared
        self._text: list[str] = []
        self.parser.StartElementHandler = self._on_start_tag
        self.parser.EndElementHandler = self._on_end_tag
        self.parser.CharacterDataHandler = self._text.append

    def _error_at_line(self, cause: str) -> InputError:
        """Return an error that gives the file, the line being parsed, and `cause`."""
        return InputError(f"{self.path}, line {self.parser.CurrentLineNumber}: {cause}")

    def _on_start_tag(self, name: str, attributes: dict[str, str]) -> None:
        """Record what an opening XML tag declares: the graph, an attribute, a node, an edge, or a value."""
        tag = local_name(name)
        self._text.clear()
        if tag == "graph":
            if self.default_edge_type:
                raise self._error_at_line("only one graph can be read")
            self.default_edge_type = attributes.get("defaultedgetype") or "undirected"
        elif tag == "attributes":
            self._declared = "edge" if attributes.get("class") == "edge" else "node", ""
        elif tag == "attribute":
            kind, identifier = self._declared[0], attributes.get("id", "")
            self.titles[kind][identifier] = attributes.get("title", identifier).strip()
            self._declared = kind, self.titles[kind][identifier]
        elif tag in self.records:
            self._add_record(tag, attributes)
        elif tag == "attvalue" and self._open:
            is_timed = bool(attributes.keys() & _TIME_ATTRIBUTES)
            self._set_attribute(
                attributes.get("for", attributes.get("id", "")), attributes.get("value", "").strip(), is_timed
            )
        elif tag == "position" and self._open:
            self._open[-1][1].update({axis: attributes[axis] for axis in "xy" if axis in attributes})

    def _add_record(self, tag: str, attributes: dict[str, str]) -> None:
        """Start the record of a node or an edge from the attributes of its XML tag."""
        if tag == "node":
            record = {" node": attributes.get("id", "").strip()}
        else:
            record = {f" {end}": attributes.get(end, "").strip() for end in ("source", "target")}
            self.edge_types.append(attributes.get("type", self.default_edge_type).lower())
            if self.edge_types[-1] not in ("directed", "undirected", "mutual"):
                raise self._error_at_line(
                    f"an edge is directed, undirected or mutual, not {self.edge_types[-1]!r}"
                )
        record |= {f" {key}": attributes[key].strip() for key in _OWN_COLUMNS[tag] if key in attributes}
        self.records[tag].append(record)
        self.lines[tag].append(self.parser.CurrentLineNumber)
        self._open.append((tag, record))

    def _set_attribute(self, identifier: str, value: str, is_timed: bool) -> None:
        """Store an attribute's value in the open node or edge. Values that change with time are listed."""
        tag, record = self._open[-1]
        is_weight = tag == "edge" and identifier == "weight" and is_timed  # the edge's weight at one time
        title = " weight" if is_weight else self.titles[tag].get(identifier, identifier)
        if record.get(title, value) != value:  # list the values, so that they cannot pass for one number
            value = f"{record[title].removesuffix(VARIES_IN_TIME)}; {value}{VARIES_IN_TIME}"
        record[title] = value

    def _on_end_tag(self, name: str) -> None:
        """Close the node or edge that an XML tag ends, or store an attribute's default value."""
        tag = local_name(name)
        if tag in self.records:
            self._open.pop()
        elif tag == "default":
            kind, title = self._declared
            self.defaults[kind][title] = "".join(self._text).strip()


def read_gexf(path: Path, data: bytes, encoding: str | None) -> tuple[Table, Table]:
    """Return the node table and the link table of a GEXF file."""
    declared = re.match(rb"\s*<\?xml[^>]*encoding=[\"'](?!utf)([\w.-]+)", data, re.I)
    text, is_assumed = decode_file(path, data, encoding or (declared[1].decode() if declared else None))
    reader = _GexfReader(path)
    parse_xml(reader.parser, path, text.lstrip())
    nodes, links = graph_tables(
        path,
        "GEXF",
        [reader.defaults["node"] | record for record in reader.records["node"]],
        [reader.defaults["edge"] | record for record in reader.records["edge"]],
    )
    nodes.lines = reader.lines["node"]
    links.lines = reader.lines["edge"]
    links.notes += notes_on_merged_relations(
        path, (record.get(" kind", "") for record in reader.records["edge"])
    )
    nodes.assumed_code_page = is_assumed
    if {reader.default_edge_type, *reader.edge_types} != {"undirected"}:
        # A mutual edge is one link, used both ways.
        links.directed = [kind == "directed" for kind in reader.edge_types]
    return nodes, links
