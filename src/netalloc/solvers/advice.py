"""Tell the user why a solver stopped short of its tolerance, and what would help.

No run's digest covers this module, so rewording it solves nothing again. It must decide no number.
"""

import numpy as np

from netalloc.solvers.problem import Problem


def why_it_stopped(method: str, problem: Problem, residual: float, is_out_of_iterations: bool) -> str:
    """Return the part of an error message that says why the solver stopped short, and what would help.

    It names only causes that this problem has.
    """
    if residual <= problem.default_tolerance:
        if not is_out_of_iterations:
            return "rounding errors stop its progress, so raise tol; more iterations would not help"
        return "it is near the rounding errors, so raise tol, or else raise max_iterations"
    if is_out_of_iterations:
        if method == "price":
            return _for_price_iteration(problem)
        if method in ("message_passing", "message_passing_forward"):
            return _for_message_passing(problem)
        return "raise max_iterations"
    if residual == np.inf:
        return "its numbers overflowed, so state the problem in other units"
    least = problem.resistance.min()
    cause = f" R = {least:.2g} is very small, so try a larger one" if least < 1e-7 else " Try another method"
    return f"it stalled, and more iterations would not help.{cause}"


def _for_price_iteration(problem: Problem) -> str:
    """Return what to tell the user when price iteration runs out of sweeps: its rate, and a remedy."""
    stiffness = 1 + problem.network.degree.mean() / problem.resistance.min()
    return f"it needs about {stiffness:.2g} sweeps a digit, so raise max_iterations or use method='newton'"


def _for_message_passing(problem: Problem) -> str:
    """Return what to tell the user when message passing runs out of sweeps: likely causes, and a remedy."""
    hazards = {
        "at so small an R": problem.resistance.min() < 0.01,
        "with friction": problem.friction > 0,
        "with so steep a shortage cost": problem.steepest > 2,
    }
    causes = " and ".join(cause for cause, applies in hazards.items() if applies)
    remedy = "raise max_iterations or use method='newton'"
    return f"{causes}, messages need not converge; {remedy}" if causes else remedy
