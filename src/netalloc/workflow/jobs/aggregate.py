"""Gather a figure's runs and store all that it plots."""

import json
from pathlib import Path

import numpy as np

from netalloc.config import catalogue
from netalloc.storage import LABEL, ResultError, open_netcdf, read_variables, write_result
from netalloc.workflow.jobs.gather import Variables, figure_result, stack_runs
from netalloc.workflow.plan.batches import Batch
from netalloc.workflow.store.labels import Label


def aggregate(figure: str, output: str, *batches: str) -> None:
    """Read the stored runs of one figure, and write all that it plots to a netCDF file.

    The rule `aggregate` runs this. `figure` is the JSON of `plan.data_job`: the figure's name, settings and
    grids of runs. `output` is the file of figure data to write, and `batches` are the files of all its runs.
    """
    task = json.loads(figure)
    paths = [Path(file) for file in batches]
    entry = catalogue.entry(task["folder"], task["name"])
    grids = {}
    for label, grid in task["grids"].items():
        runs = []
        for run_name in grid["runs"]:
            run_paths = [path for path in paths if path.parent.name == run_name]
            runs.append(_join_batches(run_paths, grid["samples"]))
        grids[label] = stack_runs(dict(grid["axes"]), runs)
    variables, attrs = figure_result(entry, figure, grids)
    write_result(output, variables, attrs | {LABEL: Label(output, entry.name, task["settings"]).text})


def _read_batch(path: Path) -> Variables:
    """Return the variables in a batch's file. Raise ResultError if its stamp does not fit its path."""
    with open_netcdf(path) as file:
        if getattr(file, "recipe", "") != Batch.from_path(path).stamp:
            raise ResultError(
                f"{path} holds another batch than its name says. Move it away and run this again."
            )
        return read_variables(file)


def _join_batches(paths: list[Path], samples: int) -> Variables:
    """Return the variables of a run's first `samples` samples, in order, joined from its batch files."""
    batches = [_read_batch(path) for path in paths]
    indices = np.concatenate([batch["sample"].values for batch in batches])
    present, rows = np.unique(indices, return_index=True)  # sorted, and once each where batches overlap
    if not np.array_equal(present[:samples], np.arange(samples)):
        raise ResultError(f"{paths[0].parent} lacks some of its first {samples} samples")
    joined = dict(batches[0])
    for name, variable in batches[0].items():
        if "sample" in variable.dims:
            values = np.concatenate([batch[name].values for batch in batches])
            joined[name] = variable._replace(values=values[rows[:samples]])
    return joined
