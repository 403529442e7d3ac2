"""The data of `ext_convergence`: the solvers' errors and work."""

import xarray as xr

from netalloc.config.variable_kinds import single
from netalloc.figures.averages import estimate, estimates
from netalloc.figures.ext_convergence import Settings
from netalloc.measurements.run import Costs

VARIABLES = {
    "work": "passes over the links to reach the tolerance",
    "stiffness": "c/R",
    "scheme": "distributed algorithm",
}
KINDS = {"passes": single(), "residual": single()}


def aggregate(
    s: Settings, costs: Costs, work: xr.Dataset, trace: xr.Dataset, schemes: xr.Dataset
) -> xr.Dataset:
    """Return each solver's error against work, its mean work against c/R, and each scheme's mean sweeps."""
    traced = trace.isel(sample=0, drop=True)
    return xr.Dataset(
        estimate("work", work.passes.isel(stop=-1))
        | estimates(schemes, "sweeps", "converged")
        | {
            "stiffness": work.connectivity / work.resistance,
            "passes": traced.passes,
            "residual": traced.residual,
        },
        attrs={"own_costs": 1, "trace_resistance": s.middle_resistance},
    )
