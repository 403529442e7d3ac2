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
# Links are wide, and hardly any saturates, once a node's total bandwidth cW is this many times the spread of
# the capacities. With fewer than five links a node, that takes more.
WIDE_TOTAL_BANDWIDTH, WIDE_IF_SPARSE = 2.75, 6.0
STIFFNESS_IF_WIDE = 1500.0  # the graph then limits the conjugate gradients' steps, however small R is
STIFFEST = 1e6  # stiffer problems go to the interior-point method, whose time does not depend on R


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
            # A user's quantity is usually a few passes of numpy over the links, and no further solve.
            calls = len(run.functions) * len(run.sweep)
            return _solving_seconds(run) + calls * (3e-4 + 1e-7 * run.ensemble.links)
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
    seconds = 0.0 if run.ensemble.is_stored else 1e-6 * run.ensemble.links  # to draw the graph
    slowdown = 10 if is_nonquadratic else 1
    for swept in run.sweep:
        per_link = (
            _newton_seconds_a_link(run, swept) if run.method == "newton" else _sweeps_seconds_a_link(run)
        )
        seconds += 8e-4 + run.ensemble.links * per_link * slowdown
    return seconds


def _newton_seconds_a_link(run: Simulation, swept: float) -> float:
    """Guess the seconds for each link that Newton's method takes at one value of W, or of W̃."""
    c = run.ensemble.average_degree
    total_bandwidth = c * swept if run.total_bandwidth is None else swept
    is_wide = total_bandwidth >= (WIDE_IF_SPARSE if c < 5 else WIDE_TOTAL_BANDWIDTH)
    # At a still smaller R, rounding a potential moves a current by more than the tolerance.
    suits_fast_path = run.resistance * run.tolerance > 1e-15
    stiffness = min(1 + c / run.resistance, STIFFNESS_IF_WIDE if is_wide and suits_fast_path else STIFFEST)
    seconds = 2e-8 + 2.2e-7 * math.sqrt(stiffness) / max(c, 3) ** 2
    if run.total_bandwidth is not None:
        seconds *= 3  # many links saturate, which takes longer
    if run.ensemble.nodes > 100_000:
        seconds *= 2.3  # the network no longer fits the processor's cache
    return seconds


def _sweeps_seconds_a_link(run: Simulation) -> float:
    """Guess the seconds for each link that message passing or price iteration takes at one bandwidth."""
    c = run.ensemble.average_degree
    seconds = (1 + c / run.resistance) * (2.5e-7 if run.method.startswith("message") else 1.2e-7)
    uses_vector_lanes = c == 3 and run.costs.quadratic and run.batched
    return seconds / 6 if uses_vector_lanes else seconds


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
