"""Read Pajek's .net and .paj files into a node table and a link table.

A file lists *Vertices by number, each perhaps with a label and a place. Any number of lists of links follow:
*Arcs are directed and *Edges are not, *Arcslist and *Edgeslist give a vertex and then all its neighbours, and
*Matrix is an adjacency matrix.
"""

import re
from pathlib import Path
from typing import NamedTuple

from netalloc.io.tables.decimals import NUMBER
from netalloc.io.tables.table import (
    MAX_ROWS,
    InputError,
    Table,
    decode_file,
    graph_tables,
    notes_on_merged_relations,
)

_WORD = re.compile(r'"([^"]*)"|\[[^\]]*\]|(\S+)')  # square brackets hold times, which are left out
_LINK_KEYWORDS = "arcs", "edges", "arcslist", "edgeslist", "matrix"
_OTHER_KEYWORDS = "partition", "vector", "permutation", "cluster", "hierarchy"  # further parts of a project
# Pajek's own keys for drawing a vertex. Some programs put them before its place.
_DRAWING_KEYS = "ic", "bc", "lc", "bw", "s_size", "x_fact", "y_fact", "phi", "la", "lr", "lphi", "fos", "font"


class Line(NamedTuple):
    """One line of a Pajek file: its line number and its words, without their quotation marks."""

    number: int
    words: list[str]


class Section(NamedTuple):
    """A part of a Pajek file: a line such as *Vertices or *Arcs, and the lines below it."""

    keyword: str
    heading: Line
    lines: list[Line]


class Link(NamedTuple):
    """One link as a Pajek file states it, with its ends still as the file writes them."""

    line: int
    source: str
    target: str
    is_directed: bool
    values: dict[str, str]
    relation: str


class _PajekError(Exception):
    """A fault in a Pajek file. Its two arguments are the line's number and the cause."""


def read_pajek(path: Path, data: bytes, encoding: str | None) -> tuple[Table, Table]:
    """Return the node table and the link table of a Pajek file."""
    text, is_assumed = decode_file(path, data, encoding)
    try:
        vertex_section, *link_sections = _network_sections(text)
        vertices, vertex_lines = _read_vertices(vertex_section)
        links = []
        for section in link_sections:
            links += _read_links(section, vertex_section, list(vertices))
        names = _vertex_names(vertices)
        name_of = _resolve_ends(links, names)
    except _PajekError as error:
        line, cause = error.args
        raise InputError(f"{path}, line {line}: not valid Pajek; {cause}") from None
    node_table, link_table = graph_tables(
        path,
        "Pajek",
        [_node_record(number, names[number], values) for number, values in vertices.items()],
        [{" source": name_of[link.source], " target": name_of[link.target]} | link.values for link in links],
    )
    node_table.lines = vertex_lines
    link_table.lines = [link.line for link in links]
    link_table.notes += notes_on_merged_relations(path, (link.relation for link in links))
    node_table.assumed_code_page = is_assumed
    if any(link.is_directed for link in links):
        link_table.directed = [link.is_directed for link in links]
    return node_table, link_table


def _resolve_ends(links: list[Link], names: dict[str, str]) -> dict[str, str]:
    """Return the node name for each word that ends a link, and refuse a word that means no vertex.

    `names` has the name of each vertex by its number.
    """
    name_of_number = {_without_leading_zeros(number): name for number, name in names.items()}
    name_of = {name: name for name in names.values()}  # networkx lets a link name a label
    for link in links:
        for end in link.source, link.target:
            number = _without_leading_zeros(end)
            if number in name_of_number:
                name_of[end] = name_of_number[number]
            elif end not in name_of:
                raise _PajekError(link.line, f"there is no vertex {end}")
    return name_of


def _without_leading_zeros(word: str) -> str:
    """Return a vertex's number without leading zeros, and any other word as it is."""
    return (word.lstrip("0") or "0") if word.isdecimal() else word


