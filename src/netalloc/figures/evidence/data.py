"""The averages that the claims need and no figure shows."""

import xarray as xr

from netalloc.figures.averages import estimate, estimates
from netalloc.figures.evidence import Settings
from netalloc.measurements.messages import Messages
from netalloc.measurements.plateau import Balance
from netalloc.measurements.run import Costs

VARIABLES = {
    "narrow_mean_capacity": "mean capacity of the runs at nearly zero bandwidth",
    "message_connectivity": "links per node in the runs whose messages are kept",
    "message_sample": "sample that the messages come from",
    "positive_profile": "mean potential in a bin of capacity, at the positive mean capacity",
    "skewed_offset": "plateau_offset with exponential capacities",
    "hub_free_spread": "central spread in a network without hubs",
    "hub_free_whole_spread": "spread over all nodes of low degree, in a network without hubs",
    "hub_free_energy": "energy per node without hubs, less half the square of the sample's mean capacity",
    "rule_spread": "spread over all nodes of low degree, in the scale-free network",
}


def aggregate(
    s: Settings,
    costs: Costs,
    narrow: xr.Dataset,
    antisymmetry: xr.Dataset,
    messages: xr.Dataset,
    balance: xr.Dataset,
    positive: xr.Dataset,
    skewed: xr.Dataset,
    hub_free: xr.Dataset,
    rules: xr.Dataset,
) -> xr.Dataset:
    return xr.Dataset(
        estimates(narrow, "energy", "link_fraction")
        | estimates(antisymmetry, "sweeps", "converged")
        | {name: messages[name].rename(sample="message_sample") for name in Messages.VARIABLES}
        | estimates(balance, *Balance.VARIABLES, "node_fraction")
        | estimate("positive_profile", positive.profile)
        | estimate("skewed_offset", skewed.plateau_offset)
        | estimate("hub_free_spread", hub_free.central_spread.isel(degree=0, drop=True))
        | estimate("hub_free_whole_spread", hub_free.whole_spread.isel(degree=0, drop=True))
        | estimate("hub_free_energy", hub_free.energy - hub_free.sample_capacity**2 / 2)
        | estimate("rule_spread", rules.whole_spread)
    )
