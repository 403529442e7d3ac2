"""Fig. 1: energy and link fractions against bandwidth."""

from typing import Any

import xarray as xr

from netalloc.paper.data.common import NO_RECURSION, OTHER_COSTS, estimate, estimates
from netalloc.theory import narrow


def aggregate(s: Any, simulation: xr.Dataset, recursion: xr.Dataset | None = None) -> xr.Dataset:
    data = xr.Dataset(estimates(simulation, "energy", "link_fraction"))
    remarks = [NO_RECURSION] if recursion is None else []
    if recursion is not None:
        theory = xr.Dataset(estimates(recursion, "energy", "link_fraction")).expand_dims(method=["recursion"])
        data = xr.concat([data, theory], "method", join="exact")
    # All bandwidths share their samples, so steps between them are taken sample by sample.
    passing = simulation.sel({"method": "message_passing"}, drop=True)
    for name in ("energy", "link_fraction"):
        data.update(estimate(f"{name}_step", passing[name] - passing[name].shift(bandwidth=1)))
        data[f"{name}_disagreement"] = abs(simulation[name] - passing[name]).max(["method", "sample"])
    if s.quadratic:
        data["energy_theory"] = narrow.energy(data.mean_capacity)
        data["idle_fraction_theory"] = narrow.idle_fraction(data.mean_capacity)
    else:
        remarks.append(OTHER_COSTS)
    return data.assign_attrs(remark=" ".join(remarks))
