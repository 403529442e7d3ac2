"""The graph formats that networkx and SciPy read, as a node table and a link table."""

import io
import json
import re
import warnings
from collections.abc import Callable, Hashable, Mapping
from itertools import count
from pathlib import Path

import networkx as nx

from netalloc.text import decode
from netalloc.user.table import MAX_ROWS, InputError, Table, from_records

MAX_DEPTH = 50  # of GML's brackets
_ORDER = "netallocorder"  # networkx forgets the order of the links, unless each carries its number
_GML_TOKEN = re.compile(
    r'"[^"]*"|#.*|[][]|\b(?:(?:directed|multigraph)\s+[01]\b|(?:graph|edge)\s*\[)'
    r"|(?<=\s)(?:[-+]?\d+[eE][-+]?\d+|(?i:[-+]?inf(?:inity)?|nan))(?=[\s\]])"
)
Read = tuple[nx.Graph, bool]  # and whether the file says that it is directed


def _gml(text: str) -> Read:
    """As a directed multigraph, so that parallel links stay and none is turned round."""
    depth, directed, edges = 0, False, count()

    def mended(token: re.Match[str]) -> str:
        nonlocal depth, directed
        word = token[0]
        if word[0] in '"#':
            return word
        if word[-1] in "[]":
            depth += 1 if word[-1] == "[" else -1
            if depth > MAX_DEPTH:
                raise ValueError(f"its brackets are nested more than {MAX_DEPTH} deep")
            if word.startswith("graph") and depth == 1:
                return f"{word} directed 1 multigraph 1 "
            return f"{word} {_ORDER} {next(edges)} " if word.startswith("edge") and depth == 2 else word
        if word.startswith(("directed", "multigraph")):
            directed |= depth == 1 and word[0] == "d" and word[-1] == "1"
            return "" if depth == 1 else word
        # networkx needs a point in a real number, and would read 1e-05 as 1.
        return word.upper().removesuffix("INITY") if "n" in word.lower() else re.sub("[eE]", ".0e", word)

    graph = nx.parse_gml(_GML_TOKEN.sub(mended, text).splitlines(), label=None)
    return graph, directed


def _node_link(text: str) -> Read:
    data = json.loads(text)
    key = next((key for key in ("edges", "links") if isinstance(data, dict) and key in data), None)
    if not key or "nodes" not in data:
        raise ValueError("it needs the lists nodes, and edges or links")
    if not all("id" in node for node in data["nodes"]):
        raise ValueError("each node needs an id")
    links = [{**link, "key": k, _ORDER: k} for k, link in enumerate(data[key])]
    listed = {"nodes": data["nodes"], "edges": links, "directed": True, "multigraph": True}
    graph = nx.node_link_graph(listed, edges="edges")
    if len(graph) != len(data["nodes"]):
        raise ValueError("a node is repeated, or a link names one that is not listed")
    return graph, bool(data.get("directed"))


def _edge_list(text: str) -> Read:
    graph = nx.MultiDiGraph()
    for k, line in enumerate(text.splitlines()):
        if len(line.split("#")[0].split()) == 1:
            raise ValueError(f"line {k + 1} names one node only")
        line = re.sub(
            r"(?<=': )(-?inf|nan)(?=[,}])", r"'\1'", line
        )  # networkx writes these, and cannot read them
        for source, target, attributes in nx.parse_edgelist([line], create_using=nx.DiGraph).edges(data=True):
            graph.add_edges_from([(source, target, attributes | {_ORDER: k})])
    return graph, False


def _gexf(text: str) -> Read:
    graph = nx.read_gexf(io.StringIO(re.sub(r"<\?xml.*?\?>", "", text, count=1)))
    return graph, graph.is_directed()


