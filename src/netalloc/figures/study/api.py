"""`netalloc.study`: a study without Snakemake."""

import json
import os
from functools import cache, partial
from typing import get_args

import numpy as np
import xarray as xr
from tqdm.auto import tqdm

from netalloc.ensembles.samples import draw_sample
from netalloc.figures.study import FIGURE, Quantity, Settings, runs
from netalloc.measurements.record import stacked
from netalloc.measurements.run import Run
from netalloc.paper.catalogue import Entry
from netalloc.paper.config import Config
from netalloc.paper.figure import Figure
from netalloc.paper.gather import Variables, figure_data, stack
from netalloc.paper.loading import checked
from netalloc.paper.plan import target
from netalloc.storage import Variable

BY_NAME = (
    "netalloc.figures.study.data",
    "netalloc.measurements.recursion",
    "netalloc.measurements.solving",
    "netalloc.solvers.abreast",
    "netalloc.solvers.api",
    "netalloc.user.topology",
)


def study(*, seed: int = 1, tolerance: float = 1e-9, progress: bool = True, **keys: object) -> xr.Dataset:
    """The data that the workflow would store for a study with these keys, which docs/studies.md lists.

    Each list is a dimension of the result. Unless `show` is given, all that it can pick is measured.

    >>> data = study(connectivity=[3, 4], bandwidth=[0.1, 0.5], samples=4, recursion=None, progress=False)
    >>> data.energy.dims
    ('connectivity', 'bandwidth')
    """
    given = {"show": list(get_args(Quantity))} | {key: _plain(value) for key, value in keys.items()}
    settings, config = checked(Settings, given), checked(Config, {"seed": seed, "tolerance": tolerance})
    entry = Entry("study", "study", Figure(FIGURE.settings, runs))
    planned = target(entry, settings, config)
    work = sum(run.seconds() * samples for run, samples in set(planned.runs))
    shape = "{percentage:3.0f}% |{bar}| {elapsed} gone, {remaining} left"
    with tqdm(total=work, bar_format=shape, disable=not progress, leave=False) as bar:

        @cache
        def measured(run: Run, samples: int) -> Variables:
            records = []
            for index in range(samples):
                records.append(run.measure(index, partial(draw_sample, config.seed, run.graphs, index)))  # type: ignore[arg-type]
                bar.update(min(run.seconds(), work - bar.n))
            described = run.descriptions()
            return {
                name: Variable(*v, described[name])
                for name, v in stacked("sample", range(samples), records).items()
            }

        grids = {
            label: stack(g.axes, [measured(run, g.samples) for run in g.runs])
            for label, g in planned.grids.items()
        }
    data = figure_data(entry, settings, config.common["costs"], grids)
    recorded = {"parameters": settings.model_dump(), "costs": config.costs.model_dump(), "seed": config.seed}
    return data.assign_attrs({key: json.dumps(value) for key, value in recorded.items()})


def _plain(value: object) -> object:
    """As YAML would give it."""
    if isinstance(value, list | tuple | range | np.ndarray):
        return [_plain(item) for item in value]
    return os.fspath(value) if isinstance(value, os.PathLike) else value
