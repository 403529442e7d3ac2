"""Fig. 4: the rescaled distribution of currents, and its atoms."""

from typing import Any

import numpy as np
import xarray as xr

from netalloc.paper.data.common import (
    OTHER_COSTS,
    axis,
    bin_average,
    estimate,
    evaluate,
    fine_range,
    potential_bins,
)
from netalloc.theory import high_connectivity as theory

# For ⟨Λ⟩ < 0, χ grows without bound with c; this c stands for the limit.
LIMIT = 1e6


def aggregate(s: Any, main: xr.Dataset, inset: xr.Dataset) -> xr.Dataset:
    width = main.current_bin_width.isel(sample=0, mean_capacity=0, drop=True)
    bins = xr.DataArray(np.arange(main.sizes["current_bin"]), dims="current_bin")
    inset = inset.rename(mean_capacity="inset_mean_capacity")
    low, high = potential_bins(main)
    data = xr.Dataset(
        {
            "rescaled_current": width * (bins + 0.5),
            "current_bin_width": width,
            "potential_bin_width": high - low,
        }
        | estimate("density", main.current_count / (width * s.nodes * main.connectivity / 2))
        | estimate("link_fraction", main.link_fraction)
        | estimate("idle_fraction", inset.link_fraction.sel(link_state="idle", drop=True))
        # Not drawn: the claims on Eqs. 42 and 45 use the same runs.
        | estimate("potential_density", main.potential_count / (s.nodes * (high - low)))
        | estimate("surplus_fraction", main.node_fraction.sel(node_kind="surplus", drop=True))
        | estimate("energy", main.energy)
        | estimate("centred_energy", main.energy - main.sample_capacity**2 / 2)
    )
    if not s.quadratic:
        return data.assign_attrs(remark=OTHER_COSTS)
    chi = evaluate(theory.threshold, data.mean_capacity, LIMIT, s.resistance)
    line = fine_range("line_mean_capacity", s.inset_mean_capacity)
    return data.assign(
        threshold=chi,
        line_density=theory.current_density(axis("line_current", np.linspace(0, 8, 161)), chi),
        line_idle_fraction=theory.idle_fraction(evaluate(theory.threshold, line, LIMIT, s.resistance)),
        density_theory=bin_average(
            lambda y: theory.current_density(y, chi), width * bins, width * (bins + 1)
        ),
        potential_density_theory=bin_average(
            lambda mu: xr.apply_ufunc(theory.potential_density, mu, chi), low, high
        ),
    )
