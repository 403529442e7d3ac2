"""`netalloc.study`: a study without Snakemake."""

from dataclasses import replace
from typing import get_args

import xarray as xr

from netalloc.config.catalogue import Entry
from netalloc.config.loading import checked
from netalloc.config.schema import Config
from netalloc.figures.api import SHARED_KEYS, computed, plain
from netalloc.figures.study import FIGURE, Quantity, Settings, runs
from netalloc.plan.plan import target

BY_NAME = (
    "netalloc.figures.study.data",
    "netalloc.measurements.recursion",
    "netalloc.measurements.solving",
    "netalloc.solvers.batched",
    "netalloc.solvers.api",
    "netalloc.user.topology",
)


def study(*, seed: int = 1, tolerance: float = 1e-9, progress: bool = True, **keys: object) -> xr.Dataset:
    """Vary what the paper held fixed: compute the data that the workflow would store for a study.

    Parameters
    ----------
    seed, tolerance
        As in the config.
    progress
        Whether to show a progress bar.
    **keys
        The keys of a study, which docs/studies.md lists. Unless `show` is given, all that it can pick is
        measured.

    Returns
    -------
    xarray.Dataset
        With a dimension for each key that is a list. `netalloc.plot` draws it.

    Examples
    --------
    >>> data = study(connectivity=[3, 4], bandwidth=[0.1, 0.5], samples=4, recursion=None, progress=False)
    >>> data.energy.dims
    ('connectivity', 'bandwidth')
    """
    given = {"show": list(get_args(Quantity))} | {key: plain(value) for key, value in keys.items()}
    shared = {key: given.pop(key) for key in SHARED_KEYS if key in given}
    config = checked(Config, shared | {"seed": seed, "tolerance": tolerance})
    # Data that need not be drawn have no limit on their panels.
    entry = Entry("study", "study", replace(FIGURE, runs=runs, section="", many=False))
    return computed(target(entry, checked(Settings, given), config), config, progress)
