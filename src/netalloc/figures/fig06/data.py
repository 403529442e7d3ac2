"""The data of Fig. 6: the mean shortage, and the variance of the potentials against the number of nodes."""

import numpy as np
import xarray as xr

from netalloc.config.variable_kinds import derived_from
from netalloc.figures import ranges
from netalloc.figures.averages import (
    OTHER_COSTS,
    axis,
    estimate,
    estimates,
    evaluate,
    fine_range,
    pooled_variance,
    remarked,
)
from netalloc.figures.fig06 import Settings
from netalloc.measurements.run import Costs
from netalloc.theory import high_connectivity as theory

VARIABLES = {
    "between_variance": "variance of the samples' mean potentials",
    "excess_variance": "pooled variance, less that of Eq. 49 where it applies",
    "exponent": "exponent of the power law in N",
    "power_law": "fitted power law in N",
    "floor_law": "the excess within the samples of the largest N, plus 1/N",
    "crowded_capacity": "mean capacity",
    "limit_shortage": "mean shortage by Eq. 35",
    "finite_shortage": "mean shortage by Eq. 34",
}
KINDS = dict.fromkeys(["power_law", "floor_law"], derived_from("excess_variance"))


def aggregate(s: Settings, costs: Costs, main: xr.Dataset, inset: xr.Dataset) -> xr.Dataset:
    """Return Fig. 6's mean shortage with Eqs. 34 and 35, and the variance beyond Eq. 49 with fits in N."""
    pooled = pooled_variance(inset)
    applies = costs.quadratic and s.inset_mean_capacity < 0
    limit = theory.potential_variance(inset.connectivity, s.resistance) if applies else 0.0
    data = xr.Dataset(
        estimates(main, "mean_shortage")
        | estimate("excess_variance", pooled - limit)
        | estimate("between_variance", pooled - inset.within_variance)
    )
    if costs.quadratic:
        data = remarked(data, s.formula_range.remark("Eqs. 34 and 35"))
        data["line_mean_shortage"] = theory.mean_shortage_limit(
            fine_range("line_mean_capacity", s.mean_capacity)
        )
        data["mean_shortage_theory"] = evaluate(
            theory.mean_shortage, data.mean_capacity, data.connectivity, s.resistance
        )
        # Eq. 34 bends within R/c of zero, so its points crowd in there.
        ends = np.arcsinh(200 * data.line_mean_capacity.values[[0, -1]])
        crowded = axis("line_crowded_capacity", np.sinh(np.linspace(ends[0], ends[1], 121)) / 200)
        data["line_limit_shortage"] = theory.mean_shortage_limit(crowded)
        data["line_finite_shortage"] = evaluate(
            theory.mean_shortage, crowded, data.connectivity, s.resistance
        )
    if not applies:
        return remarked(
            data, "Eq. 49 is for ⟨Λ⟩ < 0 and is not subtracted." if costs.quadratic else OTHER_COSTS
        )
    data = remarked(data, ranges.all_short(s.inset_mean_capacity).remark("Eq. 49"))
    # Least squares on the logarithms, over the sizes where the excess is positive.
    y = np.log(data.excess_variance.where(data.excess_variance > 0))
    x = np.log(data.nodes).where(y.notnull())
    x = x - x.mean("nodes")
    spread = (x**2).sum("nodes")
    weight = x / spread.where(spread > 0)
    exponent = (weight * y).sum("nodes", min_count=2)
    error = ((weight * data.excess_variance_error / data.excess_variance) ** 2).sum(
        "nodes", min_count=2
    ) ** 0.5
    fit = np.exp(y.mean("nodes") + exponent * x)
    # The excess within the samples of the largest N stands for what finite c leaves at any size.
    floor = (data.excess_variance - data.between_variance).isel(nodes=-1, drop=True)
    return data.assign(
        exponent=exponent, exponent_error=error, power_law=fit, floor_law=floor + 1 / data.nodes
    )
