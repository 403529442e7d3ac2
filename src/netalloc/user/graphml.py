"""GraphML as a node table and a link table.

networkx would merge a repeated node, invent an unknown one and forget the line numbers, so the file is
read with expat.
"""

import codecs
from pathlib import Path
from xml.parsers import expat

from netalloc.user.table import InputError, Table, read_bytes, standard_name

_IDENTITY = {"node": {"node": "id"}, "edge": {"source": "source", "target": "target"}}
_NUMBERS = {"node": ["capacity"], "edge": ["bandwidth", "resistance"]}


def _content(data: bytes) -> bytes | str:
    """An editor that saves as UTF-16 leaves the declaration as it was, so the byte-order mark decides."""
    return data.decode("utf-16") if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)) else data


def read_graphml(path: Path) -> tuple[Table, Table]:
    parser = expat.ParserCreate(namespace_separator=" ")
    keys: dict[str, tuple[str, str]] = {}  # id → (what it is for, its name)
    defaults: dict[str, str] = {}
    found: dict[str, list[tuple[int, dict[str, str]]]] = {"node": [], "edge": []}
    stack: list[tuple[str, dict[str, str]]] = [("", {})]
    text: list[str] = []

    def start(name: str, attributes: dict[str, str]) -> None:
        tag = name.split()[-1]
        if tag == "hyperedge" or (tag == "graph" and found["node"]):
            raise InputError(
                f"{path}, line {parser.CurrentLineNumber}: only one graph, of plain edges, can be read"
            )
        if tag == "key":
            label = attributes.get("attr.name", attributes.get("id", ""))
            keys[attributes.get("id", "")] = attributes.get("for", "all"), standard_name(label)
        if tag in found:
            attributes = {
                column: attributes.get(source, "").strip() for column, source in _IDENTITY[tag].items()
            }
            found[tag].append((parser.CurrentLineNumber, attributes))
        stack.append((tag, attributes))
        text.clear()

    def end(name: str) -> None:
        (tag, attributes), (parent, fields) = stack.pop(), stack[-1]
        if tag == "default" and parent == "key":
            defaults[fields.get("id", "")] = "".join(text).strip()
        if tag == "data" and (column := keys.get(attributes.get("key", ""), ("", ""))[1]) in _NUMBERS.get(
            parent, []
        ):
            fields[column] = "".join(text).strip()

    parser.StartElementHandler, parser.EndElementHandler, parser.CharacterDataHandler = (
        start,
        end,
        text.append,
    )
    try:
        parser.Parse(_content(read_bytes(path)), True)
    except expat.ExpatError as error:
        raise InputError(
            f"{path}, line {error.lineno}: not valid XML ({expat.ErrorString(error.code)})"
        ) from None
    except (LookupError, UnicodeError) as error:
        raise InputError(f"{path}, line 1: {error}") from None

    def table(tag: str) -> Table:
        declared = {key: name for key, (use, name) in keys.items() if use in (tag, "all")}
        fallback = {declared[key]: value for key, value in defaults.items() if key in declared}
        header = [
            *_IDENTITY[tag],
            *(name for name in _NUMBERS[tag] if tag == "node" or name in declared.values()),
        ]
        rows = [[(fallback | fields).get(name, "") for name in header] for _, fields in found[tag]]
        return Table(path, header, rows, [line for line, _ in found[tag]])

    return table("node"), table("edge")
