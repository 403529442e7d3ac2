"""What a claim is, how its check reads the figures' data, and what the check returns."""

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
    """Raised by a claim's check that has too little data, or parameters outside the claim's range."""


def need(condition: object, what: str) -> None:
    """Raise `Inconclusive` unless `condition` holds; `what` tells the reader what the claim's check lacks."""
    if not condition:
        raise Inconclusive(f"needs {what}")


class Finding(NamedTuple):
    """The outcome of checking a claim: the measured value, its error, the verdict and an optional note."""

    measured: float
    uncertainty: float
    verdict: str
    note: str = ""

    @property
    def holds(self) -> bool:
        """Whether the verdict is "reproduced". A corrected or qualified finding does not count."""
        return self.verdict == REPRODUCED

    def only(self, verdict: str, note: str) -> "Finding":
        """Return a copy with a weaker verdict and its note, or this finding unchanged if it does not hold."""
        return self._replace(verdict=verdict, note=note) if self.holds else self

    def noting(self, note: str) -> "Finding":
        """Return a copy of this finding with `note` in place of its present note."""
        return self._replace(note=note)


def finding(measured: SupportsFloat, uncertainty: SupportsFloat, holds: object) -> Finding:
    """Return a `Finding` whose verdict is "reproduced" if `holds` is true, and "not reproduced" if not."""
    return Finding(float(measured), float(uncertainty), REPRODUCED if holds else NOT_REPRODUCED)


class Results:
    """The data of all figures, by folder name, from which the claims' checks get their evidence."""

    def __init__(self, data: Mapping[str, xr.Dataset]) -> None:
        self._data = data

    def __call__(self, figure: Figure[S], any_costs: bool = False) -> tuple[xr.Dataset, S]:
        """Return a figure's data and the settings that they were made with.

        Raise `Inconclusive` if a size is below the figure's `enough`, or if the costs are not quadratic and
        `any_costs` is false.
        """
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
    """A statement, usually the paper's, with the function that checks it against the figures' data."""

    id: str
    statement: str
    expected: str  # what `measured` is, and the value that the paper implies
    criterion: str
    check: Check
    kind: str = SIMULATION  # an identity adds no evidence, and an addition is our statement
    source: str = ""  # the section or equation of the paper

    def judge(self, results: Results) -> Finding:
        """Run this claim's check and return its finding.

        Too little data gives the verdict "inconclusive". A crash is logged, and gives "error".
        """
        try:
            return self.check(results)
        except Inconclusive as reason:
            return Finding(math.nan, math.nan, INCONCLUSIVE, str(reason))
        except Exception as error:  # a bug; the other verdicts and the figures are still good
            logging.getLogger("netalloc").exception("the check of %s crashed", self.id)
            return Finding(math.nan, math.nan, ERROR, f"the check crashed with {error!r}")


class Claims(list[Claim]):
    """The list of one figure's claims, which its `claims.py` fills with the decorator `add`."""

    def add(
        self, statement: str, expected: str, criterion: str, kind: str = SIMULATION, *, source: str = ""
    ) -> Callable[[Check], Check]:
        """Return a decorator that registers a function as the check of a new claim. Its name is the id."""

        def register(check: Check) -> Check:
            """Append the claim that `check` tests to the list, and return `check` unchanged."""
            self.append(Claim(check.__name__, statement, expected, criterion, check, kind, source))
            return check

        return register
