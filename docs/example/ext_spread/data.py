"""The data of `ext_spread`. `aggregate` gets each grid of runs as the argument of the same name."""

import xarray as xr
from netalloc.figures.ext_spread import Settings

from netalloc.figures.averages import estimate
from netalloc.measurements.run import Costs

VARIABLES = {"spread": "standard deviation of the potentials"}


def aggregate(s: Settings, costs: Costs, main: xr.Dataset) -> xr.Dataset:
    """Return the standard deviation of the potentials at each resistance, averaged over the samples."""
    return xr.Dataset(estimate("spread", main.within_variance**0.5))
