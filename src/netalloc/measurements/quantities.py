"""The quantities that a study can show, each described by a `Quantity`, as a user's function is too."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import numpy as np

from netalloc.measurements import plateau, profile
from netalloc.measurements.record import Record, arrays, numbers
from netalloc.measurements.simulation import Simulation, Snapshot
from netalloc.observables import RESOLUTION, UNSATURATED, regression_slope
from netalloc.util.arrays import Array
from netalloc.util.palette import LINK_COLORS

if TYPE_CHECKING:
    import xarray as xr

QUANTILES = 1000
OFFSET = "capacity_offset", r"$\Lambda-\langle\Lambda\rangle$"


@dataclass(frozen=True)
class Quantity:
    """Something that a study can show: how it is measured, named and plotted."""

    variable: str  # in the figure data
    label: str  # of its axis
    caption: str
    # `measure` and `described` are left out for what every simulation records.
    measure: Callable[[Simulation, Snapshot], Record] | None = None
    described: Mapping[str, str] = field(default_factory=dict)  # each name that `measure` records
    by_recursion: bool = True  # False if it needs a whole network, which the recursion lacks
    axis: tuple[str, str] | None = None  # the variable and the label, if it is a curve by itself
    parts: tuple[str, Mapping[str, str]] | None = None  # a dimension, with a colour for each of its values
    # For a density, the share of the nodes or links that it covers. Bins would have to be chosen before the
    # widths are known, so it is recorded as the quantiles of its axis.
    share: "Callable[[xr.Dataset], xr.DataArray] | None" = None


def number(
    variable: str,
    label: str,
    caption: str,
    measure: Callable[[Simulation, Snapshot], float],
    by_recursion: bool = True,
) -> Quantity:
    """Return a Quantity that is one number on each sample, computed by `measure` from a snapshot."""
    described = {variable: caption.removeprefix("the ")}

    def record(run: Simulation, seen: Snapshot) -> Record:
        """Return the measured number as a record, under the quantity's variable."""
        return numbers(**{variable: measure(run, seen)})

    return Quantity(variable, label, caption, record, described, by_recursion)


def _balanced_fraction(run: Simulation, seen: Snapshot) -> float:
    """Return the share of the nodes in the fullest window of potentials of width 12RW."""
    width = plateau.WINDOW * plateau.saturating_step(run, seen)
    return float(plateau.sharing_a_potential(seen.potential, width).mean())


def _largest_cluster(run: Simulation, seen: Snapshot) -> float:
    """Return the share of the nodes in the largest cluster of unsaturated links."""
    return float(plateau.in_largest_cluster(plateau.unsaturated_links(seen), seen.potential).mean())


def _shortage_slope(run: Simulation, seen: Snapshot) -> float:
    """Return the regression slope −dξ/dΛ of the shortage, over the nodes with |Λ − ⟨Λ⟩| < 1."""
    central = np.abs(seen.capacity - run.mean_capacity) < 1
    return -regression_slope(seen.capacity[central], seen.shortage[central])


def _quantiles(values: Array) -> Array:
    """Return QUANTILES evenly spaced quantiles of the values, or NaNs if there are no values."""
    if not len(values):
        return np.full(QUANTILES, np.nan)
    return np.sort(values)[((np.arange(QUANTILES) + 0.5) * (len(values) / QUANTILES)).astype(int)]


def _potential_quantiles(run: Simulation, seen: Snapshot) -> Record:
    """Return a record of the quantiles of the potentials below 0."""
    return arrays("quantile", potential_quantile=_quantiles(seen.potential[seen.potential < -RESOLUTION]))


def _current_quantiles(run: Simulation, seen: Snapshot) -> Record:
    """Return a record of the quantiles of |y| in the unsaturated links."""
    return arrays("quantile", current_quantile=_quantiles(np.abs(seen.current[seen.state == UNSATURATED])))


def _potential_profile(run: Simulation, seen: Snapshot) -> Record:
    """Return a record of the mean potential in bins of capacity."""
    return profile.profile(seen.capacity, seen.potential, run.mean_capacity)


def _shortage_profile(run: Simulation, seen: Snapshot) -> Record:
    """Return a record of the mean shortage in bins of capacity."""
    return {"shortage_profile": profile.profile(seen.capacity, seen.shortage, run.mean_capacity)["profile"]}


# The keys are the names that a study's `show` takes.
QUANTITIES = {
    "energy": Quantity("energy", "$E/N$", "the energy per node"),
    "link_fraction": Quantity(
        "link_fraction",
        "fraction of links",
        "the fractions of idle, unsaturated and saturated links",
        parts=("link_state", LINK_COLORS),
    ),
    "node_fraction": Quantity(
        "node_fraction",
        "fraction of nodes",
        "the fractions of the kinds of node",
        parts=("node_kind", {"surplus": "C2", "used_up": "C3", "short": "C4"}),
    ),
    "shortage": Quantity("mean_shortage", r"$\langle\xi\rangle$", "the mean shortage"),
    "balanced_fraction": number(
        "balanced_fraction",
        r"$f_\mathrm{bal}$",
        "the share of the nodes in the fullest window of potentials of width 12RW",
        _balanced_fraction,
        by_recursion=False,
    ),
    "largest_cluster": number(
        "largest_cluster",
        "largest cluster",
        "the share of the nodes in the largest cluster of unsaturated links",
        _largest_cluster,
        by_recursion=False,
    ),
    "potential_distribution": Quantity(
        "potential_density",
        r"$P(\mu)$, for $\mu<0$",
        "the distribution of potentials",
        _potential_quantiles,
        {"potential_quantile": "evenly spaced quantiles of the potentials below 0"},
        axis=("potential", r"$\mu$"),
        share=lambda runs: 1 - runs.node_fraction.isel(node_kind=0, drop=True),
    ),
    "current_distribution": Quantity(
        "current_density",
        "$P(|y|)$, for $0<|y|<W$",
        "the distribution of currents",
        _current_quantiles,
        {"current_quantile": "evenly spaced quantiles of |y| in the unsaturated links"},
        axis=("current", "$|y|$"),
        share=lambda runs: runs.link_fraction.isel(link_state=1, drop=True),
    ),
    "profile": Quantity(
        "profile",
        r"mean $\mu$",
        "the mean potential against the capacity",
        _potential_profile,
        profile.VARIABLES,
        axis=OFFSET,
    ),
    "shortage_profile": Quantity(
        "shortage_profile",
        r"mean $\xi$",
        "the mean shortage against the capacity",
        _shortage_profile,
        {"shortage_profile": "mean shortage of the nodes in a bin of capacity"},
        axis=OFFSET,
    ),
    "shortage_slope": number(
        "shortage_slope",
        r"$-d\xi/d\Lambda$ near $\langle\Lambda\rangle$",
        "the slope −dξ/dΛ of the shortage over |Λ − ⟨Λ⟩| < 1",
        _shortage_slope,
    ),
}


def own_quantity(name: str) -> Quantity:
    """Return the Quantity that names and labels a user's function, such as mine.py:gini."""
    file, _, variable = name.rpartition(":")
    caption = f"the quantity {variable}, from {'Python' if file == 'python' else file}"
    return Quantity(variable, variable.replace("_", " "), caption, by_recursion=False)
