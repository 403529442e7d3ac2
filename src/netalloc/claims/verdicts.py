"""Claims, findings, and the access to stored results that says when there is too little to judge."""

import json
import logging
import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import NamedTuple, SupportsFloat

import xarray as xr

from netalloc.claims.table import KINDS, VERDICTS
from netalloc.config.catalogue import folders
from netalloc.config.figure import Figure
from netalloc.config.schema import S

REPRODUCED, CORRECTED, QUALIFIED, NOT_REPRODUCED, INCONCLUSIVE, ERROR = VERDICTS
SIMULATION, IDENTITY, ADDITION = KINDS


class Inconclusive(Exception):
    """Too little data, or parameters outside the claim's range."""


def need(condition: object, what: str) -> None:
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

    def noting(self, note: str) -> "Finding":
        return self._replace(note=note)


def finding(measured: SupportsFloat, uncertainty: SupportsFloat, holds: object) -> Finding:
    return Finding(float(measured), float(uncertainty), REPRODUCED if holds else NOT_REPRODUCED)


class Results:
    def __init__(self, data: Mapping[str, xr.Dataset]) -> None:
        self._data = data

    def __call__(self, figure: Figure[S], any_costs: bool = False) -> tuple[xr.Dataset, S]:
        """A figure's data and settings."""
        entry = next(entry for entry in folders() if entry.figure is figure)
        data = self._data[entry.name]
        s = figure.settings.model_validate(json.loads(data.attrs["parameters"]))
        need(any_costs or not any(json.loads(data.attrs["costs"]).values()), "quadratic costs")
        sizes = " and ".join(f"{size} {key}" for key, size in figure.enough.items())
        need(
            all(getattr(s, key) >= size for key, size in figure.enough.items()), f"{sizes} in {entry.section}"
        )
        return data, s


Check = Callable[[Results], Finding]


@dataclass(frozen=True)
class Claim:
    id: str
    statement: str
    expected: str  # what `measured` is, and the value that the paper implies
    criterion: str
    check: Check
    kind: str = SIMULATION  # an identity adds no evidence, and an addition is our statement
    source: str = ""  # the section or equation of the paper

    def judge(self, results: Results) -> Finding:
        try:
            return self.check(results)
        except Inconclusive as reason:
            return Finding(math.nan, math.nan, INCONCLUSIVE, str(reason))
        except Exception as error:  # a bug; the other verdicts and the figures are still good
            logging.getLogger("netalloc").exception("the check of %s crashed", self.id)
            return Finding(math.nan, math.nan, ERROR, f"the check crashed with {error!r}")


class Claims(list[Claim]):
    def add(
        self, statement: str, expected: str, criterion: str, kind: str = SIMULATION, *, source: str = ""
    ) -> Callable[[Check], Check]:
        def register(check: Check) -> Check:
            self.append(Claim(check.__name__, statement, expected, criterion, check, kind, source))
            return check

        return register
