"""The data of Fig. 3: P(Λ | n_sat), the distribution of capacities at each number of saturated links."""

import xarray as xr

from netalloc.figures.averages import with_recursion
from netalloc.figures.fig03 import Settings
from netalloc.measurements.run import Costs

VARIABLES = {"class_fraction": "fraction of nodes with this many saturated links"}


def _sample_terms(runs: xr.Dataset) -> dict[str, xr.DataArray]:
    """Return each sample's term in the means of P(Λ | n_sat) and of the share of nodes with each n_sat."""
    counts = runs.capacity_count
    width = float(runs.capacity[1] - runs.capacity[0])
    members = counts.sum("capacity")
    typical = members.mean("sample").where(members.any("sample"))
    share = counts.mean("sample") / typical
    # The density is a ratio of two means; this is each sample's term in its linearisation.
    density = (share + (counts - share * members) / typical) / width
    return {"density": density, "class_fraction": members / runs.nodes_seen}


def aggregate(s: Settings, costs: Costs, main: xr.Dataset, recursion: xr.Dataset | None = None) -> xr.Dataset:
    """Return Fig. 3's P(Λ | n_sat) and the share of nodes with each n_sat, simulated and by recursion."""
    return with_recursion(_sample_terms, main, recursion).transpose("n_saturated", "capacity")
