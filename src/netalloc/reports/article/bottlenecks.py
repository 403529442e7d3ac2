"""Questions on whether bottlenecks can be avoided, and on where else they occur."""

import numpy as np
import xarray as xr

from netalloc.claims.verdicts import need
from netalloc.reports.article.question import Numbers, Questions, expect, single_setting

questions = Questions()


@questions.add("ext_placement", "optimal bandwidths")
def optimal_placement(data: xr.Dataset) -> Numbers:
    """Check that optimally placed bandwidths give a lower energy than uniform ones, but more idle links."""
    near = data.sel(kind="regular").sel(bandwidth=0.2, method="nearest")
    need(0.05 <= near.bandwidth <= 0.25, "a mean bandwidth from 0.05 to 0.25, where the budget binds")
    uniform = near.sel(scheme="uniform")
    optimal = near.sel(scheme="optimal")
    expect(optimal.energy < uniform.energy, "they do not lower the energy")
    expect(optimal.idle_fraction > uniform.idle_fraction, "they leave no more links without current")
    return {
        "bandwidth": f"{near.bandwidth:g}",
        "uniform_energy": f"{uniform.energy:.3f}",
        "optimal_energy": f"{optimal.energy:.3f}",
        "uniform_idle": f"{uniform.idle_fraction:.2f}",
        "optimal_idle": f"{optimal.idle_fraction:.2f}",
    }


@questions.add("ext_placement", "scarce bandwidth")
def scarce_bandwidth(data: xr.Dataset) -> Numbers:
    """Check that when scarce bandwidth is placed optimally, over 90 % of the idle links get none."""
    optimal = data.sel(kind="regular", scheme="optimal", bandwidth=slice(0.01, 0.25))
    need(optimal.bandwidth.size, "a mean bandwidth from 0.01 to 0.25")
    expect(optimal.unused_fraction > 0.9 * optimal.idle_fraction, "many of the idle links have bandwidth")
    return {}


@questions.add("ext_placement", "bandwidths that follow the degrees")
def placement_by_degree(data: xr.Dataset) -> Numbers:
    """Measure the most that bandwidths weighted by degree lower the energy of a scale-free network."""
    energy = data.energy.sel(kind="scale_free")
    need((energy > 0).all(), "a shortage to relieve")
    gain = float((1 - energy.sel(scheme=["degree", "inverse_degree"]) / energy.sel(scheme="uniform")).max())
    return {"gain": f"{max(np.ceil(100 * gain), 0):.0f}"}


def _bottleneck_effect(data: xr.Dataset) -> Numbers:
    """Check that energy and idle fraction are both higher at the narrowest bandwidth than at the widest."""
    need(data.sizes["bandwidth"] > 1, "two bandwidths")
    narrow, wide = data.isel(bandwidth=0), data.isel(bandwidth=-1)
    idler = (narrow.link_fraction > wide.link_fraction).sel(link_state="idle")
    expect(idler & (narrow.energy > wide.energy), "the energy and the idle fraction do not both rise")
    return {"narrow": f"{narrow.bandwidth:g}", "wide": f"{wide.bandwidth:g}"}


def _bottleneck_effect_with_cost(data: xr.Dataset, cost: str) -> Numbers:
    """Check that the bottleneck effect remains when the term `cost` is added to the transport cost."""
    need(single_setting(data, cost) > 0, f"ext_costs.{cost} above 0")
    return _bottleneck_effect(data.sel(costs=cost)) | {"strength": f"{single_setting(data, cost):g}"}


@questions.add("ext_costs", "bottlenecks with friction")
def bottleneck_with_friction(data: xr.Dataset) -> Numbers:
    """Check that narrow links raise the energy and the idle fraction also with friction."""
    return _bottleneck_effect_with_cost(data, "friction")


@questions.add("ext_costs", "bottlenecks with an anharmonic transport cost")
def bottleneck_if_anharmonic(data: xr.Dataset) -> Numbers:
    """Check that narrow links raise the energy and the idle fraction also with an anharmonic cost."""
    return _bottleneck_effect_with_cost(data, "anharmonicity")


@questions.add("ext_topologies", "bottlenecks on given networks")
def bottleneck_on_given_networks(data: xr.Dataset) -> Numbers:
    """Check that narrow links raise the energy and the idle fraction also on given, non-random networks."""
    need("network" in data.dims, "a network")
    count = data.sizes["network"]
    return _bottleneck_effect(data) | {"networks": "the network" if count == 1 else f"all {count} networks"}