def _pajek(text: str) -> Read:
    text = re.sub(r"(?m)^%.*\n", "", text)
    # Pajek may leave the vertices unlisted, and networkx needs them.
    if bare := re.search(r"(?im)^\*vertices\s+(\d{1,7})\s*\n(?=\*)", text):
        listed = "".join(f"{k} {k}\n" for k in range(1, min(int(bare[1]), MAX_ROWS) + 1))
        text = text[: bare.end()] + listed + text[bare.end() :]
    sections = [name.lower() for name in re.findall(r"(?im)^\*(?!vertices|network)(\w+).*\n\s*[^*\s]", text)]
    if len(sections) > 1 or not {*sections} <= {"edges", "arcs"}:
        raise ValueError("only one list of *Edges or *Arcs can be read")
    text = re.sub(r"(?im)^\*(?:edges|arcs).*\n\s*(?=\*|\Z)", "", text)  # an empty list
    graph = nx.parse_pajek(text)
    stated = re.search(r"(?im)^\*vertices\s+(\d+)", text)
    if stated and len(graph) != int(stated[1]):
        raise ValueError("two vertices share a label, or a link names one that is not listed")
    return graph, graph.is_directed()


def _matrix_market(text: str) -> Read:
    from scipy import io as matrices
    from scipy import sparse

    rows, columns, entries, *_ = matrices.mminfo(io.StringIO(text))
    if rows != columns or max(rows, entries) > MAX_ROWS:
        raise ValueError(f"an adjacency matrix must be square, with at most {MAX_ROWS:,} rows and entries")
    matrix = sparse.csr_array(matrices.mmread(io.StringIO(text)))
    matrix.eliminate_zeros()
    symmetric = not (matrix != matrix.T).nnz
    graph = nx.from_scipy_sparse_array(matrix, create_using=nx.Graph if symmetric else nx.DiGraph)
    return nx.relabel_nodes(graph, lambda node: node + 1), not symmetric


READERS: dict[str, Callable[[str], Read]] = {
    "GML": _gml,
    "GEXF": _gexf,
    "Pajek": _pajek,
    "node-link JSON": _node_link,
    "Matrix Market": _matrix_market,
    "networkx edge list": _edge_list,
}


def _flat(attributes: Mapping[Hashable, object]) -> dict[str, str]:
    """Drawing programs keep the coordinates under `graphics` or `viz`."""
    drawn = attributes.get("graphics") or attributes.get("viz")
    place = drawn.get("position", drawn) if isinstance(drawn, dict) else {}
    pairs = [*((key, place[key]) for key in "xy" if key in place), *attributes.items()]
    own = "graphics", "viz", "source", "target", "node", _ORDER
    return {str(key): str(value) for key, value in pairs if key not in own and value is not None}


def read_graph(path: Path, data: bytes, form: str, encoding: str | None) -> tuple[Table, Table]:
    try:
        text, assumed = decode(data, encoding)
        with warnings.catch_warnings(action="ignore"):
            graph, directed = READERS[form](re.sub(r"\r\n?", "\n", text))
    except MemoryError:
        raise
    except Exception as error:  # these readers raise whatever the fault leads to
        cause = (
            "it is nested too deeply" if isinstance(error, RecursionError) else str(error) or "it ends early"
        )
        raise InputError(f"{path}: not valid {form} ({cause[:200]})") from None
    records = [{"node": str(node)} | _flat(attributes) for node, attributes in graph.nodes(data=True)]
    nodes = from_records(path, ["node"], records, range(1, len(records) + 1))
    edges = sorted(graph.edges(data=True), key=lambda edge: edge[2].get(_ORDER, 0))
    records = [{"source": str(i), "target": str(j)} | _flat(attributes) for i, j, attributes in edges]
    links = from_records(path, ["source", "target"], records, range(1, len(records) + 1))
    nodes.unit, nodes.roles = "node number", {"node": 0}
    links.unit, links.roles, links.directed = "link", {"source": 0, "target": 1}, [directed] * len(records)
    nodes.assumed_code_page, links.oriented = assumed, graph.is_directed()
    nodes.form = links.form = form + ", nodes numbered from 1" * (form == "Matrix Market")
    return nodes, links
