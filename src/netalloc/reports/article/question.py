"""A question beyond the paper, and how one figure's data answer it.

A check returns the numbers that the article's sentence quotes. It calls `need` for what the build must have
measured, and `expect` for what the sentence asserts. The sentences are in workflow/article/beyond.typ.
"""

import json
import logging
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import SupportsFloat

import numpy as np
import xarray as xr
from numpy.typing import ArrayLike

from netalloc.claims.verdicts import Inconclusive, need
from netalloc.config import catalogue
from netalloc.util.text import listed_in_words

Numbers = dict[str, str]
Check = Callable[[xr.Dataset], Numbers]


class Contrary(Exception):
    """The data say otherwise than the sentence."""


def expect(condition: ArrayLike, otherwise: str) -> None:
    """The condition must hold at every point."""
    need(np.size(condition), "a case to which it applies")
    if not np.all(condition):
        raise Contrary(otherwise)


@dataclass(frozen=True)
class Question:
    id: str
    figure: str
    topic: str  # completes "We draw no conclusion on …"
    check: Check

    def answer(self, data: xr.Dataset) -> dict[str, object]:
        """The `outcome`, with its `numbers` if the sentence holds and else with a `reason`."""
        about: dict[str, object] = {"figure": self.figure, "topic": self.topic}
        try:
            _need_full_size_and_known_costs(data)
            return about | {"outcome": "holds", "numbers": self.check(data)}
        except Inconclusive as reason:
            return about | {"outcome": "inconclusive", "reason": str(reason)}
        except Contrary as reason:
            return about | {"outcome": "contrary", "reason": str(reason)}
        except Exception as error:  # a bug; the rest of the article is still good
            logging.getLogger("netalloc").exception("the check of %s crashed", self.id)
            return about | {"outcome": "error", "reason": repr(error)}


def _need_full_size_and_known_costs(data: xr.Dataset) -> None:
    parameters = json.loads(data.attrs["parameters"])
    need(not catalogue.entry(data.attrs["figure"]).figure.undersized(parameters), "the full size")
    need(parameters["samples"] >= 3, "3 samples")
    need(data.attrs.get("own_costs") or not any(json.loads(data.attrs["costs"]).values()), "quadratic costs")


class Questions(list[Question]):
    def add(self, figure: str, topic: str) -> Callable[[Check], Check]:
        def register(check: Check) -> Check:
            self.append(Question(check.__name__, figure, topic, check))
            return check

        return register


def setting(data: xr.Dataset, key: str) -> float:
    """A parameter of the figure that is one number."""
    value = json.loads(data.attrs["parameters"])[key]
    need(isinstance(value, int | float), f"a single {key}")
    return float(value)


def listed(values: Iterable[SupportsFloat], form: str = "g") -> str:
    return listed_in_words([format(float(value), form) for value in values])


def span(values: xr.DataArray, form: str) -> str:
    """As in "3 to 8.6", or one number if both ends read the same."""
    low, high = (format(float(end), form) for end in (values.min(), values.max()))
    return low if low == high else f"{low} to {high}"