def _network_sections(text: str) -> list[Section]:
    """Split a Pajek file into the sections of its network: the vertices, and then the lists of links.

    The other parts of a project, such as partitions and vectors, are skipped.
    """
    sections: list[Section] = []
    is_in_network = True
    for number, line in enumerate(re.split(r"\r\n|\r|\n", text), 1):
        # Group 1 is a word in quotation marks, and group 2 a bare word.
        words = [match[2] or match[1] for match in _WORD.finditer(line) if match.lastindex]
        if not words or line.lstrip().startswith("%"):
            continue
        if not line.lstrip().startswith("*"):
            if is_in_network and sections:
                sections[-1].lines.append(Line(number, words))
            continue
        keyword = words[0][1:].lower().partition(":")[0]
        if keyword == "network" or keyword in _OTHER_KEYWORDS:
            is_in_network = keyword == "network"
        elif is_in_network:
            if keyword == "vertices" and sections:
                raise _PajekError(number, "only one network can be read")
            if keyword not in (_LINK_KEYWORDS if sections else ["vertices"]):
                raise _PajekError(number, f"{words[0]} cannot stand here")
            sections.append(Section(keyword, Line(number, words), []))
    if not sections:
        raise _PajekError(1, "it holds no network")
    return sections


def _read_vertices(section: Section) -> tuple[dict[str, dict[str, str]], list[int]]:
    """Return the attributes of each vertex by its number, and the line of each, from the section *Vertices.

    A vertex that the heading counts need not be listed.
    """
    line, words = section.heading
    if len(words) < 2 or not words[1].isdecimal() or int(words[1]) > MAX_ROWS:
        raise _PajekError(line, f"*Vertices needs their number, which may be up to {MAX_ROWS:,}")
    listed: dict[str, Line] = {}
    for row in section.lines:
        number = _without_leading_zeros(row.words[0])
        if number in listed:
            raise _PajekError(row.number, f"the vertex {row.words[0]} is listed twice")
        listed[number] = row
    count = int(words[1])
    numbers = list(listed) if len(listed) == count else [str(number) for number in range(1, count + 1)]
    if uncounted := listed.keys() - set(numbers):
        extra = min(uncounted)
        raise _PajekError(listed[extra].number, f"{extra} is not among the {count} vertices")
    rows = [listed.get(number, Line(line, [number])) for number in numbers]
    return {row.words[0]: _vertex_values(row) for row in rows}, [row.number for row in rows]


def _vertex_values(line: Line) -> dict[str, str]:
    """Return the attributes on a vertex's line, by name.

    After the number come a label, up to three coordinates, a shape, and pairs of a key and a value.
    """
    values = {"label": line.words[1] if len(line.words) > 1 else line.words[0]}
    rest, leading_pairs = line.words[2:], []
    while len(rest) > 1 and rest[0] in _DRAWING_KEYS:
        leading_pairs += [rest.pop(0), rest.pop(0)]
    for axis in "xyz":
        if rest and NUMBER.fullmatch(rest[0]):
            values[axis] = rest.pop(0)
    if len(rest) % 2:
        values["shape"] = rest.pop(0)
    pairs = leading_pairs + rest
    for key in pairs[::2]:
        if NUMBER.fullmatch(key):
            cause = f"the number {key} stands where a key should; a place follows the label"
            raise _PajekError(line.number, cause)
    return dict(zip(pairs[::2], pairs[1::2], strict=True)) | values


def _vertex_names(vertices: dict[str, dict[str, str]]) -> dict[str, str]:
    """Return each vertex's node name by its number: its label if all labels differ, and else that number."""
    labels = {number: values["label"].strip() for number, values in vertices.items()}
    are_distinct = len(set(labels.values()) - {""}) == len(labels)
    return labels if are_distinct else {number: number for number in labels}


