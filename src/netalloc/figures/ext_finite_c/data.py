"""The data of `ext_finite_c`: the variance and slope of the potentials against the connectivity."""

import numpy as np
import xarray as xr

from netalloc.figures.averages import OTHER_COSTS, axis, estimate, estimates, pooled_variance
from netalloc.figures.ext_finite_c import Settings
from netalloc.measurements.run import Costs
from netalloc.theory import high_connectivity, kesten_mckay

VARIABLES = {
    "within_ratio": "variance within a sample times (1 + c/R)^2",
    "pooled_ratio": "pooled variance times (1 + c/R)^2",
    "slope_ratio": "slope times (1 + c/R)",
}


def aggregate(s: Settings, costs: Costs, main: xr.Dataset) -> xr.Dataset:
    """Return the potentials' variance and slope against c, simulated and by the Kesten–McKay theory.

    They are in units of the paper's σ²_μ = (1 + c/R)⁻² and slope (1 + c/R)⁻¹, so that its formulas are 1.
    """
    unit = high_connectivity.potential_variance(main.connectivity, main.resistance)
    data = xr.Dataset(
        estimate("within_ratio", main.within_variance / unit)
        | estimate("pooled_ratio", pooled_variance(main) / unit)
        | estimate("slope_ratio", main.slope / unit**0.5)
        | estimates(main, "link_fraction", "node_fraction")
    )
    if not costs.quadratic or s.mean_capacity >= 0:
        return data.assign_attrs(
            remark="The theory is for ⟨Λ⟩ < 0 and is left out." if costs.quadratic else OTHER_COSTS
        )
    line = axis(
        "line_connectivity", np.geomspace(max(s.connectivity[0] - 0.2, 1), s.connectivity[-1] * 1.1, 100)
    )
    # The theory is stored twice: at the simulated connectivities, and on a fine axis for the lines.
    for pattern, c in (("{}_theory", data.connectivity), ("line_{}", line)):
        unit = high_connectivity.potential_variance(c, data.resistance)
        data[pattern.format("within_ratio")] = kesten_mckay.potential_variance(c, data.resistance) / unit
        data[pattern.format("pooled_ratio")] = (
            kesten_mckay.potential_variance(c, data.resistance, s.nodes) / unit
        )
        data[pattern.format("slope_ratio")] = kesten_mckay.slope(c, data.resistance) / unit**0.5
    return data
