"""Define the types of config values, which accept numbers as people type them."""

import math
import re
from collections.abc import Callable
from contextlib import suppress
from decimal import Decimal, InvalidOperation
from typing import Annotated, TypeVar

from pydantic import AfterValidator, BeforeValidator, Discriminator, Field, Tag

T = TypeVar("T")
MOST = 10**18  # the largest count allowed; estimates of time and memory would overflow far beyond it


def parse_number(text: str, *types: Callable[[str], T], may_be_word: bool = False) -> T | None:
    """Return the number that `text` spells, as the first of `types` that can read it, or None if none can.

    The minus sign − and YAML's .inf are understood, and a decimal comma raises ValueError. If the caller
    keeps other text as a word (`may_be_word`), "1, 2" raises too, and .inf must be in lower case.
    """
    has_comma = re.fullmatch(r"[-+]?[\d.]*\d, ?\d[\d,.e +-]*", text)
    if has_comma and (may_be_word or " " not in text):
        raise ValueError(f"{text} has a comma; write decimals with a point, and lists as [1, 2]")
    spelling = re.sub(r"\.(?=inf)", "", text.replace("−", "-"), flags=re.NOFLAG if may_be_word else re.I)
    for number_type in types:
        with suppress(ValueError, InvalidOperation):
            return number_type(spelling)
    return None


def _require_number(value: object) -> Decimal:
    """Return a config value as an exact number, or raise ValueError if it is anything else or NaN."""
    if isinstance(value, list):
        raise ValueError("takes one number, not a list")
    if value is None:
        raise ValueError("needs a number, but is empty")
    number = parse_number(str(value).strip().replace("−", "-"), Decimal)
    if number is None:
        raise ValueError(f"needs a number, not {value!r}")
    if number.is_nan():
        raise ValueError("needs a number, not NaN")
    return number


def _parse_real(value: object) -> float:
    """Return a config value as a float, which may be infinite, or raise ValueError."""
    return float(_require_number(value)) + 0.0  # adding 0 turns −0 into 0


def _parse_whole(value: object) -> int:
    """Return a config value such as 1e4 as an int. Raise ValueError unless it is plainly a whole number."""
    number = _require_number(value)
    if not math.isfinite(number) or number != number.to_integral_value():
        raise ValueError(f"needs a whole number, not {value}")
    if re.fullmatch(r"[1-9]\d{0,2}\.000", str(value)):
        raise ValueError(f"{value} could mean {int(number)} or {int(number) * 1000}; write one of those")
    return int(number)


def _require_countable(count: int) -> int:
    """Return `count`, or raise ValueError if it is too large for the estimates of time and memory."""
    if count > MOST:
        raise ValueError(f"must be at most {MOST:.0e}")
    return count


def _as_list(value: object) -> object:
    """Return a config value as a list: a single value becomes a list of one, and null an empty list."""
    return [] if value is None else listed(value)


def _require_distinct(values: list[T]) -> list[T]:
    """Return `values`, or raise ValueError if one of them is listed twice."""
    for k, value in enumerate(values):
        if value in values[:k]:
            raise ValueError(f"lists {value} twice")
    return values


Real = Annotated[float, Field(allow_inf_nan=False), BeforeValidator(_parse_real)]
Positive = Annotated[float, Field(gt=0, allow_inf_nan=False), BeforeValidator(_parse_real)]
NonNegative = Annotated[float, Field(ge=0, allow_inf_nan=False), BeforeValidator(_parse_real)]
Bandwidth = Annotated[float, Field(ge=0), BeforeValidator(_parse_real)]  # may be infinite
Index = Annotated[int, Field(ge=0), BeforeValidator(_parse_whole)]
Count = Annotated[int, Field(ge=1), BeforeValidator(_parse_whole), AfterValidator(_require_countable)]

Several = Annotated[list[T], BeforeValidator(_as_list), AfterValidator(_require_distinct)]
Curves = Annotated[Several[T], Field(min_length=1)]  # drawn in the order given
Axis = Annotated[Curves[T], AfterValidator(sorted)]

# One value, or a list that becomes a dimension of the result.
ONE, MANY = "<one>", "<many>"
_one_or_many = Discriminator(lambda value: MANY if isinstance(value, list) else ONE)
OneOrCurves = Annotated[Annotated[T, Tag(ONE)] | Annotated[Curves[T], Tag(MANY)], _one_or_many]
OneOrAxis = Annotated[Annotated[T, Tag(ONE)] | Annotated[Axis[T], Tag(MANY)], _one_or_many]


def listed(value: T | list[T]) -> list[T]:
    """Return `value` if it is a list, and otherwise a list that holds only `value`."""
    return value if isinstance(value, list) else [value]
