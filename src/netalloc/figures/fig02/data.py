"""The data of Fig. 2: the small network's currents, and where to draw its nodes."""

import networkx as nx
import numpy as np
import xarray as xr

from netalloc.figures.fig02 import Settings
from netalloc.measurements.run import Costs

VARIABLES = {
    "x": "horizontal place in the drawing",
    "y": "vertical place in the drawing",
    "source": "node that a positive current leaves",
    "target": "node that a positive current enters",
    "node_capacity": "capacity of a node",
}


def aggregate(s: Settings, costs: Costs, main: xr.Dataset) -> xr.Dataset:
    """Return the currents, link states and shortages of Fig. 2's network, and a layout of its nodes."""
    graph = nx.empty_graph(len(s.capacity))
    graph.add_edges_from(s.links)
    layout = nx.kamada_kawai_layout(graph) if nx.is_connected(graph) else nx.circular_layout(graph)
    x, y = np.array([layout[node] for node in graph]).round(3).T
    source, target = np.array(s.links).T
    nodes = {"node_capacity": s.capacity, "x": x, "y": y}
    data = main[["current", "state", "shortage"]].isel(sample=0, drop=True).drop_attrs()
    data.update({name: ("node", values) for name, values in nodes.items()})
    return data.assign(source=("link", source), target=("link", target))
