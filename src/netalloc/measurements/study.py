"""The run of a study that shows more than every simulation records."""

import math
from dataclasses import dataclass
from functools import partial
from importlib import import_module
from typing import TYPE_CHECKING

from netalloc.ensembles.kinds import sample_rng
from netalloc.measurements.measures import MEASURES
from netalloc.measurements.own_code import OwnCodeError
from netalloc.measurements.record import Record, numbers
from netalloc.measurements.run import OWN_FUNCTIONS
from netalloc.measurements.simulation import SWEEPS, Simulation, Snapshot

if TYPE_CHECKING:
    from netalloc.measurements.own_code.function import OwnFunction

# Imported through this constant, which the digests do not follow, as a run takes only descriptions from it.
_WORDS = "netalloc.measurements.quantities"
import_module(_WORDS)  # it may add to MEASURES; see `number` there
# The quantities that need a measurement beyond what every simulation records.
MEASURED = tuple(MEASURES)


def own_variable_name(function: str) -> str:
    """Return the variable under which a run records a user's quantity: own_gini for mine.py:gini.

    The prefix avoids the run's other variables, many of which the figure data do not have.
    """
    return f"own_{function.rpartition(':')[2]}"


def two_results_name(function: str) -> str:
    """Return the variable under which a run records that a user's quantity gave two results for a sample."""
    return f"two_results_{function.rpartition(':')[2]}"


@dataclass(frozen=True, kw_only=True)
class Shapes(Simulation):
    """A simulation that also records a study's chosen quantities, both ours and the user's."""

    quantities: tuple[str, ...] = MEASURED
    functions: "tuple[OwnFunction, ...]" = ()
    POINTWISE = SWEEPS

    def observe(self, seen: Snapshot) -> Record:
        """Return the record of the study's quantities on one snapshot."""
        record: Record = {}
        for key in self.quantities:
            measure = MEASURES[key]
            if seen.solved or measure.by_recursion:
                record |= measure.record(key, self, seen)
        for function in self.functions:
            value = self._evaluate(function, seen)
            # The first sample is measured twice, to see whether the function draws random numbers unseeded.
            again = self._evaluate(function, seen) if seen.sample_index == 0 else value
            differs = not math.isclose(value, again, rel_tol=1e-9, abs_tol=1e-12)
            record |= numbers(
                **{own_variable_name(function.name): value, two_results_name(function.name): int(differs)}
            )
        return record

    def _evaluate(self, function: "OwnFunction", seen: Snapshot) -> float:
        """Return a user's quantity on a solved network, and add the bandwidth to any error message."""
        assert seen.solved
        network, bandwidth, solution = seen.solved
        # Each call gets a new generator, so that no point depends on the sweep or on other quantities.
        make_rng = partial(
            sample_rng, self.seed, {"kind": "quantity", "nodes": network.n_nodes}, seen.sample_index
        )
        try:
            return function.quantity(network, seen.capacity, solution, bandwidth, make_rng)
        except OwnCodeError as error:
            raise OwnCodeError(f"at {self.swept_key} {seen.swept:g}, {error}") from error.__cause__

    def descriptions(self) -> dict[str, str]:
        """Return the description of each recorded variable, the study's quantities included."""
        words = import_module(_WORDS)
        descriptions = super().descriptions()
        for key in self.quantities:
            descriptions.update(words.QUANTITIES[key].described)
        for function in self.functions:
            descriptions[own_variable_name(function.name)] = words.own_quantity(function.name).caption
            descriptions[two_results_name(function.name)] = words.TWO_RESULTS
        return descriptions

    @property
    def modules(self) -> tuple[str, ...]:
        """The modules that decide the results, with `own_code` if the run has a user's functions."""
        modules = [*super().modules, *sorted({MEASURES[key].function.__module__ for key in self.quantities})]
        return (*modules, OWN_FUNCTIONS) if self.functions else tuple(modules)
