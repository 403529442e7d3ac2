"""The network on which resources are allocated: a count of nodes and a list of links."""

from collections.abc import Hashable, Sequence
from functools import cached_property
from numbers import Integral
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from netalloc.kernels.jit import helper, kernel
from netalloc.util.arrays import Array, as_floats, plain, require

if TYPE_CHECKING:
    import networkx as nx
    from scipy import sparse

MAX_SIZE = 2**31 - 32  # indices have 32 bits


class Adjacency(NamedTuple):
    """The links of a network, sorted by node. A slot is one end of a link.

    Node i owns the slots from start[i] up to start[i + 1].
    """

    start: Array
    neighbour: Array
    link: Array
    opposite: Array  # the slot at the link's other end


class Network:
    """Nodes 0 … N − 1, joined by links. Parallel links and lone nodes are allowed; self-loops are not.

    Parameters
    ----------
    links
        Pairs of nodes, as an (M, 2) array of integers. A positive current flows from the first to the
        second.
    n_nodes
        N. By default the highest node named is the last.

    Attributes
    ----------
    links, n_nodes, n_links
        As above, and M.
    degree
        The number of links at each node.
    labels
        The names of the nodes, if they came with any, and otherwise their numbers.

    Examples
    --------
    >>> network = Network([[0, 1], [1, 2]], n_nodes=4)
    >>> network, network.degree.tolist()
    (<Network of 4 nodes and 2 links>, [1, 2, 1, 0])
    """

    directed = False  # whether it came from a directed graph, whose arrows `solve` does not follow unasked

    def __init__(self, links: ArrayLike, n_nodes: int | None = None) -> None:
        ends = _as_pairs(links)
        if n_nodes is None:
            n_nodes = max(int(ends.max()) + 1, 0) if ends.size else 0
        if not isinstance(n_nodes, int | Integral) or not 0 <= n_nodes <= MAX_SIZE:
            raise ValueError(f"n_nodes must be a whole number from 0 to {MAX_SIZE}, not {n_nodes!r}")
        self.n_nodes: int = int(n_nodes)
        self.links: Array = np.empty(ends.shape, np.int32)
        self.degree: Array = np.zeros(self.n_nodes, np.int32)
        if not _copy_and_count(ends, self.links, self.degree):
            outside: Any = ((ends < 0) | (ends >= n_nodes)).any(axis=1)
            k = np.argmax(outside | (ends[:, 0] == ends[:, 1]))
            if outside[k]:
                raise ValueError(f"link {k} names a node out of range 0 … {n_nodes - 1}: {ends[k].tolist()}")
            raise ValueError(f"link {k} is a self-loop: {ends[k].tolist()}")
        self.links.flags.writeable = False  # layouts derived from it are cached
        self.labels: Sequence[Hashable] = range(self.n_nodes)

    @property
    def n_links(self) -> int:
        return len(self.links)

    def __repr__(self) -> str:
        return f"<Network of {self.n_nodes} nodes and {self.n_links} links>"

    @cached_property
    def _adjacency(self) -> Adjacency:
        """The neighbours and links of each node, built on first use."""
        start = np.concatenate([[0], np.cumsum(self.degree, dtype=np.int64)])
        slots = Adjacency(start, *np.empty((3, 2 * self.n_links), np.uint32))
        _fill_slots(self.links, start[:-1].copy(), *slots[1:])
        return slots

    @classmethod
    def from_networkx(cls, graph: "nx.Graph") -> "Network":
        """Convert a networkx graph to a Network. `solve` also takes such a graph as it is.

        Parameters
        ----------
        graph
            Of any class. Its attributes are not copied.

        Returns
        -------
        Network
            Nodes are in the order of `graph.nodes` and links in that of `graph.edges`. `labels` keeps the
            names.

        Examples
        --------
        >>> import networkx as nx
        >>> network = Network.from_networkx(nx.Graph([("mine", "town")]))
        >>> network.labels, network.links.tolist()
        (['mine', 'town'], [[0, 1]])
        """
        index = {node: i for i, node in enumerate(graph.nodes)}
        for source, target in graph.edges():
            if source == target:
                raise ValueError(f"the graph has a self-loop at node {source!r}")
        network = cls([(index[source], index[target]) for source, target in graph.edges()], len(index))
        network.labels = list(index)
        network.directed = graph.is_directed()
        return network

    @classmethod
    def from_sparse(cls, matrix: "sparse.sparray") -> "Network":
        """Convert a sparse adjacency matrix to a Network. `solve` also takes such a matrix as it is.

        Parameters
        ----------
        matrix
            A square SciPy sparse matrix. Only whether an entry is zero counts.

        Returns
        -------
        Network
            It has one link (i, j), i < j, wherever the matrix or its transpose is not zero, in row-major
            order.

        Examples
        --------
        >>> from scipy.sparse import csr_array
        >>> Network.from_sparse(csr_array([[0, 1, 0], [1, 0, 0], [7, 0, 0]])).links.tolist()
        [[0, 1], [0, 2]]
        """
        from scipy import sparse

        if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1]:
            raise ValueError(f"an adjacency matrix must be square, not of shape {matrix.shape}")
        entries = sparse.csr_array(matrix, copy=True)
        if np.isnan(entries.data).any():
            raise ValueError("the adjacency matrix holds NaN")
        present = entries != 0
        upper = sparse.triu(present + present.T, format="csr").sorted_indices()
        return cls(np.column_stack(upper.nonzero()), matrix.shape[0])


