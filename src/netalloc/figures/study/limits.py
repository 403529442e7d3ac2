"""Add the theory at c = ∞ to a study's data, where it applies."""

import numpy as np
import xarray as xr

from netalloc.ensembles.capacities import capacity_quantile
from netalloc.ensembles.kinds import Ensemble, Regular
from netalloc.figures.averages import axis, evaluate, fine_range, remarked
from netalloc.figures.study.names import is_own
from netalloc.figures.study.physics import builtin_graph
from netalloc.figures.study.settings import Case, Settings
from netalloc.measurements.run import Costs
from netalloc.theory import isotonic, maxwell
from netalloc.util.arrays import Array

NO_LIMIT = (
    "The limit c = ∞ is left out where it does not apply: it needs a regular or Erdős–Rényi graph, one of "
    "netalloc's capacity laws and a finite bandwidth, and for the potentials quadratic costs."
)
NO_TRANSITION = (
    "Eq. 68 is left out: it is drawn for regular graphs, Gaussian capacities of negative mean, quadratic "
    "costs and a list of total bandwidths."
)


def with_limit_theory(s: Settings, costs: Costs, data: xr.Dataset) -> xr.Dataset:
    """Return `data` with the c = ∞ profiles and the transition (Eq. 68), or remarks on their absence."""
    return _with_transition(s, costs, _with_profiles(s, costs, data))


def _builtin_ensemble(case: Case, costs: Costs) -> Ensemble | None:
    """Return the ensemble of a case, or None if its graph comes from the user's file, function or network."""
    ours = builtin_graph(case.graph)
    return ours.build(case.offered(costs), case.parameters) if ours else None


def _profiles(s: Settings, case: Case, costs: Costs, offset: Array) -> Array:
    """Return one case's −ξ at c = ∞ for each bandwidth and each `offset` Λ − ⟨Λ⟩; NaN without a theory.

    With quadratic costs, −ξ is μ.
    """
    given = np.atleast_1d(next(value for value in (s.total_bandwidth, s.bandwidth, 1.0) if value is not None))
    profiles, ensemble = np.full((len(given), len(offset)), np.nan), _builtin_ensemble(case, costs)
    if not ensemble or not ensemble.has_even_degrees or is_own(case.capacity_law):
        return profiles
    if case.bandwidth_rule == "min_degree" and not isinstance(ensemble, Regular):
        return profiles
    x = capacity_quantile(case.capacity_law, (np.arange(200_000) + 0.5) / 200_000)  # type: ignore[arg-type]
    totals = given * (ensemble.average_degree if s.total_bandwidth is None else 1)
    for k in np.flatnonzero(np.isfinite(totals)):
        mu = isotonic.limit_profile(case.mean_capacity + x, totals[k])
        profiles[k] = np.interp(offset, x, mu, np.nan, np.nan)
    return profiles


def _with_profiles(s: Settings, costs: Costs, data: xr.Dataset) -> xr.Dataset:
    """Return `data` with the c = ∞ lines of potential and shortage against capacity, where they apply.

    A remark is added if a profile that is shown lacks its line.
    """
    offset, cases = axis("line_capacity_offset", np.linspace(-4.5, 4.5, 451)), s.cases()
    limits = np.array([_profiles(s, case, costs, offset.values) for case in cases])
    quadratic = np.array([case.costs(costs).quadratic for case in cases])[:, None, None]
    profiles_by_name = {"profile": np.where(quadratic, limits, np.nan), "shortage_profile": 0.0 - limits}
    for name, profiles in profiles_by_name.items():
        if np.isfinite(profiles).any():
            shape = [*map(len, s.lists.values()), len(offset)]
            data = data.assign_coords(line_capacity_offset=offset)
            data[f"line_{name}"] = [*s.lists, "line_capacity_offset"], profiles.reshape(shape)
    shown = [profiles for name, profiles in profiles_by_name.items() if name in s.show]
    is_lacking = any(np.isnan(profiles).all(axis=-1).any() for profiles in shown)
    return remarked(data, NO_LIMIT) if is_lacking else data


def _with_transition(s: Settings, costs: Costs, data: xr.Dataset) -> xr.Dataset:
    """Return `data` with the balanced fraction of Eq. 68 and its critical bandwidth, if the study suits it.

    Otherwise a remark says why not, if the balanced fraction is shown as curves.
    """
    as_in_paper = all(
        isinstance(_builtin_ensemble(case, costs), Regular)
        and case.capacity_law == "gaussian"
        and case.mean_capacity < 0
        and case.costs(costs).quadratic
        for case in s.cases()
    )
    if as_in_paper and isinstance(s.total_bandwidth, list) and np.isfinite(s.total_bandwidth[-1]):
        line = abs(fine_range("line_total_bandwidth", s.total_bandwidth, 601))
        fraction = evaluate(maxwell.balanced_fraction, line)
        return data.assign(line_balanced_fraction=fraction, critical_bandwidth=maxwell.CRITICAL_BANDWIDTH)
    return remarked(data, NO_TRANSITION) if "balanced_fraction" in s.show and not s.y else data
