"""The array types of all annotations, and checks on numbers that come from the caller."""

from typing import TYPE_CHECKING, Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike, DTypeLike

if TYPE_CHECKING:
    import xarray as xr

Array = np.ndarray[Any, Any]
# A formula gives back what it is given: a number, an array or a labelled array.
Numbers = TypeVar("Numbers", float, Array, "xr.DataArray")


def plain(array: Array, dtype: DTypeLike) -> Array:
    """Return the array as a C-contiguous, writable one of `dtype`, copying it only if need be.

    numba would compile a kernel again for any other kind of array.
    """
    return array if array.dtype == dtype and array.flags.carray else np.array(array, dtype, order="C")


def as_floats(values: ArrayLike | None, name: str) -> Array:
    """Convert a caller's argument to a float64 array, or raise a ValueError that calls it `name`."""
    if (mask := getattr(values, "_mask", None)) is not None and np.any(mask):
        raise ValueError(f"{name} has masked values; fill them in first")
    try:
        array = np.asarray(values)
        if values is None or array.dtype.kind == "c":
            raise TypeError(f"got {type(values).__name__} of {array.dtype}")
        return plain(array, np.float64)
    except (TypeError, ValueError) as error:
        raise ValueError(f"{name} must hold real numbers: {error}") from None


def require(valid: Array | np.bool_, values: Array, name: str, rule: str) -> None:
    """Raise a ValueError that names the first entry of `values` that is not `valid`."""
    if not (valid.all() if values.ndim else valid):
        index = int(np.argmin(valid))
        value = values.flat[index]
        place = f"{name}[{index}]" if values.ndim else name
        raise ValueError(f"{place} is {'NaN' if np.isnan(value) else value}, but {name} must be {rule}")
