"""The data of Fig. 5: the rescaled distribution of potentials, and their variance."""

import numpy as np
import xarray as xr

from netalloc.figures.averages import (
    OTHER_COSTS,
    axis,
    bin_average,
    estimate,
    pooled_variance,
    potential_bins,
    remarked,
    with_recursion,
)
from netalloc.figures.fig05 import Settings
from netalloc.measurements.run import Costs
from netalloc.theory import high_connectivity as theory

VARIABLES = {
    "rescaled_potential": "bin centre of (1 + c/R)(mu - sample mean)",
    "potential_bin_width": "width of the bins of the rescaled potential",
    "variance": "variance of the potentials within a sample, in the main panel",
    "pooled_variance": "variance of the potentials of all samples together",
}


def aggregate(
    s: Settings, costs: Costs, main: xr.Dataset, inset: xr.Dataset, recursion: xr.Dataset | None = None
) -> xr.Dataset:
    """Return Fig. 5's density of the rescaled potentials and their variance against ⟨Λ⟩, with Eq. 49."""
    inset = inset.rename(mean_capacity="inset_mean_capacity")
    low, high = potential_bins(main)

    def sample_terms(runs: xr.Dataset) -> dict[str, xr.DataArray]:
        """Return each sample's density of its centred, rescaled potentials, and their variance."""
        runs = runs.isel(mean_capacity=0, drop=True)
        return {
            "density": runs.centred_count / (runs.nodes_seen * (high - low)),
            "variance": runs.within_variance,
        }

    data = with_recursion(sample_terms, main, recursion).assign(
        {"rescaled_potential": (low + high) / 2, "potential_bin_width": high - low}
        | estimate("within_variance", inset.within_variance)
        | estimate("pooled_variance", pooled_variance(inset))
    )
    if not costs.quadratic or s.mean_capacity >= 0:
        return remarked(data, "Eq. 49 is for ⟨Λ⟩ < 0 and is left out." if costs.quadratic else OTHER_COSTS)
    return remarked(data, s.formula_range.remark("Eq. 49")).assign(
        line_density=theory.potential_density_all_short(axis("line_potential", np.linspace(-6, 6, 241))),
        density_theory=bin_average(theory.potential_density_all_short, low, high),
        variance_theory=theory.potential_variance(data.connectivity, s.resistance),
    )
