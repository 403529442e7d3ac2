"""Compute a study without Snakemake: `netalloc.study`, and `netalloc.sample` for one of its samples."""

import re
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from itertools import count
from numbers import Integral
from typing import TYPE_CHECKING, NamedTuple, cast

import xarray as xr

from netalloc.api.figures import SHARED_KEYS, as_config_value, compute_target
from netalloc.config.catalogue import Entry
from netalloc.config.function_names import GIVEN
from netalloc.config.loading import checked
from netalloc.config.schema import Config, ConfigError
from netalloc.ensembles.kinds import Ensemble
from netalloc.ensembles.samples import draw_sample
from netalloc.figures.study import FIGURE, Settings, runs
from netalloc.figures.study.names import GIVEN_NETWORK, name_of_ensemble
from netalloc.figures.study.settings import TAKE_FUNCTIONS
from netalloc.measurements.own_code import OwnCodeError
from netalloc.measurements.own_code.function import OwnFunction
from netalloc.measurements.own_code.graph import OwnGraph
from netalloc.measurements.quantities import QUANTITIES
from netalloc.measurements.simulation import Simulation
from netalloc.network import Network, as_network
from netalloc.util.arrays import Array
from netalloc.workflow.plan.plan import Target, plan_target

if TYPE_CHECKING:
    from netalloc.solvers.solution import Solution

BY_NAME = (
    "netalloc.figures.study.data",
    "netalloc.measurements.recursion",
    "netalloc.measurements.solving",
    "netalloc.solvers.batched",
    "netalloc.solvers.api",
    "netalloc.io.assembly.topology",
)
_NOT_FOR_A_SAMPLE = "x", "y", "xscale", "yscale", "progress"  # `sample` passes over these keys of `study`


def study(*, seed: int = 1, tolerance: float = 1e-9, progress: bool = True, **keys: object) -> xr.Dataset:
    """Vary what the paper held fixed: compute the data that the workflow would store for a study.

    Parameters
    ----------
    seed, tolerance
        As in the config.
    progress
        Whether to show a progress bar.
    **keys
        The keys of a study, which docs/study-keys.md lists. Unless `show` is given, all that it can pick is
        measured. Where the config names a function, give the function itself. `graph` also takes an ensemble
        such as `ensembles.Regular(1000, 3)`, and one network in any form that `solve` takes.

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
    return compute_target(*_planned({"show": list(QUANTITIES)} | keys, seed, tolerance), progress)


class SolvedSample(NamedTuple):
    """One sample of a study with its optimum, as `sample` returns it.

    Attributes
    ----------
    network
        Its graph.
    capacity
        Λ of each node.
    bandwidth
        W: one number if all links have the same, or else one for each link.
    solution
        The certified optimum, as the study's quantities see it.
    """

    network: Network
    capacity: Array
    bandwidth: float | Array
    solution: "Solution"


def sample(index: int, /, *, seed: int = 1, tolerance: float = 1e-9, **keys: object) -> SolvedSample:
    """Draw and solve one sample of a study: the very one that the workflow and `study` measure.

    Parameters
    ----------
    index
        Which sample, counted from 0, as along the dimension `sample` that `keep_samples` adds.
    seed, tolerance
        As in the config.
    **keys
        The keys of the study, with one value in place of each list. Those that only say what to measure or
        draw, such as `show` and `x`, may stay.

    Returns
    -------
    SolvedSample
        Its `network`, `capacity`, `bandwidth` and `solution`.

    Examples
    --------
    >>> data = study(nodes=100, samples=3, keep_samples=True, recursion=None, progress=False)
    >>> worst = sample(int(data.energy_samples.argmax("sample")), nodes=100)
    >>> bool(worst.solution.energy / 100 == data.energy_samples.max())
    True
    """
    from netalloc.measurements.solving import snapshots  # it loads the solvers

    if isinstance(index, bool) or not isinstance(index, Integral) or index < 0:
        raise ValueError(f"the index of a sample is a whole number from 0, not {index!r}")
    without_axes = {key: value for key, value in keys.items() if key not in _NOT_FOR_A_SAMPLE}
    target, config = _planned(without_axes | {"samples": 1, "recursion": None}, seed, tolerance)
    assert isinstance(target.settings, Settings)
    if lists := target.settings.lists:
        raise ConfigError(f"{next(iter(lists))}: one sample needs one value, not a list")
    run = cast(Simulation, target.grids["main"].runs[0])
    try:
        seen = next(snapshots(run, int(index), lambda: draw_sample(config.seed, run.ensemble, int(index))))
    except OwnCodeError as error:
        raise OwnCodeError(f"in sample {index}, {error}") from error.__cause__
    assert seen.solved
    return SolvedSample(seen.solved.network, seen.capacity, seen.solved.bandwidth, seen.solved.solution)


def _planned(keys: Mapping[str, object], seed: int, tolerance: float) -> tuple[Target, Config]:
    """Check the keys of a study that were given in Python, and return its runs and its config."""
    values = {key: as_config_value(value) for key, value in keys.items()}
    shared = {key: values.pop(key) for key in SHARED_KEYS if key in values}
    config = checked(Config, shared | {"seed": seed, "tolerance": tolerance})
    objects = _Objects()
    values |= {key: objects.register(values[key]) for key in TAKE_FUNCTIONS if key in values}
    # Data that need not be drawn have no limit on their panels.
    figure = replace(FIGURE, runs=partial(runs, given=objects.by_name), section="", many=False)
    return plan_target(Entry("study", "study", figure), checked(Settings, values), config), config


class _Objects:
    """The functions and networks that were passed to a study, each under a name.

    Settings are plain values that can be stored, so a name stands in for each object.
    """

    def __init__(self) -> None:
        self.by_name: dict[str, Callable[..., object] | Ensemble] = {}

    def register(self, value: object) -> object:
        """Return the name that stands in for an ensemble, network or function, and remember the last two.

        A list is treated item by item, and any other value is returned as it is.
        """
        if isinstance(value, list):
            return [*map(self.register, value)]
        if isinstance(value, Ensemble):
            return name_of_ensemble(value)
        # networkx graphs and sparse matrices are known by a method, which saves importing their packages.
        if isinstance(value, Network) or hasattr(value, "is_multigraph") or hasattr(value, "tocsr"):
            name = self._unused_name(GIVEN_NETWORK)
            try:
                network = as_network(value)
            except ValueError as error:
                raise ConfigError(f"graph: {error}") from None
            self.by_name[name] = OwnGraph(network.n_nodes, OwnFunction(name, "", given=lambda *_: network))
        elif callable(value):
            function = value.func if isinstance(value, partial) else value
            name = self._unused_name(
                GIVEN + re.sub(r"\W", "", getattr(function, "__name__", type(value).__name__))
            )
            self.by_name[name] = value
        else:
            return value
        return name

    def _unused_name(self, name: str) -> str:
        """Return `name`, or the first of name_2, name_3, … that no object has yet."""
        candidates = (f"{name}_{k}" if k > 1 else name for k in count(1))
        return next(candidate for candidate in candidates if candidate not in self.by_name)
