"""Each solver as a function from a Case to the potentials, its own preparation included."""

from collections.abc import Callable
from functools import partial

import clarabel
import numpy as np
import osqp
import scs
from scipy import optimize, sparse

from benchmarks.cases import Case
from netalloc import Network, solve
from netalloc.arrays import Array

TOL = 1e-9


def newton(case: Case, tol: float = TOL) -> Array:
    network = Network(case.links, len(case.capacity))
    return solve(network, case.capacity, case.bandwidth, case.resistance, tol=tol).potential


def _differences(case: Case) -> sparse.csr_array:
    """The matrix that takes potentials to their drops along the links."""
    m = len(case.links)
    entries = (
        np.tile([1.0, -1.0], m),
        case.links.ravel().astype(np.int32),
        np.arange(0, 2 * m + 1, 2, np.int32),
    )
    return sparse.csr_array(entries, shape=(m, len(case.capacity)))


def lbfgsb(case: Case, memory: int) -> Array:
    """On the dual, from the same start as ours."""
    differences = _differences(case)
    outflow = differences.T.tocsr()

    def dual(mu: Array) -> tuple[float, Array]:
        drop = differences @ mu
        y = np.clip(drop / case.resistance, -case.bandwidth, case.bandwidth)
        value = mu @ (mu / 2 - case.capacity) + y @ drop - case.resistance / 2 * (y @ y)
        return value, mu - case.capacity + outflow @ y

    start = np.full(len(case.capacity), min(case.capacity.mean(), 0))
    # It stops once the dual no longer falls in float64, not after line searches lost in rounding.
    options = {"ftol": 1e-15, "gtol": TOL, "maxcor": memory, "maxiter": 10**6, "maxfun": 10**6}
    bounds = optimize.Bounds(-np.inf, 0)
    return optimize.minimize(dual, start, jac=True, method="L-BFGS-B", bounds=bounds, options=options).x


def _primal(case: Case, two_sided: bool) -> tuple[sparse.csc_matrix, Array, sparse.csc_matrix, Array]:
    """min ½ xᵀPx with Ax ≤ b, over x = (y, ξ). ξ ≥ 0 holds by itself."""
    n, m = len(case.capacity), len(case.links)
    box = [[sparse.eye_array(m), None]] + [[-sparse.eye_array(m), None]] * (not two_sided)
    rows = sparse.block_array([[_differences(case).T, -sparse.eye_array(n)], *box], format="csc")
    quadratic = sparse.diags(np.r_[np.full(m, case.resistance), np.ones(n)], format="csc")
    limits = np.r_[case.capacity, np.full(len(box) * m, case.bandwidth)]
    return quadratic, np.zeros(m + n), sparse.csc_matrix(rows), limits


def with_osqp(case: Case) -> Array:
    n, solver = len(case.capacity), osqp.OSQP()
    quadratic, linear, rows, upper = _primal(case, two_sided=True)
    lower = np.r_[np.full(n, -np.inf), -upper[n:]]
    solver.setup(quadratic, linear, rows, lower, upper, eps_abs=TOL, eps_rel=0, max_iter=10**6, verbose=False)
    return -solver.solve(raise_error=False).x[-n:]


def with_clarabel(case: Case) -> Array:
    settings = clarabel.DefaultSettings()
    settings.verbose, settings.max_threads = False, 1
    settings.tol_gap_abs = settings.tol_gap_rel = settings.tol_feas = TOL
    problem = _primal(case, two_sided=False)
    result = clarabel.DefaultSolver(*problem, [clarabel.NonnegativeConeT(len(problem[3]))], settings).solve()
    return -np.array(result.x[-len(case.capacity) :])


def with_scs(case: Case, linear_solver: str) -> Array:
    quadratic, linear, rows, limits = _primal(case, two_sided=False)
    data = {"P": quadratic, "c": linear, "A": rows, "b": limits}
    solver = scs.SCS(
        data, {"l": len(limits)}, eps_abs=TOL, eps_rel=0, verbose=False, linear_solver=linear_solver
    )
    return -solver.solve()["x"][-len(case.capacity) :]


# A peer is credited with the fastest of its settings.
PEERS: dict[str, list[Callable[[Case], Array]]] = {
    "L-BFGS-B": [partial(lbfgsb, memory=memory) for memory in (3, 5, 10)],
    "OSQP": [with_osqp],
    "Clarabel": [with_clarabel],
    "SCS": [partial(with_scs, linear_solver=name) for name in ("auto", "cpu_indirect")],
}
