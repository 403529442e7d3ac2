"""Fig. 10: nodes' (Λ, μ) at several resistances over Eqs. 70–72, and P(μ)."""

from typing import Any

import numpy as np
import xarray as xr

from netalloc.paper.data.common import axis, estimate, estimates, evaluate, plateau_remark, point_sets
from netalloc.theory import maxwell

BINS = 45


def aggregate(s: Any, main: xr.Dataset) -> xr.Dataset:
    sets = [main.sel(resistance=resistance) for resistance in s.resistance]
    # The widths differ by a factor of the resistances, so each has its own bins.
    edges = []
    for runs in sets:
        low, high = np.quantile(runs.node_potential.values.astype(float), [0.002, 0.998])
        edges.append(np.linspace(low - 1e-5, high + 1e-5, BINS + 1))
    counts = [
        [np.histogram(mu, e)[0] / np.diff(e) for mu in r.node_potential.values]
        for r, e in zip(sets, edges, strict=True)
    ]
    density = xr.DataArray(counts, dims=("resistance", "sample", "potential_bin")) / main.sizes["point"]
    centres = [(e[1:] + e[:-1]) / 2 for e in edges]
    data = xr.Dataset(
        point_sets("resistance", sets, s.points)
        | {"potential": (("resistance", "potential_bin"), centres)}
        | estimate("density", density)
        | estimates(main, "central_slope", "central_scatter")
    )
    if remark := plateau_remark(s):
        return data.assign_attrs(remark=remark)
    capacity = axis("capacity", s.mean_capacity + np.linspace(-5, 5, 501))
    mu = np.array([np.linspace(e[0], e[-1], 801) for e in edges])
    setting = s.mean_capacity, s.total_bandwidth, s.connectivity
    dims = "resistance", "line_point"
    return data.assign_coords(capacity=capacity).assign(
        potential_theory=(
            ("resistance", "capacity"),
            [maxwell.potential(capacity.values, *setting, r) for r in s.resistance],
        ),
        central_slope_theory=evaluate(maxwell.slope, s.total_bandwidth, s.connectivity, data.resistance),
        line_potential=(dims, mu),
        line_density=(
            dims,
            [maxwell.potential_density(m, *setting, r) for m, r in zip(mu, s.resistance, strict=True)],
        ),
    )
