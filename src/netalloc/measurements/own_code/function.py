"""A function of the user's as part of a run: how it is called, and what it must return."""

import copy
import threading
import traceback
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self

import numpy as np

from netalloc.measurements.own_code import OwnCodeError
from netalloc.measurements.own_code.importer import imported
from netalloc.util.arrays import Array

if TYPE_CHECKING:
    from netalloc.network import Network
    from netalloc.solvers.solution import Solution

Argument = bool | int | float | str
_ONE_AT_A_TIME = threading.RLock()  # the user's code need not be safe in threads


@dataclass(frozen=True)
class OwnFunction:
    name: str  # as in mine.py:gini
    code: str  # a digest of that file and of the user's modules that it imports
    arguments: tuple[tuple[str, Argument], ...] = ()
    takes_bandwidth: bool = False  # which changes within a run
    given: Callable[..., object] | None = field(default=None, compare=False)  # from Python, with no file
    _repeated: set[str] = field(default_factory=set, compare=False)

    @property
    def parameters(self) -> dict[str, object]:
        known = {"own_function": self.name, "code": self.code, "arguments": dict(self.arguments)}
        return known | {"takes_bandwidth": self.takes_bandwidth}

    @classmethod
    def from_parameters(cls, known: Mapping[str, Any]) -> Self:
        arguments = tuple(sorted(known["arguments"].items()))
        return cls(known["own_function"], known["code"], arguments, known["takes_bandwidth"])

    def network(self, nodes: int, rng: np.random.Generator) -> "Network":
        self._require_seeded(lambda twin: self._network(nodes, twin).links, rng)
        return self._network(nodes, rng)

    def capacities(self, nodes: int, rng: np.random.Generator) -> Array:
        """Λ − ⟨Λ⟩."""
        self._require_seeded(lambda twin: self._numbers(self._call(nodes, twin), (nodes,)), rng)
        return self._numbers(self._call(nodes, rng), (nodes,))

    def quantity(
        self, network: "Network", capacity: Array, solution: "Solution", bandwidth: float | Array
    ) -> float:
        """It gets copies, so that sorting an array in place does no harm."""
        network = copy.copy(network)
        network.degree = network.degree.copy()
        arrays = {name: getattr(solution, name).copy() for name in ("potential", "shortage", "current")}
        further = {"bandwidth": bandwidth} if self.takes_bandwidth else {}
        found = self._call(network, capacity.copy(), replace(solution, **arrays), **further)
        return float(self._numbers(found, ()))

    def _network(self, nodes: int, rng: np.random.Generator) -> "Network":
        from netalloc.network import Network, as_network

        graph: Any = self._call(nodes, rng)
        is_whole = isinstance(graph, Network) or hasattr(graph, "is_multigraph") or hasattr(graph, "tocsr")
        if not is_whole and not isinstance(graph, np.ndarray | list | tuple):
            raise self._fault(f"returned {_in_brief(graph)}, not a Network, a networkx graph or links")
        try:
            network = as_network(graph) if is_whole else Network(graph, nodes)
        except ValueError as error:
            raise self._fault(f"returned no valid network: {error}") from None
        if network.n_nodes != nodes:
            raise self._fault(f"returned {network.n_nodes} nodes, but nodes is {nodes}")
        if network.directed:
            raise self._fault("returned a directed graph, but the links of a study carry current both ways")
        return network

    def _numbers(self, returned: object, shape: tuple[int, ...]) -> Array:
        wanted = f"{shape[0]} numbers, one for each node" if shape else "one number"
        try:
            values = np.asarray(returned)
        except ValueError:  # rows of different lengths
            values = np.array(None)
        if values.dtype.kind not in "biuf" or np.ma.is_masked(returned):
            raise self._fault(f"returned {_in_brief(returned)}, not {wanted}")
        if values.shape != shape:
            found = f"an array of shape {values.shape}" if values.shape else "one number"
            raise self._fault(f"returned {found}, not {wanted}")
        if not np.isfinite(values).all():
            raise self._fault(f"returned {'NaN' if np.isnan(values).any() else 'an infinite number'}")
        return values.astype(float)

    def _require_seeded(self, draw: Callable[[np.random.Generator], Array], rng: np.random.Generator) -> None:
        """Once in a job: the same random numbers must give the same sample."""
        if self.name in self._repeated:
            return
        if not np.array_equal(draw(copy.deepcopy(rng)), draw(copy.deepcopy(rng))):
            raise self._fault(
                "gave two results for one seed. Take every random number from rng; networkx takes it as "
                "seed=rng, and SciPy as random_state=rng"
            )
        self._repeated.add(self.name)

    def _call(self, *leading: object, **further: object) -> object:
        file, _, name = self.name.rpartition(":")
        try:
            with _ONE_AT_A_TIME:
                function = self.given or getattr(imported(Path(file), self.code), name)
                return function(*leading, **dict(self.arguments), **further)
        except (Exception, SystemExit) as error:
            frames = traceback.extract_tb(error.__traceback__)
            lines = [frame.lineno for frame in frames if Path(frame.filename) == Path(file).absolute()]
            where = f" at line {lines[-1]}" if lines else ""
            raise self._fault(f"raised {type(error).__name__}{where}: {error}") from error

    def _fault(self, what: str) -> OwnCodeError:
        arguments = ", ".join(f"{name}={value!r}" for name, value in self.arguments)
        return OwnCodeError(f"{self.name}({arguments}) {what}" if arguments else f"{self.name} {what}")


def _in_brief(value: object) -> str:
    return repr(value) if len(repr(value)) < 30 else f"an object of type {type(value).__name__}"
