"""The data of `ext_costs`: Fig. 1 under each kind of cost, with the kinds of node."""

import xarray as xr

from netalloc.figures.averages import with_recursion
from netalloc.figures.ext_costs import Settings
from netalloc.measurements.run import Costs

NAMES = "energy", "link_fraction", "node_fraction"

VARIABLES = {"costs": "kind of cost functions"}


def aggregate(s: Settings, costs: Costs, main: xr.Dataset, recursion: xr.Dataset | None = None) -> xr.Dataset:
    """Return the energy and the link and node fractions under each cost, simulated and by recursion."""
    data = with_recursion(lambda runs: {name: runs[name] for name in NAMES}, main, recursion)
    aliases = {
        str(name).replace("_recursion", "_theory"): data[name] for name in data if "_recursion" in str(name)
    }
    return data.assign(aliases).assign_attrs(own_costs=1)
