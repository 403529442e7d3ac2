"""Questions on the closed forms at large c, and on how general the transition is."""

import json

import numpy as np
import xarray as xr

from netalloc.claims.verdicts import need
from netalloc.reports.article.question import Numbers, Questions, expect, listed, setting
from netalloc.theory import maxwell
from netalloc.util.text import listed_in_words

questions = Questions()


def _densest(data: xr.Dataset, least: int) -> xr.Dataset:
    need(
        "connectivity" in data.dims and data.connectivity.max() >= least, f"a list of c that reaches {least}"
    )
    return data.sel(connectivity=data.connectivity.max())


def _meets_its_limit(data: xr.Dataset, name: str, allowance: xr.DataArray) -> xr.DataArray:
    return abs(data[name] - data[f"{name}_limit"]) < 4 * data[f"{name}_error"] + allowance


@questions.add("ext_limits", "the slope of the plateau at infinite connectivity")
def steeper_plateau(data: xr.Dataset) -> Numbers:
    need("slope_ratio_limit" in data, "a negative mean capacity")
    data = _densest(data, 200).dropna("total_bandwidth", subset=["slope_ratio_limit"])
    meets = _meets_its_limit(data, "slope_ratio", 0.01 * data.slope_ratio)
    expect(meets, "the simulated slope is not that of Eq. A")
    return {
        "ratios": listed(data.slope_ratio_limit, ".2f"),
        "bandwidths": listed(data.total_bandwidth),
        "c": f"{data.connectivity:g}",
    }


@questions.add("ext_limits", "the second plateau")
def second_plateau(data: xr.Dataset) -> Numbers:
    need("balanced_fraction_limit" in data, "a negative mean capacity, and W̃ below the transition")
    data = _densest(data, 200)
    need(
        data.balanced_fraction_limit > 10 / data.connectivity, "a second plateau that stands out from chance"
    )
    for name in ("donor_capacity", "balanced_fraction"):
        meets = _meets_its_limit(data, name, 2 / data.connectivity)
        expect(meets, "the simulation does not meet our theory of it")
    return {
        "mean": f"{setting(data, 'second_mean_capacity'):g}",
        "total": f"{setting(data, 'second_total_bandwidth'):g}",
        "share": f"{100 * data.balanced_fraction_limit:.1f}",
        "printed": f"{data.donor_capacity_theory:.3f}",
        "threshold": f"{data.donor_capacity_limit:.3f}",
        "c": f"{data.connectivity:g}",
    }


@questions.add("ext_finite_c", "the exact theory at finite connectivity")
def kesten_mckay(data: xr.Dataset) -> Numbers:
    need("within_ratio_theory" in data, "a negative mean capacity")
    saturated = data.link_fraction.sel(link_state="saturated")
    surplus = data.node_fraction.sel(node_kind="surplus")
    applies = saturated + surplus < 1e-3
    need(applies.sum() > 1, "two cases in which every node is short and no link saturates")
    misfit = max(
        float(abs(data[name] / data[f"{name}_theory"] - 1).where(applies).max())
        for name in ("within_ratio", "slope_ratio")
    )
    expect(misfit < 0.01, "the simulation is more than 1 % from Eq. C")
    ratio = data.within_ratio.where(applies).stack(case=("resistance", "connectivity"))
    resistance, c = ratio.idxmax().item()
    return {
        "cases": str(int(applies.sum())),
        "misfit": f"{np.ceil(1000 * misfit) / 10:.1f}",
        "ratio": f"{ratio.max():.2f}",
        "c": f"{c:g}",
        "r": f"{resistance:g}",
    }


@questions.add("ext_transition", "the balanced fraction")
def cluster_above(data: xr.Dataset) -> Numbers:
    need("line_balanced_fraction" in data, "a negative mean capacity")
    fraction = _densest(data, 100).balanced_fraction.sel(total_bandwidth=slice(1.4, None))
    need(fraction.size, "a W̃ of 1.4 or more")
    misfit = float(abs(fraction - [*map(maxwell.balanced_fraction, fraction.total_bandwidth.values)]).max())
    expect(misfit < 0.05, "it is more than 0.05 from Eq. 68")
    return {
        "start": f"{fraction.total_bandwidth[0]:g}",
        "misfit": f"{np.ceil(100 * misfit) / 100:.2f}",
        "c": f"{fraction.connectivity:g}",
    }


