"""The data of Fig. 8: the fraction of balanced nodes."""

import numpy as np
import xarray as xr

from netalloc.figures import ranges
from netalloc.figures.averages import axis, estimate, evaluate
from netalloc.figures.fig08 import Settings
from netalloc.measurements.run import Costs
from netalloc.theory.maxwell import CRITICAL_BANDWIDTH, balanced_fraction

VARIABLES = {
    "balanced_fraction": "fraction of balanced nodes, f_bal",
    "critical_bandwidth": "total bandwidth at the transition",
    "simulated_fraction": "fraction of the nodes that share a potential",
    "transition_fraction": "the same, next to the transition",
    "transition_bandwidth": "total bandwidth just below and just above the transition",
    "transition_connectivity": "links per node in those runs",
    "simulated_resistance": "resistance in the simulation",
    "simulated_mean_capacity": "mean capacity in the simulation",
    "simulated_bandwidth": "total bandwidth in the simulation",
}


def aggregate(s: Settings, costs: Costs, main: xr.Dataset, near: xr.Dataset) -> xr.Dataset:
    """Return Fig. 8's balanced fraction against the total bandwidth, by Eq. 68 and by simulation."""
    fixed = {f"simulated_{name}": main[name].item() for name in ("resistance", "mean_capacity")}
    main = main.isel(resistance=0, mean_capacity=0, drop=True).rename(total_bandwidth="simulated_bandwidth")
    # The curve leaves zero as a square root, so points crowd in just above the transition.
    onset = CRITICAL_BANDWIDTH + np.linspace(0, 0.3, 31) ** 2
    values = np.union1d(np.linspace(0, s.max_total_bandwidth, 401), onset[onset < s.max_total_bandwidth])
    in_range = ranges.transition(fixed["simulated_mean_capacity"])
    return xr.Dataset(
        {
            "balanced_fraction": evaluate(balanced_fraction, axis("total_bandwidth", values)),
            "critical_bandwidth": CRITICAL_BANDWIDTH,
            **estimate("simulated_fraction", main.balanced_fraction),
            **estimate("largest_cluster", main.largest_cluster),
            **estimate(
                "transition_fraction", near.balanced_fraction.rename(total_bandwidth="transition_bandwidth")
            ),
            **fixed,
            "nodes": main.nodes_seen.max(),
        },
        attrs={
            "samples": main.sizes["sample"],
            "remark": in_range.remark("Eq. 68")
            if costs.quadratic
            else "This closed form is that of quadratic costs.",
        },
    )
