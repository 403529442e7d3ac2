"""`solve`: check the input, run one of the solvers, certify its answer."""

from importlib import import_module
from numbers import Integral
from typing import Any

import numpy as np

from netalloc.solvers.certificate import Attempt, certify
from netalloc.solvers.problem import Problem, non_negative
from netalloc.solvers.solution import ConvergenceError, Solution

METHODS = ("newton", "price", "message_passing")


def solve(
    network: Any,
    capacity: Any,
    bandwidth: Any = 1.0,
    resistance: Any = 0.1,
    method: str = "newton",
    tol: float | None = None,
    *,
    friction: float = 0.0,
    anharmonicity: float = 0.0,
    max_iterations: int | None = None,
    seed: int = 0,
) -> Solution:
    """Minimise E = Σ_links R φ(y) + Σ_nodes ψ(ξ) over the currents, with |y| ≤ W.

    network: a Network, a networkx graph or a SciPy sparse adjacency matrix.
    capacity: Λ, one a node; positive is supply, negative is demand.
    bandwidth, resistance: W ≥ 0 (inf allowed) and R > 0, each a number or one a link.
    method: "newton", "price" or "message_passing".
    tol: the largest `error_bound` accepted. The default is 10⁻⁹ while the largest |Λ| lies between
        1 and 100, and scales with it outside that range.
    friction, anharmonicity: a in ψ = aξ + ξ²/2 and u in φ = y²/2 + u|y|³/3.
    max_iterations: Newton steps or sweeps allowed before ConvergenceError.
    seed: for the order in which message passing picks nodes and ancestors.

    >>> from netalloc import Network
    >>> solve(Network([[0, 1]]), [5.0, -2.0], bandwidth=0.5).shortage
    array([0. , 1.5])
    """
    if method not in METHODS:
        raise ValueError(f"method must be one of {', '.join(METHODS)}, not {method!r}")
    problem = Problem.checked(network, capacity, bandwidth, resistance, friction, anharmonicity)
    # A residual r leaves a duality gap of about a·r on a node.
    gap_per_residual = max(1.0, problem.friction)
    tol = problem.default_tolerance * gap_per_residual if tol is None else non_negative(tol, "tol")
    if tol == 0:
        raise ValueError("tol must be positive")
    # Imported by name, so that a stored run depends on the code of its own solver only.
    solver = import_module(f"netalloc.solvers.{method}")
    if max_iterations is None:
        max_iterations = solver.MAX_ITERATIONS
    if not isinstance(max_iterations, Integral) or max_iterations < 0:
        raise ValueError(f"max_iterations must be a whole number, zero or more, not {max_iterations!r}")

    target = tol / gap_per_residual
    if problem.network.n_links == 0:
        attempt = Attempt(np.where(problem.capacity < 0, problem.capacity - problem.friction, 0.0), 0, 0.0)
    else:
        # The margin covers the solver's different order of summation.
        attempt = solver.run(problem, 0.9 * target, int(max_iterations), seed)
    proof = certify(problem, attempt.potential, attempt.fine)
    bound = proof.gap / max(problem.network.n_nodes, 1) if problem.friction else proof.residual
    if attempt.fine is not None and not problem.friction:
        bound += float(np.abs(attempt.fine).max())  # the part that the returned potentials leave out
    if not (bound <= tol and proof.residual <= target):
        bound = max(proof.residual * gap_per_residual, bound)
        message = (
            f"{method} stopped after {attempt.iterations} iterations with error {bound:.2g} > tol {tol:.2g}"
        )
        raise ConvergenceError(f"{message}; {solver.ADVICE}", bound, attempt.iterations)
    shortage = np.maximum(-proof.remainder, 0.0)
    return Solution(
        attempt.potential, shortage, proof.current, proof.energy, bound, attempt.iterations, problem
    )
