"""Gather a figure's runs and store all that it plots."""

import json
from pathlib import Path

import numpy as np

from netalloc.config import catalogue
from netalloc.storage import LABEL, ResultError, opened, read_variables, write_result
from netalloc.workflow.jobs.gather import Variables, figure_result, stack
from netalloc.workflow.plan.batches import Batch
from netalloc.workflow.store.labels import Label


def aggregate(figure: str, output: str, *batches: str) -> None:
    task, paths = json.loads(figure), [Path(file) for file in batches]
    entry, grids = catalogue.entry(task["folder"], task["name"]), {}
    for label, grid in task["grids"].items():
        runs = [
            _join([path for path in paths if path.parent.name == run], grid["samples"])
            for run in grid["runs"]
        ]
        grids[label] = stack(dict(grid["axes"]), runs)
    variables, attrs = figure_result(entry, figure, grids)
    write_result(output, variables, attrs | {LABEL: Label(output, entry.name, task["settings"]).text})


def _read(path: Path) -> Variables:
    with opened(path) as file:
        if getattr(file, "recipe", "") != Batch.at(path).stamp:
            raise ResultError(
                f"{path} holds another batch than its name says. Move it away and run this again."
            )
        return read_variables(file)


def _join(paths: list[Path], samples: int) -> Variables:
    parts = [_read(path) for path in paths]
    present, rows = np.unique(np.concatenate([part["sample"].values for part in parts]), return_index=True)
    if not np.array_equal(present[:samples], np.arange(samples)):
        raise ResultError(f"{paths[0].parent} lacks some of its first {samples} samples")
    return {
        name: v._replace(values=np.concatenate([part[name].values for part in parts])[rows[:samples]])
        if "sample" in v.dims
        else v
        for name, v in parts[0].items()
    }
