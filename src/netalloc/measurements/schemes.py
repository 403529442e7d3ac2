"""Sweeps that the distributed algorithms need, in each of their variants."""

from dataclasses import dataclass
from functools import partial
from typing import ClassVar

from netalloc.measurements.record import Record, along, numbers
from netalloc.measurements.run import Draw
from netalloc.measurements.simulation import SWEEPS, Simulation
from netalloc.measurements.solving import posed
from netalloc.solvers.certificate import certify
from netalloc.solvers.sweeps import counted_singly

DAMPING = 0.5
# The backward scheme: whether it sets y_ij = −y_ji, and its damping.
BACKWARD = {
    "backward": (True, 0.0),
    "backward_damped": (True, DAMPING),
    "independent": (False, 0.0),
    "independent_damped": (False, DAMPING),
}
SCHEMES = (*BACKWARD, "forward", "price")


@dataclass(frozen=True, kw_only=True)
class Schemes(Simulation):
    """It counts sweeps, and keeps no answer of a run that does not converge."""

    scheme: str
    max_sweeps: int
    method: str = "message_passing"
    POINTWISE = SWEEPS
    VARIABLES: ClassVar[dict[str, str]] = {
        "sweeps": "sweeps until the error bound was first within the tolerance, up to the limit",
        "converged": "1 if the tolerance was reached",
    }

    def measure(self, index: int, draw: Draw) -> Record:
        from netalloc.solvers import message_passing, message_passing_forward, price

        network, noise, seed = draw()
        run = price.run if self.scheme == "price" else message_passing_forward.run
        if self.scheme in BACKWARD:
            antisymmetric, damping = BACKWARD[self.scheme]
            run = partial(message_passing.run, antisymmetric=antisymmetric, damping=damping)

        def at(bandwidth: float) -> Record:
            problem = posed(self, network, self.mean_capacity + noise, bandwidth, self.resistance)
            end = counted_singly(run, problem, self.tolerance, self.max_sweeps, seed)
            converged = certify(problem, end.potential).residual <= self.tolerance
            return numbers(sweeps=end.iterations, converged=int(converged))

        return along("bandwidth", self.sweep, at)
