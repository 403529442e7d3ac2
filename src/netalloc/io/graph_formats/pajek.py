"""Pajek's .net and .paj files as a node table and a link table.

A file lists *Vertices by number, each perhaps with a label and a place. Any number of lists of links follow:
*Arcs are directed and *Edges are not, *Arcslist and *Edgeslist give a vertex and then all its neighbours, and
*Matrix is an adjacency matrix.
"""

import re
from pathlib import Path
from typing import NamedTuple

from netalloc.io.tables.decimals import NUMBER
from netalloc.io.tables.table import MAX_ROWS, InputError, Table, decoded, graph_tables, merged_relations

_WORD = re.compile(r'"([^"]*)"|\[[^\]]*\]|(\S+)')  # square brackets hold times, which are left out
_OF_LINKS = "arcs", "edges", "arcslist", "edgeslist", "matrix"
_NO_NETWORK = "partition", "vector", "permutation", "cluster", "hierarchy"  # further parts of a project
# Pajek's own keys for drawing a vertex. Some programs put them before its place.
_DRAWING = "ic", "bc", "lc", "bw", "s_size", "x_fact", "y_fact", "phi", "la", "lr", "lphi", "fos", "font"


class Line(NamedTuple):
    number: int
    words: list[str]


class Section(NamedTuple):
    keyword: str
    heading: Line
    lines: list[Line]


class Link(NamedTuple):
    line: int
    source: str
    target: str
    is_directed: bool
    values: dict[str, str]
    relation: str


class _Fault(Exception):
    """With the line's number and the cause."""


def read_pajek(path: Path, data: bytes, encoding: str | None) -> tuple[Table, Table]:
    text, is_assumed = decoded(path, data, encoding)
    try:
        listing, *lists = _sections(text)
        vertices, vertex_lines = _vertices(listing)
        numbers = {_plain(word): word for word in vertices}
        links = [link for section in lists for link in _links(section, listing, list(vertices))]
        names = _names(vertices)
        by_word = {name: name for name in names.values()}  # networkx lets a link name a label
        for link in links:
            for end in link.source, link.target:
                if _plain(end) in numbers:
                    by_word[end] = names[numbers[_plain(end)]]
                elif end not in by_word:
                    raise _Fault(link.line, f"there is no vertex {end}")
    except _Fault as fault:
        raise InputError(f"{path}, line {fault.args[0]}: not valid Pajek; {fault.args[1]}") from None
    node_table, link_table = graph_tables(
        path,
        "Pajek",
        [_node_record(number, names[number], values) for number, values in vertices.items()],
        [{" source": by_word[each.source], " target": by_word[each.target]} | each.values for each in links],
    )
    node_table.lines = vertex_lines
    link_table.lines = [link.line for link in links]
    link_table.notes += merged_relations(path, (link.relation for link in links))
    node_table.assumed_code_page = is_assumed
    if any(link.is_directed for link in links):
        link_table.directed = [link.is_directed for link in links]
    return node_table, link_table


def _plain(word: str) -> str:
    """A vertex's number without leading zeros."""
    return (word.lstrip("0") or "0") if word.isdecimal() else word


def _sections(text: str) -> list[Section]:
    """Those of the network: its vertices, and then its lists of links."""
    sections: list[Section] = []
    is_in_network = True
    for number, line in enumerate(re.split(r"\r\n|\r|\n", text), 1):
        words = [found[2] or found[1] for found in _WORD.finditer(line) if found.lastindex]
        if not words or line.lstrip().startswith("%"):
            continue
        if not line.lstrip().startswith("*"):
            if is_in_network and sections:
                sections[-1].lines.append(Line(number, words))
            continue
        keyword = words[0][1:].lower().partition(":")[0]
        if keyword == "network" or keyword in _NO_NETWORK:
            is_in_network = keyword == "network"
        elif is_in_network:
            if keyword == "vertices" and sections:
                raise _Fault(number, "only one network can be read")
            if keyword not in (_OF_LINKS if sections else ["vertices"]):
                raise _Fault(number, f"{words[0]} cannot stand here")
            sections.append(Section(keyword, Line(number, words), []))
    if not sections:
        raise _Fault(1, "it holds no network")
    return sections


def _vertices(section: Section) -> tuple[dict[str, dict[str, str]], list[int]]:
    """The values of each vertex by its number, and their lines. A vertex need not be listed."""
    line, words = section.heading
    if len(words) < 2 or not words[1].isdecimal() or int(words[1]) > MAX_ROWS:
        raise _Fault(line, f"*Vertices needs their number, which may be up to {MAX_ROWS:,}")
    listed: dict[str, Line] = {}
    for each in section.lines:
        if listed.setdefault(_plain(each.words[0]), each) is not each:
            raise _Fault(each.number, f"the vertex {each.words[0]} is listed twice")
    count = int(words[1])
    numbers = list(listed) if len(listed) == count else [str(number) for number in range(1, count + 1)]
    for extra in sorted(listed.keys() - set(numbers)):
        raise _Fault(listed[extra].number, f"{extra} is not among the {count} vertices")
    rows = [listed.get(number, Line(line, [number])) for number in numbers]
    return {row.words[0]: _vertex_values(row) for row in rows}, [row.number for row in rows]


