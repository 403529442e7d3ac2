"""Gather a figure's runs and store all that it plots."""

import json
from importlib import import_module
from pathlib import Path
from types import SimpleNamespace
from typing import Any

import numpy as np
import xarray as xr

from netalloc.paper.glossary import describe
from netalloc.storage import Variable, open_result, write_result


def aggregate(job: str, output: str, *files: str) -> None:
    task = json.loads(job)
    runs = {name: _stack(grid, [Path(file) for file in files]) for name, grid in task["grids"].items()}
    section = SimpleNamespace(**task["parameters"], quadratic=not any(task["costs"].values()))
    data = import_module(f"netalloc.paper.data.{task['name']}").aggregate(section, **runs)
    attrs = data.attrs | {key: json.dumps(task[key]) for key in ("parameters", "costs", "seed")}
    if bounds := [float(run.error_bound.max()) for run in runs.values() if "error_bound" in run]:
        attrs["worst_error_bound"] = max(bounds)
    variables = {name: Variable(v.dims, v.values, describe(name)) for name, v in data.variables.items()}
    write_result(output, variables, attrs)


def _stack(grid: dict[str, Any], files: list[Path]) -> xr.Dataset:
    """The runs of a grid as one dataset, with the grid's axes in front."""
    runs = [
        _join([file for file in files if file.parent.name == run], grid["samples"]) for run in grid["runs"]
    ]
    axes, first = dict(grid["axes"]), runs[0]
    shape = tuple(map(len, axes.values()))
    stacked = {
        name: (
            (*axes, *v.dims),
            np.stack([run.variables[name].values for run in runs]).reshape(shape + v.shape),
        )
        for name, v in first.data_vars.items()
    }
    return xr.Dataset(stacked, {**first.coords, **axes}, {"parameters": first.attrs["parameters"]})


def _join(files: list[Path], samples: int) -> xr.Dataset:
    parts = [open_result(file) for file in files]
    whole = xr.concat(parts, "sample", join="exact").drop_duplicates("sample") if len(parts) > 1 else parts[0]
    return whole.sel(sample=np.arange(samples))
