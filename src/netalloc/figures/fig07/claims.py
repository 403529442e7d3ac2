"""Claims on Maxwell's construction."""

import numpy as np
import xarray as xr

from netalloc.ensembles.capacities import capacity_quantile
from netalloc.figures import fig07
from netalloc.figures.clouds import profile_theory
from netalloc.figures.criteria import agrees, pair
from netalloc.figures.evidence.cases import cluster_runs
from netalloc.paper.verdicts import IDENTITY, Claims, Finding, Results, finding, need
from netalloc.theory import isotonic, maxwell
from netalloc.theory.maxwell import CRITICAL_BANDWIDTH

claims = Claims()


def _construction(results: Results) -> xr.Dataset:
    data, _ = results(fig07.FIGURE)
    need(
        "plateau_end" in data and (data.turning_potential < 0).all(),
        "W̃ > √(π/2), and turning points below μ = 0",
    )
    return data


@claims.add(
    "Above W̃ = √(π/2), Eq. 58 has turning points.", "turns of the drawn curve: 2", "An exact count.", IDENTITY
)
def turning_points(results: Results) -> Finding:
    slopes = np.sign(np.diff(_construction(results).branch.values))
    turns = np.count_nonzero(np.diff(slopes[slopes != 0]))
    return finding(turns, 0, turns == 2)


@claims.add(
    "A plateau at ⟨Λ⟩ makes the areas A and B, weighted by ρ(Λ), equal.",
    "A/B − 1: 0",
    "Within 10⁻⁶, by quadrature.",
    IDENTITY,
)
def equal_areas(results: Results) -> Finding:
    lower, upper = _construction(results).weighted_area.values
    return finding(lower / upper - 1, 1.5e-8, abs(lower / upper - 1) < 1e-6)


@claims.add(
    "For any ρ(Λ), the plateau lies where the weighted areas are equal, Eq. 64.",
    "simulated plateau less Eq. 64, for exponential capacities: 0",
    "At the largest c and the lowest ⟨Λ⟩, within z errors and the plateau's own half-height, RW̃/c.",
)
def skewed_plateau(results: Results) -> Finding:
    data, s = cluster_runs(results)
    need(s.skewed_total_bandwidth >= 1, "a skewed_total_bandwidth of 1 or more")
    capacity = s.mean_capacity[0] + capacity_quantile("exponential", (np.arange(100_000) + 0.5) / 100_000)
    offset = float(np.median(isotonic.limit_profile(capacity, s.skewed_total_bandwidth))) - s.mean_capacity[0]
    height = s.resistance * s.skewed_total_bandwidth / s.connectivity[-1]
    found = agrees(data.skewed_offset - offset, data.skewed_offset_error, s.samples, height)
    return found.noting(f"Eq. 64 puts it {-offset:.3f} below ⟨Λ⟩")


@claims.add(
    "The construction is not necessary for positive ⟨Λ⟩.",
    "largest distance of the mean potential from Eq. 58: 0",
    "At the largest c and W̃, in every bin of |Λ − ⟨Λ⟩| < 3, within z errors and W̃/√c.",
)
def no_construction_if_positive(results: Results) -> Finding:
    data, s = cluster_runs(results)
    mean, total, c = s.positive_mean_capacity, s.total_bandwidth[-1], s.connectivity[-1]
    need(total > CRITICAL_BANDWIDTH, "a W̃ above the transition")
    data = data.sel(capacity_offset=slice(-3, 3))
    profile, error = pair(data, "positive_profile")
    branch = maxwell.outer_branch(mean + data.capacity_offset, mean, total).clip(max=0)
    cut_off = float(abs(profile - profile_theory(data.capacity_offset, mean, total)).max())
    note = f"at ⟨Λ⟩ = {mean:g} and W̃ = {total:g}; Eq. 66 cut off at μ = 0 is within {cut_off:.3f}"
    return agrees(profile - branch, error, s.samples, total / c**0.5).noting(note)
