"""The findings beyond the paper. Each is a condition on one figure's data, and numbers for its text.

The text, in workflow/article/findings.typ, is printed only if the condition holds.
"""

import json
from collections.abc import Callable, Iterable, Mapping
from typing import SupportsFloat

import numpy as np
import xarray as xr

from netalloc.paper import catalogue
from netalloc.theory import maxwell

Found = tuple[Iterable[object], dict[str, str]]  # all that must be true, and the numbers


def _listed(values: Iterable[SupportsFloat], form: str = "g") -> str:
    *others, last = (format(float(value), form) for value in values)
    return f"{', '.join(others)} and {last}" if others else last


def ext_limits(data: xr.Dataset) -> Found:
    top = data.sel(connectivity=data.connectivity.max())
    near = [
        abs(top[name] - top[f"{name}_limit"]) < 4 * top[f"{name}_error"] + 0.01 * top[name]
        for name in ("slope_ratio", "donor_capacity", "balanced_fraction")
    ]
    return [*near, top.slope_ratio_limit > 1, top.donor_capacity_limit < top.donor_capacity_theory], {
        "c": f"{top.connectivity:g}",
        "ratios": _listed(top.slope_ratio_limit, ".2f"),
        "bandwidths": _listed(top.total_bandwidth),
        "share": f"{100 * top.balanced_fraction_limit:.1f}",
        "threshold": f"{top.donor_capacity_limit:.3f}",
        "printed": f"{top.donor_capacity_theory:.3f}",
    }


def ext_hubs(data: xr.Dataset) -> Found:
    kinds = "scale_free", "hub_free", "barabasi_albert", "barabasi_albert_hub_free"
    hubs, control, grown, grown_control = (data.sel(kind=kind, drop=True) for kind in kinds)
    shared = data.bandwidth_rule == "min_degree"
    gain = grown_control.whole_spread - grown.whole_spread
    conditions = [
        (hubs.whole_spread < data.regular_whole_spread) == shared,
        (grown.whole_spread < data.regular_whole_spread) == shared,
        control.whole_spread < hubs.whole_spread,
        (gain > 3 * (grown.whole_spread_error + grown_control.whole_spread_error)).where(shared, True),
        (gain < 0.03 * grown.whole_spread) | shared,
        control.centred_energy < hubs.centred_energy,
        grown_control.centred_energy < grown.centred_energy,
    ]
    spread = data.whole_spread.sel(bandwidth_rule="min_degree", min_degree=data.min_degree.max())
    numbers = {kind: f"{spread.sel(kind=kind):.3f}" for kind in kinds}
    return conditions, numbers | {
        "regular": f"{data.regular_whole_spread:.3f}",
        "least": f"{spread.min_degree:g}",
    }


def ext_finite_c(data: xr.Dataset) -> Found:
    applies = data.link_fraction.sel(link_state="saturated", drop=True) < 1e-3
    misfits = [
        abs(data[n] / data[f"{n}_theory"] - 1).where(applies).max() for n in ("within_ratio", "slope_ratio")
    ]
    worst = data.isel(data.within_ratio.where(applies).argmax(...))  # type: ignore[arg-type]
    return [applies.sum() > 2, max(misfits) < 0.01], {
        "cases": f"{int(applies.sum())} of {applies.size}",
        "misfit": f"{100 * max(misfits):.1f}",
        "ratio": f"{worst.within_ratio:.2f}",
        "c": f"{worst.connectivity:g}",
        "r": f"{worst.resistance:g}",
    }


def ext_transition(data: xr.Dataset) -> Found:
    fraction = data.balanced_fraction.sortby("total_bandwidth").sortby("connectivity")
    above = fraction.sel(total_bandwidth=slice(1.4, None))
    misfit = abs(above - [*map(maxwell.balanced_fraction, above.total_bandwidth.values)]).max()
    below = fraction.sel(total_bandwidth=slice(float(data.critical_bandwidth))).isel(total_bandwidth=-1)
    below = below.isel(connectivity=slice(-3, None))
    return [misfit < 0.05, below.size > 1, below.diff("connectivity") < -0.05], {
        "misfit": f"{misfit:.2f}",
        "least": f"{fraction.connectivity.min():g}",
        "bandwidth": f"{below.total_bandwidth:g}",
        "shares": _listed(below, ".2f"),
        "c": _listed(below.connectivity),
    }


