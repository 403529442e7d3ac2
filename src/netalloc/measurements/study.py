"""A study's run, if it shows more than every simulation records."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from netalloc.measurements.own_code import OwnCodeError
from netalloc.measurements.quantities import QUANTITIES, own_quantity
from netalloc.measurements.record import Record, numbers
from netalloc.measurements.run import OWN_FUNCTIONS
from netalloc.measurements.simulation import SWEEPS, Simulation, Snapshot

if TYPE_CHECKING:
    from netalloc.measurements.own_code.function import OwnFunction

MEASURED = tuple(name for name, quantity in QUANTITIES.items() if quantity.measure)


def recorded_as(function: str) -> str:
    """The variable of a user's quantity in a run, which has many names that figure data do not."""
    return f"own_{own_quantity(function).variable}"


@dataclass(frozen=True, kw_only=True)
class Shapes(Simulation):
    quantities: tuple[str, ...] = MEASURED
    functions: "tuple[OwnFunction, ...]" = ()
    POINTWISE = SWEEPS

    def observe(self, seen: Snapshot) -> Record:
        record: Record = {}
        for quantity in map(QUANTITIES.__getitem__, self.quantities):
            if quantity.measure and (seen.solved or quantity.by_recursion):
                record |= quantity.measure(self, seen)
        for function in self.functions:
            record |= numbers(**{recorded_as(function.name): self._value_of(function, seen)})
        return record

    def _value_of(self, function: "OwnFunction", seen: Snapshot) -> float:
        assert seen.solved
        network, bandwidth, solution = seen.solved
        try:
            return function.quantity(network, seen.capacity, solution, bandwidth)
        except OwnCodeError as error:
            raise OwnCodeError(f"at {self.swept_key} {seen.swept:g}, {error}") from error.__cause__

    def descriptions(self) -> dict[str, str]:
        ours = {name: text for key in self.quantities for name, text in QUANTITIES[key].described.items()}
        own = {recorded_as(each.name): own_quantity(each.name).caption for each in self.functions}
        return super().descriptions() | ours | own

    @property
    def modules(self) -> tuple[str, ...]:
        return *super().modules, *([OWN_FUNCTIONS] if self.functions else [])
