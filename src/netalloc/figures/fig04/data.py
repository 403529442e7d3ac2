"""The data of Fig. 4: the rescaled distribution of currents, and its atoms at y = 0 and |y| = W."""

import numpy as np
import xarray as xr

from netalloc.figures.averages import (
    OTHER_COSTS,
    axis,
    bin_average,
    estimate,
    evaluate,
    fine_range,
    potential_bins,
    remarked,
    with_recursion,
)
from netalloc.figures.fig04 import Settings
from netalloc.measurements.run import Costs
from netalloc.theory import high_connectivity as theory

# For ⟨Λ⟩ < 0, χ grows without bound with c; this c stands for the limit.
LIMIT = 1e6

VARIABLES = {
    "rescaled_current": "bin centre of (c + R)|y|",
    "current": "current, y",
    "idle_fraction": "fraction of links without current",
    "rescaled_potential": "bin centre of (1 + c/R) mu",
    "potential_bin_width": "width of the bins of the rescaled potential",
    "potential_density": "probability density of (1 + c/R) mu",
    "surplus_fraction": "fraction of nodes with mu = 0",
    "centred_energy": "energy per node, less half the square of the sample's mean capacity",
    "threshold": "chi of Eq. 34 at large c",
}


def aggregate(
    s: Settings, costs: Costs, main: xr.Dataset, inset: xr.Dataset, recursion: xr.Dataset | None = None
) -> xr.Dataset:
    """Return Fig. 4's densities of the rescaled current and its link fractions, with their c → ∞ limits."""
    width = main.current_bin_width.isel(sample=0, mean_capacity=0, drop=True)
    bins = xr.DataArray(np.arange(main.sizes["current_bin"]), dims="current_bin")
    inset = inset.rename(mean_capacity="inset_mean_capacity")
    low, high = potential_bins(main)

    def sample_terms(runs: xr.Dataset) -> dict[str, xr.DataArray]:
        """Return each sample's density of the rescaled current, and its link fractions."""
        return {
            "density": runs.current_count / (width * runs.links_seen),
            "link_fraction": runs.link_fraction,
        }

    data = with_recursion(sample_terms, main, recursion).assign(
        {"rescaled_current": width * (bins + 0.5), "current_bin_width": width}
        | estimate("idle_fraction", inset.link_fraction.sel(link_state="idle", drop=True))
        # Not drawn: the claims on Eqs. 42 and 45 use the same runs.
        | {"rescaled_potential": (low + high) / 2, "potential_bin_width": high - low}
        | estimate("potential_density", main.potential_count / (s.nodes * (high - low)))
        | estimate("surplus_fraction", main.node_fraction.sel(node_kind="surplus", drop=True))
        | estimate("energy", main.energy)
        | estimate("centred_energy", main.energy - main.sample_capacity**2 / 2)
    )
    if not costs.quadratic:
        return remarked(data, OTHER_COSTS)
    remarks = [s.formula_range(m).remark("Eq. 48" if m < 0 else "Eq. 38") for m in s.mean_capacity]
    for remark in dict.fromkeys(remarks):  # each remark once, in order
        data = remarked(data, remark)
    chi = evaluate(theory.threshold, data.mean_capacity, LIMIT, s.resistance)
    line = fine_range("line_mean_capacity", s.inset_mean_capacity)
    return data.assign(
        threshold=chi,
        line_density=theory.current_density(axis("line_current", np.linspace(0, 8, 161)), chi),
        line_idle_fraction=theory.idle_fraction(evaluate(theory.threshold, line, LIMIT, s.resistance)),
        density_theory=bin_average(
            lambda y: theory.current_density(y, chi), width * bins, width * (bins + 1)
        ),
        potential_density_theory=bin_average(lambda mu: theory.potential_density(mu, chi), low, high),
    )
