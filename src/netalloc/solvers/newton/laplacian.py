"""Solve (diagonal + weighted Laplacian) x = b, whatever the graph and however uneven the weights.

The method is conjugate gradients, preconditioned by the factor of `elimination`.
"""

from typing import NamedTuple

import numpy as np

from netalloc.kernels.jit import helper, kernel
from netalloc.solvers.newton.elimination import (
    Elimination,
    factorise,
    is_exact,
    new_elimination,
    with_more_room,
)
from netalloc.util.arrays import Array, plain

MAX_PRODUCTS = 200


class Matrix(NamedTuple):
    """A diagonal plus a weighted Laplacian, with its factor and the vectors of conjugate gradients."""

    weight: Array
    diagonal: Array
    elimination: Elimination
    inverse_pivot: Array
    # As in the textbooks: the residual, the same preconditioned, the search direction, and its product.
    r: Array
    z: Array
    p: Array
    q: Array


def new_matrix(links: Array, n: int) -> Matrix:
    """Allocate a Matrix for these links and n nodes. Fill in its weights and diagonal, then `prepare` it."""
    diagonal, *vectors = np.zeros((6, n))
    return Matrix(np.empty(len(links)), diagonal, new_elimination(plain(links, np.uint32), n), *vectors)


def enlarged(matrix: Matrix) -> Matrix:
    """Return the matrix with twice the room for its factor, which must then be computed again."""
    return matrix._replace(elimination=with_more_room(matrix.elimination))


class Laplacian:
    """A solver of (diagonal + weighted Laplacian) x = b for use from Python.

    Kernels call `prepare` and `solve_into` themselves.
    """

    def __init__(self, links: Array, n: int) -> None:
        self._matrix = new_matrix(links, n)
        self.products = 0  # with the matrix, so far

    def set(self, weight: Array, diagonal: Array) -> None:
        """Set the matrix's link weights and diagonal, and factorise it."""
        self._matrix.weight[:], self._matrix.diagonal[:] = weight, diagonal
        while not _prepare(self._matrix):
            self._matrix = enlarged(self._matrix)

    def solve(self, right: Array, accuracy: float) -> Array:
        """Return the x that solves matrix × x = right, aiming at max|residual| ≤ accuracy × max|right|."""
        x = np.zeros(len(right))
        self.products += _solve_into(self._matrix, right, accuracy, x)
        return x


@helper
def prepare(matrix: Matrix) -> bool:
    """Factorise the matrix for `solve_into`. Returns False if it lacks room and must first be `enlarged`."""
    if not factorise(matrix.elimination, matrix.weight, matrix.diagonal):
        return False
    for i in range(len(matrix.diagonal)):
        matrix.inverse_pivot[i] = 1.0 / matrix.elimination.factor.pivot[i]
    return True


@helper
def _precondition(matrix: Matrix, z: Array) -> None:
    """Replace z by (L D Lᵀ)⁻¹ z, by forward and back substitution.

    It loops over entries: a loop for each node would end at a place that the processor cannot foresee.
    """
    column, row, share, _, size = matrix.elimination.factor
    for k in range(size[0]):
        z[row[k]] += share[k] * z[column[k]]
    for i in range(len(z)):
        z[i] *= matrix.inverse_pivot[i]
    for k in range(size[0] - 1, -1, -1):
        at = np.uint64(k)
        z[column[at]] += share[at] * z[row[at]]


@helper
def solve_into(matrix: Matrix, right: Array, accuracy: float, x: Array) -> int:
    """Solve matrix × x = right by conjugate gradients, improving x in place; return the products taken.

    It stops once max|residual| ≤ accuracy × max|right|, or gives up after MAX_PRODUCTS.
    """
    if is_exact(matrix.elimination):
        for i in range(len(x)):
            x[i] = right[i]
        _precondition(matrix, x)
        return 1
    weight, diagonal, elimination, _, r, z, p, q = matrix
    links, largest = elimination.links, 0.0
    for i in range(len(r)):
        r[i], p[i], largest = right[i], 0.0, max(largest, abs(right[i]))
    goal = accuracy * largest
    for k in range(len(links)):
        flow = weight[k] * (x[links[k, 0]] - x[links[k, 1]])
        r[links[k, 0]] -= flow
        r[links[k, 1]] += flow
    for i in range(len(r)):
        z[i] = r[i] = r[i] - diagonal[i] * x[i]
    previous_rz = np.inf
    for products in range(1, MAX_PRODUCTS + 1):
        _precondition(matrix, z)
        rz = pq = 0.0
        for i in range(len(r)):
            rz += r[i] * z[i]
        if not rz > 0:
            break
        beta = rz / previous_rz
        for i in range(len(r)):
            p[i] = z[i] + beta * p[i]
            q[i] = diagonal[i] * p[i]
            pq += p[i] * q[i]
        for k in range(len(links)):
            drop = p[links[k, 0]] - p[links[k, 1]]
            q[links[k, 0]] += weight[k] * drop
            q[links[k, 1]] -= weight[k] * drop
            pq += weight[k] * drop * drop
        alpha, above_goal = rz / pq, 0
        for i in range(len(r)):
            x[i] += alpha * p[i]
            z[i] = r[i] = r[i] - alpha * q[i]
            above_goal += abs(r[i]) > goal
        if not above_goal:
            return products
        previous_rz = rz
    return MAX_PRODUCTS


_prepare, _solve_into = kernel(prepare), kernel(solve_into)
