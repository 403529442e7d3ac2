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

Numbers = dict[str, str]  # what a sentence quotes, already formatted, by name
Check = Callable[[xr.Dataset], Numbers]


class Contrary(Exception):
    """Raised by a check whose data contradict the article's sentence."""


def expect(condition: ArrayLike, otherwise: str) -> None:
    """Raise Contrary, with the reason `otherwise`, unless the condition holds at every point.

    A condition with no points is inconclusive.
    """
    need(np.size(condition), "a case to which it applies")
    if not np.all(condition):
        raise Contrary(otherwise)


@dataclass(frozen=True)
class Question:
    """A question beyond the paper, with the check that answers it from one figure's data."""

    id: str
    figure: str
    topic: str  # completes "We draw no conclusion on …"
    check: Check

    def answer(self, data: xr.Dataset) -> dict[str, object]:
        """Run the check on the figure's data and return its `outcome`, with `numbers` or else a `reason`.

        The outcome is "holds", "inconclusive", "contrary" or "error". Only "holds" comes with numbers.
        """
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
    """Raise Inconclusive unless the data have the full size, at least 3 samples and the expected costs.

    The costs must be quadratic, unless the figure sets its own.
    """
    parameters = json.loads(data.attrs["parameters"])
    need(not catalogue.entry(data.attrs["figure"]).figure.undersized(parameters), "the full size")
    need(parameters["samples"] >= 3, "3 samples")
    need(data.attrs.get("own_costs") or not any(json.loads(data.attrs["costs"]).values()), "quadratic costs")


class Questions(list[Question]):
    """The questions of one module, which the decorator `add` collects."""

    def add(self, figure: str, topic: str) -> Callable[[Check], Check]:
        """Return a decorator that registers a check as a question on `figure`. Its name becomes the id."""

        def register(check: Check) -> Check:
            self.append(Question(check.__name__, figure, topic, check))
            return check

        return register


def single_setting(data: xr.Dataset, key: str) -> float:
    """Return one parameter of a figure's data. Raises Inconclusive if it is not a single number."""
    value = json.loads(data.attrs["parameters"])[key]
    need(isinstance(value, int | float), f"a single {key}")
    return float(value)


def list_text(values: Iterable[SupportsFloat], form: str = "g") -> str:
    """Format numbers as a list in words, as in "1, 2 and 3"."""
    return listed_in_words([format(float(value), form) for value in values])


def range_text(values: xr.DataArray, form: str) -> str:
    """Format the range of the values as in "3 to 8.6", or as one number if both ends read the same."""
    low, high = (format(float(end), form) for end in (values.min(), values.max()))
    return low if low == high else f"{low} to {high}"
