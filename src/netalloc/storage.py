"""Stored results: netCDF files that carry a format version and appear whole or not at all."""

import os
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from netalloc import __version__

if TYPE_CHECKING:
    import xarray as xr

FORMAT_VERSION = 1


class ResultError(ValueError):
    """A stored file cannot be used."""


class Variable(NamedTuple):
    dims: tuple[str, ...]
    values: Any
    description: str


@contextmanager
def atomic(path: str | Path) -> Iterator[Path]:
    """Yield a scratch path that becomes `path` only if the block ends well."""
    path = Path(path)
    path.parent.mkdir(parents=True, exist_ok=True)
    scratch = path.with_name(f".{path.name}.{os.getpid()}.partial")
    try:
        yield scratch
        with scratch.open("rb+") as written:
            os.fsync(written.fileno())
        scratch.replace(path)
    finally:
        scratch.unlink(missing_ok=True)


def write_result(path: str | Path, variables: Mapping[str, Variable], attrs: Mapping[str, Any]) -> None:
    """Write without xarray, whose import would double the start-up of a solver job."""
    import netCDF4

    try:
        with atomic(path) as scratch, netCDF4.Dataset(scratch, "w") as file:
            file.setncatts({**attrs, "format_version": FORMAT_VERSION, "netalloc_version": __version__})
            for name, (dims, values, description) in variables.items():
                array = np.asarray(values)
                for dim, size in zip(dims, array.shape, strict=True):
                    if dim not in file.dimensions:
                        file.createDimension(dim, size)
                stored: Any
                if array.dtype.kind in "UO":
                    stored, array = file.createVariable(name, str, dims), array.astype(object)
                else:
                    packing: Any = {"compression": "zlib", "complevel": 1, "fletcher32": True}
                    stored = file.createVariable(
                        name, array.dtype, dims, **packing if array.size > 500 else {}
                    )
                stored.long_name = description
                stored[...] = array
    except (RuntimeError, PermissionError) as error:  # netCDF reports a full disk as either
        cause = getattr(error, "strerror", None) or error
        raise OSError(f"cannot write {path} ({cause}); is the disk full?") from None


def open_result(path: str | Path) -> "xr.Dataset":
    """Read a run, a figure's data or a solution.nc, written by this or any earlier release, into memory."""
    import xarray as xr

    remedy = "Delete it and run the same command again, which will rebuild it."
    try:
        dataset = xr.load_dataset(path, engine="netcdf4", decode_times=False, decode_timedelta=False)
    except (FileNotFoundError, PermissionError):
        raise
    except (OSError, RuntimeError, ValueError, AttributeError) as error:
        cause = getattr(error, "strerror", None) or error
        raise ResultError(f"{path} is truncated or damaged ({cause}). {remedy}") from None
    version = dataset.attrs.get("format_version")
    if version is None:
        raise ResultError(f"{path} is damaged or not from netalloc: it has no format version. {remedy}")
    if version > FORMAT_VERSION:
        raise ResultError(f"{path} has format version {version}; upgrade netalloc to read it.")
    return dataset
