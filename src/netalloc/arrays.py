"""The array type of all annotations, and checks on numbers that come from the caller."""

from typing import Any

import numpy as np

Array = np.ndarray[Any, Any]


def as_floats(values: Any, name: str) -> Array:
    """A float64 array, or a ValueError that names the argument."""
    try:
        if values is None or np.iscomplexobj(values):
            raise TypeError(f"got {type(values).__name__}")
        return np.require(values, np.float64, ["C", "A", "W", "E"])
    except (TypeError, ValueError) as error:
        raise ValueError(f"{name} must hold real numbers: {error}") from None


def require(valid: Any, values: Array, name: str, rule: str) -> None:
    """Raise a ValueError that names the first entry of `values` that is not `valid`."""
    if not valid.all():
        index = int(np.argmin(valid))
        value = values.flat[index]
        place = f"{name}[{index}]" if values.ndim else name
        raise ValueError(f"{place} is {'NaN' if np.isnan(value) else value}, but {name} must be {rule}")
