"""Each solver as a function from a Case to −ξ, its own preparation included. Without friction, −ξ is μ."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import clarabel
import numpy as np
import osqp
import piqp
import scs
from scipy import sparse
from scipy.optimize import _lbfgsb

from benchmarks.cases import Case
from netalloc import Network, solve
from netalloc.solvers.newton.mean_field import mean_field
from netalloc.solvers.problem import Problem
from netalloc.util.arrays import Array

TOL = 1e-9


def newton(case: Case, tol: float = TOL) -> Array:
    network = Network(case.links, len(case.capacity))
    options = {"friction": case.friction, "reverse_bandwidth": 0 if case.is_one_way else None}
    return _minus_shortage(
        case, solve(network, case.capacity, case.bandwidth, case.resistance, tol=tol, **options).potential
    )


def _minus_shortage(case: Case, potential: Array) -> Array:
    return np.minimum(potential + case.friction, 0) if case.friction else potential


def _differences(case: Case) -> sparse.csr_array:
    """The matrix that takes potentials to their drops along the links."""
    m = len(case.links)
    entries = (
        np.tile([1.0, -1.0], m),
        case.links.ravel().astype(np.int32),
        np.arange(0, 2 * m + 1, 2, np.int32),
    )
    return sparse.csr_array(entries, shape=(m, len(case.capacity)))


def _start(case: Case, start: str) -> Array:
    """All at the mean capacity; or netalloc's own first guess, the mean field."""
    if start == "mean":
        return np.full(len(case.capacity), min(case.capacity.mean(), 0.0))
    problem = Problem.checked(
        Network(case.links, len(case.capacity)), case.capacity, case.bandwidth, case.resistance, case.friction
    )
    return mean_field(problem, float(case.bandwidth), float(np.mean(1 / case.resistance)))


def lbfgsb(case: Case, memory: int, start: str) -> Array:
    """SciPy's compiled routine on the dual. `minimize` would double its time by looping over the bounds."""
    differences = _differences(case)
    outflow, mu, n = differences.T.tocsr(), _start(case, start), len(case.capacity)
    value, gradient, bound, only_above = np.array(0.0), np.zeros(n), np.zeros(n), np.full(n, 3, np.int32)
    work = np.zeros((2 * memory + 5) * n + 11 * memory**2 + 8 * memory), np.zeros(3 * n, np.int32)
    task, search = np.zeros((2, 2), np.int32)
    saved = np.zeros(4, np.int32), np.zeros(44, np.int32), np.zeros(29)
    # It stops once the dual no longer falls in float64, not after line searches lost in rounding.
    stop = 1e-15 / np.finfo(float).eps, TOL
    while True:
        _lbfgsb.setulb(
            memory, mu, bound, bound, only_above, value, gradient, *stop, *work, task, *saved, 20, search
        )
        if task[0] == 3:  # it asks for the dual and its gradient
            drop = differences @ mu
            y, lack = (
                np.clip(drop / case.resistance, -case.reverse_bandwidth, case.bandwidth),
                _minus_shortage(case, mu),
            )
            value = lack @ lack / 2 - mu @ case.capacity + y @ drop - (case.resistance * y) @ y / 2
            gradient = lack - case.capacity + outflow @ y
        elif task[0] != 1:
            return _minus_shortage(case, mu)


def accelerated_gradient(case: Case, start: str) -> Array:
    """Nesterov's projected gradient on the dual, with restarts, scaled by each node's own curvature bound."""
    differences = _differences(case)
    outflow, conductance = differences.T.tocsr(), np.broadcast_to(1 / case.resistance, len(case.links))
    step = 1 / (1 + 2 * (abs(outflow) @ conductance))
    mu = ahead = _start(case, start)
    age = 0
    while True:
        y = np.clip((differences @ ahead) * conductance, -case.reverse_bandwidth, case.bandwidth)
        gradient = _minus_shortage(case, ahead) - case.capacity + outflow @ y
        if age % 8 == 0 and np.abs(np.maximum(ahead, gradient)).max() <= TOL:
            return _minus_shortage(case, ahead)
        new = np.minimum(ahead - step * gradient, 0)
        move = new - mu
        age = 0 if (ahead - new) @ move > 0 else age + 1
        mu, ahead = new, new + age / (age + 3) * move