def _node_record(number: str, name: str, values: dict[str, str]) -> dict[str, str]:
    """Return a vertex's row of the node table. A label that only repeats the node's name is left out."""
    others = {key: value for key, value in values.items() if (key, value.strip()) != ("label", name)}
    return {" node": name, "id": number} | others


def _read_links(section: Section, vertex_section: Section, numbers: list[str]) -> list[Link]:
    """Return the links that one section lists, be it *Arcs, *Edges, *Arcslist, *Edgeslist or *Matrix."""
    if section.keyword == "matrix":
        return _links_from_matrix(section, vertex_section, numbers)
    links, is_directed = [], section.keyword.startswith("arcs")
    for line, words in section.lines:
        has_own_relation = len(words) > 1 and re.fullmatch(r"\d+:", words[0])
        relation = words[0][:-1] if has_own_relation else _relation_name(section)
        source, *rest = words[1:] if has_own_relation else words
        if section.keyword.endswith("list"):  # in these lists, −3 means the vertex 3
            ends = [re.sub(r"^-(?=\d+$)", "", word) for word in (source, *rest)]
            links += [Link(line, ends[0], target, is_directed, {}, relation) for target in ends[1:]]
        elif rest:
            links.append(Link(line, source, rest[0], is_directed, _link_values(rest[1:]), relation))
        else:
            raise _PajekError(line, "a link needs two vertices")
    return links


def _link_values(words: list[str]) -> dict[str, str]:
    """Return a link's attributes from the words after its ends: a weight, then pairs of key and value."""
    if words and NUMBER.fullmatch(words[0]):
        return dict(zip(words[1::2], words[2::2], strict=False)) | {"weight": words[0]}
    pairs = dict(zip(words[::2], words[1::2], strict=False))
    # A word without a partner may be the weight, which must then not pass for 1.
    return pairs | {"weight": " ".join(words)} if len(words) % 2 else pairs


def _relation_name(section: Section) -> str:
    """Return the name of the relation that a section's links belong to, such as "2" for *Arcs :2 "trade".

    A matrix without a number is a relation of its own. Any other section without one gives "".
    """
    if found := re.search(r":\s*(\d+)", " ".join(section.heading.words[:3])):
        return found[1]
    return f"the matrix in line {section.heading.number}" if section.keyword == "matrix" else ""


def _links_from_matrix(section: Section, vertex_section: Section, numbers: list[str]) -> list[Link]:
    """Return a link for each nonzero entry of a *Matrix section, or for each pair if it is symmetric.

    If there are two kinds of vertex, the rows are those of the first kind and the columns the others.
    """
    if not all(number.isdecimal() for number in numbers):
        raise _PajekError(section.heading.number, "a matrix needs vertices that are numbered")
    stated, numbers = vertex_section.heading.words, sorted(numbers, key=int)
    n_first_kind = int(stated[2]) if len(stated) > 2 and stated[2].isdecimal() else 0
    rows, columns = (numbers[:n_first_kind], numbers[n_first_kind:]) if n_first_kind else (numbers, numbers)
    cells = [(line.number, word) for line in section.lines for word in line.words]
    if len(cells) != len(rows) * len(columns) or not all(NUMBER.fullmatch(word) for _, word in cells):
        raise _PajekError(
            section.heading.number, f"the matrix needs {len(rows)} rows of {len(columns)} numbers"
        )
    entries = {
        divmod(k, len(columns)): (line, float(word)) for k, (line, word) in enumerate(cells) if float(word)
    }
    is_symmetric = not n_first_kind and all(
        (j, i) in entries and entries[j, i][1] == weight for (i, j), (_, weight) in entries.items()
    )
    is_directed = not (n_first_kind or is_symmetric)
    relation = _relation_name(section)
    return [
        Link(line, rows[i], columns[j], is_directed, {"weight": repr(weight)}, relation)
        for (i, j), (line, weight) in entries.items()
        if i <= j or not is_symmetric
    ]
