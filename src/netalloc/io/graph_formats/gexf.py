"""GEXF, the format of Gephi, as a node table and a link table. It follows versions 1.1 to 1.3."""

import re
from pathlib import Path

from netalloc.io.graph_formats.xml import local_name, new_parser, parse
from netalloc.io.tables.table import CHANGING, InputError, Table, decoded, graph_tables, merged_relations

Record = dict[str, str]
_TIMES = "start", "end", "startopen", "endopen", "timestamp"
_OWN_COLUMNS = {"node": ("label",), "edge": ("id", "label", "weight", "kind")}


class _Reader:
    def __init__(self, path: Path) -> None:
        self.path, self.parser = path, new_parser()
        self.records: dict[str, list[Record]] = {"node": [], "edge": []}
        self.lines: dict[str, list[int]] = {"node": [], "edge": []}
        self.edge_types: list[str] = []
        self.titles: dict[str, dict[str, str]] = {"node": {}, "edge": {}}  # of the attributes, by their ids
        self.defaults: dict[str, Record] = {"node": {}, "edge": {}}
        self.usual_type = ""  # until the graph starts
        self._open: list[tuple[str, Record]] = []  # nodes may stand inside a node
        self._declared = "node", ""  # the class and the title of the attribute that is being declared
        self._text: list[str] = []
        self.parser.StartElementHandler = self._start
        self.parser.EndElementHandler = self._end
        self.parser.CharacterDataHandler = self._text.append

    def _error(self, cause: str) -> InputError:
        return InputError(f"{self.path}, line {self.parser.CurrentLineNumber}: {cause}")

    def _start(self, name: str, given: dict[str, str]) -> None:
        tag = local_name(name)
        self._text.clear()
        if tag == "graph":
            if self.usual_type:
                raise self._error("only one graph can be read")
            self.usual_type = given.get("defaultedgetype") or "undirected"
        elif tag == "attributes":
            self._declared = "edge" if given.get("class") == "edge" else "node", ""
        elif tag == "attribute":
            kind, identifier = self._declared[0], given.get("id", "")
            self.titles[kind][identifier] = given.get("title", identifier).strip()
            self._declared = kind, self.titles[kind][identifier]
        elif tag in self.records:
            self._add(tag, given)
        elif tag == "attvalue" and self._open:
            is_timed = bool(given.keys() & _TIMES)
            self._set_value(given.get("for", given.get("id", "")), given.get("value", "").strip(), is_timed)
        elif tag == "position" and self._open:
            self._open[-1][1].update({axis: given[axis] for axis in "xy" if axis in given})

    def _add(self, tag: str, given: dict[str, str]) -> None:
        if tag == "node":
            record = {" node": given.get("id", "").strip()}
        else:
            record = {f" {end}": given.get(end, "").strip() for end in ("source", "target")}
            self.edge_types.append(given.get("type", self.usual_type).lower())
            if self.edge_types[-1] not in ("directed", "undirected", "mutual"):
                raise self._error(f"an edge is directed, undirected or mutual, not {self.edge_types[-1]!r}")
        record |= {f" {key}": given[key].strip() for key in _OWN_COLUMNS[tag] if key in given}
        self.records[tag].append(record)
        self.lines[tag].append(self.parser.CurrentLineNumber)
        self._open.append((tag, record))

    def _set_value(self, identifier: str, value: str, is_timed: bool) -> None:
        tag, record = self._open[-1]
        is_weight = tag == "edge" and identifier == "weight" and is_timed  # the edge's own, at some time
        title = " weight" if is_weight else self.titles[tag].get(identifier, identifier)
        if record.get(title, value) != value:  # as a list, it cannot pass for one number
            value = f"{record[title].removesuffix(CHANGING)}; {value}{CHANGING}"
        record[title] = value

    def _end(self, name: str) -> None:
        tag = local_name(name)
        if tag in self.records:
            self._open.pop()
        elif tag == "default":
            kind, title = self._declared
            self.defaults[kind][title] = "".join(self._text).strip()


def read_gexf(path: Path, data: bytes, encoding: str | None) -> tuple[Table, Table]:
    declared = re.match(rb"\s*<\?xml[^>]*encoding=[\"'](?!utf)([\w.-]+)", data, re.I)
    text, is_assumed = decoded(path, data, encoding or (declared[1].decode() if declared else None))
    reader = _Reader(path)
    parse(reader.parser, path, text.lstrip())
    nodes, links = graph_tables(
        path,
        "GEXF",
        [reader.defaults["node"] | record for record in reader.records["node"]],
        [reader.defaults["edge"] | record for record in reader.records["edge"]],
    )
    nodes.lines = reader.lines["node"]
    links.lines = reader.lines["edge"]
    links.notes += merged_relations(path, (record.get(" kind", "") for record in reader.records["edge"]))
    nodes.assumed_code_page = is_assumed
    if {reader.usual_type, *reader.edge_types} != {"undirected"}:  # a mutual edge is one link, used both ways
        links.directed = [kind == "directed" for kind in reader.edge_types]
    return nodes, links
