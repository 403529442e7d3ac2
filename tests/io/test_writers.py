"""A random network, written by the usual libraries in each format, gives its own energy."""

import json
from pathlib import Path

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy.io import mmwrite

from netalloc import open_result, solve

COLUMNS = ["bandwidth", "resistance"]
BY_PLACE = ["--column", "bandwidth=3", "--column", "resistance=4"]


def table(graph):
    return nx.to_pandas_edgelist(graph)[["source", "target", *COLUMNS]]


def as_igraph(graph):
    other = igraph.Graph.from_networkx(graph, vertex_attr_hashable="name")
    other.vs["name"] = list(map(str, other.vs["name"]))
    return other


def savetxt(**options):
    return lambda graph, path: np.savetxt(path, table(graph).to_numpy(float), **options)


# The writer, and the flags that tell where the values are. With None, the format holds no values.
WRITERS = {
    "nx.gml": (nx.write_gml, []),
    "nx.graphml": (nx.write_graphml, []),
    "nx.gexf": (nx.write_gexf, []),
    "nx.edgelist": (nx.write_edgelist, []),
    "nx.columns": (lambda g, path: nx.write_edgelist(g, path, data=COLUMNS), BY_PLACE),
    "nx.bare": (lambda g, path: nx.write_edgelist(g, path, data=False), None),
    "nx.net": (lambda g, path: nx.write_pajek(nx.Graph(g.edges), path), None),
    "nx.json": (lambda g, path: Path(path).write_text(json.dumps(nx.node_link_data(g, edges="links"))), []),
    "igraph.gml": (lambda g, path: as_igraph(g).write_gml(path), []),
    "igraph.graphml": (lambda g, path: as_igraph(g).write_graphml(path), []),
    "igraph.ncol": (lambda g, path: as_igraph(g).write_ncol(path, weights=None), None),
    "pandas.csv": (lambda g, path: table(g).to_csv(path), []),
    "pandas.tsv": (lambda g, path: table(g).to_csv(path, sep="\t", index=False, encoding="utf-16"), []),
    "pandas.de": (lambda g, path: table(g).to_csv(path, sep=";", decimal=",", index=False), []),
    "pandas.bare": (lambda g, path: table(g).to_csv(path, header=False, index=False), BY_PLACE),
    "pandas.xlsx": (lambda g, path: table(g).to_excel(path), []),
}
NUMBERED = {  # these name the nodes 1, 2, …
    "numpy.txt": (savetxt(), BY_PLACE),
    "numpy.header": (savetxt(header="source target bandwidth resistance"), []),
    "numpy.csv": (savetxt(header="source,target,bandwidth,resistance", delimiter=","), []),
    "igraph.net": (lambda g, path: igraph.Graph(len(g), np.array(g.edges) - 1).write_pajek(path), None),
    "scipy.mtx": (lambda g, path: mmwrite(path, nx.to_scipy_sparse_array(g, sorted(g))), None),
}
NAMES = "A", "b2", "Z_rich", "007", "1e3", "x-y", "source", "N.1", "3", "nan", "graph", "#4"


def network(rng, numbered, spellings):
    """Return a small random graph with values on its links, and a capacity for each node."""
    size = int(rng.integers(3, 10))
    graph = nx.compose(nx.path_graph(size), nx.gnp_random_graph(size, 0.3, seed=rng))
    names = (rng.permutation(size) + 1 if numbered else rng.choice(spellings, size, replace=False)).tolist()
    graph = nx.relabel_nodes(graph, dict(enumerate(names)))
    for *_, values in graph.edges(data=True):
        values["bandwidth"] = float(rng.choice([1, 2e-5, 1e9, np.inf, rng.uniform(0, 2)]))
        values["resistance"] = float(rng.choice([1, 2e-5, rng.uniform(0.01, 2)]))
    return graph, {node: float(rng.normal()) for node in graph}


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("name", [*WRITERS, *NUMBERED])
def test_its_own_energy(run, name):
    write, flags = (WRITERS | NUMBERED)[name]
    spellings = NAMES[:-1] if name == "nx.edgelist" else NAMES  # see the next test
    for seed in range(10):
        graph, capacity = network(np.random.default_rng(seed), name in NUMBERED or seed % 2, spellings)
        write(graph, name)
        nodes = pd.Series(capacity, name="capacity").to_csv(index_label="node")
        run(None, *(flags or ()), nodes=nodes, name=name)
        expected = solve(graph, capacity, *((1, 0.1) if flags is None else COLUMNS)).energy
        energy = float(open_result("out/solution.nc").energy)
        assert energy == pytest.approx(expected, rel=1e-6, abs=1e-9), seed


def test_an_edge_list_of_networkx_cannot_hold_a_name_with_a_hash(run):
    assert "# starts a comment" in run("1 2 {}\n2 #3 {}\n", code=2)