def ext_convergence(data: xr.Dataset) -> Found:
    ratio = data.work.sel({"method": "price"}) / data.stiffness
    sweeps = data.sweeps.where(data.converged == 1, np.inf).sortby("bandwidth")
    best = sweeps.idxmin("scheme")
    forward, price = best.bandwidth[best == "forward"], best.bandwidth[best == "price"]
    gain = (sweeps.sel(scheme="backward") / sweeps.sel(scheme="forward")).sel(bandwidth=forward)
    conditions = [
        len(forward) + len(price) == len(best),
        forward.max() < price.min(),
        ratio.max() < 1.5 * ratio.min(),
        data.converged.drop_sel(scheme="independent") == 1,
        data.converged.sel(scheme="independent").min() < 1,
    ]
    return conditions, {
        "forward": f"{forward.max():g}",
        "price": f"{price.min():g}",
        "gain": f"{gain.min():.1f} to {gain.max():.1f}",
        "ratio": f"{ratio.min():.0f} to {ratio.max():.0f}",
    }


def shortage_costs(data: xr.Dataset) -> Found:
    """On the plateau ξ = −⟨Λ⟩, so that ψ″ = 1 − 2v⟨Λ⟩."""
    data, mean = data.sortby("connectivity"), json.loads(data.attrs["parameters"])["mean_capacity"]
    cubic, profile = data.shortage_anharmonicity, data.shortage_profile
    change = profile.sel(shortage_anharmonicity=cubic.max()) - profile.sel(shortage_anharmonicity=0)
    rms = (change**2).mean("capacity_offset") ** 0.5
    slope = data.shortage_slope * (1 - 2 * cubic * mean)
    spread = slope.max(cubic.name) / slope.min(cubic.name) - 1
    falls = rms.diff("connectivity") < 0
    return [cubic.max() > 0, rms.size > 1, falls, rms[-1] < 0.002, spread[-1] < 0.02], {
        "v": f"{cubic.max():g}",
        "c": _listed(data.connectivity),
        "rms": _listed(rms, ".4f"),
        "curvature": f"{1 - 2 * cubic.max() * mean:g}",
        "spread": _listed(100 * spread, ".1f"),
    }


def ext_placement(data: xr.Dataset) -> Found:
    optimal, uniform = data.sel(scheme="optimal"), data.sel(scheme="uniform")
    gain = (1 - data.energy.sel(scheme=["degree", "inverse_degree"]) / uniform.energy).max()
    conditions = [
        optimal.energy.sel(bandwidth=0.4) < uniform.energy.sel(bandwidth=0.8),
        (optimal.idle_fraction > uniform.idle_fraction).sel(bandwidth=slice(0.3)),
        gain < 0.1,
    ]
    return conditions, {"gain": f"{np.ceil(100 * float(gain)):.0f}"}


def _bottleneck_effect(data: xr.Dataset) -> Found:
    data = data.sortby("bandwidth")
    narrow, wide = data.isel(bandwidth=0), data.isel(bandwidth=-1)
    idler = (narrow.link_fraction > wide.link_fraction).sel(link_state="idle")
    return [narrow.energy > wide.energy, idler], {
        "narrow": f"{narrow.bandwidth:g}",
        "wide": f"{wide.bandwidth:g}",
    }


FINDINGS: dict[str, Callable[[xr.Dataset], Found]] = {
    **{f.__name__: f for f in (ext_limits, ext_hubs, ext_finite_c, ext_transition, ext_convergence)},
    **{f.__name__: f for f in (shortage_costs, ext_placement)},
    **dict.fromkeys(["ext_costs", "ext_topologies"], _bottleneck_effect),
}


def finding(name: str, data: xr.Dataset) -> Mapping[str, str]:
    """Its numbers, or else why it is `withheld`."""
    if catalogue.entry(data.attrs["figure"]).figure.undersized(json.loads(data.attrs["parameters"])):
        return {"withheld": "this build is below full size"}
    if any(json.loads(data.attrs["costs"]).values()) and not data.attrs.get("own_costs"):
        return {"withheld": "this build has other costs than the quadratic ones"}
    try:
        conditions, numbers = FINDINGS[name](data)
    except (
        LookupError,
        ValueError,
        AttributeError,
        TypeError,
    ):  # as xarray meets a value or an axis that is gone
        return {"withheld": "this build lacks the cases that it rests on"}
    holds = all(np.size(each) and np.all(each) for each in map(np.asarray, conditions))
    return numbers if holds else {"withheld": "the data of this build do not bear it out"}
