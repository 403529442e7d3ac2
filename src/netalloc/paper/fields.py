"""Types of config values, which accept numbers as people type them."""

import math
import re
from decimal import Decimal, InvalidOperation
from typing import Annotated, Any, Literal, TypeVar

from pydantic import AfterValidator, BeforeValidator, Field


def _decimal(value: Any) -> Decimal:
    if isinstance(value, list):
        raise ValueError("takes one number, not a list")
    if value is None:
        raise ValueError("needs a number, but is empty")
    text = str(value).strip().replace("−", "-")
    if re.fullmatch(r"[-+]?[\d.]*\d,\d[\d,.e+-]*", text):
        raise ValueError(f"{text} has a comma; write decimals with a point, and lists as [1, 2]")
    try:
        number = Decimal(re.sub(r"\.(?=inf)", "", text, flags=re.I))
    except InvalidOperation:
        raise ValueError(f"needs a number, not {value!r}") from None
    if number.is_nan():
        raise ValueError("needs a number, not NaN")
    return number


def _real(value: Any) -> float:
    return float(_decimal(value)) + 0.0  # adding 0 turns −0 into 0


def _whole(value: Any) -> int:
    number = _decimal(value)
    if not math.isfinite(number) or number != number.to_integral_value():
        raise ValueError(f"needs a whole number, not {value}")
    if re.fullmatch(r"[1-9]\d{0,2}\.000", str(value)):
        raise ValueError(f"{value} could mean {int(number)} or {int(number) * 1000}; write one of those")
    return int(number)


def _as_list(value: Any) -> Any:
    return value if isinstance(value, list) else [] if value is None else [value]


def _distinct(values: list[Any]) -> list[Any]:
    for k, value in enumerate(values):
        if value in values[:k]:
            raise ValueError(f"lists {value} twice")
    return values


Real = Annotated[float, Field(allow_inf_nan=False), BeforeValidator(_real)]
Positive = Annotated[float, Field(gt=0, allow_inf_nan=False), BeforeValidator(_real)]
NonNegative = Annotated[float, Field(ge=0, allow_inf_nan=False), BeforeValidator(_real)]
Bandwidth = Annotated[float, Field(ge=0), BeforeValidator(_real)]  # may be infinite
Index = Annotated[int, Field(ge=0), BeforeValidator(_whole)]
Count = Annotated[int, Field(ge=1), BeforeValidator(_whole)]
Rule = Literal["mean_degree", "min_degree", "link_degrees"]

T = TypeVar("T")
Several = Annotated[list[T], BeforeValidator(_as_list), AfterValidator(_distinct)]
Curves = Annotated[Several[T], Field(min_length=1)]  # drawn in the order given
Axis = Annotated[Curves[T], AfterValidator(sorted)]
