"""Sweeps that message passing needs with and without setting y_ij = −y_ji."""

from netalloc.ensembles import draw_sample
from netalloc.paper.experiments.common import Record, Spec, along, numbers, over_bandwidths
from netalloc.solvers import message_passing
from netalloc.solvers.certificate import certify
from netalloc.solvers.problem import Problem


def measure(spec: Spec, index: int) -> Record:
    network, noise, rng = draw_sample(spec["seed"], spec["ensemble"], index)
    capacity, seed = spec["mean_capacity"] + noise, int(rng.integers(2**63))

    def at(bandwidth: float) -> Record:
        problem = Problem.checked(network, capacity, bandwidth, spec["resistance"], **spec["costs"])

        def count(antisymmetric: int) -> Record:
            end = message_passing.run(
                problem, spec["tolerance"], spec["max_sweeps"], seed, bool(antisymmetric)
            )
            converged = certify(problem, end.potential).residual <= spec["tolerance"]
            return numbers(sweeps=end.iterations, converged=int(converged))

        return along("antisymmetric", [0, 1], count)

    return over_bandwidths(spec, at)
