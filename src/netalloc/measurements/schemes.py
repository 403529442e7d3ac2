"""Sweeps that the distributed algorithms need, in each of their variants."""

from dataclasses import dataclass
from functools import partial
from typing import ClassVar

from netalloc.measurements.record import Record, along, numbers
from netalloc.measurements.run import Draw
from netalloc.measurements.simulation import SWEEPS, Simulation
from netalloc.measurements.solving import make_problem
from netalloc.solvers.certificate import certify
from netalloc.solvers.sweeps import count_sweeps_exactly

DAMPING = 0.5
# For each variant of the backward scheme: whether it sets y_ij = −y_ji, and its damping.
BACKWARD = {
    "backward": (True, 0.0),
    "backward_damped": (True, DAMPING),
    "independent": (False, 0.0),
    "independent_damped": (False, DAMPING),
}
SCHEMES = (*BACKWARD, "forward", "price")


@dataclass(frozen=True, kw_only=True)
class Schemes(Simulation):
    """A run that counts the sweeps that one distributed algorithm needs to converge.

    It keeps no solution, so a solve that does not converge is no error.
    """

    scheme: str
    max_sweeps: int
    method: str = "message_passing"
    POINTWISE = SWEEPS
    VARIABLES: ClassVar[dict[str, str]] = {
        "sweeps": "sweeps until the error bound was first within the tolerance, up to the limit",
        "converged": "1 if the tolerance was reached",
    }

    def measure(self, index: int, draw: Draw) -> Record:
        """Return, for each bandwidth, the sweeps made on one sample and whether they converged."""
        from netalloc.solvers import message_passing, message_passing_forward, price

        network, noise, seed = draw()
        run_solver = price.run if self.scheme == "price" else message_passing_forward.run
        if self.scheme in BACKWARD:
            antisymmetric, damping = BACKWARD[self.scheme]
            run_solver = partial(message_passing.run, antisymmetric=antisymmetric, damping=damping)

        def measure_at(bandwidth: float) -> Record:
            """Run the scheme at one bandwidth, and record its sweeps and whether it converged."""
            problem = make_problem(self, network, self.mean_capacity + noise, bandwidth, self.resistance)
            end = count_sweeps_exactly(run_solver, problem, self.tolerance, self.max_sweeps, seed)
            converged = certify(problem, end.potential).residual <= self.tolerance
            return numbers(sweeps=end.iterations, converged=int(converged))

        return along("bandwidth", self.sweep, measure_at)