def _vertex_values(line: Line) -> dict[str, str]:
    """After the number come a label, up to three coordinates, a shape, and pairs of a key and a value."""
    values = {"label": line.words[1] if len(line.words) > 1 else line.words[0]}
    rest, early = line.words[2:], []
    while len(rest) > 1 and rest[0] in _DRAWING:
        early += [rest.pop(0), rest.pop(0)]
    for axis in "xyz":
        if rest and NUMBER.fullmatch(rest[0]):
            values[axis] = rest.pop(0)
    if len(rest) % 2:
        values["shape"] = rest.pop(0)
    pairs = early + rest
    for key in filter(NUMBER.fullmatch, pairs[::2]):
        raise _Fault(line.number, f"the number {key} stands where a key should; a place follows the label")
    return dict(zip(pairs[::2], pairs[1::2], strict=True)) | values


def _names(vertices: dict[str, dict[str, str]]) -> dict[str, str]:
    """The labels, if they tell the vertices apart, and else the numbers."""
    labels = {number: values["label"].strip() for number, values in vertices.items()}
    return labels if len({*labels.values()} - {""}) == len(labels) else {number: number for number in labels}


def _node_record(number: str, name: str, values: dict[str, str]) -> dict[str, str]:
    others = {key: value for key, value in values.items() if (key, value.strip()) != ("label", name)}
    return {" node": name, "id": number} | others


def _links(section: Section, listing: Section, numbers: list[str]) -> list[Link]:
    if section.keyword == "matrix":
        return _from_matrix(section, listing, numbers)
    links, is_directed = [], section.keyword.startswith("arcs")
    for line, words in section.lines:
        has_own_relation = len(words) > 1 and re.fullmatch(r"\d+:", words[0])
        relation = words[0][:-1] if has_own_relation else _relation(section)
        source, *rest = words[1:] if has_own_relation else words
        if section.keyword.endswith("list"):  # where the sign of a vertex's number is no part of it
            ends = [re.sub(r"^-(?=\d+$)", "", word) for word in (source, *rest)]
            links += [Link(line, ends[0], target, is_directed, {}, relation) for target in ends[1:]]
        elif rest:
            links.append(Link(line, source, rest[0], is_directed, _link_values(rest[1:]), relation))
        else:
            raise _Fault(line, "a link needs two vertices")
    return links


def _link_values(words: list[str]) -> dict[str, str]:
    """A weight, and pairs of a key and a value."""
    if words and NUMBER.fullmatch(words[0]):
        return dict(zip(words[1::2], words[2::2], strict=False)) | {"weight": words[0]}
    pairs = dict(zip(words[::2], words[1::2], strict=False))
    # A word without a partner may be the weight, which must then not pass for 1.
    return pairs | {"weight": " ".join(words)} if len(words) % 2 else pairs


def _relation(section: Section) -> str:
    """Its number, as in *Arcs :2 "trade". Each further matrix is a relation too."""
    if found := re.search(r":\s*(\d+)", " ".join(section.heading.words[:3])):
        return found[1]
    return f"the matrix in line {section.heading.number}" if section.keyword == "matrix" else ""


def _from_matrix(section: Section, listing: Section, numbers: list[str]) -> list[Link]:
    """If there are two kinds of vertex, the rows are those of the first kind and the columns the others."""
    if not all(number.isdecimal() for number in numbers):
        raise _Fault(section.heading.number, "a matrix needs vertices that are numbered")
    stated, numbers = listing.heading.words, sorted(numbers, key=int)
    first_kind = int(stated[2]) if len(stated) > 2 and stated[2].isdecimal() else 0
    rows, columns = (numbers[:first_kind], numbers[first_kind:]) if first_kind else (numbers, numbers)
    cells = [(line.number, word) for line in section.lines for word in line.words]
    if len(cells) != len(rows) * len(columns) or not all(NUMBER.fullmatch(word) for _, word in cells):
        raise _Fault(section.heading.number, f"the matrix needs {len(rows)} rows of {len(columns)} numbers")
    entries = {
        divmod(k, len(columns)): (line, float(word)) for k, (line, word) in enumerate(cells) if float(word)
    }
    is_symmetric = not first_kind and all(
        (j, i) in entries and entries[j, i][1] == weight for (i, j), (_, weight) in entries.items()
    )
    return [
        Link(
            line,
            rows[i],
            columns[j],
            not (first_kind or is_symmetric),
            {"weight": repr(weight)},
            _relation(section),
        )
        for (i, j), (line, weight) in entries.items()
        if i <= j or not is_symmetric
    ]
