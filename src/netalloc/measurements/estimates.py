"""Guesses of what one sample of a run takes. They size jobs and the progress bar, and change no result.

So they stand apart from the runs, whose code is in the digests: a better guess solves nothing again.
"""

import math
from typing import NamedTuple

from netalloc.measurements.convergence import Convergence
from netalloc.measurements.placement import Placement
from netalloc.measurements.run import Run
from netalloc.measurements.saturation import Saturation
from netalloc.measurements.scatter import Scatter
from netalloc.measurements.schemes import Schemes
from netalloc.measurements.simulation import Simulation
from netalloc.measurements.study import Shapes
from netalloc.measurements.topology import Topology

RECORD_BYTES = 6000.0


class Estimate(NamedTuple):
    """A guess of the time and the memory that one sample of a run takes."""

    seconds: float
    working_bytes: float  # in use while the sample is measured
    stored_bytes: float  # of the sample's record


def estimate(run: Run) -> Estimate:
    """Guess the time and the memory that one sample of this run takes."""
    if isinstance(run, Topology):  # it solves the network and its rewiring
        return Estimate(*(2 * amount for amount in estimate(run.simulation)))
    if not isinstance(run, Simulation):
        return Estimate(0.01, 0.0, RECORD_BYTES)
    return Estimate(_seconds(run), _working_bytes(run), _stored_bytes(run) * len(run.sweep))


def _seconds(run: Simulation) -> float:
    """Guess the seconds that one sample takes, with the extra solves of its kind of run."""
    match run:
        case Convergence():
            return _solving_seconds(run) * (3.5 + run.stops / 2)
        case Placement():
            return _solving_seconds(run) * 50
        case Shapes():
            return _solving_seconds(run) * (1 + len(run.functions))
        case Schemes():
            sweeps = run.max_sweeps / 2 if run.scheme == "independent" else min(run.max_sweeps, 600)
            return 4e-8 * run.ensemble.links * sweeps * len(run.sweep)
    return _solving_seconds(run)


def _solving_seconds(run: Simulation) -> float:
    """Guess the seconds for one solve of a sample at each bandwidth, by the run's solver or recursion."""
    c = run.ensemble.average_degree
    is_nonquadratic = not run.costs.quadratic
    if run.population:
        updates = run.population.members * (50 + 2 * run.population.generations)
        return updates * (15 + c) * (8e-8 if is_nonquadratic else 2.3e-8) * len(run.sweep)
    stiffness = 1 + c / run.resistance
    if run.method == "newton":
        # Stiffer problems go to the interior-point method, whose time does not depend on R.
        per_link = 2e-8 + 2.2e-7 * math.sqrt(min(stiffness, 1e6)) / max(c, 3) ** 2
        if run.total_bandwidth is not None:
            per_link *= 3  # many links saturate, which takes longer
        if run.ensemble.nodes > 100_000:
            per_link *= 2.3  # the network no longer fits the processor's cache
    else:
        per_link = stiffness * (2.5e-7 if run.method.startswith("message") else 1.2e-7)
        if c == 3 and not is_nonquadratic and run.batched:
            per_link /= 6
    drawing_seconds = 0 if run.ensemble.is_stored else 1e-6 * run.ensemble.links
    slowdown = 10 if is_nonquadratic else 1
    return drawing_seconds + (8e-4 + run.ensemble.links * per_link * slowdown) * len(run.sweep)


def _working_bytes(run: Simulation) -> float:
    """Guess the memory in use while one sample is measured."""
    if run.population:
        drawn = run.population.generations * (120 + 40 * run.ensemble.average_degree)
        return run.population.members * (3200 + drawn)
    return 120 * run.ensemble.nodes + 110 * run.ensemble.links


def _stored_bytes(run: Simulation) -> float:
    """Guess the size of one sample's record at one value of the sweep."""
    match run:
        case Saturation():
            return RECORD_BYTES + 3000 * (run.ensemble.average_degree + 1)
        case Scatter():
            return RECORD_BYTES + 24.0 * run.points * len(run.degree or [0])
        case Shapes() if run.quantities:
            return RECORD_BYTES + 24e3
    return RECORD_BYTES
