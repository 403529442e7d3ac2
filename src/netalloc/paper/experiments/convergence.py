"""The work a solver needs at each resistance, and its error bound on the way."""

from importlib import import_module

import numpy as np

from netalloc.ensembles import draw_sample
from netalloc.paper.experiments.common import Record, Spec, along, numbers
from netalloc.paper.experiments.simulation import solved
from netalloc.solvers.certificate import certify
from netalloc.solvers.problem import Problem


def measure(spec: Spec, index: int) -> Record:
    network, noise, _ = draw_sample(spec["seed"], spec["ensemble"], index)
    capacity, solver = spec["mean_capacity"] + noise, import_module(f"netalloc.solvers.{spec['method']}")

    def at(resistance: float) -> Record:
        solution = solved(spec | {"resistance": resistance}, network, capacity, spec["bandwidth"])
        problem = Problem.checked(network, capacity, spec["bandwidth"], resistance)
        # The solvers are deterministic, so stopping one early shows a point on its way.
        stops = np.linspace(1, 0, spec["stops"])[::-1] * solution.iterations
        attempts = [solver.run(problem, 0.9 * spec["tolerance"], round(stop), 0) for stop in stops]
        return numbers(error_bound=solution.error_bound) | {
            "passes": (("stop",), [float(attempt.passes) for attempt in attempts]),
            "residual": (("stop",), [certify(problem, a.potential, a.fine).residual for a in attempts]),
        }

    return along("resistance", spec["resistance"], at)
