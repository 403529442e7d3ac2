"""The data of `ext_hubs`: the spread of Fig. 11(b) across networks and bandwidth rules."""

import numpy as np
import xarray as xr

from netalloc.ensembles.kinds import Ensemble
from netalloc.figures.averages import estimate, estimates, remarked
from netalloc.figures.ext_hubs import Settings
from netalloc.measurements.run import Costs

VARIABLES = {
    "centred_energy": "energy per node, less half the square of the sample's mean capacity",
    "regular_spread": "central spread in the regular network",
    "regular_whole_spread": "spread over all nodes of the regular network",
}


def _has_giant_component(ensemble: Ensemble) -> bool:
    """Return whether the ensemble's degrees give a giant component, by Molloy and Reed's condition."""
    law = ensemble.degree_law()
    assert law is not None
    degree = np.arange(len(law))
    return bool(law @ (degree * (degree - 2)) > 0)


def aggregate(s: Settings, costs: Costs, main: xr.Dataset, regular: xr.Dataset) -> xr.Dataset:
    """Return the spread of μ at low-degree nodes, and the energy, in networks with and without hubs."""
    data = xr.Dataset(
        estimates(main.isel(degree=0, drop=True), "central_spread", "whole_spread")
        | estimate("centred_energy", main.energy - main.sample_capacity**2 / 2)
        | estimate("regular_spread", regular.central_spread)
        | estimate("regular_whole_spread", regular.whole_spread)
    )
    for lowest in s.min_degree:
        if not _has_giant_component(s.scale_free(lowest).without_hubs()):
            cause = "the network without hubs has no giant component, so it is no control"
            data = remarked(data, f"At minimum degree {lowest} {cause}.")
    return data
