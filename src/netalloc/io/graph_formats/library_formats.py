"""Read GML, Matrix Market and edge lists, through networkx and SciPy, into a node table and a link table."""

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
# Strings, comments, brackets, the graph's flags, and the numbers that networkx would misread.
_GML_TOKEN = re.compile(
    r'"[^"]*"|#.*|[][]|\b(?:(?:directed|multigraph)\s+[01]\b|(?:graph|edge)\s*\[)'
    r"|(?<=\s)(?:[-+]?\d+[eE][-+]?\d+|(?i:[-+]?inf(?:inity)?|nan))(?=[\s\]])"
)
ParsedGraph = tuple[nx.Graph, bool]  # the graph, and whether the file says that it is directed


def _parse_gml(text: str) -> ParsedGraph:
    """Parse GML, and return the graph and whether the file calls it directed.

    It is always read as a directed multigraph, so that parallel links stay and none is turned round.
    """
    depth, directed, edges = 0, False, count()

    def rewrite_token(token: re.Match[str]) -> str:
        """Return a GML token rewritten so that networkx keeps each link's order, direction and numbers."""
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
            if word.startswith("edge") and depth == 2:
                return f"{word} {_ORDER} {next(edges)} "
            return word
        if word.startswith(("directed", "multigraph")):
            if depth != 1:  # an attribute of a node or a link
                return word
            if word.startswith("directed") and word.endswith("1"):
                directed = True
            return ""
        if "n" in word.lower():  # networkx knows infinity and NaN only as INF and NAN
            return word.upper().removesuffix("INITY")
        # networkx needs a point in a real number, and would read 1e-05 as 1.
        return re.sub("[eE]", ".0e", word)

    graph = nx.parse_gml(_GML_TOKEN.sub(rewrite_token, text).splitlines(), label=None)
    return graph, directed


def _parse_edge_list(text: str) -> ParsedGraph:
    """Parse networkx's edge list, with lines like `a b {'weight': 2}`, which never says it is directed."""
    graph = nx.MultiDiGraph()
    for k, line in enumerate(text.splitlines()):
        if len(line.split("#")[0].split()) == 1:
            cause = "; in this format # starts a comment, even in a name" if "#" in line else ""
            raise ValueError(f"line {k + 1} names one node only{cause}")
        # networkx writes inf and nan bare, but can read them only in quotes.
        line = re.sub(r"(?<=': )(-?inf|nan)(?=[,}])", r"'\1'", line)
        for source, target, attributes in nx.parse_edgelist([line], create_using=nx.DiGraph).edges(data=True):
            graph.add_edges_from([(source, target, attributes | {_ORDER: k})])
    return graph, False


def _parse_matrix_market(text: str) -> ParsedGraph:
    """Parse an adjacency matrix into a graph with nodes from 1, which is directed unless it is symmetric."""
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


READERS: dict[str, Callable[[str], ParsedGraph]] = {
    "GML": _parse_gml,
    "Matrix Market": _parse_matrix_market,
    "networkx edge list": _parse_edge_list,
}


def _attribute_cells(attributes: Mapping[Hashable, object]) -> dict[str, str]:
    """Return the attributes of a networkx node or link as text cells, by heading.

    x and y are lifted out of `graphics`, where drawing programs keep them.
    """
    drawn = attributes.get("graphics")
    place = drawn if isinstance(drawn, dict) else {}
    pairs = [*((key, place[key]) for key in "xy" if key in place), *attributes.items()]
    left_out = "graphics", "source", "target", "node", _ORDER
    return {str(key): str(value) for key, value in pairs if key not in left_out and value is not None}


def read_with_library(path: Path, data: bytes, form: str, encoding: str | None) -> tuple[Table, Table]:
    """Return the node table and the link table of a file in GML, Matrix Market or networkx's edge list."""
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
        [{" node": str(node)} | _attribute_cells(attributes) for node, attributes in graph.nodes(data=True)],
        [{" source": str(i), " target": str(j)} | _attribute_cells(attributes) for i, j, attributes in edges],
    )
    nodes.unit, nodes.assumed_code_page = "node number", assumed
    links.unit, links.oriented = "link", graph.is_directed()
    if directed:
        links.directed = [True] * len(edges)
    return nodes, links
