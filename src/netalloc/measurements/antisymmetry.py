"""Sweeps that message passing needs with and without setting y_ij = −y_ji."""

from dataclasses import dataclass
from typing import ClassVar

from netalloc.measurements.record import Record, along, numbers
from netalloc.measurements.run import Draw
from netalloc.measurements.simulation import Simulation


@dataclass(frozen=True, kw_only=True)
class Antisymmetry(Simulation):
    max_sweeps: int
    method: str = "message_passing"
    VARIABLES: ClassVar[dict[str, str]] = {
        "antisymmetric": "1 if y_ij = -y_ji is set at every update",
        "sweeps": "sweeps made, up to the limit",
        "converged": "1 if the tolerance was reached",
    }

    def measure(self, index: int, draw: Draw) -> Record:
        from netalloc.measurements.solving import posed
        from netalloc.solvers import message_passing
        from netalloc.solvers.certificate import certify

        network, noise, seed = draw()

        def at(bandwidth: float) -> Record:
            problem = posed(self, network, self.mean_capacity + noise, bandwidth, self.resistance)

            def count(antisymmetric: int) -> Record:
                end = message_passing.run(problem, self.tolerance, self.max_sweeps, seed, bool(antisymmetric))
                converged = certify(problem, end.potential).residual <= self.tolerance
                return numbers(sweeps=end.iterations, converged=int(converged))

            return along("antisymmetric", [0, 1], count)

        return self.swept([at(bandwidth) for bandwidth in self.sweep])

    def seconds(self) -> float:
        return 2e-8 * self.ensemble.links * self.max_sweeps * len(self.sweep)