class Primal(NamedTuple):
    """min ½ xᵀPx + qᵀx over x = (y, ξ), with `balance` x ≤ Λ and lowest ≤ x ≤ highest."""

    quadratic: sparse.csc_matrix
    linear: Array
    balance: sparse.csc_matrix
    lowest: Array
    highest: Array

    def inequalities(self, capacity: Array) -> tuple[sparse.csc_matrix, Array]:
        """All the constraints as Ax ≤ b."""
        each = sparse.eye_array(len(self.linear), format="csr")
        above, below = np.isfinite(self.highest), np.isfinite(self.lowest)
        rows = sparse.vstack([self.balance, each[above], -each[below]], format="csc")
        return sparse.csc_matrix(rows), np.r_[capacity, self.highest[above], -self.lowest[below]]


def _primal(case: Case) -> Primal:
    """Without friction ξ ≥ 0 holds by itself, and a peer is spared it."""
    n, m = len(case.capacity), len(case.links)
    return Primal(
        sparse.diags(np.r_[np.full(m, case.resistance), np.ones(n)], format="csc"),
        np.r_[np.zeros(m), np.full(n, float(case.friction))],
        sparse.csc_matrix(sparse.hstack([_differences(case).T, -sparse.eye_array(n)], format="csc")),
        np.r_[np.full(m, -case.reverse_bandwidth), np.full(n, 0.0 if case.friction else -np.inf)],
        np.r_[np.full(m, case.bandwidth), np.full(n, np.inf)],
    )


def with_osqp(case: Case) -> Array:
    n, solver, problem = len(case.capacity), osqp.OSQP(), _primal(case)
    bounded = np.isfinite(problem.lowest)
    rows = sparse.vstack([problem.balance, sparse.eye(len(bounded), format="csr")[bounded]], format="csc")
    lower, upper = (
        np.r_[np.full(n, -np.inf), problem.lowest[bounded]],
        np.r_[case.capacity, problem.highest[bounded]],
    )
    solver.setup(*problem[:2], rows, lower, upper, eps_abs=TOL, eps_rel=0, max_iter=10**6, verbose=False)
    return -solver.solve(raise_error=False).x[-n:]


def with_clarabel(case: Case) -> Array:
    settings = clarabel.DefaultSettings()
    settings.verbose, settings.max_threads = False, 1
    settings.tol_gap_abs = settings.tol_gap_rel = settings.tol_feas = TOL
    problem = _primal(case)
    rows, limits = problem.inequalities(case.capacity)
    result = clarabel.DefaultSolver(
        *problem[:2], rows, limits, [clarabel.NonnegativeConeT(len(limits))], settings
    ).solve()
    return -np.array(result.x[-len(case.capacity) :])


def with_scs(case: Case, linear_solver: str) -> Array:
    problem = _primal(case)
    rows, limits = problem.inequalities(case.capacity)
    data = {"P": problem.quadratic, "c": problem.linear, "A": rows, "b": limits}
    solver = scs.SCS(
        data, {"l": len(limits)}, eps_abs=TOL, eps_rel=0, verbose=False, linear_solver=linear_solver
    )
    return -solver.solve()["x"][-len(case.capacity) :]


def with_piqp(case: Case, system: str) -> Array:
    n, solver = len(case.capacity), piqp.SparseSolver()
    problem, settings = _primal(case), solver.settings
    settings.eps_abs = settings.eps_rel = settings.eps_duality_gap_abs = settings.eps_duality_gap_rel = TOL
    settings.kkt_solver = getattr(piqp.KKTSolver, system)
    solver.setup(*problem[:2], G=problem.balance, h_u=case.capacity, x_l=problem.lowest, x_u=problem.highest)
    solver.solve()
    return -solver.result.x[-n:]


# A peer is credited with the fastest of its settings.
PEERS: dict[str, list[Callable[[Case], Array]]] = {
    "L-BFGS-B": [partial(lbfgsb, memory=m, start=s) for m in (3, 5, 10) for s in ("mean", "mean field")],
    "accelerated gradient": [partial(accelerated_gradient, start=s) for s in ("mean", "mean field")],
    "OSQP": [with_osqp],
    "Clarabel": [with_clarabel],
    "PIQP": [partial(with_piqp, system=name) for name in ("sparse_ldlt", "sparse_ldlt_cond")],
    "SCS": [partial(with_scs, linear_solver=name) for name in ("auto", "cpu_indirect")],
}
