"""Fig. 2: the small network's currents, and where to draw its nodes."""

from typing import Any

import networkx as nx
import numpy as np
import xarray as xr


def aggregate(s: Any, main: xr.Dataset) -> xr.Dataset:
    graph = nx.empty_graph(len(s.capacity))
    graph.add_edges_from(s.links)
    layout = nx.kamada_kawai_layout(graph) if nx.is_connected(graph) else nx.circular_layout(graph)
    x, y = np.array([layout[node] for node in graph]).round(3).T
    source, target = np.array(s.links).T
    nodes = {"node_capacity": s.capacity, "x": x, "y": y}
    data = main[["current", "state", "shortage"]].isel(sample=0, drop=True).drop_attrs()
    data.update({name: ("node", values) for name, values in nodes.items()})
    return data.assign(source=("link", source), target=("link", target))