@questions.add("ext_transition", "the rounding of the transition")
def rounded_transition(data: xr.Dataset) -> Numbers:
    need("line_balanced_fraction" in data, "a negative mean capacity")
    below = data.balanced_fraction.sel(total_bandwidth=slice(1.1, maxwell.CRITICAL_BANDWIDTH))
    need(below.size and data.sizes["connectivity"] > 1, "two c, and a W̃ between 1.1 and √(π/2)")
    below = below.isel(total_bandwidth=-1, connectivity=slice(-3, None))
    expect(below.diff("connectivity") < 0, "the balanced fraction below it does not fall as c grows")
    return {
        "bandwidth": f"{below.total_bandwidth:g}",
        "shares": listed(below, ".2f"),
        "c": listed(below.connectivity),
    }


@questions.add("ext_transition", "the transition at a small resistance")
def sharp_transition(data: xr.Dataset) -> Numbers:
    need("sharp_fraction_theory" in data, "a negative mean capacity")
    need(setting(data, "sharp_resistance") <= 1e-3, "a sharp_resistance of 0.001 or less")
    distance = data.sharp_bandwidth / data.sharp_critical_bandwidth
    misfit = abs(data.sharp_fraction - data.sharp_fraction_theory)
    need((distance > 1.1).any() and (distance < 0.85).any(), "total bandwidths on both sides of it")
    above, below = (float(misfit.where(side).max()) for side in (distance > 1.1, distance < 0.85))
    expect(above < 0.03 and below < 0.1, "the simulation does not meet the random-field Ising model")
    return {
        "c": listed(data.sharp_connectivity),
        "critical": listed(data.sharp_critical_bandwidth, ".3f"),
        "r": f"{setting(data, 'sharp_resistance'):g}",
        "above": f"{np.ceil(100 * above) / 100:.2f}",
        "below": f"{np.ceil(100 * below) / 100:.2f}",
    }


@questions.add("capacity_laws", "other distributions of capacities")
def other_laws(data: xr.Dataset) -> Numbers:
    need("line_profile" in data, "a study of the profile, with its limit at c = ∞")
    need(
        {*data.profile.dims} == {"capacity_law", "capacity_offset"},
        "a study that varies only the capacity law",
    )
    need(setting(data, "connectivity") >= 50, "c ≥ 50")
    profile = data.profile.sel(capacity_offset=slice(-2, 2))
    limit = data.line_profile.interp(line_capacity_offset=profile.capacity_offset)
    distance = float((((profile - limit) ** 2).mean("capacity_offset") ** 0.5).max())
    expect(distance < 0.05, "the simulated profile is more than 0.05 from the construction")
    return {
        "laws": listed_in_words([str(law) for law in data.capacity_law.values]),
        "c": f"{setting(data, 'connectivity'):g}",
        "rms": f"{np.ceil(100 * distance) / 100:.2f}",
    }


def _over_shortage_costs(data: xr.Dataset) -> xr.Dataset:
    """With increasing c and v."""
    varied = {"connectivity", "shortage_anharmonicity"}
    need(
        "shortage_slope" in data and {*data.shortage_slope.dims} == varied, "a study that varies only c and v"
    )
    cubic = data.shortage_anharmonicity
    need(cubic.min() == 0 < cubic.max(), "v = 0 and a larger v")
    need(data.sizes["connectivity"] > 1 and data.connectivity.max() >= 100, "two c, one of them 100 or more")
    return data


@questions.add("shortage_costs", "other shortage costs")
def shortages_ignore_cost(data: xr.Dataset) -> Numbers:
    profile = _over_shortage_costs(data).shortage_profile
    change = profile.isel(shortage_anharmonicity=-1) - profile.isel(shortage_anharmonicity=0)
    rms = (change**2).mean("capacity_offset") ** 0.5
    expect(rms.diff("connectivity") < 0, "their effect does not fall as c grows")
    expect(rms[-1] < 0.002, "they still change the shortages at the largest c")
    return {
        "v": f"{data.shortage_anharmonicity[-1]:g}",
        "rms": listed(rms, ".4f"),
        "c": listed(data.connectivity),
    }


@questions.add("shortage_costs", "the plateau's tilt under other shortage costs")
def shortage_slope(data: xr.Dataset) -> Numbers:
    data, mean = _over_shortage_costs(data), setting(data, "mean_capacity")
    total = json.loads(data.attrs["parameters"])["total_bandwidth"]
    need(mean < 0 and total and total >= 1.9, "a negative mean capacity, and W̃ ≥ 1.9")
    curvature = 1 - 2 * data.shortage_anharmonicity * mean  # ψ″ on the plateau, where ξ = −⟨Λ⟩
    slope = (data.shortage_slope * curvature).isel(connectivity=-1)
    spread = float(slope.max() / slope.min() - 1)
    expect(spread < 0.02, "the slope of the potentials changes with the cost")
    return {
        "curvature": f"{curvature[-1]:g}",
        "spread": f"{100 * spread:.1f}",
        "c": f"{slope.connectivity:g}",
    }
