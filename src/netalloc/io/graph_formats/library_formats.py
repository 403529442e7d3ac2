"""GML, Matrix Market and edge lists, which networkx and SciPy read, as a node table and a link table."""

import io
import re
import warnings
from collections.abc import Callable, Hashable, Mapping
from itertools import count
from pathlib import Path

import networkx as nx

from netalloc.io.tables.table import MAX_ROWS, InputError, Table, graph_tables
from netalloc.util.text import decode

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


def _edge_list(text: str) -> Read:
    graph = nx.MultiDiGraph()
    for k, line in enumerate(text.splitlines()):
        if len(line.split("#")[0].split()) == 1:
            cause = "; in this format # starts a comment, even in a name" if "#" in line else ""
            raise ValueError(f"line {k + 1} names one node only{cause}")
        # networkx writes these, and cannot read them.
        line = re.sub(r"(?<=': )(-?inf|nan)(?=[,}])", r"'\1'", line)
        for source, target, attributes in nx.parse_edgelist([line], create_using=nx.DiGraph).edges(data=True):
            graph.add_edges_from([(source, target, attributes | {_ORDER: k})])
    return graph, False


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
    "Matrix Market": _matrix_market,
    "networkx edge list": _edge_list,
}


def _flat(attributes: Mapping[Hashable, object]) -> dict[str, str]:
    """Drawing programs keep the coordinates under `graphics`."""
    drawn = attributes.get("graphics")
    place = drawn if isinstance(drawn, dict) else {}
    pairs = [*((key, place[key]) for key in "xy" if key in place), *attributes.items()]
    own = "graphics", "source", "target", "node", _ORDER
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
    edges = sorted(graph.edges(data=True), key=lambda edge: edge[2].get(_ORDER, 0))
    nodes, links = graph_tables(
        path,
        f"{form}, nodes numbered from 1" if form == "Matrix Market" else form,
        [{" node": str(node)} | _flat(attributes) for node, attributes in graph.nodes(data=True)],
        [{" source": str(i), " target": str(j)} | _flat(attributes) for i, j, attributes in edges],
    )
    nodes.unit, nodes.assumed_code_page = "node number", assumed
    links.unit, links.oriented = "link", graph.is_directed()
    if directed:
        links.directed = [True] * len(edges)
    return nodes, links
