"""The solver for stiff or badly scaled networks: an interior-point method, finished on the active set.

The central path comes close to the optimum whatever the scales, but never reaches it. So at a few points
along the path, `active_set` tries to jump to the exact optimum.
"""

from netalloc.solvers.certificate import Iterate, certify
from netalloc.solvers.newton.active_set import ActiveSet
from netalloc.solvers.newton.barrier import CentralPath
from netalloc.solvers.problem import Problem

# Barrier values at which a jump is tried, and the guesses that it is given. Any sooner, it mostly fails.
STAGES = ((1e-15, 3), (1e-19, 8), (1e-23, 16), (1e-28, 400))
MAX_STEPS_A_STAGE = 80


def run(problem: Problem, tol: float, iterate: Iterate, max_steps: int) -> Iterate:
    """Solve by the interior-point method, and return the first iterate within `tol`, or else the best.

    `iterate` is where the fast iteration stopped; the counts of steps and passes go on from there.
    """
    path = CentralPath(problem)
    steps = iterate.iterations
    passes = iterate.passes
    best = certify(problem, iterate.potential).residual
    for barrier, guesses in STAGES:
        steps += path.follow(barrier, max(min(MAX_STEPS_A_STAGE, max_steps - steps), 0))
        guess = ActiveSet(problem, path.potential(), tol)
        for tried in range(guesses + 1):
            potential, fine = guess.potentials()
            residual = certify(problem, potential, fine).residual
            if residual < best:
                best, iterate = residual, Iterate(potential, steps, passes, fine)
            if best <= tol or tried == guesses or steps >= max_steps or residual == float("inf"):
                break
            if tried and not guess.revise():
                break
            steps, passes = steps + 1, passes + guess.solve()
        if best <= tol:
            break
    return iterate._replace(iterations=steps, passes=passes + path.passes)
