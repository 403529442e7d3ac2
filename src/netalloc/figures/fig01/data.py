"""The data of Fig. 1: energy and link fractions against bandwidth."""

import xarray as xr

from netalloc.config.variable_kinds import derived_from, single
from netalloc.figures.averages import NO_RECURSION, OTHER_COSTS, estimate, estimates, remarked
from netalloc.figures.fig01 import Settings
from netalloc.measurements.run import Costs
from netalloc.theory import narrow

VARIABLES = {
    "energy_step": "energy per node, less that at the previous bandwidth",
    "link_fraction_step": "link fraction, less that at the previous bandwidth",
    "surplus_step": "fraction of nodes with a surplus, less that at the previous bandwidth",
    "large_shortage_step": "fraction of nodes that lack more than 1, less that at the previous bandwidth",
    "energy_disagreement": "largest difference in E/N between the solvers on one sample",
    "link_fraction_disagreement": "largest difference in link fraction between the solvers on one sample",
    "idle_fraction": "fraction of links without current",
}
KINDS = {
    "line_energy": derived_from("energy_recursion"),
    "line_link_fraction": derived_from("link_fraction_recursion"),
    "energy_disagreement": single(),
    "link_fraction_disagreement": single(),
}


def aggregate(
    s: Settings,
    costs: Costs,
    simulation: xr.Dataset,
    recursion: xr.Dataset | None = None,
    narrowest: xr.Dataset | None = None,
) -> xr.Dataset:
    """Return Fig. 1's mean energy and link fractions by each method, and their limits at W → 0.

    For the claims, it adds the steps between bandwidths and the largest disagreement of the two solvers.
    """
    data = xr.Dataset(estimates(simulation, "energy", "link_fraction"))
    if recursion is None or narrowest is None:
        data = remarked(data, NO_RECURSION)
    else:
        theory = xr.Dataset(estimates(recursion, "energy", "link_fraction")).expand_dims(method=["recursion"])
        data = xr.concat([data, theory], "method", join="exact")
        data.update(estimates(recursion, "free_energy"))
        for name in ("energy", "link_fraction"):
            data.update(estimate(f"{name}_recursion", recursion[name]))
            data[name].attrs |= {"samples": s.samples, "recursion_samples": s.recursion.samples}
            line = xr.concat([narrowest[name], recursion[name]], "bandwidth").drop_duplicates("bandwidth")
            data[f"line_{name}"] = line.mean("sample").rename(bandwidth="line_bandwidth")
    # All bandwidths share their samples, so steps between them are taken sample by sample.
    passing = simulation.sel({"method": "message_passing"}, drop=True)
    for name in ("energy", "link_fraction"):
        data.update(estimate(f"{name}_step", passing[name] - passing[name].shift(bandwidth=1)))
        data[f"{name}_disagreement"] = abs(simulation[name] - passing[name]).max(["method", "sample"])
    extremes = passing.node_fraction.sel(node_kind="surplus", drop=True), passing.large_shortage
    for name, values in zip(("surplus_step", "large_shortage_step"), extremes, strict=True):
        data.update(estimate(name, values - values.shift(bandwidth=1)))
    if not costs.quadratic:
        return remarked(data, OTHER_COSTS)
    return data.assign(
        energy_theory=narrow.energy(data.mean_capacity),
        idle_fraction_theory=narrow.idle_fraction(data.mean_capacity),
    )