def as_network(network: "Network | nx.Graph | sparse.sparray") -> Network:
    """Convert a networkx graph or a sparse adjacency matrix to a Network; return a Network as it is."""
    if isinstance(network, Network):
        return network
    if hasattr(network, "is_multigraph"):
        return Network.from_networkx(network)
    if hasattr(network, "tocsr"):
        return Network.from_sparse(network)
    kind = type(network).__name__
    raise ValueError(f"network must be a Network, a networkx graph or a SciPy sparse matrix, not {kind}")


def _as_pairs(links: ArrayLike) -> Array:
    """Return the links as an (M, 2) array of integers, or raise a ValueError that says what is wrong."""
    if np.any(getattr(links, "_mask", False)):
        raise ValueError("links has masked values; leave those links out")
    try:
        ends = np.asarray(links)
    except ValueError:
        raise ValueError("links must have shape (M, 2), but its rows differ in length") from None
    if ends.shape in [(0,), (0, 2)]:
        return np.empty((0, 2), np.int32)
    if ends.ndim != 2 or ends.shape[1] != 2:
        raise ValueError(f"links must have shape (M, 2), not {ends.shape}")
    if ends.dtype.kind not in "iu":
        ends = as_floats(ends, "links")
        require(np.isfinite(ends) & (ends == np.round(ends)), ends, "links.flat", "integers")
        ends = ends.clip(-(2.0**62), 2.0**62)
    return plain(ends, np.int32 if ends.dtype == np.int32 else np.int64)


@helper
def quarter_stride(links: Array) -> int:
    """Return the stride with which kernels walk the four quarters of a link list side by side.

    Lists are often sorted, and each update of a node waits for the one before; this overlaps the waits.
    """
    return (len(links) + 3) // 4


@kernel
def _copy_and_count(ends: Array, links: Array, degree: Array) -> bool:
    """Copy `ends` into `links` and count each node's degree, in one pass.

    Returns False at the first self-loop or node out of range.
    """
    n, stride = np.uint64(len(degree)), quarter_stride(links)
    for turn in range(stride):
        for part in range(4):
            k = np.uint64(turn + part * stride)
            if k < np.uint64(len(links)):
                i = np.uint64(np.int64(ends[k, 0]))
                j = np.uint64(np.int64(ends[k, 1]))
                if i == j or i >= n or j >= n:
                    return False
                links[k, 0], links[k, 1] = i, j
                degree[i] += 1
                degree[j] += 1
    return True


@kernel
def _fill_slots(links: Array, free: Array, neighbour: Array, link: Array, opposite: Array) -> None:
    """Fill the adjacency arrays by a counting sort of the link ends. `free` is each node's next slot."""
    for k in range(len(links)):
        i, j = links[k, 0], links[k, 1]
        a, b = free[i], free[j]
        neighbour[a], link[a], opposite[a] = j, k, b
        neighbour[b], link[b], opposite[b] = i, k, a
        free[i] += 1
        free[j] += 1
