"""The data of `ext_topologies`: the energy and link fractions of given networks and their rewirings."""

import xarray as xr

from netalloc.figures.averages import estimates, remarked
from netalloc.figures.ext_topologies import Settings
from netalloc.figures.sections import from_file
from netalloc.measurements.run import Costs

VARIABLES = {"network": "name in topohub, or path of the link table"}


def aggregate(s: Settings, costs: Costs, main: xr.Dataset | None = None) -> xr.Dataset:
    """Return the mean energy and link fractions of each given network and its rewirings, and its size."""
    data = xr.Dataset(coords={"bandwidth": s.bandwidth})
    if main is not None:
        data.update(estimates(main, "energy", "link_fraction"))
        data.update(main[["n_nodes", "n_links"]].isel(sample=0, drop=True))
    if data.sizes.get("network", 0) < len(s.networks) + len(s.link_tables):
        data.attrs["remark"] = "The networks of topohub are left out: install netalloc's `topologies` extra."
    for name in s.link_tables:
        data = remarked(data, " ".join(from_file("link_tables:", name).remarks()))
    return data
