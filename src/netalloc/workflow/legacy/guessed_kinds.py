"""Guess the kinds of variables from their names, since figure data before netalloc 0.4.0 state none."""

import json

import xarray as xr

from netalloc.config import variable_kinds
from netalloc.config.values import flat

_BY_NAME = {
    "line_energy": variable_kinds.derived_from("energy_recursion"),
    "line_link_fraction": variable_kinds.derived_from("link_fraction_recursion"),
    "power_law": variable_kinds.derived_from("excess_variance"),
    "floor_law": variable_kinds.derived_from("excess_variance"),
    "energy_disagreement": variable_kinds.single(),
    "link_fraction_disagreement": variable_kinds.single(),
    "placement_gap": variable_kinds.single(),
}
_SINGLE_DIMENSIONS = {"stop", "message_sample"}  # a variable along one of these is of the kind `single`
# Each grid that follows the range of the data, and the variables that may be given on it.
_GRIDS = {
    "potential": ["density", "density_recursion", "potential_density", "potential_density_recursion"],
    "current": ["current_density", "current_density_recursion"],
    "line_potential": ["line_density"],
}


def with_kinds(data: xr.Dataset) -> xr.Dataset:
    """Return figure data in which every variable states its kind, guessing the kinds that are missing.

    The kinds and their attributes are those of `netalloc.config.variable_kinds`.
    """
    unstated = [str(name) for name in data.data_vars if "kind" not in data.variables[name].attrs]
    if not unstated:
        return data
    special = _special_kinds(data)
    data = data.copy()
    for name in unstated:
        guess: dict[str, str | int] = {"kind": variable_kinds.usual_kind(name, data), **special.get(name, {})}
        if _SINGLE_DIMENSIONS & {*data[name].dims}:
            guess |= variable_kinds.single()
        if guess["kind"] == variable_kinds.MEAN:
            guess["samples"] = _guess_sample_count(data, by_recursion=name.endswith("_recursion"))
        data[name].attrs |= guess
    return data


def _special_kinds(data: xr.Dataset) -> dict[str, variable_kinds.Attributes]:
    """Return the attributes of the variables in old figure data whose kind `usual_kind` would get wrong."""
    special = dict(_BY_NAME)
    if "point" in data.dims:
        special |= variable_kinds.scatter_plot()
    for grid, names in _GRIDS.items():
        if grid in data.data_vars:
            on_grid = [name for name in names if name in data and {*data[name].dims} == {*data[grid].dims}]
            if on_grid:
                special |= variable_kinds.on_own_grid(grid, *on_grid)
    return special


def _guess_sample_count(data: xr.Dataset, by_recursion: bool) -> int:
    """Guess how many samples a mean in old figure data has: the smallest parameter that could be meant."""
    settings = flat(json.loads(data.attrs["parameters"]))
    counts = {
        key: count for key, count in settings.items() if key.endswith("samples") and isinstance(count, int)
    }
    if "samples" in data.attrs:
        counts["samples"] = int(data.attrs["samples"])
    fitting = [count for key, count in counts.items() if key.startswith("recursion") == by_recursion]
    return min(fitting or counts.values(), default=2)
