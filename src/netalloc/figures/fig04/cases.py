"""The runs of Fig. 4 that the high-connectivity formulas are meant for. Fig. 5 uses them too."""

import xarray as xr

from netalloc.claims.verdicts import Results, need
from netalloc.figures import fig04, ranges
from netalloc.figures.criteria import Estimate, distance, pair
from netalloc.figures.ranges import SHORT
from netalloc.theory import high_connectivity as theory


def currents(results: Results, short: bool) -> tuple[xr.Dataset, fig04.Settings]:
    data, s = results(fig04.FIGURE)
    chosen = (
        (data.mean_capacity <= SHORT) if short else (data.mean_capacity >= 0.05) & (data.mean_capacity <= 1.5)
    )
    need(chosen.any(), f"a mean capacity {f'of {SHORT} or less' if short else 'between 0.05 and 1.5'}")
    if len(s.connectivity) > 1:
        need(*ranges.few_saturate(s.connectivity[-2], s.bandwidth))
    return data.sel(mean_capacity=chosen), s


def current_distance(data: xr.Dataset, short: bool) -> Estimate:
    def formula(current: xr.DataArray) -> xr.DataArray:
        return (
            theory.current_density_all_short(current)
            if short
            else theory.current_density(current, data.threshold)
        )

    return distance(
        pair(data, "density"), formula, data.rescaled_current, data.current_bin_width, "current_bin"
    )
