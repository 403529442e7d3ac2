"""Fig. 5: the rescaled distribution of potentials, and their variance."""

from typing import Any

import numpy as np
import xarray as xr

from netalloc.paper.data.common import (
    OTHER_COSTS,
    axis,
    bin_average,
    estimate,
    pooled_variance,
    potential_bins,
)
from netalloc.theory import high_connectivity as theory


def aggregate(s: Any, main: xr.Dataset, inset: xr.Dataset) -> xr.Dataset:
    main, inset = main.isel(mean_capacity=0, drop=True), inset.rename(mean_capacity="inset_mean_capacity")
    low, high = potential_bins(main)
    data = xr.Dataset(
        {"rescaled_potential": (low + high) / 2, "potential_bin_width": high - low}
        | estimate("density", main.centred_count / (s.nodes * (high - low)))
        | estimate("variance", main.within_variance)
        | estimate("within_variance", inset.within_variance)
        | estimate("pooled_variance", pooled_variance(inset))
    )
    if not s.quadratic or s.mean_capacity >= 0:
        return data.assign_attrs(
            remark="Eq. 49 is for ⟨Λ⟩ < 0 and is left out." if s.quadratic else OTHER_COSTS
        )
    return data.assign(
        line_density=theory.potential_density_all_short(axis("line_potential", np.linspace(-6, 6, 241))),
        density_theory=bin_average(theory.potential_density_all_short, low, high),
        variance_theory=theory.potential_variance(data.connectivity, s.resistance),
    )
