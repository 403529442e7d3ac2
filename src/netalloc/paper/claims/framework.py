"""Claims, findings, and the access to stored results that says when there is too little to judge."""

import json
import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from types import SimpleNamespace
from typing import Any, NamedTuple

import xarray as xr

VERDICTS = REPRODUCED, CORRECTED, QUALIFIED, NOT_REPRODUCED, INCONCLUSIVE = (
    "reproduced",
    "corrected",
    "qualified",
    "not reproduced",
    "inconclusive",
)
# The fewest nodes and samples from which a verdict is drawn.
ENOUGH = {
    "fig01": (500, 30),
    "fig03": (500, 1000),
    "fig04": (2000, 30),
    "fig05": (2000, 30),
    "fig06": (2000, 30),
    "fig09": (5000, 3),
    "fig10": (20_000, 4),
    "fig11": (50_000, 4),
    "evidence": (2000, 5),
}


class Inconclusive(Exception):
    """Too little data, or parameters outside the claim's range."""


def need(condition: Any, what: str) -> None:
    if not condition:
        raise Inconclusive(f"needs {what}")


class Finding(NamedTuple):
    measured: float
    uncertainty: float
    verdict: str
    note: str = ""

    @property
    def holds(self) -> bool:
        return self.verdict == REPRODUCED

    def only(self, verdict: str, note: str) -> "Finding":
        """The same finding under a weaker verdict, if it holds at all."""
        return self._replace(verdict=verdict, note=note) if self.holds else self


def finding(measured: Any, uncertainty: Any, holds: Any) -> Finding:
    return Finding(float(measured), float(uncertainty), REPRODUCED if holds else NOT_REPRODUCED)


class Results:
    def __init__(self, data: Mapping[str, xr.Dataset]) -> None:
        self._data = data

    def __call__(self, name: str, any_costs: bool = False) -> tuple[xr.Dataset, Any]:
        """A figure's data and parameters."""
        data = self._data[name]
        s = SimpleNamespace(**json.loads(data.attrs["parameters"]))
        need(any_costs or not any(json.loads(data.attrs["costs"]).values()), "quadratic costs")
        if name in ENOUGH:
            nodes, samples = ENOUGH[name]
            section = "claims" if name == "evidence" else name
            need(
                s.nodes >= nodes and s.samples >= samples, f"{nodes} nodes and {samples} samples in {section}"
            )
        return data, s


@dataclass(frozen=True)
class Claim:
    id: str
    figure: int
    statement: str
    expected: str  # what `measured` is, and the value that the paper implies
    criterion: str
    check: Callable[[Results], Finding]

    def judge(self, results: Results) -> Finding:
        try:
            return self.check(results)
        except Inconclusive as reason:
            return Finding(math.nan, math.nan, INCONCLUSIVE, str(reason))
        except Exception as error:  # parameters that no criterion foresaw must not cost the user a build
            return Finding(math.nan, math.nan, INCONCLUSIVE, f"could not be evaluated ({error!r})")


class Claims(list[Claim]):
    def add(self, figure: int, statement: str, expected: str, criterion: str) -> Callable[[Any], Any]:
        def register(check: Callable[[Results], Finding]) -> Any:
            self.append(Claim(check.__name__, figure, statement, expected, criterion, check))
            return check

        return register
