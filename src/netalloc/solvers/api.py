"""The public function `solve`, which checks the input, runs one of the solvers and certifies its answer."""

import warnings
from numbers import Integral
from typing import TYPE_CHECKING

from netalloc.network import Network, as_network
from netalloc.solvers.accuracy import Solver, solve_and_certify
from netalloc.solvers.by_label import Values, in_link_order, in_node_order
from netalloc.solvers.problem import Problem, non_negative
from netalloc.solvers.solution import Solution

if TYPE_CHECKING:
    import networkx as nx
    from scipy import sparse

BY_NAME = (
    "netalloc.solvers.newton",
    "netalloc.solvers.price",
    "netalloc.solvers.message_passing",
    "netalloc.solvers.message_passing_forward",
)
METHODS = ("newton", "price", "message_passing", "message_passing_forward")
UNDIRECTED = (
    "the graph is directed, but each link carries current both ways, and A→B beside B→A are two links. Pass "
    "reverse_bandwidth=0 for one-way links (--direction one-way in the command), or the bandwidth "
    "again to keep this"
)


def solve(
    network: "Network | nx.Graph | sparse.sparray",
    capacity: Values,
    bandwidth: Values = 1.0,
    resistance: Values = 0.1,
    method: str = "newton",
    tol: float | None = None,
    *,
    friction: float = 0.0,
    anharmonicity: float = 0.0,
    reverse_bandwidth: "Values | None" = None,
    bias: "Values | None" = None,
    max_iterations: int | None = None,
    seed: int = 0,
    shortage_anharmonicity: float = 0.0,
) -> Solution:
    """Find the currents of least cost, and certify them.

        minimise  E = Σ_links [R φ(y) − b y] + Σ_nodes ψ(ξ)    over  −W′ ≤ y ≤ W,
        with      ξ = max(−Λ − inflow, 0),   φ = y²/2 + u|y|³/3,   ψ = aξ + ξ²/2 + vξ³/3.

    A value of the nodes or links may be a number, an array, a dict or a pandas Series keyed by node or by
    (source, target), or the name of an attribute of a networkx graph.

    Parameters
    ----------
    network
        A Network, a networkx graph or a SciPy sparse adjacency matrix.
    capacity
        Λ of each node. Positive is supply, which may be infinite, and negative is demand.
    bandwidth, resistance
        W ≥ 0, which may be infinite, and R > 0.
    method
        "newton", or one of the paper's: "price", "message_passing" and "message_passing_forward".
    tol
        The largest `error_bound` accepted. The default is 10⁻⁹ while the largest demand lies between
        1 and 100, and scales with it outside that range.
    friction, anharmonicity, shortage_anharmonicity
        a, u and v.
    reverse_bandwidth
        W′, the limit from a link's target to its source. By default it is W.
        0 makes a link one-way.
    bias
        b, what a link saves for each unit that it carries from source to target.
    max_iterations
        The Newton steps or sweeps that are allowed.
    seed
        For the order in which message passing picks nodes and ancestors.

    Returns
    -------
    Solution
        Potentials, shortages and currents, with a bound on their error.

    Raises
    ------
    ValueError
        For bad input, which it names.
    ConvergenceError
        If the error bound does not reach `tol`.

    Examples
    --------
    A narrow link leaves part of a demand unmet.

    >>> from netalloc import Network
    >>> solve(Network([[0, 1]]), [5.0, -2.0], bandwidth=0.5).shortage
    array([0. , 1.5])
    """
    if method not in METHODS:
        raise ValueError(f"method must be one of {', '.join(METHODS)}, not {method!r}")
    if tol is not None and (tol := non_negative(tol, "tol")) == 0:
        raise ValueError("tol must be positive")
    if max_iterations is not None and (not isinstance(max_iterations, Integral) or max_iterations < 0):
        raise ValueError(f"max_iterations must be a whole number, zero or more, not {max_iterations!r}")
    graph = network if hasattr(network, "is_multigraph") else None
    network = as_network(network)
    if network.directed and reverse_bandwidth is None:
        warnings.warn(UNDIRECTED, stacklevel=2)
    # A bandwidth may be keyed by (target, source) only if it is the same both ways.
    reversal = 1 if reverse_bandwidth is None else None
    problem = Problem.checked(
        network,
        in_node_order(capacity, "capacity", network, graph),
        in_link_order(bandwidth, "bandwidth", network, graph, reversal),
        in_link_order(resistance, "resistance", network, graph, reversal=1),
        friction,
        anharmonicity,
        None
        if reverse_bandwidth is None
        else in_link_order(reverse_bandwidth, "reverse_bandwidth", network, graph, reversal=None),
        None if bias is None else in_link_order(bias, "bias", network, graph, reversal=-1),
        shortage_anharmonicity,
    )
    return solve_and_certify(problem, Solver(method, max_iterations, seed), tol)
