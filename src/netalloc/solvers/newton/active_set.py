"""Find the exact optimum from a point near it, by the primal–dual active-set method.

Guess which links are at a limit and which nodes are at μ = 0. The optimality conditions are then equations
without kinks. Solve those, revise the guess wherever the solution breaks it, and repeat.

Two things make this work at small R, where a drop of 10⁻¹⁶ drives a current that matters.
- The potentials are carried as an unevaluated sum of two floats.
- Whole-number capacities and one-way links give ties: links with no current and no drop. If such a link
  counted as shut, any rounding error would open it wide. So a link near its limit counts as free, and stays
  so until its current is clearly beyond the limit.
"""

from dataclasses import replace

import numpy as np

from netalloc.costs import shortage_at
from netalloc.solvers.certificate import certify
from netalloc.solvers.newton.laplacian import Laplacian
from netalloc.solvers.problem import Problem
from netalloc.util.arrays import Array

TIE = 1e-15  # of the largest potential: a smaller distance from a kink counts as none
REFINEMENTS = 8
PATIENCE = 3  # revisions in a row that may bring no progress
LEAST_CURVATURE = 1e-7  # lent to a node that friction leaves without any


class ActiveSet:
    """A guess of which links are saturated and which nodes are short or in surplus, with its potentials."""

    def __init__(self, problem: Problem, potential: Array, tol: float) -> None:
        self._problem = problem
        self._potential = potential
        self._fine = np.zeros_like(potential)
        self._slack = 0.05 * tol / problem.steepest  # a guess may be broken by so much current
        self._upper = problem.each_link(problem.bandwidth)
        self._lower = -problem.each_link(problem.backward)
        drive = problem.drive(potential)
        tie = TIE * problem.largest_potential
        self._at_upper = (drive > problem.drop_for(self._upper) + tie) | (self._upper == self._lower)
        self._at_lower = -drive > problem.drop_for(-self._lower) + tie
        self._held = potential == 0  # nodes that are held at μ = 0, since they keep a surplus
        self._short = potential + problem.friction <= tie
        self._fewest_broken, self._failures = np.inf, 0
        self._hessian = Laplacian(problem.network.links, problem.network.n_nodes)

    def potentials(self) -> tuple[Array, Array]:
        """Return the present potentials in two parts: rounded values, none above 0, and rounding errors."""
        return np.minimum(self._potential, 0.0), np.where(self._potential < 0, self._fine, 0.0)

    def solve(self) -> int:
        """Solve for the potentials under the present guess; return the number of passes over the links."""
        self._potential, self._fine = (
            np.where(self._held, 0.0, part) for part in (self._potential, self._fine)
        )
        problem, free = self._problem, ~(self._at_upper | self._at_lower)
        pinned = np.where(self._at_upper, self._upper, self._lower)
        # The problem without kinks: a free link has no limits, and any other is pinned to its limit.
        smooth = replace(
            problem,
            bandwidth=np.where(free, np.inf, pinned),
            reverse_bandwidth=np.where(free, np.inf, -pinned),
            bias=np.zeros(len(free)) if problem.bias is None else problem.bias,
        )
        matrix, passes, previous = self._hessian, 0, np.inf
        for steps_left in range(REFINEMENTS, -1, -1):
            self._state = certify(smooth, self._potential, self._fine)
            shortage = self._accepted_shortage()
            excess = np.where(self._held, 0.0, self._state.remainder + shortage)
            size = np.abs(excess).max()
            if not (steps_left and 0.02 * self._slack < size < previous):
                break
            if steps_left == REFINEMENTS or problem.anharmonicity or problem.shortage_anharmonicity:
                self._renew_hessian(free, self._state.current, shortage)
            before = matrix.products
            step = matrix.solve(excess, max(1e-5, 0.005 * self._slack / size))
            self._potential, self._fine = _two_sum(self._potential, self._fine + step)
            passes += matrix.products - before + 1
            previous = size if steps_left < REFINEMENTS - 2 else np.inf  # the first steps may overshoot
        return passes

    def _accepted_shortage(self) -> Array:
        """Return the shortage ξ(μ) of the nodes guessed to be short, and 0 for the others.

        It is continued as a straight line past its kink.
        """
        past_kink = np.maximum(self._potential + self._problem.friction, 0.0)
        return self._short * (shortage_at(self._potential, *self._problem.shortage_costs) - past_kink)

    def _renew_hessian(self, free: Array, current: Array, shortage: Array) -> None:
        """Rebuild and factorise the Newton step's matrix, for these free links, currents and shortages."""
        problem, links = self._problem, self._problem.network.links
        weight = free / (problem.resistance * (1 + 2 * problem.anharmonicity * np.abs(current)))
        diagonal = np.where(self._short, 1.0, LEAST_CURVATURE)
        diagonal /= 1 + 2 * problem.shortage_anharmonicity * np.maximum(shortage, 0.0)
        # A link to a held node anchors its other end.
        anchors = self._held[links[:, 0]] | self._held[links[:, 1]]
        diagonal += np.bincount(links[anchors].ravel(), np.repeat(weight[anchors], 2), len(diagonal))
        self._hessian.set(np.where(anchors, 0.0, weight), diagonal)

    def revise(self) -> bool:
        """Change the guess where the last solution contradicts it, and return whether it did anywhere.

        Changing all at once is fast, but can cycle. So while that brings no progress, only the last broken
        condition is changed, which cannot cycle (block principal pivoting, after Júdice and Pires).
        """
        guesses = (self._at_upper, self._at_lower, self._held, self._short)
        broken = self._wrong_guesses()
        count = sum(map(np.count_nonzero, broken))
        self._failures = 0 if count < self._fewest_broken else self._failures + 1
        self._fewest_broken = min(count, self._fewest_broken)
        for guess, wrong in zip(guesses, broken, strict=True):
            if self._failures <= PATIENCE:
                guess ^= wrong
            elif wrong.any():
                guess[np.flatnonzero(wrong)[-1]] ^= True
                break
        return count > 0

    def _wrong_guesses(self) -> tuple[Array, Array, Array, Array]:
        """Return four masks of where the last solution contradicts the guess.

        They are for links at their upper limit, links at their lower limit, held nodes and short nodes.
        """
        supposed, slack = self._state.current, self._slack
        true = certify(self._problem, self._potential, self._fine).current
        depth = -self._problem.friction - self._potential
        return (
            np.where(self._at_upper, true < self._upper - slack, supposed > self._upper + slack),
            np.where(self._at_lower, true > self._lower + slack, supposed < self._lower - slack),
            np.where(self._held, self._state.remainder < -slack, self._potential > 0),
            np.where(self._short, depth < -slack, depth > slack) & (self._problem.friction > 0),
        )


def _two_sum(a: Array, b: Array) -> tuple[Array, Array]:
    """Return a + b as its rounded value and the rounding error, by Knuth's method."""
    total = a + b
    taken = total - a
    return total, (a - (total - taken)) + (b - taken)
