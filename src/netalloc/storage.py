"""Write and read stored results, which are netCDF files that carry a format version."""

import threading
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from netalloc import __version__
from netalloc.util.atomic import atomic

if TYPE_CHECKING:
    import netCDF4
    import xarray as xr

FORMAT_VERSION = 1
LABEL = "netalloc_label"  # an attribute that describes the file, so `read_result` drops it
VERSIONS = {"format_version": FORMAT_VERSION, "netalloc_version": __version__}
_NETCDF = threading.RLock()  # the library is not safe in threads, even for reading different files


class ResultError(ValueError):
    """A stored file cannot be used."""


class Variable(NamedTuple):
    """One array of a stored result, with the names of its dimensions and a description."""

    dims: tuple[str, ...]
    values: ArrayLike
    description: str
    attributes: Mapping[str, str | int] = {}  # beside `long_name`, which is the description


def write_result(
    path: str | Path, variables: Mapping[str, Variable], attrs: Mapping[str, object], compress: bool = True
) -> None:
    """Write the variables and attributes to a netCDF file, atomically and with the format version.

    It does not use xarray, whose import would double the start-up of a solver job.
    """
    import netCDF4

    try:
        with _NETCDF, atomic(path) as scratch, netCDF4.Dataset(scratch, "w") as file:
            file.setncatts(_with_32_bit_integers({**attrs, **VERSIONS}))
            for name, (dims, values, description, attributes) in variables.items():
                array = np.asarray(values)
                for dim, size in zip(dims, array.shape, strict=True):
                    if dim not in file.dimensions:
                        file.createDimension(dim, size)
                stored: Any
                if array.dtype.kind in "UO":
                    stored = file.createVariable(name, str, dims)
                    array = array.astype(object)
                else:
                    packing: Any = {}
                    if array.size > 500:
                        compression = "zlib" if compress else None
                        packing = {"fletcher32": True, "compression": compression, "complevel": 1}
                    stored = file.createVariable(name, array.dtype, dims, **packing)
                stored.setncatts(_with_32_bit_integers({"long_name": description, **attributes}))
                stored[...] = array
    except (RuntimeError, PermissionError) as error:  # netCDF reports a full disk as either
        cause = getattr(error, "strerror", None) or error
        raise OSError(f"cannot write {path} ({cause}); is the disk full?") from None


def _with_32_bit_integers(attrs: Mapping[str, object]) -> dict[str, object]:
    """Return the attributes with integers cast to 32 bits where they fit, since R warns of 64-bit ones."""
    return {
        name: np.int32(value) if isinstance(value, int | np.integer) and abs(int(value)) < 2**31 else value
        for name, value in attrs.items()
    }


def variables_of(data: "xr.Dataset") -> dict[str, Variable]:
    """Return a dataset's variables in the form that `write_result` takes. Each must have a `long_name`."""
    variables = {}
    for name, variable in data.variables.items():
        others = dict(variable.attrs)
        description = others.pop("long_name")
        variables[str(name)] = Variable(tuple(map(str, variable.dims)), variable.values, description, others)
    return variables


def as_dataset(variables: Mapping[str, Variable], attrs: Mapping[str, object]) -> "xr.Dataset":
    """Return the dataset that `write_result` and then `open_result` would give, without writing a file."""
    import xarray as xr

    described = {
        name: (variable.dims, variable.values, {"long_name": variable.description, **variable.attributes})
        for name, variable in variables.items()
    }
    return xr.Dataset(described, attrs={**attrs, **VERSIONS})


@contextmanager
def open_netcdf(path: str | Path, content: bytes | None = None) -> Iterator["netCDF4.Dataset"]:
    """Open a stored result with netCDF4, or raise ResultError if it is damaged, not ours or too new.

    It is read from a copy in memory, so that no lock can make it look damaged. Pass `content` if the file's
    bytes are already at hand.
    """
    import netCDF4

    content = Path(path).expanduser().read_bytes() if content is None else content
    try:
        with _NETCDF:
            file = netCDF4.Dataset("copy in memory", memory=content or b"empty")
            try:
                version = getattr(file, "format_version", None)
                if version is None:
                    raise ResultError(f"{path} is not a result of netalloc: it has no format version.")
                if version > FORMAT_VERSION:
                    raise ResultError(f"{path} has format version {version}; upgrade netalloc to read it.")
                yield file
            finally:
                if file.isopen():
                    file.close()
    except (OSError, RuntimeError, AttributeError) as error:
        if content.strip(b"\0") and not content.startswith(b"\x89HDF"[: len(content)]):
            raise ResultError(f"{path} is not a result of netalloc: it is no netCDF-4 file.") from None
        cause = getattr(error, "strerror", None) or error
        raise ResultError(
            f"{path} is truncated or damaged ({cause}). "
            "Delete it and run the same command again, which will rebuild it."
        ) from None


def read_variables(file: "netCDF4.Dataset") -> dict[str, Variable]:
    """Read all variables of an open netCDF file, without xarray, which takes five times as long."""
    file.set_auto_maskandscale(False)
    variables = {}
    for name, stored in file.variables.items():
        values = stored[...]
        if values.dtype == object:
            values = values.astype(str)
        variables[name] = Variable(stored.dimensions, values, stored.long_name)
    return variables


def open_result(path: str | Path) -> "xr.Dataset":
    """Read a stored result into memory. It may be called from several threads.

    Parameters
    ----------
    path
        A run, a figure's data or a solution.nc, written by this or any earlier release.

    Returns
    -------
    xarray.Dataset
        Each variable has a `long_name`; docs/results.md explains them.

    Raises
    ------
    ValueError
        If the file is damaged, is not netalloc's, or has a later format.

    Examples
    --------
    >>> from importlib.resources import files
    >>> open_result(files("netalloc") / "reference/results/figure_data/fig01.nc").energy.dims
    ('method', 'mean_capacity', 'bandwidth')
    """
    return read_result(path, Path(path).expanduser().read_bytes())


def read_result(name: str | Path, content: bytes) -> "xr.Dataset":
    """Return the dataset in the bytes of a stored result. `name` stands for the file in error messages."""
    import xarray as xr

    with open_netcdf(name, content) as file:
        store = xr.backends.NetCDF4DataStore(file)
        data = xr.load_dataset(store, engine="store", decode_times=False, decode_timedelta=False)
    data.attrs.pop(LABEL, None)
    return data.drop_encoding()  # else saving it after a join would cut strings to this file's lengths
