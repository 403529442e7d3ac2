"""The work a solver needs, and its error bound on the way."""

from dataclasses import dataclass
from importlib import import_module
from typing import ClassVar

import numpy as np

from netalloc.measurements.record import Record, arrays, numbers
from netalloc.measurements.run import Draw
from netalloc.measurements.simulation import Simulation
from netalloc.measurements.solving import make_problem, solve_problem
from netalloc.solvers.certificate import certify
from netalloc.solvers.sweeps import count_sweeps_exactly


@dataclass(frozen=True, kw_only=True)
class Convergence(Simulation):
    """A run that records a solver's error bound at `stops` points on its way to the optimum."""

    stops: int
    VARIABLES: ClassVar[dict[str, str]] = {
        "passes": "passes over the links so far",
        "residual": "error bound so far",
    }

    def measure(self, index: int, draw: Draw) -> Record:
        """Solve one sample, then stop the solver early at even steps and record its work and error bound."""
        network, noise, _ = draw()
        problem = make_problem(self, network, self.mean_capacity + noise, self.sweep[0], self.resistance)
        solution = solve_problem(self, problem)
        solver = import_module(f"netalloc.solvers.{self.method}")
        iterations = solution.iterations
        if self.method != "newton":  # Newton's steps are already counted one by one
            iterations = count_sweeps_exactly(
                solver.run, problem, 0.9 * self.tolerance, iterations, 0
            ).iterations
        # The solvers are deterministic, so stopping one early shows a point on its way.
        stops = np.linspace(1, 0, self.stops)[::-1] * iterations
        iterates = [solver.run(problem, 0.9 * self.tolerance, round(stop), 0) for stop in stops]
        return numbers(error_bound=solution.error_bound) | arrays(
            "stop",
            passes=[float(iterate.passes) for iterate in iterates],
            residual=[certify(problem, iterate.potential, iterate.fine).residual for iterate in iterates],
        )
